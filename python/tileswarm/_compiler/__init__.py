"""Compiles rules from their Python source to machine code, through LLVM.

Every call is inlined, and whatever is known before the run (classes, constants, the model's table)
is worked out on the way. So the API that rules use is itself plain Python, in `_rules`, and the
debug mode runs the very same source. docs/python-internals.md has the design.
"""

from . import builtins, expressions, statements
from .core import Compiler

__all__ = ["Compiler", "builtins", "expressions", "statements"]
