"""How the table reader scales, and how quickly it refuses oversized files.

Run `python benchmarks/readers.py`. Each file is read in a new process, under a 2 GB cap where the system has one.
"""

import csv
import io
import json
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any

MEMORY_CAP = 2_000_000_000
LOG_HEADER = "time [s],torque [Nm],speed [rpm]\n"
CATALOG_HEADER = "Part,d,D,B,C\n"
SHEET = "xl/worksheets/sheet1.xml"
Writer = Callable[[Path], object]


def write_catalog(path: Path, rows: int) -> None:
    from gearopt.problems.catalog.bearings import builtin_bearings

    parts = builtin_bearings().to_rows()
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, parts[0])
        writer.writeheader()
        writer.writerows(parts[row % len(parts)] | {"designation": f"P{row}"} for row in range(rows))


def write_log(path: Path, rows: int, european: bool = False) -> None:
    lines = (f"{row / 100:.2f},{row * 37 % 3001 / 10 - 60:.1f},{900 + row % 977}\n" for row in range(rows))
    text = LOG_HEADER + "".join(lines)
    path.write_text(text.replace(",", ";").replace(".", ",") if european else text, encoding="utf-8")


def write_repeated(path: Path, head: str, piece: str, count: int) -> None:
    path.write_text(head + piece * count, encoding="utf-8")


def write_workbook(path: Path, part: str, before: bytes, pieces: Iterable[bytes]) -> None:
    """A small log as a workbook, with the pieces put into one of its parts."""
    import openpyxl

    book, small = openpyxl.Workbook(), io.BytesIO()
    for row in (LOG_HEADER.strip().split(","), [0, 80, 1450]):
        book.active.append(row)
    book.save(small)
    with zipfile.ZipFile(small) as source, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target:
        for name in source.namelist():
            head, mark, tail = source.read(name).partition(before)
            with target.open(name, "w") as stream:
                stream.write(head)
                stream.writelines(pieces if name == part else ())
                stream.write(mark + tail)


def write_log_workbook(path: Path, rows: int) -> None:
    cells = b"<row><c><v>%d</v></c><c><v>80.5</v></c><c><v>1450</v></c></row>"
    write_workbook(path, SHEET, b"</sheetData>", [b"".join(cells % row for row in range(1, rows))])


def _text(head: str, piece: str, count: int) -> Writer:
    return partial(write_repeated, head=head, piece=piece, count=count)


def _workbook(piece: bytes, thousands: int, part: str = SHEET, before: bytes = b"</sheetData>") -> Writer:
    return partial(write_workbook, part=part, before=before, pieces=[piece * 1000] * thousands)


SCALING: dict[str, tuple[str, int, Callable[..., None]]] = {
    "catalog": ("catalog", 10_000, write_catalog),
    "log": ("log", 1_000_000, write_log),
    "log, decimal commas": ("log", 1_000_000, partial(write_log, european=True)),
    "log, xlsx": ("log", 100_000, write_log_workbook),
}
OVERSIZED: dict[str, tuple[str, Writer]] = {
    "text of 120 MB": ("log", _text(LOG_HEADER, "1,80,1450\n", 12_000_000)),
    "9,000,000 rows": ("log", _text(LOG_HEADER, "1,80,1450\n", 9_000_000)),
    "one row of 90 MB": ("log", _text(LOG_HEADER, "1,", 45_000_000)),
    "5,000 columns": ("log", _text(LOG_HEADER, "1," * 5000 + "\n", 9000)),
    "1,900,000 rows of words": ("log", _text(LOG_HEADER, "# no data in this row\n", 1_900_000)),
    "1,900,000 bearings": ("catalog", _text(CATALOG_HEADER, "6206,30,62,16,19.5\n", 1_900_000)),
    "xlsx that unpacks to 1 GB": ("log", _workbook(b" " * 1000, 1000)),
    "xlsx of 3,000,000 rows": ("log", _workbook(b"<row><c><v>1</v></c></row>", 3000)),
    "xlsx of 15,000,000 cells": ("log", _workbook(b"<row>" + b"<c><v>1</v></c>" * 100 + b"</row>", 150)),
    "xlsx of 5,000,000 styles": ("log", _workbook(b"<xf/>", 5000, "xl/styles.xml", b"</cellXfs>")),
}


def read_here(reader: str, path: Path) -> dict[str, Any]:
    """Processor seconds for one reading, imports aside, and the rows read or the refusal."""
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    from gearopt.problems.catalog.bearing_file import read_bearing_catalog
    from gearopt.problems.errors import InputError
    from gearopt.problems.spec.spectrum import read_spectrum

    start = time.process_time()
    outcome: dict[str, Any]
    try:
        outcome = {"rows": len(read_bearing_catalog(path) if reader == "catalog" else read_spectrum(path)[0]["torque"])}
    except InputError as error:
        outcome = {"refusal": str(error)}
    return outcome | {"seconds": time.process_time() - start}


def measure(reader: str, write: Writer) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table"
        write(path)
        command = [sys.executable, __file__, reader, str(path)]
        return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)


def run() -> dict[str, Any]:
    """Seconds at full size and at a tenth of it, and seconds to refuse each oversized file."""
    scaling, refusals = {}, {}
    for name, (reader, rows, write) in SCALING.items():
        tenth, full = (measure(reader, partial(write, rows=size)) for size in (rows // 10, rows))
        if (tenth.get("rows"), full.get("rows")) != (rows // 10, rows):
            raise RuntimeError(f"{name} was not read whole: {tenth}, {full}")
        times = {"tenth_seconds": tenth["seconds"], "seconds": full["seconds"]}
        scaling[name] = {"rows": rows, **times, "ratio": full["seconds"] / tenth["seconds"]}
    for name, (reader, writer) in OVERSIZED.items():
        outcome = measure(reader, writer)
        if "limit" not in outcome.get("refusal", ""):
            raise RuntimeError(f"{name} was not refused for its size: {outcome}")
        refusals[name] = outcome["seconds"]
    return {"scaling": scaling, "refusal_seconds": refusals}


def main() -> None:
    figures = run()
    print(f"{'File':28}{'Rows':>10}{'A tenth, s':>12}{'Whole, s':>10}{'Ratio':>7}")
    for name, row in figures["scaling"].items():
        print(f"{name:28}{row['rows']:10,}{row['tenth_seconds']:12.2f}{row['seconds']:10.2f}{row['ratio']:7.1f}")
    print(f"\n{'Oversized file':28}{'Refused in, s':>14}")
    for name, seconds in figures["refusal_seconds"].items():
        print(f"{name:28}{seconds:14.2f}")


if __name__ == "__main__":
    if len(sys.argv) == 3:
        print(json.dumps(read_here(sys.argv[1], Path(sys.argv[2]))))
    else:
        main()
