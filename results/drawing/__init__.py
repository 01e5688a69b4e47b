"""Drawings to scale, as SVG, from a design's document alone."""

from gearopt.results.drawing.end_view import end_view_svg
from gearopt.results.drawing.section import section_svg

__all__ = ["end_view_svg", "section_svg"]
