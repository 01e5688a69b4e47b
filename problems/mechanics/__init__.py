"""Formulas for gears, shafts, bearings, keys and splines, on arrays."""
