"""t-permutations as the leaves of the tree of the bijections of Section 3.

Step j puts the letter n - j in the place of a comma, or beside it as a factor of its own. That
letter is the least so far, so no other has to change, and by Theorem 3.1 the new values of mu,
min and ides depend only on the old ones and on the move.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate

from sage_qderiv._costs import bits, require, size
from sage_qderiv._kernels.listing import Tree
from sage_qderiv._kernels.words import Word

Move = tuple[int, bool]  # the number of a comma, from 1; whether the letter stands alone
State = tuple[int, int, int]  # mu, min, ides


class InsertionTree(Tree):
    """The t-permutations of order n under constraints; ``None`` leaves one out.

    ``empty`` is ``'first'`` or ``'last'`` if that factor must be empty.
    """

    root = (0,)
    root_state = (1, 1, 0)

    def __init__(
        self, n: int, mu: int | None, ides: int | None, min_factor: int | None, empty: str | None
    ) -> None:
        self.depth = n
        self._wanted = (mu, min_factor, ides)
        self._ides, self._empty = ides, empty

    def _blocked_comma(self, m: int) -> int:
        """Return the comma that no letter may replace, or 0."""
        return {"first": 1, "last": m, None: 0}[self._empty]

    def _leaves(self, layer: dict | None, state: State) -> int:
        """Look a state up in its layer, which is ``None`` at the leaves."""
        m, a, k = state
        if layer is None:
            return all(want in (None, have) for want, have in zip(self._wanted, state, strict=True))
        if self._ides is None:
            return layer[m]
        return layer[m, k][a] if (m, k) in layer else 0

    def _row(self, m: int, k: int, below: dict | None) -> list[int]:
        """Return the numbers of leaves under the states (m, a, k), for each a."""
        blocked = self._blocked_comma(m)

        def through(ides: int) -> list[int]:
            return [
                self._leaves(below, (m + 1, i, ides))
                + (i != blocked and self._leaves(below, (m - 1, i - 1, ides)))
                for i in range(1, m + 1)
            ]

        same, more = through(k), through(k + 1)
        return list(accumulate(map(int.__sub__, same, more), initial=sum(more)))

    def _last_moves(self, m: int) -> int:
        """Return the number of leaves under a state with m commas, one step above them."""
        mu, a, _ = self._wanted
        count = 0
        for alone in (False, True):
            if mu in (None, m + 1 if alone else m - 1):
                commas = range(1, m + 1)
                if a is not None:
                    commas = commas[a - alone : a - alone + 1] if a >= alone else range(0)
                count += len(commas) - (not alone and self._blocked_comma(m) in commas)
        return count

    def require_ranking(self) -> None:
        self._require(stored=True)

    def _require(self, stored: bool) -> None:
        n = size(self.depth)
        entries = n * n / 4 * (1 if self._ides is None else n * min(n, size(self._ides) + 1) / 3)
        each = bits(self.depth) / 20 + 40
        require(
            f"{'ranking' if stored else 'counting'} t-permutations of order {self.depth}",
            seconds=entries * (1e-6 + each * 2e-9),
            memory=entries * each * (1 if stored else 16 / (n + 1)),
        )

    def _layers(self, stored: bool) -> Iterator[dict]:
        """Yield the sizes of the subtrees at each level, from the lowest up."""
        self._require(stored)
        below: dict | None = None
        for level in reversed(range(self.depth)):
            commas = range(level + 1, -1, -2)
            layer: dict
            if self._ides is not None:
                descents = range(min(level, self._ides) + 1)
                layer = {(m, k): self._row(m, k, below) for m in commas for k in descents}
            elif below is None:
                layer = {m: self._last_moves(m) for m in commas}
            else:
                merges = 0 if self._empty is None else -1
                layer = {m: m and m * below[m + 1] + (m + merges) * below[m - 1] for m in commas}
            yield layer
            below = layer

    @cached_property
    def _table(self) -> list[dict | None]:
        return [*reversed(list(self._layers(stored=True))), None]

    def count(self) -> int:
        top = deque(self._layers(stored=False), maxlen=1)
        return int(self._leaves(top[0] if top else None, self.root_state))

    def branches(self, level: int, state: State) -> Iterator[tuple[Move, State, int]]:
        m, a, k = state
        below, blocked = self._table[level + 1], self._blocked_comma(m)
        tracked = self._ides is not None or below is None
        for i in range(1, m + 1):
            for alone in (True,) if i == blocked else (False, True):
                commas = m + 1 if alone else m - 1
                child = (commas, i - 1 + alone, k + (i > a)) if tracked else (commas, 0, 0)
                yield (i, alone), child, self._leaves(below, child)

    def children(self, level: int, word: Word, moves: Sequence[Move]) -> Iterator[Word]:
        letter = self.depth - level
        pieces = (letter,), (0, letter, 0)
        comma, position = 0, -1
        before = after = word
        for i, alone in moves:
            if comma < i:
                while comma < i:
                    comma, position = comma + 1, word.index(0, position + 1)
                before, after = word[:position], word[position + 1 :]
            yield before + pieces[alone] + after

    def path(self, word: Word) -> list[Move]:
        rest = list(word)
        return [remove_least(rest, letter) for letter in range(1, self.depth + 1)][::-1]


def remove_least(word: list[int], letter: int) -> Move:
    """Undo, in place, the move that put in the least letter, and return that move."""
    p = word.index(letter)
    commas = word[:p].count(0)
    if 0 < p < len(word) - 1 and word[p - 1] == word[p + 1] == 0:
        del word[p : p + 2]
        return commas, True
    word[p] = 0
    return commas + 1, False
