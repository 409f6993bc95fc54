"""Prints the fewest nanoseconds a point that a function of `scipy.special` takes, and the sum of its magnitudes.

Arguments: the first point, the last, their number, the function's name, and its other arguments.
"""

import sys
import timeit

import numpy
import scipy.special

first, last, count = map(float, sys.argv[1:4])
function = getattr(scipy.special, sys.argv[4])
# A whole order chooses SciPy's faster loop.
others = [float(text) if "." in text else int(text) for text in sys.argv[5:]]
points = numpy.linspace(first, last, int(count))
out = numpy.empty_like(points)
seconds = min(timeit.repeat(lambda: function(*others, points, out=out), number=1, repeat=7))
print(seconds * 1e9 / count, numpy.abs(out).sum())
