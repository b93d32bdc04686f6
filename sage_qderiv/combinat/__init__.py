"""Parents, elements and bijections."""

import sage_qderiv._bootstrap  # noqa: F401
