"""Sets, dicts and Counters that a rule makes. All keep their keys in the order of their coming.

The debug mode uses Python's own dict and Counter, but this Set, since Python's has no fixed order.
"""

from collections import Counter as PythonsCounter
from collections.abc import Iterable, Iterator, KeysView
from typing import Any, NamedTuple

from . import collections
from .collections import NO_DEFAULT
from .machine import each, shorten

FREE = -1
RESIZED = "a set or a dict has changed size during this loop; loop over a copy, made with list(...)"


def digest(key: Any) -> int:
    """A number from 0 to below 2^31 that equal keys share. The compiler has its own version."""
    return hash(key) % 2**31


def digest_of_items(items: Any) -> int:
    """Only the compiler calls this, for a tuple."""
    digests: list[int] = []
    each(items, lambda item: digests.append(digest(item)))
    mixed = 0
    for part in digests:
        mixed = (mixed * 1_000_003 + part) % 2**31
    return digest(mixed)


def _unlike_a_set(other: Any) -> bool:
    # To the compiler, the keys of a dict from outside the rule are a tuple.
    if isinstance(other, (tuple, KeysView)):
        raise TypeError("a set is compared here with what is not one; apply set(...) to that")
    return False


class _Keys(NamedTuple):
    listed: list[Any]
    slots: list[int]  # the place of a key in `listed`, or FREE; a power of two of them


class Set(_Keys):
    __slots__ = ()
    _noun = "set"
    _is_opaque = True

    def _slot_of(self, key: Any) -> int:
        slots = self.slots
        slot = digest(key) & (len(slots) - 1)
        while slots[slot] != FREE and self.listed[slots[slot]] != key:
            slot = (slot + 1) & (len(slots) - 1)
        return slot

    def _find(self, key: Any) -> int:
        return self.slots[self._slot_of(key)]

    def _file_again(self) -> None:
        slots, size = self.slots, 8
        while size < 4 * len(self.listed):
            size *= 2
        shorten(slots, 0)
        for _ in range(size):
            slots.append(FREE)
        for place in range(len(self.listed)):
            slots[self._slot_of(self.listed[place])] = place

    def _put(self, key: Any) -> int:
        """Its place, which for a new key is the last."""
        slot = self._slot_of(key)
        place = self.slots[slot]
        if place == FREE:
            place = self.slots[slot] = len(self.listed)
            self.listed.append(key)
            if 2 * len(self.listed) > len(self.slots):
                self._file_again()
        return place

    def _drop(self, place: int) -> None:
        self.listed.pop(place)
        self._file_again()

    def _iterated(self) -> Any:
        return self.listed

    def __iter__(self) -> Iterator[Any]:
        size = len(self.listed)
        for key in self.listed:
            yield key
            if len(self.listed) != size:
                raise RuntimeError(RESIZED)

    def __repr__(self) -> str:
        return f"{{{str(self.listed)[1:-1]}}}"

    def __len__(self) -> int:
        return len(self.listed)

    def __contains__(self, key: Any) -> bool:
        return self._find(key) != FREE

    def add(self, key: Any) -> None:
        self._put(key)

    def update(self, keys: Iterable[Any]) -> None:
        for key in keys:
            self._put(key)

    def discard(self, key: Any) -> None:
        if (place := self._find(key)) != FREE:
            self._drop(place)

    def remove(self, key: Any) -> None:
        if key not in self:
            raise KeyError("that item is not in the set")
        self.discard(key)

    def _replace_by(self, keys: Any) -> "Set":
        shorten(self.listed, 0)
        self._file_again()
        self.update(keys)
        return self

    def copy(self) -> "Set":
        return set_of(self)

    def union(self, other: Any) -> "Set":
        both = self.copy()
        both.update(other)
        return both

    def intersection(self, other: Any) -> "Set":
        others = set_of(other)
        return set_of(key for key in self if key in others)

    def difference(self, other: Any) -> "Set":
        others = set_of(other)
        return set_of(key for key in self if key not in others)

    def issubset(self, other: Any) -> bool:
        return not self.difference(other)

    def __or__(self, other: Any) -> "Set":
        return self.union(other)

    def __and__(self, other: Any) -> "Set":
        return self.intersection(other)

    def __sub__(self, other: Any) -> "Set":
        return self.difference(other)

    def __le__(self, other: Any) -> bool:
        return self.issubset(other)

    def __ge__(self, other: Any) -> bool:
        return set_of(other).issubset(self)

    def __lt__(self, other: Any) -> bool:
        return len(self) < len(other) and self <= other

    def __gt__(self, other: Any) -> bool:
        return len(self) > len(other) and self >= other

    def __eq__(self, other: Any) -> bool:
        if not isinstance(other, (set, Set, frozenset)):
            return _unlike_a_set(other)
        return len(self) == len(other) and all(key in other for key in self)

    def __ne__(self, other: Any) -> bool:
        return not self == other

    def __ior__(self, other: Any) -> "Set":
        self.update(other)
        return self

    def __iand__(self, other: Any) -> "Set":
        return self._replace_by(self & other)

    def __isub__(self, other: Any) -> "Set":
        return self._replace_by(self - other)


