"""`gearopt ratios`."""

import json
from typing import Annotated, Any

import typer


def ratios(
    spec: Annotated[str, typer.Argument(metavar="SPEC", help="A spec file with a vehicle, or an example's name.")],
    speeds: Annotated[int | None, typer.Option(help="Number of gears, 1 to 6. Default: the spec's.")] = None,
    objective: Annotated[str | None, typer.Option(help="energy or acceleration. Default: the spec's.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON document and nothing else.")] = False,
) -> None:
    """Choose ratios for a vehicle."""
    from gearopt.problems.examples import load
    from gearopt.solvers.ratios import choose_ratios

    result = choose_ratios(load(spec), speeds=speeds, objective=objective)
    if as_json:
        typer.echo(json.dumps(result.to_dict(), indent=2, allow_nan=False))
    else:
        _show(result.to_dict(), result.spec.units)
    if result.status != "feasible":
        raise typer.Exit(1)


def _show(document: dict[str, Any], units: str) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table

    from gearopt.results.ratio_tables import readable_tables

    console = Console(markup=False, highlight=False, emoji=False)

    def say(text: str, style: str = "") -> None:
        console.print(text.encode(console.encoding, "replace").decode(console.encoding), style=style, soft_wrap=True)

    say(document["name"], "bold")
    for cause in document["causes"]:
        say(f"No ratios found: {cause}")
    for title, head, rows in readable_tables(document, units):
        table = Table(*head, box=box.SIMPLE_HEAD, show_edge=False, collapse_padding=True)
        for row in rows:
            table.add_row(*row)
        say(f"\n{title}", "bold")
        console.print(table)
    for note in document["notes"]:
        say(f"\nNote: {note}")
    if defaults := document["defaults"]:
        say("\nDefaults used: " + "; ".join(f"{key} = {text}" for key, text in defaults.items()), "dim")
