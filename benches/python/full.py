"""Prints the fewest seconds that `numpy.full` takes to make and free an array of doubles.

Argument: its length.
"""

import sys
import timeit

import numpy

length = int(sys.argv[1])
print(min(timeit.repeat(lambda: numpy.full(length, 1.5), number=1, repeat=7)))
