"""Prints the fewest seconds of SymPy's LU decomposition of a matrix of symbols, whose order is the argument."""

import sys
import timeit

import sympy
from sympy.core.cache import clear_cache

order = int(sys.argv[1])
matrix = sympy.Matrix(order, order, lambda row, column: sympy.Symbol(f"m_{row}_{column}"))
print(min(timeit.repeat(matrix.LUdecomposition, setup=clear_cache, number=1, repeat=3)))
