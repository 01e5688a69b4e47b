"""Constraint-based gearbox optimizer."""
