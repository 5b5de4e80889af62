"""Arithmetic and comparisons of numbers, with the meaning that Python and NumPy give them."""

import ast
import operator
from collections.abc import Callable

from .._rules import maths
from . import calls
from .core import Compiler
from .types import (
    BOOL,
    FLOAT,
    INT,
    MIXED,
    Number,
    Value,
    is_mixed,
    is_numpy,
    known,
    number_type,
    tagged,
)

# The sign, the name of the special method, and LLVM's instruction for floats.
ARITHMETIC: dict[type, tuple[str, str, str]] = {
    ast.Add: ("+", "add", "fadd"),
    ast.Sub: ("-", "sub", "fsub"),
    ast.Mult: ("*", "mul", "fmul"),
    ast.Div: ("/", "truediv", "fdiv"),
    ast.FloorDiv: ("//", "floordiv", ""),
    ast.Mod: ("%", "mod", ""),
    ast.Pow: ("**", "pow", ""),
    ast.MatMult: ("@", "matmul", ""),
    ast.BitAnd: ("&", "and", ""),
    ast.BitOr: ("|", "or", ""),
    ast.BitXor: ("^", "xor", ""),
    ast.LShift: ("<<", "lshift", ""),
    ast.RShift: (">>", "rshift", ""),
}
BY_ZERO = "division by zero"
OUTGROWN = "a whole number has outgrown 64 bits; use floats"
EXACT = 2**53  # a float holds every whole number up to this


def _may_be_whole(value: Value) -> bool:
    return is_mixed(value.type) or number_type(value.type) is not FLOAT


def _is_small(value: Value) -> bool:
    return number_type(value.type) is BOOL or (value.is_known and abs(value.obj) < EXACT)


def _is_large(c: Compiler, real: str) -> str:
    size = c.invoke("llvm.fabs.f64", "double", ("double", real), pure=True)
    return c.pure(f"fcmp oge double {{}}, {EXACT}.0", size)


def is_numpys_truth(c: Compiler, sign: str, *values: Value) -> bool:
    """Whether all are True or False, on which NumPy would do this otherwise than Python does."""
    numpy = is_numpy(*(value.type for value in values))
    if numpy is False or any(number_type(value.type) is not BOOL for value in values):
        return False
    if numpy is None or sign == "-":
        c.refuse(f"`{sign}` means something else for NumPy's True and False; apply int() first")
    c.note_fact("corrected")
    return True


def binary(c: Compiler, op: type, a: Value, b: Value) -> Value:
    if op in (ast.Add, ast.Sub) and is_numpys_truth(c, ARITHMETIC[op][0], a, b):
        op = ast.BitOr
    elif op is ast.Mult and is_numpy(a.type, b.type) and a.cls is b.cls is bool:
        op = ast.BitAnd
    return tagged(_binary(c, op, a, b), is_numpy(a.type, b.type))


def _binary(c: Compiler, op: type, a: Value, b: Value) -> Value:
    _, name, on_floats = ARITHMETIC[op]
    if op in (ast.Div, ast.FloorDiv, ast.Mod):
        if b.is_known and b.obj == 0:
            c.fail(BY_ZERO)
        if not b.is_known:
            c.fail_if(compare(c, "eq", b, known(0)).parts[0], BY_ZERO)
    if op is ast.Pow and not (a.is_known and b.is_known and abs(b.obj) < 10_000):
        return c.inline(maths.power, a, b)
    if a.is_known and b.is_known and not (op is ast.LShift and b.obj > 10_000):
        function = maths.power if op is ast.Pow else getattr(operator, f"__{name}__")
        return calls.attempt(c, function, a.obj, b.obj)
    if op in (ast.LShift, ast.RShift):
        return _shift(c, op, a, b)
    if name in ("and", "or", "xor"):
        type_ = BOOL if a.cls is b.cls is bool else INT
        operands = c.operand(a, type_), c.operand(b, type_)
        return Value(type_, (c.pure(f"{name} {type_.ir} {{}}, {{}}", *operands),))

    def real() -> Value:
        if not on_floats:
            function = maths.floor_divide if op is ast.FloorDiv else maths.modulo
            return c.inline(function, *(Value(FLOAT, (c.operand(it, FLOAT),)) for it in (a, b)))
        operands = c.operand(a, FLOAT), c.operand(b, FLOAT)
        return Value(FLOAT, (c.pure(f"{on_floats} double {{}}, {{}}", *operands),))

    if not (_may_be_whole(a) and _may_be_whole(b)):
        return real()
    if op is ast.Div:
        return _quotient(c, a, b, real())
    if is_mixed(a.type) or is_mixed(b.type):
        return _on_mixed(c, name, a, b, real)
    return Value(INT, (_on_integers(c, name, c.operand(a, INT), c.operand(b, INT), "1"),))


def _quotient(c: Compiler, a: Value, b: Value, quick: Value) -> Value:
    """Python rounds the quotient of whole numbers once, however large they are."""
    x, y = c.convert(a, MIXED).parts, c.convert(b, MIXED).parts
    large = c.get(f"or i1 {_is_large(c, x[0])}, {_is_large(c, y[0])}")
    needed = c.get(f"and i1 {large}, {c.get(f'and i1 {x[1]}, {y[1]}')}")
    whole = Value(INT, x[2:]), Value(INT, y[2:])
    result = c.choose(
        Value(BOOL, (needed,)), lambda: calls.call(c, known(maths.quotient), *whole), lambda: quick
    )
    c.note_copy(result.parts[0], quick.parts[0], "double")
    return result


