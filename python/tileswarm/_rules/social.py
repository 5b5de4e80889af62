"""Links, groups and messages: how they are declared, and what an agent does with them."""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeVar

from .fields import Setting, refuse, storable
from .machine import (
    AGENT,
    KNOWING,
    SENDING,
    cell,
    current,
    folded,
    is_whole,
    native,
    note,
    read,
    rule,
)
from .others import Contact, field_named

NETWORKS = (None, "random", "ring", "small-world", "preferential")  # ts_network_shape
MOST_VALUES = 4
Kind = TypeVar("Kind", bound="Social")
MOST_GROUPS = 100_000_000
_ARRANGING = (*AGENT, "after_tick")


class Links:
    """A set of links between agents, declared in a model. Rules name it as ``p.NAME``.

    The model gains the parameter ``NAME_from``, which takes the first links from a CSV file, a
    DataFrame or a NetworkX graph.

    Parameters
    ----------
    network : {"random", "ring", "small-world", "preferential"}, optional
        Has the engine make the first links. By default there are none.
    degree : float, Param or callable
        How many links an agent of that network has, on average; 4 by default.
    rewiring : float, Param or callable
        The share of a small world's links that lead anywhere; 0.1 by default.
    directed : bool
    values : sequence of str
        The names of up to four numbers that each link has.
    help : str, optional
    """

    _noun = "set of links"

    def __init__(
        self,
        network: str | None = None,
        *,
        degree: Setting = None,
        rewiring: Setting = None,
        directed: bool = False,
        values: Sequence[str] = (),
        help: str = "",  # noqa: A002
    ) -> None:
        if network not in NETWORKS:
            raise TypeError(f"the network must be one of {NETWORKS[1:]}, not {network!r}")
        if degree is not None and network is None:
            raise TypeError('`degree` needs a network, as in ts.Links("random", degree=4)')
        if rewiring is not None and network != "small-world":
            raise TypeError('`rewiring` is only for ts.Links("small-world")')
        self._values = (values,) if isinstance(values, str) else tuple(values)
        if len(self._values) > MOST_VALUES:
            raise TypeError(f"a link may have at most {MOST_VALUES} values")
        self._network, self._directed, self._help = NETWORKS.index(network), directed, help
        self._degree = 4 if degree is None else degree
        self._rewiring = 0.1 * (network == "small-world") if rewiring is None else rewiring


class Groups:
    """A set of numbered groups, such as households, of which an agent is in at most one.

    The model gains the parameter ``NAME_from``, which takes a CSV file or a DataFrame with the
    columns ``id`` and ``group``.
    """

    _noun = "set of groups"

    def __init__(self, *, help: str = "") -> None:  # noqa: A002
        self._help = help


class _Values(NamedTuple):
    first: float
    second: float
    third: float
    fourth: float


class Message(NamedTuple):
    """What `received` gets. If `target` had gone, it is `returned` to its `sender`."""

    values: tuple[float, float, float, float]
    sender: Contact
    target: Contact
    returned: bool

    @property
    def value(self) -> float:
        return self.values[0]


def message_in_hand() -> Message:
    values = _value_sent(0), _value_sent(1), _value_sent(2), _value_sent(3)
    sender, target = read(cell("message.from", "u32")), read(cell("message.to", "u32"))
    return Message(values, Contact(sender), Contact(target), read(cell("message.returned", "i8")))


def _value_sent(index: int) -> float:
    return float(read(cell("message.value", "double", index)))


def _index(given: Any, declared: dict[str, Any], noun: str) -> int:
    for index, each in enumerate(declared.values()):
        if each is given:
            return index
    raise TypeError(f"one of the model's ts.{noun} is needed here, as p.NAME")


@folded
def _links(given: Any) -> int:
    return _index(given, rule().model.links, "Links")


@folded
def _groups(given: Any) -> int:
    return _index(given, rule().model.groups, "Groups")


@folded
def _value_index(links: Links, name: str) -> int:
    _links(links)
    if name not in links._values:
        raise ValueError(f"these links have no value {name!r}; declare it in ts.Links(values=...)")
    return links._values.index(name)


@folded
def _check_count(count: int, links: Links | None) -> None:
    if links is None and count > MOST_VALUES:
        raise TypeError(f"a message holds at most {MOST_VALUES} numbers")
    if links is not None and count not in (0, len(links._values)):
        raise TypeError(f"these links have {len(links._values)} values, and {count} are given")


@folded
def _summed(name: str) -> int:
    if not isinstance(name, str):
        raise TypeError('give the field by its name, as in self.group_sum(p.home, "ill")')
    field = field_named(name, "agent", True)
    if field.form in ("vector", "choice") or field.length:
        raise TypeError(f"only numbers and True or False can be summed, and `{name}` is neither")
    return field.index


def _padded(values: tuple[float, ...]) -> _Values:
    a, b, c, d = (*values, 0.0, 0.0, 0.0, 0.0)[:MOST_VALUES]
    return _Values(_sound(a), _sound(b), _sound(c), _sound(d))


