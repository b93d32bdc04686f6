r"""
Testing equidistribution
"""

from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Any

from sage_qderiv._arguments import flag
from sage_qderiv.findstat._objects import pieces, size_of, statistics_of, stream
from sage_qderiv.statistics import _call_method

__all__ = ["Equidistribution", "equidistribution"]


@dataclass(frozen=True, repr=False)
class Equidistribution:
    r"""
    The answer of :func:`equidistribution`. It is true if no counterexample was found.

    ``support`` is the number of objects tried. On a failure, ``order`` and ``shape`` say where
    the smallest one is, ``value`` is the least value that the two take unequally often there, and
    ``counts`` says how often. Otherwise these four are ``None``.

    EXAMPLES::

        sage: from sage_qderiv import *
        sage: answer = equidistribution(inv, des)
        sage: bool(answer), answer.order, answer.value
        (False, 3, 1)
    """

    support: int
    order: int | None = None
    shape: Any = None
    value: Any = None
    counts: tuple[int, int] | None = None

    def __bool__(self) -> bool:
        return self.counts is None

    def __repr__(self) -> str:
        if self.counts is None:
            return f"equidistributed on all {self.support} objects"
        place = f"order {self.order}" + ("" if self.shape is None else f", shape {self.shape}")
        return (
            f"not equidistributed: at {place}, the value {self.value} has count "
            f"{self.counts[0]} for the first and {self.counts[1]} for the second"
        )


def equidistribution(
    first: Any, second: Any, objects: Any = None, within_shapes: bool = False
) -> Equidistribution:
    r"""
    Test whether two statistics, or two tuples of them, have one distribution at each order.

    INPUT:

    - ``first``, ``second`` -- statistics, names, functions or tables, or tuples of them
    - ``objects`` -- (default: the objects of a table, else the orders 1 to 5)
    - ``within_shapes`` -- (default: ``False``) whether to compare on each shape separately

    EXAMPLES::

        sage: from sage_qderiv import *
        sage: equidistribution(inv, imaj, within_shapes=True)
        equidistributed on all 614 objects
        sage: equidistribution(inv, maj, within_shapes=True)
        not equidistributed: at order 3, shape (0, 1, 2), the value 1 has count 1 for the first
        and 0 for the second
    """
    left, right = statistics_of(first), statistics_of(second)
    if len(left) != len(right):
        raise ValueError(f"the tuples must have one length, not {len(left)} and {len(right)}")
    within_shapes = flag(within_shapes, "within_shapes")
    tallies: dict[tuple, tuple[Counter, Counter]] = defaultdict(lambda: (Counter(), Counter()))
    for x in stream(pieces(objects, left[0]), 2e-5 * len(left), 0):
        place = size_of(x), _call_method("shape", x) if within_shapes else None
        for tally, statistics in zip(tallies[place], (left, right), strict=True):
            tally[tuple(s(x) for s in statistics)] += 1
    if not tallies:
        raise ValueError("objects must not be empty")
    support = sum(a.total() for a, _ in tallies.values())
    for (order, shape), (a, b) in sorted(tallies.items()):
        if a != b:
            value = min(v for v in a | b if a[v] != b[v])
            shown = value if len(value) > 1 else value[0]
            return Equidistribution(support, order, shape, shown, (a[value], b[value]))
    return Equidistribution(support)