def mixed(c: Compiler, is_whole: str, whole: str, real: str) -> Value:
    """The result of an operation that was done both ways."""
    as_float = c.pure("sitofp i64 {} to double", whole)
    either = c.pure("select i1 {}, double {}, double {}", is_whole, as_float, real)
    c.scales.pop(either, None)
    c.note_largest(either, "double", [real])
    return Value(MIXED, (either, is_whole, whole))


def _on_mixed(c: Compiler, name: str, a: Value, b: Value, real: Callable[[], Value]) -> Value:
    x, y = c.convert(a, MIXED).parts, c.convert(b, MIXED).parts
    is_whole = c.pure("and i1 {}, {}", x[1], y[1])
    return mixed(c, is_whole, _on_integers(c, name, x[2], y[2], is_whole), real().parts[0])


def _on_integers(c: Compiler, name: str, a: str, b: str, counts: str) -> str:
    """`counts` says whether the result will be used, and so must not overflow."""
    if name in ("add", "sub", "mul"):
        function = f"llvm.s{name}.with.overflow.i64"
        pair = c.invoke(function, "{i64, i1}", ("i64", a), ("i64", b), pure=True)
        overflowed = c.get(f"extractvalue {{i64, i1}} {pair}, 1")
        c.fail_if(c.get(f"and i1 {overflowed}, {counts}"), OUTGROWN)
        return c.pure("extractvalue {{i64, i1}} {}, 0", pair)
    # The CPU traps on 0 and on -2^63 / -1, and a replay does not pass the check for 0.
    negates = c.pure("icmp eq i64 {}, -1", b)
    traps = c.pure("or i1 {}, {}", negates, c.pure("icmp eq i64 {}, 0", b))
    safe = c.pure("select i1 {}, i64 1, i64 {}", traps, b)
    rest = c.pure("srem i64 {}, {}", a, safe)
    opposed = c.pure("icmp slt i64 {}, 0", c.pure("xor i64 {}, {}", rest, safe))
    rounded_up = c.pure("and i1 {}, {}", opposed, c.pure("icmp ne i64 {}, 0", rest))
    if name == "mod":
        return c.pure("add i64 {}, {}", rest, c.pure("select i1 {}, i64 {}, i64 0", rounded_up, b))
    quotient = c.pure("sdiv i64 {}, {}", a, safe)
    floored = c.pure("add i64 {}, {}", quotient, c.pure("sext i1 {} to i64", rounded_up))
    negated = _on_integers(c, "sub", "0", a, c.get(f"and i1 {negates}, {counts}"))
    return c.pure("select i1 {}, i64 {}, i64 {}", negates, negated, floored)


def _shift(c: Compiler, op: type, a: Value, b: Value) -> Value:
    bits = c.operand(b, INT)
    c.fail_if(c.get(f"icmp ugt i64 {bits}, 62"), "a shift must be by 0 to 62 bits")
    if op is ast.RShift:
        return Value(INT, (c.get(f"ashr i64 {c.operand(a, INT)}, {bits}"),))
    return Value(
        INT, (_on_integers(c, "mul", c.operand(a, INT), c.get(f"shl i64 1, {bits}"), "1"),)
    )


def negative(c: Compiler, value: Value) -> Value:
    is_numpys_truth(c, "-", value)
    if value.is_known:
        result = known(-value.obj)
    elif number_type(value.type) is not FLOAT:
        result = _binary(c, ast.Sub, known(0), value)
    else:
        result = Value(FLOAT, (c.pure("fneg double {}", value.parts[0]),))
        if is_mixed(value.type):
            _, is_whole, whole = value.parts
            result = mixed(c, is_whole, _on_integers(c, "sub", "0", whole, is_whole), *result.parts)
    return tagged(result, is_numpy(value.type))


def truncated(c: Compiler, value: Value) -> str:
    """A number without its fraction. One that is too large gives the nearest that is not."""
    if number_type(value.type) is not FLOAT:
        return c.operand(value, INT)
    real = c.operand(value, FLOAT)
    whole = c.invoke("llvm.fptosi.sat.i64.f64", "i64", ("double", real), pure=True)
    if is_mixed(value.type):
        return c.pure("select i1 {}, i64 {}, i64 {}", *value.parts[1:], whole)
    return whole


def compare(c: Compiler, name: str, a: Value, b: Value) -> Value:
    return tagged(_compare(c, name, a, b), is_numpy(a.type, b.type))


def _compare(c: Compiler, name: str, a: Value, b: Value) -> Value:
    if a.is_known and b.is_known:
        return known(getattr(operator, name)(a.obj, b.obj))
    on_integers = f"icmp {name if name == 'eq' else f's{name}'} i64 {{}}, {{}}"
    types: list[Number | None] = [number_type(a.type), number_type(b.type)]
    if FLOAT not in types:
        return c.flag(on_integers, c.operand(a, INT), c.operand(b, INT))
    x, y = c.operand(a, FLOAT), c.operand(b, FLOAT)
    rough = c.flag(f"fcmp o{name} double {{}}, {{}}", x, y)
    if _is_small(a) or _is_small(b) or not (_may_be_whole(a) or _may_be_whole(b)):
        return rough
    if any(it.is_known and abs(it.obj) >= 2**63 for it in (a, b)):
        return rough
    # Python compares exactly, where a large whole number and its float would seem equal.
    tie = c.pure("and i1 {}, {}", c.pure("fcmp oeq double {}, {}", x, y), _is_large(c, x))
    exact = c.pure(on_integers, truncated(c, a), truncated(c, b))
    return c.flag("select i1 {}, i1 {}, i1 {}", tie, exact, rough.parts[0])
