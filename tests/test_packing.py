"""Packed digits at the boundaries of their width."""

from itertools import product

import pytest

from sage_qderiv._kernels.arithmetic import Packed, PackedPalindrome
from sage_qderiv.polynomials._evaluation import unpack

BOUNDS = [1, 2, 3, *(2**k + d for k in (2, 3, 7, 8, 31, 32, 63, 64, 65, 128) for d in (-1, 0))]


def check(ring, coefficients):
    value = sum(ring.shift(c * ring.one, k) for k, c in enumerate(coefficients))
    expected = {e: c for e, c in enumerate(coefficients, 5) if c}
    assert unpack(ring, value, 5).monomial_coefficients() == expected


@pytest.mark.parametrize("bound", BOUNDS)
def test_extreme_coefficients_come_back(bound):
    for half in product((0, 1, bound - 1, bound), repeat=4):
        check(Packed(bound), half)
        for palindrome in ([*half, *half[::-1]], [*half, *half[-2::-1]], [half[0]]):
            check(PackedPalindrome(bound, len(palindrome) - 1), palindrome)
