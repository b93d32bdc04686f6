"""Ordered finite sets of words that can be counted, ranked and streamed."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cache, cached_property
from itertools import chain, islice
from typing import Any

from sage_qderiv._costs import require, size
from sage_qderiv._kernels.words import Word


def batches(items: Iterable, length: int) -> Iterator[list]:
    """Yield the items in lists of the given length; the last may be shorter."""
    stream = iter(items)
    return iter(lambda: list(islice(stream, length)), [])


class Listing(ABC):
    """A finite set of words in a fixed order. Ranks and words passed in are valid."""

    @abstractmethod
    def count(self) -> int:
        """Return the number of words."""

    @abstractmethod
    def words(self, start: int = 0) -> Iterator[Word]:
        """Stream the words from rank ``start`` on."""

    @abstractmethod
    def rank(self, word: Word) -> int:
        """Return the number of words before ``word``."""

    def require_ranking(self) -> None:  # noqa: B027
        """Refuse at once if what :meth:`words` and :meth:`rank` need would pass the limits."""

    def unrank(self, rank: int) -> Word:
        """Return the word of the given rank."""
        return next(self.words(rank))


class Nothing(Listing):
    """The empty listing."""

    def count(self) -> int:
        return 0

    def words(self, start: int = 0) -> Iterator[Word]:
        return iter(())

    def rank(self, word: Word) -> int:
        raise ValueError(f"{word} is not in an empty set")


class Filtered(Listing):
    """The words of another listing that pass a test. Every question enumerates."""

    def __init__(self, source: Listing, test: Callable[[Word], bool]) -> None:
        self._source, self._test = source, test

    def _require_full_pass(self) -> None:
        require("enumerating this shape", seconds=size(self._source.count()) * 1e-5)

    @cached_property
    def _count(self) -> int:
        self._require_full_pass()
        return sum(1 for _ in self.words())

    def count(self) -> int:
        return self._count

    def words(self, start: int = 0) -> Iterator[Word]:
        return islice(filter(self._test, self._source.words()), start, None)

    def rank(self, word: Word) -> int:
        self._require_full_pass()
        return next(rank for rank, other in enumerate(self.words()) if other == word)


class Tree(Listing):
    """The leaves of a tree of choices in which the size of each subtree is known.

    A node is a partial word together with a small *state* that determines its subtree. Knowing
    the sizes gives ranking in polynomial time, and a walk that meets no dead end.
    """

    depth: int
    root: Word
    root_state: Hashable

    @abstractmethod
    def branches(self, level: int, state: Any) -> Iterator[tuple[Any, Hashable, int]]:
        """Yield the move, the new state and the number of leaves of each child, in order."""

    @abstractmethod
    def children(self, level: int, word: Word, moves: Sequence) -> Iterator[Word]:
        """Yield what each of ``moves`` makes of a partial word."""

    @abstractmethod
    def path(self, word: Word) -> Iterable:
        """Return the moves that lead from the root to a leaf."""

    def rank(self, word: Word) -> int:
        rank, state = 0, self.root_state
        for level, taken in enumerate(self.path(word)):
            for move, following, leaves in self.branches(level, state):
                if move == taken:
                    state = following
                    break
                rank += leaves
        return int(rank)

    def _descend(self, rank: int) -> Iterator[tuple[int, Word, Hashable, Any]]:
        """Yield the level, word and state of each node above a leaf, and the move from it."""
        word, state = self.root, self.root_state
        for level in range(self.depth):
            for move, following, leaves in self.branches(level, state):
                if rank < leaves:
                    yield level, word, state, move
                    word, state = next(self.children(level, word, [move])), following
                    break
                rank -= leaves

    def words(self, start: int = 0) -> Iterator[Word]:
        if not self.depth:
            return iter([self.root][start : self.count()])
        return chain.from_iterable(self._batches(start))

    def _batches(self, start: int) -> Iterator[Iterator[Word]]:
        """Yield the leaves from rank ``start`` on, a group of siblings at a time."""

        @cache
        def options(level: int, state: Hashable) -> tuple[list, list]:
            live = [branch for branch in self.branches(level, state) if branch[2]]
            return [b[0] for b in live], [b[1] for b in live]

        def walk(level: int, nodes: Iterator) -> Iterator[Iterator[Word]]:
            stack = [nodes]
            while stack:
                here = level + len(stack) - 1
                for word, state in stack[-1]:
                    moves, states = options(here, state)
                    children = self.children(here, word, moves)
                    if here + 1 < self.depth:
                        stack.append(zip(children, states, strict=True))
                        break
                    yield children
                else:
                    stack.pop()

        for level, word, state, taken in reversed(list(self._descend(start))):
            moves, states = options(level, state)
            index = moves.index(taken)
            if level + 1 == self.depth:
                yield self.children(level, word, moves[index:])
            else:
                later = self.children(level, word, moves[index + 1 :])
                yield from walk(level + 1, zip(later, states[index + 1 :], strict=True))
