"""Alternating words counted by inversions, with additions and shifts alone.

Entry r of a row counts the words whose last letter has r greater letters before it. Appending
a letter takes partial sums of the row, from one end for a rise and from the other for a fall.

A t-permutation is read as one rising alternating word in which each comma is a letter below all
others (Section 10.7 of the paper). Position p of that word, from 0, is a peak when p is odd. A
comma follows a peak or stands first, and any letter at all may follow it.
"""

from collections.abc import Collection
from typing import Any

from sage_qderiv._kernels.arithmetic import Counting


def _append_letter(row: list, peak: bool, seed: Any, ring: Counting) -> None:
    """Extend ``row`` in place; ``seed`` counts further words that any letter may follow."""
    if peak:
        row.append(ring.scratch(seed))
        for r in reversed(range(len(row) - 1)):
            row[r] += row[r + 1]
    else:
        row.insert(0, ring.scratch(seed))
        for r in range(1, len(row)):
            row[r] += row[r - 1]
    for r in range(len(row)):
        row[r] = ring.shift(row[r], r)


def _total(row: list, ring: Counting) -> Any:
    total = ring.scratch(ring.zero)
    for value in row:
        total += value
    return total + ring.zero  # the sum is no longer scratch


def alternating(lengths: Collection[int], rising: bool, ring: Counting) -> dict[int, Any]:
    """Return the inversion polynomial of the alternating permutations of each given length."""
    totals = {0: ring.one}
    row: list = []
    for j in range(max(lengths, default=0)):
        _append_letter(row, (j % 2 == 1) == rising, ring.zero if j else ring.one, ring)
        if j + 1 in lengths:
            totals[j + 1] = _total(row, ring)
    return totals


def by_commas(n: int, empty: str | None, most: int, ring: Counting) -> dict[int, Any]:
    """Return the inversion polynomials of t-permutations of order n, by mu up to ``most``.

    ``empty`` is ``'first'`` or ``'last'`` if that factor must be empty.
    """
    result = {}
    # seeds[j] counts the words of j letters and m commas that end in a comma or are empty.
    seeds = {} if empty == "first" else {0: ring.one}
    for m in range(min(most, n + 1) + 1):
        start = max(m - 1, 0)
        row = [ring.scratch(ring.zero) for _ in range(start)]
        following = {0: ring.one} if m == 0 else {}
        for j in range(start, n):
            peak = (j + m) % 2 == 1
            _append_letter(row, peak, seeds.get(j, ring.zero), ring)
            if peak:
                following[j + 1] = _total(row, ring)
        if (n + m) % 2:
            result[m] = seeds.get(n, ring.zero)
            if empty != "last":
                result[m] = result[m] + _total(row, ring)
        seeds = following
    return result


def any_commas(n: int, empty: str | None, ring: Counting) -> Any:
    """Return the sum of :func:`by_commas` over mu, in n^2 steps instead of n^3."""
    peaks: list = []
    valleys: list = []
    after_comma = ring.one
    start = ring.zero if empty == "first" else ring.one
    for j in range(n):
        _append_letter(valleys, True, after_comma, ring)
        _append_letter(peaks, False, ring.zero if j else start, ring)
        peaks, valleys = valleys, peaks
        after_comma = _total(peaks, ring)
    return after_comma if empty == "last" else after_comma + _total(valleys, ring)
