r"""
Statistics of FindStat on our sets
"""

import re
from functools import partial
from typing import Any

from sage.combinat.colored_permutations import SignedPermutation
from sage.combinat.composition import Composition
from sage.combinat.permutation import Permutation

from sage_qderiv._arguments import shown
from sage_qderiv.findstat._client import shielded_client
from sage_qderiv.findstat._objects import tabulated
from sage_qderiv.findstat.transport import _image
from sage_qderiv.statistics import _BUILT_IN, Statistic, _as_map, _name_of, as_statistic

__all__ = ["pullback"]


def _fetched(identifier: str, timeout: Any) -> tuple[Statistic, str]:
    """Return the values that FindStat has for a statistic, and the collection that it is on."""
    with shielded_client(timeout) as client:
        found = client.FindStatStatistic(identifier)
        table, collection = found.first_terms(), found.domain().id_str()
    return tabulated(table, identifier, findstat_id=identifier), collection


def _carried(collection: str | None, via: Any, x: Any) -> Any:
    """Take ``x`` to a collection. Stored statistics name this function."""
    if via is None and collection == "Cc0001" and hasattr(x, "to_permutation"):
        return x.to_permutation()
    if via is None and collection == "Cc0006" and hasattr(x, "min_factor"):
        x = x.shape()
    image = _image(x, via)
    kind = {"Cc0001": Permutation, "Cc0006": Composition, "Cc0027": SignedPermutation}.get(
        collection or ""
    )
    if via is None and collection and not (kind and isinstance(image, kind)):
        raise ValueError(f"no default map takes {shown(x)} to {collection}; give one with via=")
    return image


def pullback(statistic: Any, via: Any = None, domain: Any = None, timeout: float = 60) -> Statistic:
    r"""
    Return a statistic on permutations, signed permutations or compositions as one on our sets.

    INPUT:

    - ``statistic`` -- a function, a FindStat identifier such as ``'St000018'``, or a statistic or
      match from Sage's client
    - ``via`` -- (optional) the name of a method, or a function. By default a function gets the
      default image of :func:`~sage_qderiv.findstat.transport.findstat_data`, and a statistic of
      FindStat gets the image in its own collection.
    - ``domain`` -- (optional) the domain to record
    - ``timeout`` -- (default: 60) seconds to wait for each reply

    The identifiers of the built-in statistics are resolved offline. For any other, FindStat is
    asked for its table of values; its code is never run, so an object beyond that table is an
    error. The offset of a match is not applied.

    EXAMPLES::

        sage: from sage_qderiv import *
        sage: w = TPermutation("(ε, 3, 21)")
        sage: pullback('St000004')(w)
        3
        sage: pullback(lambda signed: sum(x < 0 for x in signed))(w)
        2
        sage: pullback(Permutation.number_of_fixed_points, via='to_permutation')(w)
        1
    """
    identifier = statistic.id_str() if hasattr(statistic, "id_str") else statistic
    collection = None
    if via is not None:
        _as_map(via, "via")
    if isinstance(identifier, str) and identifier.startswith("St"):
        if not re.fullmatch(r"St[0-9]{6}(oMp[0-9]{5})*", identifier):
            raise ValueError(f"an identifier must look like 'St000018', not {shown(identifier)}")
        known = [s for s in _BUILT_IN.values() if s.findstat_id == identifier]
        source, collection = (known[0], "Cc0001") if known else _fetched(identifier, timeout)
    else:
        source = as_statistic(statistic)
    return Statistic(
        source.compose(partial(_carried, collection, via)),
        name=source.name if via is None else f"{source.name} ∘ {_name_of(via)}",
        description=source.description,
        domain=domain,
        findstat_id=source.findstat_id,
    )
