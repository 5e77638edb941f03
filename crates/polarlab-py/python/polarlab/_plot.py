"""A study's rows on matplotlib's axes."""

from collections import defaultdict
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_X_TITLES = {"ebn0_db": "Eb/N0 (dB)", "esn0_db": "Es/N0 (dB)", "probability": "Probability"}
# For each kind of study: the axis's title and scale, and the columns of the value and its interval.
_Y_AXES = {
    "fer": ("Frame error rate", "log", ("fer", "fer_low", "fer_high")),
    "false-alarm": ("False-alarm rate", "log", ("rate", "rate_low", "rate_high")),
    "reward": ("Average reward", "linear", ("average_reward", "reward_low", "reward_high")),
}


def draw(ax: "Axes", rows: list[dict[str, Any]], kind: str, x: str | None) -> None:
    y_title, scale, y_columns = _Y_AXES[kind]
    choices = [name for name in _X_TITLES if all(row.get(name) is not None for row in rows)]
    x = x or choices[0]
    if x not in choices:
        raise ValueError(f"x must be {' or '.join(choices)}, not {x!r}")
    curves = defaultdict(list)
    for row in rows:
        label = ", ".join(filter(None, [row.get("code"), row["decoder"]]))
        numbers = [row[column] for column in (x, *y_columns)]
        curves[label].append([*numbers, row.get("lower_limit", False)])
    for label, points in curves.items():
        place, value, low, high, flags = np.array(sorted(points), float).T
        seen, is_limit = (value > 0) | (scale == "linear"), flags > 0
        high = np.where(is_limit, value, high)
        (line,) = ax.plot(place[seen], value[seen], marker="o", markersize=4, label=label)
        ax.vlines(place[seen], low[seen], high[seen], color=line.get_color())
        errorless, limits = ~seen & ~is_limit, seen & is_limit
        ax.scatter(place[errorless], high[errorless], marker="v", color=line.get_color())
        if limits.any():
            _draw_arrows(ax, place[limits], value[limits], color=line.get_color())
    if any(row.get("lower_limit") for row in rows):
        _draw_arrows(ax, [], [], color="black", label="lower limit: may be higher")
    ax.set(xlabel=_X_TITLES[x], ylabel=y_title, yscale=scale)
    ax.grid(which="both", alpha=0.3)
    ax.legend()


def _draw_arrows(ax: "Axes", x: ArrayLike, y: ArrayLike, **style: Any) -> None:
    """Arrows that point up from the points."""
    arrow = [(0, 0), (0, 1), (-0.3, 0.6), (0, 1), (0.3, 0.6), (0, 1)]
    ax.scatter(x, y, s=400, marker=arrow, facecolors="none", **style)  # type: ignore[arg-type]
