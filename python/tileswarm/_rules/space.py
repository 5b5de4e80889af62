"""The shapes of world that a model may choose."""

from .fields import Setting


def _checked(moves: str | None) -> str | None:
    if moves not in (None, "now", "later"):
        raise TypeError(f'`moves` must be "now" or "later", not {moves!r}')
    return moves


class Space:
    """What all spaces share. Each setting is a number, a `Param`, or a function of the model."""

    _periodic = False
    _lattice = False
    _map: str | None = None
    _map_size = 0
    _deep = False
    _moves: str | None = None

    def __init__(self, **settings: Setting) -> None:
        self._settings = {name: value for name, value in settings.items() if value is not None}


class Nowhere(Space):
    """What `space = None` stands for."""


class Box(Space):
    """A rectangle with walls around it.

    Parameters
    ----------
    size, height : float, Param or callable
        Its width, and its height if that is different.
    sight, step : float, Param or callable, optional
        The farthest that an agent looks, and moves in one stage. They are needed only where such
        a distance does not follow from the parameters, as when it is a field.
    patch : float, Param or callable, optional
        The side of a patch; 1 by default.
    spot : float, Param or callable, optional
        The side of the square that a solid agent holds; 1 by default.
    three_d : bool
        Adds a z axis, which has no bounds.
    """

    def __init__(
        self,
        size: Setting = 100,
        height: Setting = None,
        *,
        sight: Setting = None,
        step: Setting = None,
        patch: Setting = None,
        spot: Setting = None,
        three_d: bool = False,
    ) -> None:
        super().__init__(size=size, size_y=height, sight=sight, step=step, patch=patch, spot=spot)
        self._deep = three_d


class Torus(Box):
    """A rectangle whose opposite edges meet. It takes the arguments of `Box`."""

    _periodic = True


class Grid(Space):
    """A lattice of cells of side 1, on which agents act in random order.

    Parameters
    ----------
    size, height : int, Param or callable
        Its columns, and its rows if they are not as many.
    torus : bool
        Whether opposite edges meet.
    capacity : int, Param or callable, optional
        The most agents that a cell holds.
    moves : {"now", "later"}, optional
        Whether the rest of a rule sees the cell that it has moved to, or the move waits for the
        rule's end. By default "now". A model that release 0.2.0 could run keeps "later", and gets
        a warning if that matters.
    sight, step : float, Param or callable, optional
        As for `Box`.
    """

    _lattice = True

    def __init__(
        self,
        size: Setting = 50,
        height: Setting = None,
        *,
        torus: bool = False,
        capacity: Setting = None,
        moves: str | None = None,
        sight: Setting = None,
        step: Setting = None,
    ) -> None:
        super().__init__(size=size, size_y=height, capacity=capacity, sight=sight, step=step)
        self._periodic, self._moves = torus, _checked(moves)


class Map(Space):
    """A world with walls. The model gains the parameter ``map``, which takes any map.

    Parameters
    ----------
    default : str
        The name of a built-in map, from ``tileswarm list``.
    size : int
        The side of a built-in map, in cells of side 1. It is rounded up to tens.
    grid : bool
        Whether agents stand on the map's cells, as on a `Grid`.
    capacity, moves
        With `grid`, as for a `Grid`.
    sight, step, patch, spot : float, Param or callable, optional
        As for `Box`. A patch and a spot are a cell of the map by default.
    """

    def __init__(
        self,
        default: str = "open",
        size: int = 100,
        *,
        grid: bool = False,
        capacity: Setting = None,
        moves: str | None = None,
        sight: Setting = None,
        step: Setting = None,
        patch: Setting = None,
        spot: Setting = None,
    ) -> None:
        if not grid and (capacity is not None or moves is not None):
            raise TypeError("`capacity` and `moves` are for a lattice, so give the map grid=True")
        super().__init__(capacity=capacity, sight=sight, step=step, patch=patch, spot=spot)
        self._moves = _checked(moves)
        self._map, self._map_size, self._lattice = default, int(size), grid
