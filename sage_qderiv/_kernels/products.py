"""The product formula of Theorem 9.1, shared between compositions that have the same parts."""

from collections.abc import Collection
from typing import Any

from sage_qderiv._kernels.arithmetic import Counting
from sage_qderiv._kernels.boustrophedon import alternating

Parts = tuple[int, ...]


def _binomials(wanted: set[tuple[int, int]], ring: Counting) -> dict[tuple[int, int], Any]:
    """Return the wanted Gaussian binomials, keeping one row of Pascal's triangle at a time."""
    widest = max((min(k, n - k) for n, k in wanted), default=0)
    row = [ring.one] + [ring.zero] * widest
    result = {}
    for n in range(max((n for n, _ in wanted), default=0) + 1):
        for k in range(min(n, widest), 0, -1):
            row[k] = row[k - 1] + ring.shift(row[k], k)
        result.update({(n, k): row[min(k, n - k)] for k in range(n + 1) if (n, k) in wanted})
    return result


def products(compositions: Collection[Parts], ring: Counting) -> dict[Parts, Any]:
    """Return A_{n,c} for each of the t-compositions ``c``."""
    # Every part but the last contributes a rising alternating word: at odd lengths the rising
    # and the falling ones have the same polynomial, by (7.7).
    rising = alternating({part for c in compositions for part in c[:-1] or c}, True, ring)
    falling = alternating({c[-1] for c in compositions if len(c) > 1}, False, ring)
    binomials = _binomials(
        {(sum(c[: i + 1]), c[i]) for c in compositions for i in range(1, len(c))}, ring
    )
    result = {}
    # In sorted order, a composition shares its first partial products with the one before.
    before: Parts = ()
    partial: list = []
    for c in sorted(compositions):
        shared = 0
        while shared < min(len(c), len(before)) - 1 and c[shared] == before[shared]:
            shared += 1
        partial = partial[:shared] or [rising[c[0]]]
        for i in range(len(partial), len(c)):
            word = falling[c[i]] if i == len(c) - 1 else rising[c[i]]
            partial.append(partial[-1] * (binomials[sum(c[: i + 1]), c[i]] * word))
        result[c], before = partial[-1], c
    return result
