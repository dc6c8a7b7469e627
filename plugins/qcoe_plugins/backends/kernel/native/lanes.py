"""Arithmetic on several numbers at once, for compiled code.

LLVM maps lanes to whatever vector instructions the processor has. Left to itself it vectorises
neither a search for the highest entry nor loops as short as a row of the basis.
"""

import operator
from collections.abc import Callable
from typing import Annotated, Any, TypeAlias

from llvmlite import ir
from numba import extending, types

from qcoe_plugins.backends.kernel.memory import LANES

Lanes: TypeAlias = Annotated[Any, "lanes"]

_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
_PLACES = ir.VectorType(ir.IntType(32), LANES)


class _Lanes(types.Type):  # type: ignore[misc]
    pass


LANES_TYPE = _Lanes("Lanes")
extending.register_model(_Lanes)(
    lambda manager, kind: extending.models.PrimitiveModel(manager, kind, _VECTOR)
)


def _shuffled(builder: Any, vector: Any, places: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.Constant(_PLACES, places))


def _widened(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    """A number in every lane. Lanes and pointers stay as they are."""
    if not isinstance(kind, types.Number):
        return value
    number = context.cast(builder, value, kind, types.float64)
    first = builder.insert_element(ir.Constant(_VECTOR, None), number, ir.IntType(32)(0))
    return _shuffled(builder, first, [0] * LANES)


def _define(name: Any, typer: Any, count: int, emit: Callable[..., Any], kind: Any = None) -> None:
    """Teach numba a function of `count` operands, which `emit` gets as lanes."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        operands = zip(signature.args, values, strict=True)
        return emit(builder, *(_widened(context, builder, *each) for each in operands))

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
        for step in (LANES >> shift for shift in range(1, LANES.bit_length())):
            others = _shuffled(builder, vector, [lane ^ step for lane in range(LANES)])
            vector = join(builder, vector, others)
        return builder.extract_element(vector, ir.IntType(32)(0))

    return emit


def _magnitude(builder: Any, vector: Any) -> Any:
    bits = ir.VectorType(ir.IntType(64), LANES)
    unsigned = builder.and_(builder.bitcast(vector, bits), ir.Constant(bits, [2**63 - 1] * LANES))
    return builder.bitcast(unsigned, _VECTOR)


def _address(builder: Any, values: Any) -> Any:
    return builder.bitcast(builder.gep(values[0], [values[1]]), _VECTOR.as_pointer())


# These functions exist only in compiled code. A number given for lanes fills all of them.
def load(array: Any, start: int) -> Lanes:
    """The lanes of an array from `start` on."""


def store(array: Any, start: int, lanes: Lanes) -> None:
    """The reverse of `load`."""


def filled(number: float) -> Lanes:
    """The same number in every lane."""


def counting(start: int) -> Lanes:
    """start, start + 1, and so on."""


def magnitude(lanes: Lanes) -> Lanes:
    """Absolute values."""


def larger(a: Lanes, b: Lanes) -> Lanes:
    """The larger in each lane."""


def where_above(a: Lanes, b: Lanes, then: Lanes, otherwise: Lanes) -> Lanes:
    """`then` in the lanes where a > b."""


def total(lanes: Lanes) -> Any:
    """The sum of the lanes."""


def peak(lanes: Lanes) -> Any:
    """The highest lane."""


def _store(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    builder.store(values[2], _address(builder, values), align=8)
    return context.get_dummy_value()


extending.type_callable(load)(lambda context: lambda array, start: LANES_TYPE)
extending.lower_builtin(load, types.CPointer, types.Integer)(
    lambda context, builder, signature, values: builder.load(_address(builder, values), align=8)
)
extending.type_callable(store)(lambda context: lambda array, start, lanes: types.none)
extending.lower_builtin(store, types.CPointer, types.Integer, _Lanes)(_store)

_STEPS = ir.Constant(_VECTOR, [float(lane) for lane in range(LANES)])
_define(filled, lambda a: LANES_TYPE, 1, lambda builder, lanes: lanes)
_define(counting, lambda a: LANES_TYPE, 1, lambda builder, start: builder.fadd(start, _STEPS))
_define(magnitude, lambda a: LANES_TYPE, 1, _magnitude)
_define(larger, lambda a, b: LANES_TYPE, 2, _larger)
_define(where_above, lambda a, b, c, d: LANES_TYPE, 4, _where_above)
_define(total, lambda a: types.float64, 1, _reduction(_arithmetic("fadd")))
_define(peak, lambda a: types.float64, 1, _reduction(_larger))
for _operators, _instruction in (
    ((operator.add, operator.iadd), "fadd"),
    ((operator.sub, operator.isub), "fsub"),
    ((operator.mul,), "fmul"),
):
    for _operator in _operators:
        _define(
            _operator,
            lambda a, b: LANES_TYPE if LANES_TYPE in (a, b) else None,
            2,
            _arithmetic(_instruction),
            [(_Lanes, _Lanes), (_Lanes, types.Number), (types.Number, _Lanes)],
        )
