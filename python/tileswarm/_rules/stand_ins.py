"""Which of our functions a rule gets in place of Python's and NumPy's."""

import sys
from typing import Any

from . import arrays, chance, collections, maths, senses


def _named(module: Any, names: str) -> dict[str, Any]:
    """Functions by name. "theirs=ours" is for one that we call something else."""
    pairs = (name.partition("=") for name in names.split())
    return {theirs: getattr(module, ours or theirs) for theirs, _, ours in pairs}


def _item_by_item(version: Any, module: Any, names: str) -> dict[str, Any]:
    return {name: version(function) for name, function in _named(module, names).items()}


_ELEMENTARY = "sin cos tan sinh cosh tanh exp log log2 log10 sqrt floor ceil trunc "
_ELEMENTARY += "radians degrees isnan isinf isfinite"

STAND_INS = {
    "builtins": _named(arrays, "abs=abs_ round=round_ pow=pow_")
    | _named(maths, "divmod=divmod_")
    | _named(collections, "sum=add_up min=min_ max=max_ any=any_ all=all_ next=first")
    | _named(collections, "sorted=sorted_ reversed=reversed_ enumerate=enumerate_ zip=zip_")
    | _named(senses, "isinstance=is_instance"),
    "math": _named(maths, f"{_ELEMENTARY} asin acos atan atan2 hypot dist fmod isclose")
    | _named(maths, "pow=float_power"),
    "statistics": _named(collections, "mean fmean=mean median stdev pstdev=std"),
    "random": _named(chance, "random uniform gauss normalvariate=gauss lognormvariate expovariate")
    | _named(chance, "gammavariate betavariate randrange randint choice choices shuffle sample"),
    "numpy": _item_by_item(arrays.of_one, maths, f"{_ELEMENTARY} sign")
    | _item_by_item(arrays.of_one, maths, "arcsin=asin arccos=acos arctan=atan")
    | _item_by_item(arrays.of_two, maths, "arctan2=atan2 hypot")
    | _item_by_item(arrays.of_two, arrays, "minimum maximum")
    | _named(arrays, "abs=absolute clip power sum=total mean median std dot")
    | _named(arrays, "min=least max=most argmin argmax round=around"),
    "numpy.linalg": _named(arrays, "norm"),
    "numpy.random": _named(
        chance, "random rand=random uniform normal randn=standard_normal exponential"
    )
    | _named(chance, "randint=integer_below choice=numpy_choice shuffle poisson binomial")
    | _named(chance, "gamma=gammavariate beta=betavariate lognormal=lognormvariate"),
}

_by_identity: dict[int, Any] = {}
_indexed: set[str] = set()


def find(obj: Any) -> Any:
    """The stand-in for an object, or None."""
    if not callable(obj):
        return None
    for name in STAND_INS.keys() - _indexed:
        if module := sys.modules.get(name):
            for theirs, ours in STAND_INS[name].items():
                _by_identity[id(getattr(module, theirs))] = ours
            _indexed.add(name)
    return _by_identity.get(id(obj))


_OF_GRAPHS = (
    "a rule cannot use NetworkX; declare `ties = ts.Links()`, give the world ties_from=graph, "
    "and use self.linked(p.ties)"
)


def unreadable(obj: Any) -> str:
    """Why a rule cannot look into an object of another library, or nothing."""
    package = type(obj).__module__.partition(".")[0]
    if package in ("pandas", "polars") and hasattr(obj, "to_numpy"):
        return (
            f"a rule cannot read a {type(obj).__name__}; outside the rule, take a column out "
            "with .to_numpy(), or give it to the agents with agents_from"
        )
    return _OF_GRAPHS if package == "networkx" else ""


def refusal(obj: Any) -> str:
    """Why a function that has no stand-in cannot be called in a rule."""
    name = getattr(obj, "__name__", type(obj).__name__)
    owner = getattr(obj, "__self__", None)
    homes = f"{getattr(obj, '__module__', '')} {type(owner).__module__}"
    if "random" in homes and name == "seed":
        return "a rule cannot set the seed; give it to the world, as seed=..."
    if "random" in homes:
        return (
            f"`{name}` would not give the same run again; "
            "draw with self.random(), or with random.uniform, gauss, randint or choice"
        )
    if obj is str:
        return "text cannot be put together in a rule"
    if "networkx" in homes:
        return _OF_GRAPHS
    if "numpy" in homes:
        return f"NumPy's `{name}` cannot be compiled; use ts.Vec, lists and `math`"
    if isinstance(obj, type) and obj.__module__ != "builtins":
        return f"a rule cannot make a `{name}`; use self.spawn() for agents, and tuples for data"
    return f"`{name}` cannot be compiled; docs/python-reference.md lists what a rule may call"
