"""Lines and tables for people. Nothing that passes through here is read as markup."""

import errno
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from rich.console import Console
from rich.table import Table
from rich.text import Text

from gearopt.cli.streams import printable, writing

Cell = str | tuple[str, str]  # a text, or a text and its style

_WIDEST = 100


class _Console(Console):
    def on_broken_pipe(self) -> None:
        self.quiet = True
        raise BrokenPipeError(errno.EPIPE, "closed pipe")


class Terminal:
    def __init__(self) -> None:
        self._console = _Console(markup=False, highlight=False, emoji=False)
        self._console.width = min(self._console.width, _WIDEST)

    def say(self, *parts: Cell) -> None:
        self._console.print(Text.assemble(*map(_text, parts)))

    def line(self, text: str) -> None:
        """Never wrapped, so that it can be copied."""
        self._console.print(_text(text), soft_wrap=True)

    def section(self, label: str, paragraphs: Iterable[Cell]) -> None:
        """After a blank line, with the label in the margin; nothing where there are no paragraphs."""
        grid = Table.grid(padding=(0, 1))
        grid.add_column(width=8, style="bold")
        grid.add_column(overflow="fold")
        for paragraph in paragraphs:
            grid.add_row(_text("" if grid.row_count else label), _text(paragraph))
        if grid.row_count:
            self._block(grid)

    def table(
        self, head: Sequence[str], rows: Iterable[Sequence[Cell]], right: Sequence[int] = (), *, spaced: bool = True
    ) -> None:
        """After a blank line, if `spaced`. The columns in `right` are aligned that way."""
        table = Table(box=None, pad_edge=False, header_style="bold")
        for place, name in enumerate(head):
            table.add_column(_text(name), justify="right" if place in right else "left", overflow="fold")
        for row in rows:
            table.add_row(*map(_text, row))
        self._block(table, spaced)

    def _block(self, table: Table, spaced: bool = True) -> None:
        if spaced:
            self._console.print()
        for segments in self._console.render_lines(table, pad=False):
            line = Text.assemble(*((segment.text, segment.style or "") for segment in segments))
            line.rstrip()
            self._console.print(line, soft_wrap=True)


def _text(cell: Cell) -> Text:
    text, style = (cell, "") if isinstance(cell, str) else cell
    return Text(printable(text, sys.stdout), style)


@contextmanager
def terminal() -> Iterator[Terminal]:
    with writing():
        yield Terminal()
