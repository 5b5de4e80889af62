"""Parameters, fields and patches: how they are declared, and how rules read them."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar, overload

from .._errors import suggestion
from . import machine
from .machine import AGENT, cell, folded, is_whole, native, read, rule, warn, write
from .table import Column, Form
from .vector import Vec, as_vector

Setting = Any  # a number, a Param, a parameter's name, or a function of the model
Held = TypeVar("Held")
WHOLE_LIMIT = 2**53  # the engine keeps floats, which hold every whole number below this
_STARTING = "setup", "setup_patch", "populate"  # which come before the model's fields have values
_STARTED = tuple(role for role in machine.RUNNING if role not in _STARTING)


def _form_of(value: Any, choices: Sequence[str] | None, whole: Form) -> Form:
    if choices is not None or isinstance(value, str):
        if not choices or value not in choices or not all(isinstance(c, str) for c in choices):
            raise TypeError(f"{value!r} must be one of the words given as choices=[...]")
        return "choice"
    if isinstance(value, bool):
        return "flag"
    if hasattr(value, "__float__"):
        return whole if hasattr(value, "__index__") else "number"
    raise TypeError(f"the value must be a number, True, False or a word, not {value!r}")


def _field_form(values: list[Any], choices: Sequence[str] | None, wanted: Any) -> Form:
    if not values:
        raise TypeError("a list field keeps its length, so fill it, as in ts.Field([0.0] * 5)")
    if any(isinstance(it, list | tuple) and not isinstance(it, Vec) for it in values):
        raise TypeError("a field holds one flat list, or for a place a ts.Vec, but no tuple")
    forms: set[Form] = {
        "vector" if isinstance(it, Vec) else _form_of(it, choices, "number") for it in values
    }
    form = forms.pop()
    if forms:
        raise TypeError("the items of a list field must be of one type")
    if wanted is int and form == "number":
        if not all(abs(it) < WHOLE_LIMIT and it == int(it) for it in values):
            raise TypeError("a field of type=int must start as a whole number below 2^53")
        return "whole"
    if wanted not in (None, {"number": float, "flag": bool, "choice": str, "vector": Vec}[form]):
        raise TypeError("`type` may be int or float, for a field that starts as a number")
    return form


class Param(machine.Accessor[Held]):
    """A parameter of a model. Rules read it as ``p.NAME``.

    Parameters
    ----------
    default : int, float, bool or str
        Its type is the parameter's: write ``1.0`` for one that takes fractions.
    min, max : float, optional
        What is allowed. By default from 0, unless `default` is negative, to a billion.
    live : bool
        Whether it may change during a run.
    choices : sequence of str, optional
        The words that are allowed, if `default` is one.
    unit, help, group : str, optional
        For the page's form and for ``tileswarm describe``.
    """

    def __init__(
        self,
        default: Held,
        *,
        min: float | None = None,  # noqa: A002
        max: float | None = None,  # noqa: A002
        live: bool = False,
        choices: Sequence[str] | None = None,
        unit: str | None = None,
        help: str = "",  # noqa: A002
        group: str | None = None,
    ) -> None:
        self._form = _form_of(default, choices, "whole")
        self._initial, self._choices = default, tuple(choices or ())
        self._min, self._max, self._live = min, max, live
        self._unit, self._help, self._group = unit, help, group

    def _read(self) -> Any:
        param = _param(self.name)
        value = read(cell("params", _stored_as(param.form), param.index))
        return param.choices[value] if param.form == "choice" else value

    def _write(self, _: Any) -> None:
        refuse("a rule cannot change a parameter; keep a changing number in a ts.Field")


class Field(machine.Accessor[Held]):
    """A value that each agent of a kind has, or in a model's class one for the whole world.

    Parameters
    ----------
    initial : float, bool, str, Vec or list
        What it starts as. A list of numbers, of words or of True and False keeps its length.
    type : {float, int}, optional
        Numbers are kept as floats, unless this is `int`.
    choices : sequence of str, optional
        The words that it may hold, if `initial` is one.
    unit, help : str, optional
        For the inspector.
    shows : {"colour", "radius"}, optional
        Has the page colour agents by this field, or draw them at this radius.
    """

    if TYPE_CHECKING:  # a field that starts as 0 holds floats

        @overload
        def __new__(cls, initial: bool, **_: Any) -> Field[bool]: ...
        @overload
        def __new__(cls, initial: int = 0, *, type: type[int], **_: Any) -> Field[int]: ...
        @overload
        def __new__(cls, initial: float = 0.0, **_: Any) -> Field[float]: ...
        @overload
        def __new__(cls, initial: list[Any], **_: Any) -> Field[list[Any]]: ...
        @overload
        def __new__(cls, initial: Held, **_: Any) -> Field[Held]: ...
        def __new__(cls, *_: Any, **__: Any) -> Any: ...

    def __init__(
        self,
        initial: Any = 0.0,
        *,
        type: Any = None,  # noqa: A002
        choices: Sequence[str] | None = None,
        unit: str | None = None,
        help: str = "",  # noqa: A002
        shows: str | None = None,
    ) -> None:
        if shows not in (None, "colour", "color", "radius"):
            raise TypeError(f'`shows` must be "colour" or "radius", not {shows!r}')
        is_list = isinstance(initial, list) or getattr(initial, "ndim", 0) == 1
        initial = list(getattr(initial, "tolist", initial.copy)()) if is_list else initial
        self._form = _field_form(initial if is_list else [initial], choices, type)
        self._length = len(initial) if is_list else 0
        if is_list and (shows or self._form == "vector"):
            raise TypeError("a list cannot be shown, and cannot hold vectors")
        self._initial, self._choices = initial, tuple(choices or ())
        self._unit, self._help, self._shows = unit, help, shows

    def _read(self) -> Any:
        return read_own(_own_field(self))

    def _write(self, value: Any) -> None:
        write_own(_own_field(self), value)


class Patch:
    """A layer of numbers on the ground, such as grass or scent. Rules name it as ``p.NAME``.

    Parameters
    ----------
    initial : float
        What every patch starts as.
    diffusion, decay : float or Param
        The share that spreads to the neighbours, and that is lost, in each tick.
    neighbours : {4, 8}
        Whether it spreads only along rows and columns, or diagonally too, as in NetLogo.
    max : float, optional
        The top of the legend. By default it follows the values.
    colour, unit, help : str, optional
        For the page.
    hidden : bool
        Keeps it off the page.
    """

    _noun = "layer of patches"
    _advice = "; an agent reads one with self.sense(layer), and adds with self.add(layer, amount)"

    def __init__(
        self,
        initial: float = 0.0,
        *,
        diffusion: Setting = 0.0,
        decay: Setting = 0.0,
        neighbours: int = 4,
        max: float = 0.0,  # noqa: A002
        colour: str | None = None,
        unit: str | None = None,
        help: str = "",  # noqa: A002
        hidden: bool = False,
    ) -> None:
        self._initial, self._diffusion, self._decay = float(initial), diffusion, decay
        if neighbours not in (4, 8):
            raise TypeError(f"a patch diffuses to 4 or 8 neighbours, not {neighbours!r}")
        self._neighbours = neighbours
        self._max, self._colour, self._hidden = max, colour, hidden
        self._unit, self._help = unit, help


@folded
def refuse(sentence: str) -> Any:
    """A mistake that is reported when the model is compiled, not when the line is reached."""
    raise TypeError(sentence)


@folded
def layer_index(layer: Any) -> int:
    patches = list(rule().model.patches.values())
    if not any(layer is each for each in patches):
        raise TypeError("one of the model's layers of patches is needed here, such as p.grass")
    return patches.index(layer)


@folded
def _param(name: str) -> Column:
    return rule().model.params[name]


@folded
def _stored_as(form: Form) -> str:
    return {"number": "double", "flag": "i8"}.get(form, "i32")


@folded
def _own_field(field: Field[Any]) -> Column:
    table = rule().model
    if field.name in table.memory and table.memory[field.name].declared is field:
        return table.memory[field.name]
    return table.fields[field.name]


@folded
def _cell_of(field: Column, writing: bool) -> machine.Cell:
    """The first of those that hold it and its like."""
    if field.home == "agent.field":
        return cell(field.home, "double", 0, "a field", AGENT)
    if writing:
        return cell("memory", "double", 0, "changing a field of the model", ("after_tick",))
    return cell("memory", "double", 0, "a field of the model", _STARTED)


@native("a field of the model", _STARTED)
def board_numbers(first: int, count: int) -> list[float]: ...


@native("a field of the model", _STARTED, "ts_py_board_numbers")
def board_wholes(first: int, count: int) -> list[int]: ...


@native("changing a field of the model", ("after_tick",))
def put_on_board(index: int, number: float, whole: bool) -> None: ...


def _load_own(field: Column, index: int) -> Any:
    if field.home != "board":
        return read(_cell_of(field, False), index)
    return (board_wholes(index, 1) if field.form == "whole" else board_numbers(index, 1))[0]


def _store_own(field: Column, index: int, number: float) -> None:
    if field.home == "board":
        put_on_board(index, number, field.form == "whole")
    else:
        write(_cell_of(field, True), number, index)


@folded
def _is_held(field: Column) -> bool:
    return any(field is each for each in rule().lists)


def read_own(field: Column) -> Any:
    """A field of the agent in hand, or of the model."""
    if _is_held(field):
        held = machine.recall(field.name)
        if held is not None:
            return held[0]
        items = _items(field, lambda index: _load_own(field, index))
        machine.hold(field.name, (items, machine.here()))
        return items
    if field.length and field.form == "whole" and field.home == "board":
        return machine.frozen(board_wholes(field.index, field.length))
    if field.length and field.form == "number" and field.home == "board":
        return machine.frozen(board_numbers(field.index, field.length))
    return decode(field, lambda index: _load_own(field, index))


def write_own(field: Column, value: Any) -> None:
    if _is_held(field):
        _need_list(value)
        items = value if machine.is_own_list(value) else list(value)
        first = items[0] if items else None
        if field.form != "choice" and first is not None and isinstance(first, (str, tuple, list)):
            refuse("the items of this field must be numbers, or True and False")
        machine.hold(field.name, (items, machine.here()))
    else:
        encode(field, value, lambda index, number: _store_own(field, index, number))


def _put_back(field: Column) -> None:
    held = machine.recall(field.name)
    if held is not None:
        write(cell("call.blame", "address"), held[1])
        encode(field, held[0], lambda index, number: _store_own(field, index, number))
        write(cell("call.blame", "address"), 0)


def put_back_lists() -> None:
    """Stores the lists that the rule has held. Only now must they have their length and type."""
    machine.each(rule().lists, _put_back)


@folded
def _choice_index(field: Column, word: Any) -> int:
    if word not in field.choices:
        hint = suggestion(str(word), field.choices) or f"; it has {', '.join(field.choices)}"
        raise ValueError(f"`{field.name}` has no choice {word!r}{hint}")
    return field.choices.index(word)


def vector_at(member: str) -> Vec:
    x, y = read(cell(member, "double", 0)), read(cell(member, "double", 1))
    return Vec(x, y, read(cell(member, "double", 2)))


def _item(field: Column, number: float) -> Any:
    if field.form == "choice":
        return field.choices[int(number)]
    if field.form == "whole":
        if not -WHOLE_LIMIT < number < WHOLE_LIMIT:
            raise ValueError(f"what others gave to `{field.name}` has taken it past 2^53")
        return int(number)
    return number != 0 if field.form == "flag" else number


def _items(field: Column, load: Callable[[int], float]) -> list[Any]:
    return [_item(field, load(field.index + i)) for i in range(field.length)]


def decode(field: Column, load: Callable[[int], float]) -> Any:
    """A field's value, from what gives the number in each of its columns."""
    if field.length:
        return machine.frozen(_items(field, load))
    number = load(field.index)
    if field.form == "vector":
        return Vec(number, load(field.index + 1), load(field.index + 2) if field.width > 2 else 0)
    return _item(field, number)


