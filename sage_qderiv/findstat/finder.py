r"""
Finding a statistic offline

:func:`identify` works in FindStat's manner, on a small catalogue and without a network. It tries
our statistics, Sage's statistics of permutations and a few of compositions and signed
permutations. Before them it tries :meth:`~sage_qderiv.combinat.t_permutation.TPermutation.psi`,
its inverse and reversal, and on permutations also inversion, complement and Foata's bijection.
A match is evidence on the objects tried, not a proof.
"""

from collections import Counter, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

from sage_qderiv._arguments import choice, natural, shown
from sage_qderiv._costs import growth, require
from sage_qderiv.findstat._catalogue import CATALOGUE, Map, kind_of
from sage_qderiv.findstat._objects import key_of, pieces, size_of, statistics_of, stream
from sage_qderiv.statistics import Statistic

__all__ = ["Match", "identify"]


@dataclass(frozen=True, repr=False)
class Match:
    r"""
    One finding of :func:`identify`, with these attributes:

    - ``by`` -- ``'values'`` or ``'distribution'``
    - ``statistics`` -- the tuple of the statistics found, one for each that was asked about;
      they can be called on the same objects
    - ``offsets`` -- what has to be added to each of them; zeros for a match by distribution
    - ``support`` -- the number of objects that bear the match out
    - ``findstat_ids`` -- the identifiers known for the statistics and maps involved

    EXAMPLES::

        sage: from sage_qderiv import *
        sage: match = identify(lambda w: len(w), depth=0)[0]; match
        by values: mu + 1 (614 objects)
        sage: match.statistics, match.offsets
        ((mu,), (1,))
    """

    by: str
    statistics: tuple[Statistic, ...]
    offsets: tuple[int, ...]
    support: int
    findstat_ids: tuple[str, ...]

    def __repr__(self) -> str:
        names = ", ".join(
            f"{s} {'-' if offset < 0 else '+'} {abs(offset)}" if offset else s.name
            for s, offset in zip(self.statistics, self.offsets, strict=True)
        )
        names = f"({names})" if len(self.statistics) > 1 else names
        known = f"; {', '.join(self.findstat_ids)}" if self.findstat_ids else ""
        return f"by {self.by}: {names} ({self.support} object{'s' * (self.support != 1)}{known})"


class _Candidate(NamedTuple):
    base: Statistic
    maps: tuple[Map, ...]  # in the order in which they apply
    values: tuple[int, ...]

    def statistic(self) -> Statistic:
        if not self.maps:
            return self.base
        result = self.base
        for step in reversed(self.maps):
            result = result.compose(step.function)
        name = " ∘ ".join([self.base.name, *(step.name for step in reversed(self.maps))])
        return Statistic(result, name, description="")


def _candidates(objects: list, depth: int) -> Iterator[_Candidate]:
    """Yield the composites, the simplest first, without those that repeat a simpler one."""
    seen_images, seen_values = set(), set()
    queues: list[deque] = [deque([((), objects)])]
    for level, queue in enumerate(queues):
        while queue:
            maps, images = queue.popleft()
            kind = kind_of(images[0])
            assert kind is not None
            if (signature := (kind, tuple(map(key_of, images)))) in seen_images:
                continue
            seen_images.add(signature)
            statistics, steps = CATALOGUE[kind]
            for statistic in statistics:
                values = tuple(int(statistic(x)) for x in images)
                if (statistic.name, values) not in seen_values:
                    seen_values.add((statistic.name, values))
                    yield _Candidate(statistic, maps, values)
            for step in (step for step in steps if level + step.depth <= depth):
                try:
                    following = list(map(step.function, images))
                except ValueError:  # not every signed permutation is a snake, for one
                    continue
                if level + step.depth == len(queues):
                    queues.append(deque())
                queues[level + step.depth].append(((*maps, step), following))


def _distinct(candidates: Sequence[_Candidate]) -> list[_Candidate]:
    """Keep the simplest candidate for each list of values."""
    first: dict[tuple, _Candidate] = {}
    for candidate in candidates:
        first.setdefault(candidate.values, candidate)
    return list(first.values())


