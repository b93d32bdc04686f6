"""Load Sage.

Importing a ``sage.*`` module before one of Sage's top-level namespaces fails with a circular
import, so every layer that uses Sage imports this module first.
"""

from importlib import import_module
from importlib.util import find_spec

import_module("sage.all" if find_spec("sage.all") else "passagemath_combinat")