def _sound(value: float) -> float:
    return storable(float(value), "value")


def id_of(agent: Any) -> int:
    if isinstance(agent, float):
        refuse("an id is a whole number; use int(), or keep it in a ts.Field(0, type=int)")
    return int(agent) if is_whole(agent) else int(agent.id)


def address_of(agent: Any) -> int:
    if is_whole(agent) and not 0 <= agent < next_id():
        raise ValueError(f"no agent has ever had the id {agent}")
    return id_of(agent)


class Social:
    """The methods of `Agent` for links, groups and messages.

    Where one takes another agent, an id serves too. Changes take effect at the stage's end.
    """

    @property
    def id(self) -> int:
        """Its number, which no other agent ever has."""
        return int(read(cell("agent.id", "u32")))

    def __hash__(self) -> int:
        """As that of the same agent when another has found it."""
        return self.id if current.call else object.__hash__(self)

    def anyone(self: Kind) -> Kind | None:
        """Another agent, drawn evenly from all in the world; None if it is alone."""
        note("social")
        note("draws anyone")
        found = draw_agent()
        return Contact(found) if found >= 0 else None  # type: ignore[return-value]

    def send(self, other: Any, *values: float) -> None:
        """Sends up to four numbers to another agent's ``received``."""
        note("social")
        note("sends")
        _check_count(len(values), None)
        send_to(address_of(other), _padded(values))

    def linked(self: Kind, links: Links) -> list[Kind]:
        """The agents that it links to, in order of id."""
        return linked_to(_links(links), self.id, False)  # type: ignore[return-value]

    def linked_from(self: Kind, links: Links) -> list[Kind]:
        """The agents that link to it. Only in a directed set do they differ from `linked`."""
        return linked_to(_links(links), self.id, True)  # type: ignore[return-value]

    def link(self, links: Links, other: Any, *values: float) -> None:
        """Makes a link, or gives one new values. Does nothing if `other` is None or itself."""
        index = _links(links)
        _check_count(len(values), links)
        if other is not None:
            make_link(index, self.id, id_of(other), _padded(values))

    def unlink(self, links: Links, other: Any) -> None:
        """Breaks its link to another agent, if there is one."""
        if other is not None:
            break_link(_links(links), self.id, id_of(other))

    def link_value(self, links: Links, other: Any, name: str) -> float | None:
        """A value of its link to another agent; None if there is no such link."""
        value = value_of_link(_links(links), self.id, id_of(other), _value_index(links, name))
        return value if value == value else None

    def join(self, groups: Groups, number: float) -> None:
        """Joins the group with that number, and so leaves any other of the set."""
        if not 0 <= number < MOST_GROUPS or number != int(number):
            raise ValueError(
                f"a group's number is whole, from 0 to {MOST_GROUPS - 1}: not {number}"
            )
        put_in_group(_groups(groups), self.id, int(number))

    def leave(self, groups: Groups) -> None:
        """Leaves its group in that set."""
        put_in_group(_groups(groups), self.id, -1)

    def group(self, groups: Groups) -> int | None:
        """The number of its group, or None."""
        number = group_of(_groups(groups), self.id)
        return number if number >= 0 else None

    def members(self: Kind, groups: Groups) -> list[Kind]:
        """The others in its group, in order of id."""
        return fellows_of(_groups(groups), self.id)  # type: ignore[return-value]

    def group_size(self, groups: Groups) -> int:
        """How many are in its group, itself included; 0 if it has none. This needs no loop."""
        return size_of_group(_groups(groups), self.id)

    def group_sum(self, groups: Groups, field: str) -> float:
        """A field's sum over its group at the stage's start, with its own. This needs no loop."""
        return sum_of_group(_groups(groups), self.id, _summed(field))


@native("`anyone`", AGENT)
def draw_agent() -> int: ...


@native("an id", AGENT)
def next_id() -> int: ...


@native("`send`", SENDING)
def send_to(target: int, values: _Values) -> None: ...


@native("reading links", KNOWING)
def linked_to(links: int, agent: int, incoming: bool) -> list[Contact]: ...


@native("reading links", KNOWING)
def value_of_link(links: int, source: int, target: int, index: int) -> float: ...


@native("`link`", _ARRANGING)
def make_link(links: int, source: int, target: int, values: _Values) -> None: ...


@native("`unlink`", _ARRANGING)
def break_link(links: int, source: int, target: int) -> None: ...


@native("changing groups", _ARRANGING)
def put_in_group(groups: int, agent: int, number: int) -> None: ...


@native("reading groups", KNOWING)
def group_of(groups: int, agent: int) -> int: ...


@native("reading groups", KNOWING)
def fellows_of(groups: int, agent: int) -> list[Contact]: ...


@native("reading groups", KNOWING)
def size_of_group(groups: int, agent: int) -> int: ...


@native("reading groups", KNOWING)
def sum_of_group(groups: int, agent: int, field: int) -> float: ...


@native("a network")
def set_network(links: int, shape: int, degree: float, rewiring: float) -> None: ...
