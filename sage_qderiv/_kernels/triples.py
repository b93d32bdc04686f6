"""The recurrences (4.1) and (5.1), at a constant number of additions an entry.

A row holds the entries for one k and one m = a + b, indexed by a. Entries are divided by
q^(k (k + 1) / 2), the least power that k inverse descents allow, which halves their size and
removes the shift from the terms that come from k - 1.
"""

from itertools import accumulate
from operator import add, sub
from typing import Any

from sage_qderiv._kernels.arithmetic import Counting

Rows = dict[tuple[int, int], list]


def least_power(k: int) -> int:
    """Return the exponent of the power of q that the entries for ``k`` leave out."""
    return k * (k + 1) // 2


def _cuts(rows: Rows, k: int, m: int, total: Any, ring: Counting) -> list:
    """For i = 0, ..., m + 1: row k - 1 summed over a < i, plus q^k times row k over a >= i.

    ``total`` is the sum of row k. The last cut is the sum of row k - 1.
    """
    zeros = [ring.zero] * (m + 1)
    same = ring.shift_each(rows.pop((k, m), zeros), k)
    differences = map(sub, rows.get((k - 1, m), zeros), same)
    return list(accumulate(differences, initial=ring.shift(total, k)))


def triples(
    n: int, secant: bool, ring: Counting, max_k: int, degree: int | None = None
) -> dict[tuple[int, int, int], Any]:
    """Return the non-zero entries of order n for k <= max_k, and a + b = degree if given."""
    rows: Rows = {(-1, 0): [ring.one]} if secant else {(0, 1): [ring.zero, ring.one]}
    for j in range(1, n + 1):
        degrees = range(j if secant else j + 1, -1, -2)[::-1]
        wanted = [m for m in degrees if degree is None or abs(m - degree) <= n - j]
        sources = {m + step for m in wanted for step in (-1, 1)} - {-1}
        following: Rows = {}
        top = min(j - 1, max_k)
        totals = {m: sum(rows.get((top, m), ()), ring.zero) for m in sources}
        for k in range(top, -1, -1):
            cuts = {m: _cuts(rows, k, m, totals[m], ring) for m in sources}
            totals = {m: cuts[m][-1] for m in sources}
            for m in wanted:
                row = cuts[m + 1][1 : m + 2]
                stop = m + 1 if secant else m
                if m:
                    row[1:stop] = map(add, row[1:stop], cuts[m - 1][1:stop])
                following[k, m] = row
        rows = following
    return {
        (k, a, m - a): value
        for (k, m), row in rows.items()
        if degree in (None, m)
        for a, value in enumerate(row)
        if value
    }
