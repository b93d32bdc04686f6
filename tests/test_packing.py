"""Packed digits at the boundaries of their width."""

from itertools import product

import pytest

from sage_qderiv._kernels.arithmetic import Packed, PackedPalindrome

BOUNDS = [1, 2, 3, 4, 7, 8, *(2**k + d for k in (31, 32, 63, 64, 65, 128) for d in (-1, 0))]


def pack(ring, coefficients):
    return sum(ring.shift(c * ring.one, k) for k, c in enumerate(coefficients))


@pytest.mark.parametrize("bound", BOUNDS)
def test_extreme_coefficients_come_back(bound):
    for half in product((0, 1, bound - 1, bound), repeat=4):
        ring = Packed(bound)
        assert ring.coefficients(pack(ring, [*half, bound])) == [*half, bound]
        for palindrome in ([*half, *half[::-1]], [*half, *half[-2::-1]], [half[0]]):
            ring = PackedPalindrome(bound, len(palindrome) - 1)
            assert ring.coefficients(pack(ring, palindrome)) == palindrome
