"""Arithmetic on several numbers at once, for compiled code.

LLVM maps lanes to whatever vector instructions the processor has. Left to itself it vectorises
neither a search for the highest entry nor loops as short as a row of the basis.

`Lanes` are `LANES` doubles, and `Rough` ones `STRIDE` singles. Each function takes either kind.
"""

import operator
from collections.abc import Callable
from typing import Annotated, Any, TypeAlias

from llvmlite import ir
from numba import extending, types

from qcoe_plugins.backends.kernel.memory import LANES, STRIDE

Lanes: TypeAlias = Annotated[Any, "lanes"]
Rough: TypeAlias = Annotated[Any, "rough lanes"]


class _Lanes(types.Type):  # type: ignore[misc]
    def __init__(self, number: Any, element: Any, count: int) -> None:
        self.number, self.vector = number, ir.VectorType(element, count)
        super().__init__(f"Lanes({number})")


LANES_TYPE = _Lanes(types.float64, ir.DoubleType(), LANES)
ROUGH_TYPE = _Lanes(types.float32, ir.FloatType(), STRIDE)
extending.register_model(_Lanes)(
    lambda manager, kind: extending.models.PrimitiveModel(manager, kind, kind.vector)
)


def _kind(*operands: Any) -> _Lanes:
    return ROUGH_TYPE if ROUGH_TYPE in operands else LANES_TYPE


def _shuffled(builder: Any, vector: Any, places: list[int]) -> Any:
    kind = ir.VectorType(ir.IntType(32), len(places))
    return builder.shuffle_vector(vector, vector, ir.Constant(kind, places))


def _widened(context: Any, builder: Any, lanes: _Lanes, kind: Any, value: Any) -> Any:
    """A number in every lane. Lanes stay as they are."""
    if not isinstance(kind, types.Number):
        return value
    number = context.cast(builder, value, kind, lanes.number)
    first = builder.insert_element(ir.Constant(lanes.vector, None), number, ir.IntType(32)(0))
    return _shuffled(builder, first, [0] * lanes.vector.count)


def _define(name: Any, typer: Any, count: int, emit: Callable[..., Any], kind: Any = None) -> None:
    """Teach numba a function of `count` operands, which `emit` gets as lanes."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        lanes = _kind(signature.return_type, *signature.args)
        operands = zip(signature.args, values, strict=True)
        return emit(builder, *(_widened(context, builder, lanes, *each) for each in operands))

    extending.type_callable(name)(lambda context: typer)
    for kinds in kind or [(types.Any,) * count]:
        extending.lower_builtin(name, *kinds)(lower)


def _arithmetic(instruction: str) -> Callable[..., Any]:
    return lambda builder, a, b: getattr(builder, instruction)(a, b, flags=["contract"])


def _where_above(builder: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", a, b), then, otherwise)


def _larger(builder: Any, a: Any, b: Any) -> Any:
    return _where_above(builder, a, b, a, b)


def _reduction(join: Callable[..., Any]) -> Callable[..., Any]:
    def emit(builder: Any, vector: Any) -> Any:
        while half := vector.type.count // 2:
            halves = (_shuffled(builder, vector, [*range(at, at + half)]) for at in (0, half))
            vector = join(builder, *halves)
        return builder.extract_element(vector, ir.IntType(32)(0))

    return emit


def _magnitude(builder: Any, vector: Any) -> Any:
    bits = ir.VectorType(ir.IntType(64), LANES)
    unsigned = builder.and_(builder.bitcast(vector, bits), ir.Constant(bits, [2**63 - 1] * LANES))
    return builder.bitcast(unsigned, LANES_TYPE.vector)


def _counting(builder: Any, start: Any) -> Any:
    return builder.fadd(start, ir.Constant(start.type, [*map(float, range(start.type.count))]))


def _bits_below(builder: Any, a: Any, b: Any) -> Any:
    bits = builder.bitcast(builder.fcmp_ordered("<", a, b), ir.IntType(a.type.count))
    return builder.zext(bits, ir.IntType(64))


def _address(builder: Any, values: Any, vector: Any) -> Any:
    return builder.bitcast(builder.gep(values[0], [values[1]]), vector.as_pointer())


# These functions exist only in compiled code. A number given for lanes fills all of them.
def load(array: Any, start: int) -> Lanes:
    """The lanes of an array from `start` on: rough ones, if it holds singles."""


def store(array: Any, start: int, lanes: Lanes) -> None:
    """The reverse of `load`."""


def fetch(array: Any, place: int) -> None:
    """Start bringing an entry into the processor's cache, for a read that is soon to come."""


