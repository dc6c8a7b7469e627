"""Records of numbers and arrays that Python and compiled code both work on, in place."""

import struct
from typing import Annotated, Any, ClassVar, TypeAlias

import numpy as np
from numpy.typing import NDArray

from qcoe_desktop.plugin import Floats, Ints

#: Compiled code reads and writes this many numbers at once.
LANES = 8
#: A scan takes this many at a step, in single precision.
STRIDE = 4 * LANES

FloatTable: TypeAlias = Annotated[Floats, "rows"]
IntTable: TypeAlias = Annotated[Ints, "rows"]
Singles: TypeAlias = NDArray[np.float32]
SingleTable: TypeAlias = Annotated[Singles, "rows"]

#: For each kind of field, the type of its numbers and how many dimensions it has.
KINDS: dict[Any, tuple[type, int]] = {
    int: (np.int64, 0),
    float: (np.float64, 0),
    Ints: (np.int64, 1),
    Floats: (np.float64, 1),
    IntTable: (np.int64, 2),
    FloatTable: (np.float64, 2),
    Singles: (np.float32, 1),
    SingleTable: (np.float32, 2),
}


def padded(count: int, step: int = LANES) -> int:
    """The least multiple of `step` that holds `count` numbers."""
    return -(-count // step) * step


class Block:
    """A C structure with its subclass's annotations as fields, two words to each.

    Give a number its value (by default 0), and an array field either an array or a shape. A
    shape gets zeros, aligned, with each row padded to whole lanes.
    """

    fields: ClassVar[dict[str, tuple[int, type, int]]]
    #: Each array's name, word and type, whether it has rows, and how many numbers fill the lanes.
    _arrays: ClassVar[list[tuple[str, int, type, bool, int]]]
    _format: ClassVar[struct.Struct]
    address: int

    def __init_subclass__(cls) -> None:
        kinds = enumerate(cls.__annotations__.items())
        cls.fields = {name: (2 * place, *KINDS[kind]) for place, (name, kind) in kinds}
        cls._arrays = [
            (name, word, number, dimensions == 2, 2 * LANES if number is np.float32 else LANES)
            for name, (word, number, dimensions) in cls.fields.items()
            if dimensions
        ]
        codes = ("dq" if each[1:] == KINDS[float] else "qq" for each in cls.fields.values())
        cls._format = struct.Struct("".join(codes))

    def __init__(self, **given: Any) -> None:
        words: list[Any] = [0] * (2 * len(self.fields))
        starts: dict[int, tuple[int, int, int]] = {}
        end = padded(len(words))
        for name, word, number, is_table, step in self._arrays:
            if type(value := given.pop(name)) is np.ndarray:
                array = self.__dict__[name] = np.ascontiguousarray(value, number)
                words[word], words[word + 1] = array.ctypes.data, array.shape[-1]
            else:
                rows, width = value if is_table else (1, value)
                words[word + 1] = width = width + -width % step
                starts[word] = end, rows, width
                end += rows * width * LANES // step
        for name, value in given.items():
            words[self.fields[name][0]] = value
        memory = np.zeros(end + LANES, np.int64)
        address = memory.ctypes.data
        skip = -address // 8 % LANES
        address += 8 * skip
        for word, (start, _, _) in starts.items():
            words[word] = address + 8 * start
        self._format.pack_into(memory.data, 8 * skip, *words)
        views = {np.int64: memory[skip:], np.float64: memory[skip:].view(np.float64)}
        self.__dict__.update(address=address, _views=views, _starts=starts)

    def _read(self, name: str) -> Any:
        word, number, dimensions = self.fields[name]
        views = self.__dict__["_views"]
        if not dimensions:
            return views[number].item(word)
        start, rows, width = self.__dict__["_starts"][word]
        array = views[np.int64][start:].view(number)[: rows * width]
        return array.reshape(rows, width) if dimensions == 2 else array

    def __getattr__(self, name: str) -> Any:
        if name not in self.fields:
            raise AttributeError(name)
        value = self._read(name)
        if self.fields[name][2]:
            self.__dict__[name] = value  # a view, which stays true
        return value

    def __setattr__(self, name: str, value: float) -> None:
        word, number, dimensions = self.fields[name]
        if dimensions:
            raise AttributeError(f"{name} is an array, and can only be changed in place")
        self.__dict__["_views"][number][word] = value
