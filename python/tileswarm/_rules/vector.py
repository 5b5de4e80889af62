"""Vectors. The arithmetic is that of tileswarm/maths.h, operation for operation."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from . import maths
from .machine import Opaque, at_most, is_array


class _Parts(NamedTuple):
    x: float
    y: float
    z: float


class Vec(_Parts):
    """A place, an offset or a velocity. x grows to the right, and y downwards.

    Vectors add, subtract, and multiply or divide by a number. They cannot be changed in part.

    Parameters
    ----------
    x, y, z : float
        In two dimensions `z` is 0.
    """

    __slots__ = ()
    _noun = "vector"
    __array_ufunc__ = None  # so that one of NumPy's numbers times a vector is a vector

    def __new__(cls, x: float = 0.0, y: float = 0.0, z: float = 0.0) -> Vec:
        return tuple.__new__(cls, (float(x), float(y), float(z)))

    @staticmethod
    def _why_not_set(name: str) -> str:
        return f"a vector's `{name}` cannot be changed; make a new one, with ts.Vec(x, y)"

    @staticmethod
    def at_angle(angle: float, length: float = 1.0) -> Vec:
        """The vector at an angle in radians, from x towards y."""
        return Vec(maths.cos(angle) * length, maths.sin(angle) * length)

    def __add__(self, other: Any) -> Vec:
        v = as_vector(other)
        return Vec(self.x + v.x, self.y + v.y, self.z + v.z)

    def __sub__(self, other: Any) -> Vec:
        v = as_vector(other)
        return Vec(self.x - v.x, self.y - v.y, self.z - v.z)

    def __neg__(self) -> Vec:
        return Vec(-self.x, -self.y, -self.z)

    def __mul__(self, factor: Any) -> Vec:
        return Vec(self.x * float(factor), self.y * factor, self.z * factor)

    def __rmul__(self, factor: Any) -> Vec:
        return self.__mul__(factor)

    def __truediv__(self, divisor: float) -> Vec:
        return self * (1.0 / divisor)

    def __bool__(self) -> bool:
        return self.x != 0 or self.y != 0 or self.z != 0

    def dot(self, other: Vec) -> float:
        """The scalar product."""
        return self.x * other.x + self.y * other.y + self.z * other.z

    @property
    def length(self) -> float:
        """The Euclidean length."""
        return math.sqrt(self.dot(self))

    @property
    def angle(self) -> float:
        """The direction in radians, from -pi to pi."""
        return maths.angle_of(self.y, self.x)

    def unit(self, length: float = 1.0) -> Vec:
        """This direction at the given length. The zero vector stays zero."""
        now = self.length
        return (self * (length / now) if now > 0 else Vec())._at_most(length)

    def limit(self, most: float) -> Vec:
        """This vector, shortened if it is longer than `most`."""
        return (self.unit(most) if self.dot(self) > most * most else self)._at_most(most)

    def _at_most(self, length: float) -> Vec:
        return Vec(at_most(self.x, length), at_most(self.y, length), at_most(self.z, length))

    def rotate(self, angle: float) -> Vec:
        """This vector turned by an angle in radians, from x towards y."""
        turn = Vec.at_angle(angle)
        return Vec(self.x * turn.x - self.y * turn.y, self.x * turn.y + self.y * turn.x, self.z)


def as_vector(value: Any) -> Vec:
    """A vector, from one or from a pair such as (1, 0)."""
    if isinstance(value, Vec):
        return value
    is_row = isinstance(value, list) or is_array(value)
    if is_row and len(value) in (2, 3):
        return Vec(value[0], value[1], value[2] if len(value) == 3 else 0.0)
    if isinstance(value, Opaque) or not isinstance(value, tuple):
        raise TypeError("a vector is needed here, such as ts.Vec(x, y) or other.offset")
    if len(value) > 3 or isinstance(value[0], tuple):
        raise TypeError("a vector has two or three numbers")
    return Vec(*value)
