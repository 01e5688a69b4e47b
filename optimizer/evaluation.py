"""`gearopt.Problem`: a spec's variables and their rating, for anyone's own optimizer."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from gearopt.arguments import SpecLike, as_spec
from gearopt.problems.errors import InputError
from gearopt.problems.layouts import designs
from gearopt.problems.layouts.limits import COLUMNS
from gearopt.problems.layouts.model import Model

_CHUNK = 8192  # designs rated at a time


class Problem:
    """Every design that a spec allows, as a choice of one value for each variable. Needs one number of stages."""

    def __init__(self, spec: SpecLike) -> None:
        self.spec = as_spec(spec)
        self._model = Model(self.spec)
        self._variables = self._model.variables()

    @property
    def variables(self) -> dict[str, Sequence[Any]]:
        """Name → the values allowed. Numbers ascend, and bearings go by bore and rating."""
        return dict(self._variables)

    def evaluate(self, table: pd.DataFrame) -> pd.DataFrame:
        """Rates a table with a row for each design and a column for each variable; other columns are ignored.

        Gives, on the same index, the metrics, `feasible` and `violation`: the sum of the checks' utilizations
        beyond 1, which is 0 where the design is feasible. A variable with one allowed value may be left out.
        """
        table = self._checked(table)
        metrics = {name: column for name, column in COLUMNS.items() if name != "energy" or self.spec.mission}
        found = np.empty((len(metrics) + 1, len(table)))
        for start in range(0, len(table), _CHUNK):
            for layout, at, rows in self._model.encode(self._columns(table.iloc[start : start + _CHUNK])):
                rated = designs.rate(layout, rows)
                found[:, start + at] = [*(rated.metrics[name] for name in metrics), rated.violation]
        columns = dict(zip(metrics.values(), found, strict=False))
        columns |= {"feasible": found[-1] == 0, "violation": found[-1]}
        return pd.DataFrame(columns, index=table.index, copy=False)

    def __repr__(self) -> str:
        return f"<Problem {self.spec.name!r}: {len(self._variables)} variables>"

    def _checked(self, table: Any) -> pd.DataFrame:
        try:
            table = table if isinstance(table, pd.DataFrame) else pd.DataFrame(table)
        except (TypeError, ValueError):
            raise InputError("Give the designs as a DataFrame, with a column for each of Problem.variables.") from None
        if missing := [name for name, values in self._variables.items() if len(values) > 1 and name not in table]:
            raise InputError(f"The designs lack {', '.join(missing)}. Give a column for each of Problem.variables.")
        if twice := [name for name in table.columns[table.columns.duplicated()] if name in self._variables]:
            raise InputError(f"The designs have two columns named {twice[0]}. Keep one.")
        return table

    def _columns(self, table: pd.DataFrame) -> dict[str, np.ndarray]:
        columns = {}
        for name, values in self._variables.items():
            column = table[name].to_numpy() if name in table else np.full(len(table), values[0])
            if isinstance(values[0], str) and column.dtype.kind in "iu":
                column = column.astype(str)  # a CSV reader turns bearings such as 6206 into numbers
            columns[name] = column
        return columns
