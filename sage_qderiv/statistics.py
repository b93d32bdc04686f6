r"""
Statistics

A :class:`Statistic` is a function to the integers that knows its name. The built-in ones apply
to our elements, and those that concern the letters apply to Sage's permutations as well::

    sage: from sage_qderiv import *
    sage: w = TPermutation("(ε, 6, 4, 927, 5183)")
    sage: imaj(w), imaj(w.to_permutation())
    (17, 17)
    sage: imaj.findstat_id
    'St000305'

A FindStat identifier refers to the statistic on the underlying permutation.
"""

import sys
from collections.abc import Callable
from functools import partial
from operator import methodcaller
from pkgutil import resolve_name
from typing import Any

import sage_qderiv._bootstrap  # noqa: F401

from sage.combinat.permutation import Permutation
from sage.rings.integer import Integer
from sage.structure.sage_object import SageObject

from sage_qderiv._arguments import as_integer, choice, instance, shown
from sage_qderiv._storage import as_call
from sage_qderiv.combinat.t_permutations import TPermutations

__all__ = [
    "Statistic",
    "as_statistic",
    "des",
    "ides",
    "imaj",
    "inv",
    "maj",
    "min_factor",
    "mu",
    "position_of_one",
    "statistic",
]


def _name_of(function: Any) -> str:
    return function if isinstance(function, str) else getattr(function, "__name__", "function")


def _as_map(via: Any, name: str) -> Callable[[Any], Any]:
    """Return the function that the argument ``name``, a method's name or a function, stands for."""
    if isinstance(via, str):
        return partial(_call_method, via)
    if not callable(via):
        raise TypeError(f"{name} must be a function or the name of a method, not {shown(via)}")
    return via


def _call_method(name: str, element: Any) -> Any:
    """Call a method. Stored statistics name this function and the next."""
    method = getattr(element, name, None)
    if method is None:
        raise TypeError(f"{shown(element)} has no method {name}()")
    return method()


def _composite(outer: Callable, inner: Callable, element: Any) -> Any:
    return outer(inner(element))


class Statistic(SageObject):
    r"""
    A function from combinatorial objects to the integers, with a name. It cannot be changed.

    INPUT:

    - ``function`` -- a function of one object, or the name of a method
    - ``name`` -- (default: that of the function) string
    - ``description`` -- (default: the first line of the function's docstring) string
    - ``domain`` -- (optional) the set that the statistic is meant for; this informs the reader,
      and calls are not checked against it
    - ``findstat_id`` -- (optional) string, such as ``'St000018'``

    The last four can be read back as attributes. ``True`` and ``False`` count as 1 and 0.

    EXAMPLES::

        sage: from sage_qderiv import *
        sage: longest = Statistic(lambda w: max(w.shape()), name='longest'); longest
        longest
        sage: longest(TPermutation("(ε, 6, 4, 927, 5183)"))
        4
        sage: Statistic(lambda w: w.mu() / 2, name='half')(TPermutation("(12, ε)"))
        Traceback (most recent call last):
        ...
        TypeError: the statistic half must have integer values, but on (12, ε) it is 1/2
    """

    name: str
    description: str
    domain: Any
    findstat_id: str | None
    _function: Callable[[Any], Any]
    _method: str | None

    def __init__(
        self,
        function: Callable[[Any], Any] | str,
        name: str | None = None,
        description: str | None = None,
        domain: Any = None,
        findstat_id: str | None = None,
    ) -> None:
        if description is None:
            text = getattr(function, "__doc__", None) if hasattr(function, "__name__") else None
            description = (text or "").strip().partition("\n")[0]
        name = _name_of(function) if name is None else instance(name, "name", str, "a string")
        self.__dict__.update(
            _function=_as_map(function, "function"),
            _method=function if isinstance(function, str) else None,
            name=name,
            __name__=name,
            description=instance(description, "description", str, "a string"),
            domain=domain,
            findstat_id=findstat_id,
        )

    __hash__ = object.__hash__

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"cannot set {name}: a statistic cannot be changed")

    def __call__(self, element: Any) -> Integer:
        value = self._function(element)
        return value if type(value) is Integer else self._checked(element, value)

    def _values(self, elements: list) -> list:
        """Return the values on many elements, with the checks made once for all of them."""
        function = self._function
        if self._method and len(set(map(type, elements))) == 1:
            function = (
                methodcaller(self._method) if hasattr(elements[0], self._method) else function
            )
        values = list(map(function, elements))
        if set(map(type, values)) <= {int, Integer}:
            return values
        return list(map(self._checked, elements, values))

    def _checked(self, element: Any, value: Any) -> Integer:
        if (result := as_integer(value)) is None:
            raise TypeError(
                f"the statistic {self.name} must have integer values, "
                f"but on {shown(element)} it is {shown(value)}"
            )
        return Integer(result)

    def _repr_(self) -> str:
        return self.name

    def _latex_(self) -> str:
        return r"\operatorname{{{}}}".format(self.name.replace("_", r"\_"))

    def __reduce__(self) -> Any:
        if _BUILT_IN.get(self.name) is self:
            return as_call("as_statistic", self.name)
        # Under the decorator, the statistic has taken the function's place in its module.
        module = sys.modules.get(getattr(self._function, "__module__", ""))
        place = _name_of(self._function)
        if module and module.__name__ != "__main__" and getattr(module, place, None) is self:
            return resolve_name, (f"{module.__name__}:{place}",)
        details = (self.name, self.description, self.domain, self.findstat_id)
        return as_call("Statistic", self._method or self._function, *details)

    def compose(self, map: Callable[[Any], Any] | str, domain: Any = None) -> "Statistic":
        r"""
        Return the statistic that applies ``map`` first, and this statistic to the result.

        INPUT:

        - ``map`` -- a function, or the name of a method
        - ``domain`` -- (optional) the domain of the new statistic

        EXAMPLES::

            sage: from sage_qderiv import *
            sage: s = inv.compose('psi'); s
            inv ∘ psi
            sage: all(s(w) == imaj(w) for w in TPermutations(4))
            True
        """
        return Statistic(
            partial(_composite, self, _as_map(map, "map")),
            name=f"{self.name} ∘ {_name_of(map)}",
            description=f"{self.description or self.name}, after {_name_of(map)}",
            domain=domain,
        )


