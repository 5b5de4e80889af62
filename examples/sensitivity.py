"""Which parameters decide how many catch the infection? A Sobol analysis with SALib."""

from pathlib import Path

import pandas as pd
from SALib.analyze import sobol
from SALib.sample.sobol import sample

import tileswarm as ts

problem = {
    "num_vars": 3,
    "names": ["risk", "reach", "speed"],
    "bounds": [[0.05, 0.2], [1, 4], [0.4, 0.6]],
}
cases = pd.DataFrame(
    sample(problem, 128, calc_second_order=False, seed=1), columns=problem["names"]
)

# Every case gets the same seeds, so that chance is not taken for a parameter's effect.
model = Path(__file__).with_name("epidemic.py")
runs = ts.sweep(model, cases=cases, seeds=[1, 2], people=300, ticks=200)
attack_rate = runs["attack_rate"].to_numpy().reshape(len(cases), -1).mean(axis=1)

total, first = sobol.analyze(problem, attack_rate, calc_second_order=False, seed=1).to_df()
print(first.join(total).round(2))
