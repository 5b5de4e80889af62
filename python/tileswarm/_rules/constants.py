"""The debug mode's copies of what rules read from outside, as it was when the world was made."""

import copy
from typing import Any, NoReturn

FROZEN = (
    "a rule cannot change a list from outside it, or another agent's; "
    "change a copy, made with list(...), and keep that in a field"
)


class Frozen(list[Any]):
    """A list that a rule can only read."""

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError(FROZEN)

    append = extend = insert = pop = remove = clear = sort = reverse = _refuse
    __setitem__ = __delitem__ = __iadd__ = __imul__ = _refuse


class Constants:
    """By the function or the object that they belong to, and their name."""

    def __init__(self) -> None:
        self._kept: dict[tuple[int, str], tuple[object, Any]] = {}
        self._copies: dict[int, tuple[Any, Any]] = {}

    def keep(self, owner: object, name: str, value: Any) -> None:
        self._kept.setdefault((id(owner), name), (owner, self._copy(value)))

    def has(self, owner: object, name: str) -> bool:
        return (id(owner), name) in self._kept

    def get(self, owner: object, name: str) -> Any:
        return self._kept[id(owner), name][1]

    def _copy(self, value: Any) -> Any:
        if id(value) not in self._copies:
            self._copies[id(value)] = value, self._made_like(value)
        return self._copies[id(value)][1]

    def _made_like(self, value: Any) -> Any:
        if type(value) is list:
            return Frozen(map(self._copy, value))
        if isinstance(value, tuple):
            return tuple.__new__(type(value), map(self._copy, value))
        if isinstance(value, dict | set):
            made = copy.copy(value)
            if isinstance(made, dict):
                dict.update(made, {key: self._copy(item) for key, item in made.items()})
            return made
        if type(value).__module__ == "numpy" and hasattr(value, "dtype"):
            return value.astype("i8") if value.dtype.kind in "iu" else value.copy()
        return value