def storable(number: float, name: str) -> float:
    if number != number:
        raise ValueError(f"`{name}` cannot be set to NaN")
    return number + 0.0  # without the sign of a zero, which would count in the hash


def flat(vector: Vec, name: str) -> Vec:
    """A vector that is about to be kept."""
    if not rule().model.space._deep and vector.z != 0:
        warn("the z of `{}` is lost, since the space has only two dimensions", name)
    return vector


def number_for(field: Column, value: Any) -> float:
    """What the engine keeps for a value, or for one item of a list."""
    if field.form == "choice":
        return _choice_index(field, value)
    if field.form == "flag":
        if isinstance(value, float):
            refuse("this field holds True or False; for numbers declare it as ts.Field(0)")
        if isinstance(value, str) or (is_whole(value) and value != 0 and value != 1):
            warn("`{}` keeps only True or False, so this value is lost", field.name)
        return bool(value)
    number = storable(float(value), field.name)
    if field.form != "whole":
        if is_whole(value) and abs(number) >= WHOLE_LIMIT and number != int(value):
            warn("`{}` is kept as a float, which loses the last digits of this number", field.name)
    elif not is_whole(value) and number != machine.floor(number):
        raise ValueError(f"`{field.name}` holds whole numbers, not {number}; use round() or int()")
    elif not -WHOLE_LIMIT < number < WHOLE_LIMIT:
        raise ValueError(f"`{field.name}` holds whole numbers below 2^53, not {number}")
    return number


def _need_list(value: Any) -> None:
    if isinstance(value, (int, float, str)):
        refuse("this field holds a list; set one item, as in self.name[0] = x, or give a list")


def encode(field: Column, value: Any, store: Callable[[int, float], None]) -> None:
    if field.length:
        _need_list(value)
        items = value if isinstance(value, list) else list(value)
        if len(items) != field.length:
            raise ValueError(f"`{field.name}` must keep its {field.length} items, not {len(items)}")
        for i in range(field.length):
            store(field.index + i, number_for(field, items[i]))
    elif field.form == "vector":
        vector = flat(as_vector(value), field.name)
        store(field.index, storable(vector.x, field.name))
        store(field.index + 1, storable(vector.y, field.name))
        if field.width > 2:
            store(field.index + 2, storable(vector.z, field.name))
    else:
        store(field.index, number_for(field, value))


def column_of_item(field: Column, index: int) -> int:
    if not field.length:
        refuse("this field holds no list, so it cannot be changed in part")
    if not -field.length <= index < field.length:
        raise IndexError(f"index {index} is out of range for a length of {field.length}")
    return field.index + operator.index(index) % field.length
