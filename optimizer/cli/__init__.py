"""The command line. Exit status: 0 done, 1 no feasible design or a failed check, 2 bad input."""

import io
import sys


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        from gearopt.cli.app import app

        app(prog_name="gearopt")
    except KeyboardInterrupt:
        sys.exit("Interrupted.")
