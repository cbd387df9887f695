"""Slow reference values for FAB regions, from the definitions in `vignette("method")`.

Bisection, quadrature and scans: a check on fabcr, which is never called, and not a model for it.
"""
