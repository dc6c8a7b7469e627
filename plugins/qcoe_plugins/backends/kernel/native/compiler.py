"""Turning the marked functions into one piece of object code, with numba and LLVM.

`njit` would copy every callee into each of its callers, and optimise and assemble each copy. Here
each function is compiled once, to the types that it is annotated with, into a single module that
is optimised as a whole. That takes a tenth of the time.
"""

import inspect
import operator
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any, TypeVar, get_args, get_origin

import numba
import numpy as np
from llvmlite import binding as llvm
from numba import extending, types
from numba.core import codegen, compiler, typed_passes, untyped_passes
from numba.core.compiler_machinery import PassManager
from numba.core.registry import cpu_target

from qcoe_plugins.backends.kernel.memory import KINDS, Block
from qcoe_plugins.backends.kernel.native.lanes import LANES_TYPE, ROUGH_TYPE, Lanes, Rough

Function = TypeVar("Function", bound=Callable[..., Any])


class _Library(codegen.JITCodeLibrary):  # type: ignore[misc]
    """Only gathers the code. numba's own would also optimise it and load it, for nothing."""

    def __init__(self) -> None:
        super().__init__(cpu_target.target_context.codegen(), "kernel")
        self._texts: list[str] = []
        self._borrowed: dict[Any, None] = {}

    def add_ir_module(self, module: Any) -> None:
        self._texts.append(str(module))

    def add_linking_library(self, library: Any) -> None:
        self._borrowed[library] = None

    def linked(self) -> Any:
        whole, *others = map(llvm.parse_assembly, self._texts)
        for module in others:
            whole.link_in(module)
        for library in self._borrowed:
            whole.link_in(library._get_module_for_linking(), preserve=True)
        return whole


class _Pipeline(compiler.CompilerBase):  # type: ignore[misc]
    """Without the passes for closures, generators and counted references: the kernel has none.

    Nor is there one for single assignment, so a variable has one type throughout its function.
    """

    def define_pipelines(self) -> list[Any]:
        passes = PassManager("kernel")
        for each in (
            untyped_passes.TranslateByteCode,
            untyped_passes.FixupArgs,
            untyped_passes.IRProcessing,
            typed_passes.NopythonTypeInference,
            typed_passes.AnnotateTypes,
            typed_passes.NativeLowering,
            typed_passes.NoPythonBackend,
        ):
            passes.add_pass(each)
        passes.finalize()
        return [passes]


_LIBRARY = _Library()
_DESCRIPTIONS: dict[Callable[..., Any], Any] = {}
_INLINING: dict[str, str] = {}


class _Table(types.Type):  # type: ignore[misc]
    """Rows of equal width. Indexing gives a pointer to one of them."""

    def __init__(self, number: Any) -> None:
        self.row = types.CPointer(number)
        super().__init__(f"Table({number})")


class _Record(types.Record):  # type: ignore[misc]
    """A record that may hold pointers, for which numpy has no type."""

    @property
    def dtype(self) -> Any:
        return np.dtype((np.void, self.size))

    def __repr__(self) -> str:
        return f"Record({self.size})"  # numba's own lists every field, and is asked for often


def _row(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    first, width = (builder.extract_value(values[0], place) for place in range(2))
    index = context.cast(builder, values[1], signature.args[1], types.int64)
    return builder.gep(first, [builder.mul(index, width)])


extending.register_model(_Record)(extending.models.RecordModel)
extending.register_model(_Table)(
    lambda manager, kind: extending.models.StructModel(
        manager, kind, [("first", kind.row), ("width", types.int64)]
    )
)
extending.type_callable(operator.getitem)(
    lambda context: lambda table, index: table.row if isinstance(table, _Table) else None
)
extending.lower_builtin(operator.getitem, _Table, types.Integer)(_row)


def _array_type(number: type, dimensions: int) -> Any:
    scalar = numba.from_dtype(number)
    return (scalar, types.CPointer(scalar), _Table(scalar))[dimensions]


@cache
def _numba_type(annotation: Any) -> Any:
    if annotation in KINDS:
        return _array_type(*KINDS[annotation])
    if get_origin(annotation) is tuple:
        return types.Tuple([_numba_type(each) for each in get_args(annotation)])
    if isinstance(annotation, type) and issubclass(annotation, Block):
        fields = [
            (name, {"type": _array_type(number, dimensions), "offset": 8 * word})
            for name, (word, number, dimensions) in annotation.fields.items()
        ]
        return _Record(fields, 16 * len(fields), aligned=True)
    return {None: types.none, bool: types.boolean, Lanes: LANES_TYPE, Rough: ROUGH_TYPE}[annotation]


def _signature(function: Callable[..., Any]) -> Any:
    *arguments, result = map(_numba_type, function.__annotations__.values())
    return result(*arguments)


def _describe(function: Callable[..., Any], is_entry: bool = False) -> Any:
    """Compile a function into the library, if that is still to do. Says how to call it."""
    if function not in _DESCRIPTIONS:
        flags, signature = compiler.Flags(), _signature(function)
        # Without reference counts or Python's errors, the code needs nothing of numba to run.
        flags.nrt, flags.error_model = False, "numpy"
        flags.no_compile = flags.no_rewrites = flags.no_cpython_wrapper = True
        flags.no_cfunc_wrapper = not is_entry
        contexts = cpu_target.typing_context, cpu_target.target_context
        pipeline = _Pipeline(*contexts, _LIBRARY, signature.args, signature.return_type, flags, {})
        _DESCRIPTIONS[function] = pipeline.compile_extra(function).fndesc
    return _DESCRIPTIONS[function]


def _mark(function: Function, inlining: str) -> Function:
    signature = _signature(function)

    def typer(*arguments: Any) -> Any:
        _INLINING[_describe(function).mangled_name] = inlining
        return signature

    def call(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return context.call_internal(builder, _describe(function), signature, values)

    typer.__signature__ = inspect.signature(function)  # type: ignore[attr-defined]
    extending.type_callable(function)(lambda context: typer)
    extending.lower_builtin(function, types.VarArg(types.Any))(call)
    return function


def compiled(function: Function) -> Function:
    """Let compiled code call this function."""
    return _mark(function, "noinline")


def inlined(function: Function) -> Function:
    """As `compiled`, for the body of a hot loop."""
    return _mark(function, "alwaysinline")


def object_code(entries: Iterable[Callable[..., Any]], machine: Any) -> bytes:
    """The functions, callable from C by their own names, with all that they call. Once only."""
    names = {_describe(each, True).llvm_cfunc_wrapper_name: each.__name__ for each in entries}
    module = _LIBRARY.linked()
    for symbol in (*module.functions, *module.global_variables):
        if symbol.name in _INLINING:
            symbol.add_function_attribute(_INLINING[symbol.name])
        if symbol.name in names:
            symbol.name = names[symbol.name]
        elif not symbol.is_declaration:
            symbol.linkage = "internal"
    options = llvm.create_pipeline_tuning_options(speed_level=2)
    options.loop_vectorization = options.loop_unrolling = options.loop_interleaving = False
    passes = llvm.create_pass_builder(machine, options)
    passes.getModulePassManager().run(module, passes)
    # Seen whole, the code provably never raises, so all that would call Python has fallen away.
    needed = [each.name for each in module.functions if each.is_declaration]
    if outside := [name for name in needed if not name.startswith("llvm.")]:
        raise RuntimeError(f"the compiled code calls {', '.join(outside)}")
    return bytes(machine.emit_object(module))
