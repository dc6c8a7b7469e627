"""The code that numba compiles. Only the compiling process imports it.

Arrays here are bare pointers into the blocks of `kernel.blocks`: they have no length, no slices
and no bounds checks, and nothing may allocate or raise.
"""