def filled(number: float) -> Lanes:
    """The same number in every lane."""


def roughly(number: float) -> Rough:
    """As `filled`."""


def counting(start: Lanes) -> Lanes:
    """start, start + 1, and so on."""


def magnitude(lanes: Lanes) -> Lanes:
    """Absolute values, of doubles only."""


def larger(a: Lanes, b: Lanes) -> Lanes:
    """The larger in each lane."""


def where_above(a: Lanes, b: Lanes, then: Lanes, otherwise: Lanes) -> Lanes:
    """`then` in the lanes where a > b."""


def bits_below(a: Lanes, b: Lanes) -> Any:
    """A whole number, with a bit set for each lane where a < b."""


def first_gap(bits: int) -> Any:
    """The place of the lowest bit that is not set."""


def total(lanes: Lanes) -> Any:
    """The sum of the lanes."""


def peak(lanes: Lanes) -> Any:
    """The highest lane."""


def _store(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    builder.store(values[2], _address(builder, values, values[2].type), align=4)
    return context.get_dummy_value()


def _load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.load(_address(builder, values, signature.return_type.vector), align=4)


def _fetch(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    address, word = _address(builder, values, ir.IntType(8)), ir.IntType(32)
    kind = ir.FunctionType(ir.VoidType(), [address.type, word, word, word])
    function = builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind)
    builder.call(function, [address, word(0), word(3), word(1)])  # to read; near; data
    return context.get_dummy_value()


extending.type_callable(fetch)(lambda context: lambda array, place: types.none)
extending.lower_builtin(fetch, types.CPointer, types.Integer)(_fetch)
extending.type_callable(load)(
    lambda context: lambda array, start: ROUGH_TYPE if array.dtype == types.float32 else LANES_TYPE
)
extending.lower_builtin(load, types.CPointer, types.Integer)(_load)
extending.type_callable(store)(
    lambda context: lambda array, start, lanes: types.none if array.dtype == lanes.number else None
)
extending.lower_builtin(store, types.CPointer, types.Integer, _Lanes)(_store)

extending.type_callable(first_gap)(lambda context: lambda bits: types.int64)
extending.lower_builtin(first_gap, types.int64)(
    lambda context, builder, signature, values: builder.cttz(
        builder.not_(values[0]), ir.IntType(1)(0)
    )
)
_define(filled, lambda a: LANES_TYPE, 1, lambda builder, lanes: lanes)
_define(roughly, lambda a: ROUGH_TYPE, 1, lambda builder, lanes: lanes)
_define(counting, lambda a: _kind(a), 1, _counting)
_define(magnitude, lambda a: LANES_TYPE, 1, _magnitude)
_define(larger, lambda a, b: _kind(a, b), 2, _larger)
_define(where_above, lambda a, b, c, d: _kind(a, b, c, d), 4, _where_above)
_define(bits_below, lambda a, b: types.int64, 2, _bits_below)
_define(total, lambda a: a.number, 1, _reduction(_arithmetic("fadd")))
_define(peak, lambda a: a.number, 1, _reduction(_larger))
for _operators, _instruction in (
    ((operator.add, operator.iadd), "fadd"),
    ((operator.sub, operator.isub), "fsub"),
    ((operator.mul,), "fmul"),
):
    for _operator in _operators:
        _define(
            _operator,
            lambda a, b: _kind(a, b) if _kind(a, b) in (a, b) else None,
            2,
            _arithmetic(_instruction),
            [(_Lanes, _Lanes), (_Lanes, types.Number), (types.Number, _Lanes)],
        )