def _no_keys() -> Set:
    return Set([], [FREE] * 8)


def set_of(keys: Any = NO_DEFAULT) -> Set:
    made = _no_keys()
    if keys is not NO_DEFAULT:
        made.update(keys)
    return made


class _Pairs(NamedTuple):
    filed: Set
    stored: list[Any]


class Items(_Pairs):
    """What a dict's `items` gives."""

    __slots__ = ()
    _noun = "view of a dict"
    _is_opaque = True

    def _iterated(self) -> Any:
        return collections.zip_(self.filed.listed, self.stored)

    def __len__(self) -> int:
        return len(self.stored)

    def __eq__(self, other: Any) -> bool:
        return dict_of(self) == dict_of(other)


class Dict(_Pairs):
    __slots__ = ()
    _noun = "dict"
    _is_opaque = True

    def _iterated(self) -> Any:
        return self.filed.listed

    def __len__(self) -> int:
        return len(self.stored)

    def __contains__(self, key: Any) -> bool:
        return key in self.filed

    def __getitem__(self, key: Any) -> Any:
        place = self.filed._find(key)
        if place == FREE:
            raise KeyError("the dict has no such key; check with `in`, or use its `get`")
        return self.stored[place]

    def __setitem__(self, key: Any, value: Any) -> None:
        place = self.filed._put(key)
        if place == len(self.stored):
            self.stored.append(value)
        else:
            self.stored[place] = value

    def __eq__(self, other: Any) -> bool:
        return len(self) == len(other) and all(k in other and self[k] == other[k] for k in self)

    def get(self, key: Any, default: Any = None) -> Any:
        place = self.filed._find(key)
        return default if place == FREE else self.stored[place]

    def setdefault(self, key: Any, default: Any) -> Any:
        if key not in self:
            self[key] = default
        return self[key]

    def pop(self, key: Any, default: Any = NO_DEFAULT) -> Any:
        place = self.filed._find(key)
        if place != FREE:
            self.filed._drop(place)
            return self.stored.pop(place)
        if default is NO_DEFAULT:
            raise KeyError("the dict has no such key; check with `in`, or give a default")
        return default

    def update(self, pairs: Any) -> None:
        for key, value in pairs.items() if isinstance(pairs, dict) else pairs:
            self[key] = value

    def keys(self) -> Set:
        return self.filed

    def values(self) -> list[Any]:
        return self.stored

    def items(self) -> Items:
        return Items(self.filed, self.stored)


def dict_of(pairs: Any) -> Dict:
    made = Dict(_no_keys(), [])
    made.update(pairs)
    return made


class Counter(Dict):
    __slots__ = ()
    _noun = "Counter"

    def __getitem__(self, key: Any) -> Any:
        return self.get(key, 0)

    def __eq__(self, other: Any) -> bool:
        return all(self[key] == other.get(key, 0) for key in self.filed | other.keys())

    def update(self, keys: Any) -> None:
        if isinstance(keys, dict):
            for key, count in keys.items():
                self[key] = self.get(key, 0) + count
        else:
            for item in keys:
                self[item] = self.get(item, 0) + 1

    def total(self) -> Any:
        return sum(self.stored)

    def most_common(self, n: int | None = None) -> list[Any]:
        ranked = sorted(self.items(), key=lambda pair: pair[1], reverse=True)
        return ranked if n is None else ranked[: max(n, 0)]


def counter(keys: Any = NO_DEFAULT) -> Counter:
    made = Counter(_no_keys(), [])
    if keys is not NO_DEFAULT:
        made.update(keys)
    return made


STANDS_FOR: dict[type, type] = {Set: set, Dict: dict, Counter: PythonsCounter}
