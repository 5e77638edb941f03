"""Keywords as the text that the command's flags would hold. The Rust side checks them."""

import numbers
import operator
import os
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import SupportsIndex

import numpy as np

from . import _native

Pairs = list[tuple[str, str]]

_LARGEST = 2**64 - 1


def as_pairs(keys: Mapping[str, object]) -> Pairs:
    """Each key with its value as text. A value of None leaves its key out."""
    return [(key, as_text(key, value)) for key, value in keys.items() if value is not None]


def as_flags(keys: Mapping[str, object]) -> Pairs:
    """Like `as_pairs`, but spells the keys as flags, because error messages quote them that way."""
    return [(key.replace("_", "-"), text) for key, text in as_pairs(keys)]


def as_text(key: str, value: object) -> str:
    if isinstance(value, np.ndarray):
        value = list(value) if value.ndim else value[()]
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, str | numbers.Real):
        return str(value)
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Sequence) and not isinstance(value, bytes | bytearray):
        return ",".join(as_text(key, item) for item in value)
    kind = type(value).__name__
    raise TypeError(f"{key} takes a number, a string, a path or a list of those, not {kind}")


def as_count(name: str, value: SupportsIndex, least: int = 0, most: int = _LARGEST) -> int:
    try:
        count = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be a whole number, not {value!r}") from None
    if not least <= count <= most:
        raise ValueError(f"{name} must be from {least} to {most}, not {count}")
    return count


def as_counts(name: str, values: Iterable[SupportsIndex], most: int = _LARGEST) -> list[int]:
    return [as_count(f"each element of {name}", value, 0, most) for value in values]


@contextmanager
def forward_warnings(*, issue: bool = True) -> Iterator[None]:
    """Issues the warnings that the command would print, at the line that called our caller."""
    messages = _native.take_warnings()
    try:
        yield
    finally:
        messages += _native.take_warnings()
    for message in messages if issue else []:
        warnings.warn(message, stacklevel=4)
