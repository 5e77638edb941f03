"""Progress on standard error: one line that is redrawn, or plain lines in a log."""

import shutil
import sys
import time
from dataclasses import dataclass
from datetime import timedelta

_BAR_WIDTH = 24
_NOTEBOOK_WIDTH = 110
_QUIET_SECONDS = 1.0
_MAX_LINE_INTERVAL = 60.0


@dataclass(frozen=True)
class Progress:
    """How far a run has come."""

    fraction: float
    """The share of the work that is done. It is an estimate, and may fall."""
    seconds_left: float | None
    """An estimate, which is too low while a point has no errors yet."""
    frames: int
    """The frames made since this call began."""
    activity: str
    """The count that has furthest to go, such as `5.5 dB: 37/100 errors`."""
    suggests_splitting: bool
    """Whether errors are so rare that `method="splitting"` would probably be faster."""

    def __str__(self) -> str:
        left = "?" if self.seconds_left is None else timedelta(0, int(min(self.seconds_left, 1e12)))
        advice = ' (try method="splitting")' if self.suggests_splitting else ""
        return f"{int(100 * self.fraction)}%, {left} left{advice}; {self.activity}"


class Meter:
    """Shows nothing in a run's first second. A terminal or a notebook then gets a bar."""

    def __init__(self) -> None:
        self._stream = sys.stderr
        self._in_notebook = type(self._stream).__module__.startswith(("ipykernel", "google.colab"))
        self._start = time.monotonic()
        self._due = _QUIET_SECONDS
        self._drawn = 0

    def __call__(self, progress: Progress) -> None:
        elapsed = time.monotonic() - self._start
        if elapsed < self._due or self._stream is None:
            return
        if self._in_notebook or self._stream.isatty():
            bar = "=" * int(_BAR_WIDTH * progress.fraction)
            self._draw(f"[{bar:{_BAR_WIDTH}}] {progress}")
        else:
            print(progress, file=self._stream, flush=True)
            # The interval between lines grows, so that the log of a long run stays readable.
            self._due = elapsed + min(elapsed, _MAX_LINE_INTERVAL)

    def clear(self) -> None:
        if self._drawn:
            self._draw("")
            print(end="\r", file=self._stream, flush=True)

    def _draw(self, line: str) -> None:
        width = _NOTEBOOK_WIDTH if self._in_notebook else shutil.get_terminal_size().columns - 1
        line = line[:width]
        print(f"\r{line:{self._drawn or 1}}", end="", file=self._stream, flush=True)
        self._drawn = len(line)