def statistic(function: Callable[[Any], Any] | None = None, **details: Any) -> Any:
    r"""
    Turn a function into a :class:`Statistic`. As a decorator it takes the same keywords.

    EXAMPLES::

        sage: from sage_qderiv import *
        sage: @statistic(domain=TPermutations())
        ....: def singletons(w):
        ....:     "the number of factors of one letter"
        ....:     return sum(len(factor) == 1 for factor in w)
        sage: singletons(TPermutation("(ε, 3, 21)")), singletons.description
        (1, 'the number of factors of one letter')
    """
    return partial(Statistic, **details) if function is None else Statistic(function, **details)


def as_statistic(value: Statistic | Callable[[Any], Any] | str) -> Statistic:
    r"""
    Return the statistic that a function, or the name of a built-in statistic, stands for.

    EXAMPLES::

        sage: from sage_qderiv import *
        sage: as_statistic('imaj') is imaj
        True
        sage: as_statistic(len)(TComposition([2, 2]))
        2
    """
    if isinstance(value, Statistic):
        return value
    if isinstance(value, str):
        return _BUILT_IN[choice(value, "the name of a statistic", _BUILT_IN)]
    if not callable(value):
        raise TypeError(f"a statistic must be a function or a name, not {shown(value)}")
    return Statistic(value)


def _position_of_one(element: Any) -> int:
    is_permutation = isinstance(element, Permutation)
    letters = list(element if is_permutation else _call_method("to_permutation", element))
    return letters.index(1) + 1 if letters else 0


_BUILT_IN: dict[str, Statistic] = {}


def _built_in(
    name: str, function: Any, description: str, example: int, findstat_id: str | None = None
) -> Statistic:
    """Register a statistic. ``example`` is its value on the t-permutation of Section 1.4."""
    result = _BUILT_IN[name] = Statistic(function, name, description, TPermutations(), findstat_id)
    result.__dict__["__doc__"] = (
        f"Return {description}.\n\nEXAMPLES::\n\n    sage: from sage_qderiv import *\n"
        f'    sage: {name}(TPermutation("(4 5, 11 1 3, 10 7 9, 6, 8 2)"))\n    {example}\n'
    )
    return result


inv = _built_in("inv", "number_of_inversions", "the number of inversions", 27, "St000018")
imaj = _built_in("imaj", "imajor_index", "the sum of the inverse descents", 38, "St000305")
ides = _built_in("ides", "number_of_idescents", "the number of inverse descents", 6, "St000354")
des = _built_in("des", "number_of_descents", "the number of descents", 4, "St000021")
maj = _built_in("maj", "major_index", "the sum of the positions of the descents", 27, "St000004")
mu = _built_in("mu", "mu", "the number of factors or parts, less one", 4)
min_factor = _built_in("min_factor", "min_factor", "the index of the factor that holds 1", 1)
position_of_one = _built_in(
    "position_of_one", _position_of_one, "the position of 1, from 1 (0 at order 0)", 4
)
