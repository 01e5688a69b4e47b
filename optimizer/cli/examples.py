"""`gearopt examples` and `gearopt init`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from gearopt.cli.options import AsJson
from gearopt.cli.streams import print_json, writing
from gearopt.problems.examples import example_names, example_text


def examples(as_json: AsJson = False) -> None:
    """List the examples."""
    import tomllib

    from gearopt.cli.terminal import terminal

    titles = {name: tomllib.loads(example_text(name)).get("name", "") for name in example_names()}
    if as_json:
        print_json([{"name": name, "title": title} for name, title in titles.items()])
        return
    with terminal() as screen:
        screen.say("Use a name in place of a spec file. To start from one: gearopt init NAME")
        screen.table(["Name", "Title"], titles.items())


def init(
    example: Annotated[str | None, typer.Argument(metavar="[EXAMPLE]", help="Default: a plain reducer.")] = None,
) -> None:
    """Print a commented spec to start from."""
    text = Path(__file__).with_name("starter.toml").read_text("utf-8") if example is None else example_text(example)
    with writing():
        if sys.stdout.isatty():
            print(text, end="")
        else:  # a file that is to be read as TOML, whatever the console's code page
            typer.echo(text.encode("utf-8"), nl=False)
