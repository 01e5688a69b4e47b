"""A result as tables."""

from collections.abc import Iterator
from typing import Any

from gearopt.problems.spec import Spec
from gearopt.results import design_tables
from gearopt.results.quantities import column_of, metric, text
from gearopt.results.table import Table

Document = dict[str, Any]

_LONGEST_VALUE = 200


def designs(result: Document) -> Table:
    """Every metric and variable under its own name, in SI units."""
    records = [one["metrics"] | {"passed": one["passed"]} | one["variables"] for one in result["designs"]]
    return Table.of("Designs", records, () if records else (*map(column_of, result["objectives"]), "passed"))


def shown_metrics(result: Document) -> list[str]:
    """The objectives, and mass and volume whether they are objectives or not."""
    return list(dict.fromkeys([*map(column_of, result["objectives"]), "mass_kg", "volume_l"]))


def overview(result: Document, units: str) -> Table:
    named = {key: metric(key, units) for key in (*shown_metrics(result), "ratio", "efficiency")}
    records = [
        {"Design": number, "Teeth": design_tables.teeth_text(design)}
        | {unit.head(name): unit.of(design["metrics"][key]) for key, (name, unit) in named.items()}
        | {"Governing check": design_tables.governing(design)["name"]}
        for number, design in enumerate(result["designs"], 1)
    ]
    return Table.of("Designs", records)


def requirements(spec: Spec) -> Table:
    """The keys that were given, as typed."""
    return Table("Spec", ["Key", "Given"], [list(row) for row in _flat(spec.to_dict(), "")])


def defaults(result: Document) -> Table:
    return Table("Defaults", ["Key", "Default used"], [list(item) for item in result["defaults"].items()])


def _flat(value: Any, key: str) -> Iterator[tuple[str, str]]:
    tables = isinstance(value, list) and any(isinstance(item, dict) for item in value)
    if isinstance(value, dict) and "embedded" in value:
        yield key, "a file's data, held in result.json"
    elif tables and len(value) > 12:
        yield key, f"{len(value)} entries, held in result.json"
    elif tables or isinstance(value, dict):
        for name, item in enumerate(value) if tables else value.items():
            yield from _flat(item, f"{key}.{name}" if key else name)
    else:
        typed = str(value).lower() if isinstance(value, bool) else text(value, 7)
        yield key, typed if len(typed) <= _LONGEST_VALUE else f"{typed[:_LONGEST_VALUE]}…"
