"""What a run measured."""

import csv
import html
import io
import os
import re
from typing import TYPE_CHECKING, Any

from . import _native, _plot

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes

Row = dict[str, Any]

_TEXT_COLUMNS = {"decoder", "code", "note", "unmeasured"}
# Files put an apostrophe before a label that a spreadsheet would take for a formula.
_FORMULA_GUARD = re.compile(r"^'(?=[' ]*[=+\-@\t\r])")
_SHOWN_COLUMNS = re.compile(
    r"code|decoder|ebn0_db|probability|frames|frame_errors|false_alarms|runs|steps"
    r"|average_reward|(fer|rate|reward)(_low|_high)?|ber|esn0_db|note"
)


class Study:
    """The results of `simulate` or `run`."""

    title: str
    kind: str
    """What was measured: "fer", "reward" or "false-alarm"."""
    complete: bool
    """Whether every stop rule was met. Only a folder that is read can be incomplete."""
    rows: list[Row]
    """A dict for each row of fer.csv, reward.csv or false-alarm.csv, with numbers as numbers.

    If `row.get("lower_limit")` is true, the true error rates may lie far above the estimate and its
    interval. `row.get("unmeasured", "")` names the columns whose 0 stands for "unknown".
    """
    learning: list[Row]
    """Likewise the rows of learning.csv, which only a reward study has."""

    def __init__(self, *, title: str, kind: str, complete: bool, table: str, learning: str) -> None:
        self.title, self.kind, self.complete = title, kind, complete
        self.rows, self.learning = _read_rows(table), _read_rows(learning)
        self._table = table

    @classmethod
    def read(cls, folder: str | os.PathLike[str]) -> "Study":
        """Reads the results in a run's folder. The run may still be in progress."""
        return cls(**_native.read_results(os.fspath(folder)))

    def to_csv(self) -> str:
        """The rows as their file holds them."""
        return self._table

    def to_pandas(self) -> "pandas.DataFrame":
        """The rows as a data frame. It needs pandas."""
        import pandas

        return pandas.DataFrame(self.rows)

    def plot(self, ax: "Axes | None" = None, *, x: str | None = None) -> "Axes":
        """Draws a curve with 95% intervals for each decoder and code. It needs matplotlib.

        `x` names another column for the horizontal axis, such as "esn0_db". A point without errors
        is a triangle at its interval's upper end, and a lower limit has an arrow that points up.
        """
        if ax is None:
            from matplotlib import pyplot

            _, ax = pyplot.subplots()
        _plot.draw(ax, self.rows, self.kind, x)
        ax.set_title(self.title)
        return ax

    def __repr__(self) -> str:
        table = self._summary()
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        lines = ("  ".join(map(str.rjust, row, widths)) for row in table)
        return "\n".join([self.title, *lines, *self._footnotes()])

    def _repr_html_(self) -> str:
        cells = (
            "".join(f"<td>{html.escape(cell)}</td>" for cell in row) for row in self._summary()
        )
        rows = "".join(f"<tr>{row}</tr>" for row in cells)
        notes = "".join(f"<p>{html.escape(note)}</p>" for note in self._footnotes())
        return f"<table><caption>{html.escape(self.title)}</caption>{rows}</table>{notes}"

    def _summary(self) -> list[list[str]]:
        """The main columns as text, under their names."""
        header = next(csv.reader(io.StringIO(self._table)))
        names = [name for name in header if _SHOWN_COLUMNS.fullmatch(name)]
        return [names, *([_show(row, name) for name in names] for row in self.rows)]

    def _footnotes(self) -> list[str]:
        """A line for each set of columns that some decoders did not measure."""
        decoders: dict[str, dict[str, None]] = {}
        for row in self.rows:
            if columns := row.get("unmeasured"):
                decoders.setdefault(columns, {})[row["decoder"]] = None
        return [
            f"Unknown, and 0 in the rows of {', '.join(labels)}: {', '.join(columns.split())}"
            for columns, labels in decoders.items()
        ]


def _read_rows(table: str) -> list[Row]:
    rows = csv.DictReader(io.StringIO(table))
    return [{name: _read_cell(name, cell) for name, cell in row.items()} for row in rows]


def _read_cell(column: str, cell: str) -> str | float | None:
    if column in _TEXT_COLUMNS:
        return _FORMULA_GUARD.sub("", cell)
    if column == "lower_limit":
        return cell == "true"
    try:
        return int(cell) if cell.isdigit() else float(cell)
    except ValueError:
        return cell or None


def _show(row: Row, column: str) -> str:
    value = row[column]
    text = f"{value:.4g}" if isinstance(value, float) else str(value)
    if row.get("lower_limit"):
        return {"fer": f">={text}", "ber": f">={text}", "fer_high": "?"}.get(column, text)
    return text
