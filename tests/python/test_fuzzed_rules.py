"""Two quick seeds of `make fuzz-rules`."""

import collections

import fuzz_rules
import pytest


@pytest.mark.parametrize("seed", [1, 2])
def test_a_random_rule_gives_what_python_gives(tmp_path, seed):
    counts = collections.Counter()
    assert fuzz_rules.check(seed, tmp_path, counts) is None
    assert counts["answered in Python, answered compiled"] > 0