def _by_values(targets: list[tuple], candidates: list[_Candidate]) -> Iterator[tuple]:
    def matches(target: tuple) -> list[_Candidate]:
        found = [c for c in candidates if len(set(map(int.__sub__, target, c.values))) == 1]
        return found[:1] if len(targets) > 1 else found  # all of them differ by constants

    return product(*map(matches, targets))


def _by_distribution(
    targets: list[tuple], candidates: list[_Candidate], sizes: list
) -> list[tuple]:
    def tally(columns: Any) -> Counter:
        return Counter(zip(sizes, *columns, strict=True))

    distinct = _distinct(candidates)
    found: list[tuple] = [()]
    for i, target in enumerate(targets, 1):
        marginal, joint = tally([target]), tally(targets[:i])
        options = [c for c in distinct if tally([c.values]) == marginal]
        extended = ((*chosen, c) for chosen in found for c in options)
        found = [chosen for chosen in extended if tally(c.values for c in chosen) == joint]
    return found


def identify(
    statistic: Any, objects: Any = None, depth: int = 2, by: str | None = None
) -> list[Match]:
    r"""
    Return the known statistics that match, those by values first and the simplest first.

    A match by values may differ by a constant. A match by distribution takes each value equally
    often on the objects of each order; among those that are the same function, only the simplest
    is listed.

    INPUT:

    - ``statistic`` -- a statistic, its name, a function, a dictionary or list of pairs (object,
      value), or a tuple of these for a joint match
    - ``objects`` -- (default: the objects of a table, else the orders 1 to 5) all of one kind
    - ``depth`` -- (default: 2) the most maps to compose; passing to another kind of object, as
      ``to_permutation`` does, is not counted
    - ``by`` -- (default: both) ``'values'`` or ``'distribution'``

    EXAMPLES::

        sage: from sage_qderiv import *
        sage: identify(imaj, depth=1, by='values')
        [by values: imaj (614 objects; St000305),
         by values: inv ∘ psi (614 objects; St000018),
         by values: maj ∘ inverse ∘ to_permutation (614 objects; St000004, Mp00066)]
        sage: identify((des, maj), [Permutations(n) for n in (3, 4, 5)], depth=0, by='distribution')
        [by distribution: (ides, imaj) (150 objects; St000354, St000305),
         by distribution: (des, maj) (150 objects; St000021, St000004)]
    """
    statistics, depth = statistics_of(statistic), natural(depth, "depth")
    by = None if by is None else choice(by, "by", ("values", "distribution"))
    chains = growth(4, depth + 1)
    require(f"a search of depth {depth}", chains * 1e-2)
    sample = list(
        dict.fromkeys(stream(pieces(objects, statistics[0]), chains * 3e-4, chains * 1000))
    )
    if not sample:
        raise ValueError("objects must not be empty")
    for x in sample:
        if kind_of(x) is None or kind_of(x) is not kind_of(sample[0]):
            kinds = ", ".join(kind.__name__ for kind in CATALOGUE)
            raise TypeError(f"the objects must all be of one kind among {kinds}, unlike {shown(x)}")
    targets = [tuple(int(s(x)) for x in sample) for s in statistics]
    candidates = list(_candidates(sample, depth))

    def match(how: str, chosen: tuple[_Candidate, ...]) -> Match:
        offsets = (
            t[0] - c.values[0] if how == "values" else 0
            for t, c in zip(targets, chosen, strict=True)
        )
        parts = (part for c in chosen for part in (c.base, *reversed(c.maps)))
        ids = dict.fromkeys(part.findstat_id for part in parts if part.findstat_id)
        return Match(
            how, tuple(c.statistic() for c in chosen), tuple(offsets), len(sample), tuple(ids)
        )

    found = []
    if by != "distribution":
        found += [match("values", chosen) for chosen in _by_values(targets, candidates)]
    if by != "values":
        for chosen in _by_distribution(targets, candidates, list(map(size_of, sample))):
            if by or [c.values for c in chosen] != targets:
                found.append(match("distribution", chosen))
    return found
