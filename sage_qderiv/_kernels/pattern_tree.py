"""t-permutations of one shape, in lexicographic order.

A move picks the next letter by its rank among those still unused. Whether the letter after it
is greater depends on the two ranks alone, which gives the sizes of the subtrees.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate, repeat

from sage_qderiv._costs import bits, require, size
from sage_qderiv._kernels.listing import Tree
from sage_qderiv._kernels.words import Word, cut, letters

State = tuple[int, bool]  # the rank last picked; whether the letter 1 is still to be placed


class PatternTree(Tree):
    """The words whose factors have the lengths ``shape``, with 1 in a given factor or any.

    All factors alternate. The first starts with a rise if ``rising``, the others with a fall.
    A partial word is followed by its unused letters, in increasing order.
    """

    def __init__(self, shape: Word, min_factor: int | None = None, rising: bool = True) -> None:
        self.depth = sum(shape)
        self._shape, self._rising = shape, rising
        self.root_state = (0, min_factor is not None)
        # The words with 1 in a factor are those with no 1 before it, less those with no 1 up to
        # its end. Each bar is a number of leading positions from which 1 is kept out.
        self._bars = [0] if min_factor is None else [sum(shape[: min_factor + d]) for d in (0, 1)]

    @cached_property
    def root(self) -> Word:  # type: ignore[override]
        return tuple(range(1, self.depth + 1))

    @cached_property
    def _rises(self) -> list[bool | None]:
        """For each position, whether it is above the one before; ``None`` starts a factor."""
        return [
            (p % 2 == 1) == (self._rising and i == 0) if p else None
            for i, part in enumerate(self._shape)
            for p in range(part)
        ]

    def require_ranking(self) -> None:
        self._require(stored=True)

    def _require(self, stored: bool) -> None:
        n = size(self.depth)
        entries, each = n * n / 2 * len(self._bars), bits(self.depth) / 12 + 40
        require(
            f"{'ranking' if stored else 'counting'} alternating words of order {self.depth}",
            seconds=entries * (1e-7 + each * 1e-9),
            memory=entries * each * (1 if stored else 6 / (n + 1)),
        )

    def _rows(self, bar: int, stored: bool) -> Iterator[list[int]]:
        """Yield, from the last position back, the number of leaves for each rank picked."""
        self._require(stored)
        row = [1]
        for position in reversed(range(self.depth)):
            if position < bar:
                row[0] = 0
            yield row
            if self._rises[position] is None:
                row = [sum(row)] * (len(row) + 1)
            elif self._rises[position]:
                row = list(accumulate(reversed(row), initial=0))[::-1]
            else:
                row = list(accumulate(row, initial=0))

    @cached_property
    def _tables(self) -> list[list[list[int]]]:
        return [list(self._rows(bar, stored=True))[::-1] for bar in self._bars]

    def count(self) -> int:
        if not self.depth:
            return 1
        totals = [sum(deque(self._rows(bar, stored=False), maxlen=1)[0]) for bar in self._bars]
        return totals[0] - sum(totals[1:])

    def branches(self, level: int, state: State) -> Iterator[tuple[int, State, int]]:
        last, pending = state
        row, too_late = self._tables[0][level], self._tables[-1][level]
        rise = self._rises[level]
        for r in range(last if rise else 0, last if rise is False else len(row)):
            yield r, (r, pending and r > 0), row[r] - too_late[r] if pending else row[r]

    def children(self, level: int, word: Word, moves: Sequence[int]) -> Iterator[Word]:
        done, unused = word[:level], word[level:]
        words = ((*done, unused[r], *unused[:r], *unused[r + 1 :]) for r in moves)
        return map(cut, words, repeat(self._shape)) if level + 1 == self.depth else words

    def words(self, start: int = 0) -> Iterator[Word]:
        return super().words(start) if self.depth else iter([cut((), self._shape)][start:])

    def path(self, word: Word) -> Iterator[int]:
        unused = list(self.root)
        for letter in letters(word):
            yield unused.index(letter)
            unused.remove(letter)
