"""t-compositions, by number of parts and then in lexicographic order.

Halving the parts, rounded down, leaves a weak composition of (n - m + 1) / 2 into m + 1 parts.
The sums c_0, c_0 + c_1, ... are 2 b_i - i, where b_0 < b_1 < ... are the places of its bars in
a row of stars and bars. So the work is done on subsets.
"""

from collections.abc import Iterator
from itertools import chain, combinations
from operator import sub

from gmpy2 import comb

from sage_qderiv._costs import require, size
from sage_qderiv._kernels.listing import Listing
from sage_qderiv._kernels.words import Word


def _subsets_from(first: Word, places: int) -> Iterator[Word]:
    """Yield ``first`` and the subsets of its size that follow it."""
    yield first
    for i in reversed(range(len(first))):
        yield from map(first[:i].__add__, combinations(range(first[i] + 1, places), len(first) - i))


def _subset(rank: int, places: int, bars: int) -> Word:
    """Return the subset of the given rank."""
    subset: list[int] = []
    for place in range(places):
        if len(subset) == bars:
            break
        taking = comb(places - place - 1, bars - len(subset) - 1) if rank else 1
        if rank < taking:
            subset.append(place)
        else:
            rank -= taking
    return tuple(subset)


class CompositionListing(Listing):
    """The t-compositions of n, with a given mu or any, and ending in 0 if ``last_zero``."""

    def __init__(self, n: int, mu: int | None, last_zero: bool) -> None:
        self._n, self._last_zero = n, last_zero
        possible = range(n + 1, 0 if last_zero else -1, -2)[::-1]
        self._mus = possible if mu is None else range(mu, mu + (mu in possible))
        blocks = size(n) / 2 if mu is None else 1
        require(
            f"counting t-compositions of {n}",
            seconds=blocks * size(n) ** 1.3 * 1e-9,
            memory=size(n) * 64,
        )

    def _stars_and_bars(self, m: int) -> tuple[int, int]:
        """Return the numbers of places and of bars. A final 0 fixes the last bar."""
        return (self._n + m + 1) // 2 - self._last_zero, m - self._last_zero

    def count(self) -> int:
        return int(sum(comb(*self._stars_and_bars(m)) for m in self._mus))

    def _block(self, m: int, start: int) -> Iterator[Word]:
        places, bars = self._stars_and_bars(m)
        ends = (self._n,) * (1 + self._last_zero)
        for subset in _subsets_from(_subset(start, places, bars), places):
            sums = (*[2 * b - i for i, b in enumerate(subset)], *ends)
            yield tuple(map(sub, sums, (0, *sums)))

    def words(self, start: int = 0) -> Iterator[Word]:
        for index, m in enumerate(self._mus):
            block = comb(*self._stars_and_bars(m))
            if start < block:
                later = (self._block(m, 0) for m in self._mus[index + 1 :])
                return chain(self._block(m, start), chain.from_iterable(later))
            start -= block
        return iter(())

    def rank(self, word: Word) -> int:
        mu = len(word) - 1
        places, bars = self._stars_and_bars(mu)
        rank = sum(comb(*self._stars_and_bars(m)) for m in self._mus if m <= mu) - 1
        total = 0
        for i in range(bars):
            total += word[i]
            rank -= comb(places - 1 - (total + i) // 2, bars - i)
        return int(rank)
