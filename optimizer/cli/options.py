"""The arguments that several commands share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gearopt.problems.errors import InputError

if TYPE_CHECKING:
    from gearopt.problems.spec import Spec

SpecName = Annotated[str, typer.Argument(metavar="SPEC", help="A spec file, or an example's name.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON document and nothing else.")]
Units = Annotated[str | None, typer.Option(metavar="si|us", help="Units to show. Default: the spec's.")]
Out = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Write result.json, report.html, designs.csv, best.toml and more.")
]
TimeLimit = Annotated[
    float, typer.Option(metavar="SECONDS", help="Then give the best so far, with its gap. inf is no limit.")
]


def spec_in(name: str, units: str | None) -> "Spec":
    from gearopt.problems.examples import load

    return in_units(load(name), units)


def in_units(spec: "Spec", units: str | None) -> "Spec":
    if units is not None and units.lower() not in ("si", "us"):
        raise InputError(f'--units "{units[:60]}" is not known. Choose si or us.')
    return spec if units is None or units.lower() == spec.units else spec.replace({"units": units.lower()})


def require_writable(option: str, folder: Path) -> None:
    """Finds out before a search, and leaves nothing behind."""
    from tempfile import TemporaryFile

    try:
        existing = next(path for path in (folder, *folder.absolute().parents) if path.exists() or path.is_symlink())
        if not existing.is_dir():
            raise NotADirectoryError(0, f"{existing} is not a folder")
        TemporaryFile(dir=existing).close()
    except (OSError, ValueError, StopIteration) as error:
        reason = getattr(error, "strerror", None) or "no such place"
        raise InputError(f"{option} {folder}: cannot be written ({reason}). Choose another place.") from None
