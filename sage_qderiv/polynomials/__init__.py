"""The families of the paper, each by one fast route."""

import sage_qderiv._bootstrap  # noqa: F401
