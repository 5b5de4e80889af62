"""Stand-ins for the built-in functions and methods of sequences."""

import math
import operator
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from . import machine
from .machine import pick
from .vector import Vec, as_vector

Key = Callable[[Any], Any] | None
NO_DEFAULT = object()


def range_length(start: int, stop: int, step: int) -> int:
    if step == 0:
        raise ValueError("the step of a range cannot be 0")
    return stop - start if step == 1 else -((start - stop) // step)


def add_up(items: Iterable[Any], start: Any = 0) -> Any:
    """`sum`, whose rounding differs between versions of Python."""
    total = start
    for item in items:
        total = total + item
    return total


def add_vectors(items: Iterable[Any]) -> Any:
    return add_up(items, Vec())


def mean(items: Iterable[Any]) -> float:
    total, count = 0.0, 0
    for item in items:
        total += item
        count += 1
    return total / count if count else math.nan


def std(items: Iterable[Any], *, ddof: int = 0) -> float:
    every = list(items)
    centre = mean(every)
    squares = add_up((item - centre) * (item - centre) for item in every)
    return math.sqrt(squares / (len(every) - ddof)) if len(every) > ddof else math.nan


def stdev(items: Iterable[Any]) -> float:
    return std(items, ddof=1)


def median(items: Iterable[Any]) -> Any:
    every = sorted_(items)
    size = len(every)
    if size % 2 == 1:
        return every[size // 2]
    return (every[size // 2 - 1] + every[size // 2]) / 2 if every else math.nan


def norm(vector: Any) -> float:
    return as_vector(vector).length


def dot(a: Any, b: Any) -> float:
    return as_vector(a).dot(as_vector(b))


def _extreme(values: tuple[Any, ...], key: Key, default: Any, least: bool) -> Any:
    if len(values) > 1 and key is None:
        a, b = _extreme(values[:-1], None, None, least) if values[2:] else values[0], values[-1]
        return pick(b < a if least else b > a, b, a)
    best: Any = None
    for item in values if len(values) > 1 else values[0]:
        rank = item if key is None else key(item)
        if best is None or (rank < best[0] if least else rank > best[0]):
            best = rank, item
    if best is not None:
        return best[1]
    if default is NO_DEFAULT:
        raise ValueError("there is nothing to take the min or max of; give default=None")
    return default


def min_(*values: Any, key: Key = None, default: Any = NO_DEFAULT) -> Any:
    return _extreme(values, key, default, True)


def max_(*values: Any, key: Key = None, default: Any = NO_DEFAULT) -> Any:
    return _extreme(values, key, default, False)


def any_(items: Iterable[Any]) -> bool:
    for item in items:  # noqa: SIM110 - this is `any`
        if item:
            return True
    return False


def all_(items: Iterable[Any]) -> bool:
    return not any_(not item for item in items)


def first(items: Iterable[Any], default: Any = NO_DEFAULT) -> Any:
    """`next`, on a generator that is then done with."""
    for item in items:
        return item
    if default is NO_DEFAULT:
        raise ValueError("there is no next item; give a default, as in next(..., None)")
    return default


class Stream:
    """What `enumerate`, `zip` and `reversed` give: it reads its lists as it goes, and only once."""

    __slots__ = ()
    _noun = "result of enumerate, zip or reversed"
    _is_opaque = _is_iterator = True

    def _has_more(self) -> bool:
        raise NotImplementedError

    def _take(self) -> Any:
        raise NotImplementedError

    def __iter__(self) -> Iterator[Any]:
        return self

    def __next__(self) -> Any:
        if not self._has_more():
            raise StopIteration
        return self._take()


class _Cursor(NamedTuple):
    source: list[Any]
    at: list[int]  # of the next item
    by: int


class _Walk(Stream, _Cursor):
    __slots__ = ()

    def _has_more(self) -> bool:
        if 0 <= self.at[0] < len(self.source):
            return True
        self.at[0] = -1  # for good, even if the list grows
        return False

    def _take(self) -> Any:
        place = self.at[0]
        self.at[0] = place + self.by
        return self.source[place]


def _listed(items: Any) -> list[Any]:
    return items if isinstance(items, list) else list(items)


def _stream_of(items: Any) -> Any:
    return items if isinstance(items, Stream) else _Walk(_listed(items), [0], 1)


class _Numbers(NamedTuple):
    source: Any
    number: list[int]


class _Numbered(Stream, _Numbers):
    __slots__ = ()

    def _has_more(self) -> bool:
        return bool(self.source._has_more())

    def _take(self) -> Any:
        self.number[0] += 1
        return self.number[0] - 1, self.source._take()


class _Sources(NamedTuple):
    sources: tuple[Any, ...]
    strict: bool


class _Zipped(Stream, _Sources):
    __slots__ = ()

    def _has_more(self) -> bool:
        ready = _count_ready(self.sources)
        if ready == len(self.sources):
            return True
        if self.strict and ready > 0:
            raise ValueError("zip is given lists of different lengths")
        _lose_items(self.sources)
        return False

    def _take(self) -> Any:
        return _take_each(self.sources)


def _count_ready(streams: tuple[Any, ...]) -> int:
    return int(streams[0]._has_more()) + _count_ready(streams[1:]) if streams else 0


def _lose_items(streams: tuple[Any, ...]) -> None:
    """Python's `zip` has taken an item from each before the one that ends it."""
    if streams and streams[0]._has_more():
        streams[0]._take()
        _lose_items(streams[1:])


def _take_each(streams: tuple[Any, ...]) -> tuple[Any, ...]:
    return (streams[0]._take(), *_take_each(streams[1:])) if streams else ()


def _streams_of(sources: tuple[Any, ...]) -> tuple[Any, ...]:
    return (_stream_of(sources[0]), *_streams_of(sources[1:])) if sources else ()


def enumerate_(iterable: Iterable[Any], start: int = 0) -> Any:
    return _Numbered(_stream_of(iterable), [operator.index(start)])


def zip_(first: Iterable[Any], /, *others: Iterable[Any], strict: bool = False) -> Any:
    return _Zipped(_streams_of((first, *others)), strict)


def reversed_(items: Iterable[Any]) -> Any:
    every = _listed(items)
    return _Walk(every, [len(every) - 1], -1)


def _is_nan(rank: Any) -> Any:
    return isinstance(rank, float) and rank != rank


def sorted_(items: Iterable[Any], key: Key = None, reverse: bool = False) -> list[Any]:
    """A stable merge sort, which gives the order of Python's."""
    every = list(items)
    ranks = every if key is None else [key(item) for item in every]
    size, run = len(every), 1
    if size > 1 and any_(_is_nan(rank) for rank in ranks):
        raise ValueError("NaN cannot be put in order; leave it out first")
    order, merged = list(range(size)), list(range(size))
    while run < size:
        for start in range(0, size, 2 * run):
            middle, end = min(start + run, size), min(start + 2 * run, size)
            i, j = start, middle
            for place in range(start, end):
                from_right = i == middle
                if i < middle and j < end:
                    left, right = ranks[order[i]], ranks[order[j]]
                    from_right = left < right if reverse else right < left
                merged[place] = order[j if from_right else i]
                i, j = i + (not from_right), j + bool(from_right)
        order, merged, run = merged, order, 2 * run
    return [every[index] for index in order]


def _bound(index: int | None, size: int, default: int, lowest: int) -> int:
    if index is None:
        return default
    return max(index + size, lowest) if index < 0 else min(index, size + lowest)


def sliced(items: Any, start: int | None, stop: int | None, step: int | None) -> list[Any]:
    size, by = len(items), 1 if step is None else step
    lowest = 0 if by > 0 else -1
    begin = _bound(start, size, 0 if by > 0 else size - 1, lowest)
    end = _bound(stop, size, size if by > 0 else -1, lowest)
    return [items[i] for i in range(begin, end, by)]


def contains(items: Iterable[Any], wanted: Any) -> bool:
    return any_(item == wanted for item in items)


@machine.folded
def is_part_of(part: str, word: str) -> bool:
    return part in word


def in_order(holds: Callable[[Any, Any], Any], a: Any, b: Any) -> Any:
    for i in range(min(len(a), len(b))):
        if a[i] != b[i]:
            return holds(a[i], b[i])
    return holds(len(a), len(b))


def same_items(a: list[Any], b: list[Any]) -> bool:
    return len(a) == len(b) and all_(a[i] == b[i] for i in range(len(a)))


def joined(a: list[Any], b: list[Any]) -> list[Any]:
    both = list(a)
    extend(both, b)
    return both


def repeated(items: list[Any], times: int) -> list[Any]:
    return [item for _ in range(times) for item in items]


# ---- Methods of lists and tuples ----


def extend(items: list[Any], more: Iterable[Any]) -> None:
    if isinstance(more, list):  # which may be the same one
        _append_each(items, list(more))
    else:  # a generator may look at what has been added so far
        _append_each(items, more)


def _append_each(items: list[Any], more: Iterable[Any]) -> None:
    for item in more:
        items.append(item)  # noqa: PERF402 - this is `extend`


def repeat(items: list[Any], times: int) -> None:
    """`items *= times`"""
    _replace(items, repeated(items, times))


def insert(items: list[Any], index: int, item: Any) -> None:
    place = _bound(index, len(items), 0, 0)
    items.append(item)
    for i in range(len(items) - 1, place, -1):
        items[i] = items[i - 1]
    items[place] = item


def pop(items: list[Any], index: int = -1) -> Any:
    item = items[index]
    for i in range(index % len(items), len(items) - 1):
        items[i] = items[i + 1]
    machine.shorten(items, len(items) - 1)
    return item


def index(items: Any, wanted: Any) -> int:
    for i in range(len(items)):
        if items[i] == wanted:
            return i
    raise ValueError("that item is not in the list")


def remove(items: list[Any], wanted: Any) -> None:
    pop(items, index(items, wanted))


def count(items: Iterable[Any], wanted: Any) -> Any:
    return add_up(1 for item in items if item == wanted)


def clear(items: list[Any]) -> None:
    machine.shorten(items, 0)


def _replace(items: list[Any], others: list[Any]) -> None:
    clear(items)
    extend(items, others)


def sort(items: list[Any], key: Key = None, reverse: bool = False) -> None:
    _replace(items, sorted_(items, key, reverse))


def reverse(items: list[Any]) -> None:
    _replace(items, sliced(items, None, None, -1))


# ---- Methods of dicts, which are constants ----


@machine.folded
def _keys(table: dict[Any, Any]) -> tuple[Any, ...]:
    return tuple(table)


@machine.folded
def _values(table: dict[Any, Any]) -> tuple[Any, ...]:
    return tuple(table.values())


@machine.folded
def _items(table: dict[Any, Any]) -> tuple[Any, ...]:
    return tuple(table.items())


def look_up(table: dict[Any, Any], wanted: Any, default: Any = NO_DEFAULT) -> Any:
    for key, value in _items(table):
        if key == wanted:
            return value
    if default is NO_DEFAULT:
        raise KeyError("the dict has no such key; check with `in`, or use its `get`")
    return default


def _get(table: dict[Any, Any], wanted: Any, default: Any = None) -> Any:
    return look_up(table, wanted, default)


_METHODS: dict[type, dict[str, Any]] = {
    list: {"append": list.append, "copy": list}
    | {each.__name__: each for each in (extend, insert, pop, index, remove, count)}
    | {each.__name__: each for each in (clear, sort, reverse)},
    tuple: {"index": index, "count": count},
    dict: {"get": _get, "keys": _keys, "values": _values, "items": _items},
}


def method(cls: type, name: str) -> Any:
    return _METHODS.get(dict if issubclass(cls, dict) else cls, {}).get(name)
