"""Two classical triangles, one row at a time, and the products on their diagonals."""

from itertools import accumulate
from math import prod
from typing import Any

from gmpy2 import mpz

from sage_qderiv._kernels.arithmetic import Counting


def knuth_buckholtz(n: int, secant: bool) -> list:
    """Return b(n, m) if ``secant``, else a(n, m), for m = 0, ..., n + 1."""
    row = [mpz(0)] * (n + 3)
    row[0 if secant else 1] = mpz(1)
    for j in range(1, n + 1):
        # A row fills the places of one parity, and the next row takes the others.
        for m in range(j if secant else j + 1, -1, -2):
            row[m] = (m + 1) * row[m + 1] + ((m - 1 + secant) * row[m - 1] if m else 0)
    return [value if (n + m + secant) % 2 else mpz(0) for m, value in enumerate(row[:-1])]


def _q_integers(n: int, ring: Counting) -> list:
    """Return [0]_q, ..., [n]_q."""
    return list(accumulate((ring.shift(ring.one, k) for k in range(n)), initial=ring.zero))


def times_q_integers(coefficients: list[int], start: int, n: int, ring: Counting) -> Any:
    """Return the polynomial with the given coefficients, times [start]_q ... [n]_q."""
    first = sum(ring.shift(c * ring.one, k) for k, c in enumerate(coefficients))
    return prod(_q_integers(n, ring)[start:], start=first)


def carlitz(n: int, ring: Counting) -> list:
    """Return Carlitz's A_{n,j}(q) for each j, by the recurrence of Section 10.2."""
    q_integers = _q_integers(n, ring)
    row = [ring.one]
    for order in range(2, n + 1):
        padded = [ring.zero, *row, ring.zero]
        row = [
            q_integers[j + 1] * padded[j + 1] + ring.shift(q_integers[order - j] * padded[j], j)
            for j in range(order)
        ]
    return row
