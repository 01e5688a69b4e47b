"""The defaults in force, as results list them."""

from collections.abc import Iterator
from typing import Any

from gearopt.problems.spec.base import Section
from gearopt.problems.spec.display import format_quantity

_ESTIMATED = {"treatment": None, "hardness": "number", "tensile_strength": "stress", "yield_strength": "stress"}


def defaults_in(section: Section, prefix: str = "") -> Iterator[tuple[str, str]]:
    unused = set(section.unused_defaults())
    unused |= {key for group in section.exclusive if any(map(section.given, group)) for key in group}
    for key, field in type(section).model_fields.items():
        value = getattr(section, key)
        if isinstance(value, Section):
            yield from defaults_in(value, f"{prefix}{key}.")
        elif isinstance(value, tuple) and 0 < len(value) <= 20 and isinstance(value[0], Section):
            for index, entry in enumerate(value):
                yield from defaults_in(entry, f"{prefix}{key}.{index}.")
        elif not section.given(key) and key not in unused and (text := field.description or _as_typed(field.default)):
            yield prefix + key, text


def estimated_properties(typed: Any, materials: tuple[Any, ...], units: str) -> Iterator[tuple[str, str]]:
    """What was assumed of gear materials whose tables leave properties out."""
    by_name = {material.name: material for material in materials}
    for index, table in enumerate(typed if isinstance(typed, list) else [typed]):
        if isinstance(table, dict) and "base" not in table:
            material = by_name[table.get("name", "custom")]
            for key, kind in _ESTIMATED.items():
                value = getattr(material, key)
                if key not in table:
                    yield f"gears.materials.{index}.{key}", format_quantity(value, kind, units) if kind else value


def _as_typed(value: Any) -> str:
    if isinstance(value, list | tuple):
        return ", ".join(map(_as_typed, value))
    if isinstance(value, bool):
        return str(value).lower()
    return str(value) if isinstance(value, str | int | float) else ""
