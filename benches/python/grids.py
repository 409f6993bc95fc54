"""Prints the fewest seconds of numexpr and of NumPy on one grid, and the sum of the magnitudes of its values.

Arguments: the components, parted by ";", then "name,start,end,count" for each axis.
"""

import sys
import timeit

import numexpr
import numpy

numexpr.set_num_threads(1)
components = sys.argv[1].split(";")
specs = [argument.split(",") for argument in sys.argv[2:]]
axes = numpy.ix_(*(numpy.linspace(float(start), float(end), int(count)) for _, start, end, count in specs))
names = {spec[0]: axis for spec, axis in zip(specs, axes)}
# Each component is contiguous, which is the layout that suits both.
out = numpy.zeros([len(components)] + [axis.size for axis in axes])
codes = [compile(component, "component", "eval") for component in components]


def by_numexpr():
    for part, component in zip(out, components):
        if component in names:
            part[...] = names[component]
        else:
            numexpr.evaluate(component, local_dict=names, out=part)


def by_numpy():
    # Broadcasting evaluates each term on its own axes only. A scalar result stays where NumPy put it.
    if len(codes) == 1:
        return eval(codes[0], vars(numpy), names)
    for part, code in zip(out, codes):
        part[...] = eval(code, vars(numpy), names)


times = [min(timeit.repeat(work, number=1, repeat=21)) for work in (by_numexpr, by_numpy)]
print(*times, abs(out).sum())
