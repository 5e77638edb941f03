"""Converts users' arrays to the contiguous arrays that the Rust side reads."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

_FROM_BITS = "For hard bits, pass 1.0 - 2.0 * bits"


def as_llrs(llrs: ArrayLike, width: int) -> NDArray[np.float32]:
    """A float32 copy in C order, whose last axis has `width` elements."""
    array = _as_frames(llrs, width, "LLRs")
    if array.dtype.kind == "b":
        raise TypeError(f"LLRs must be real numbers, not bool. {_FROM_BITS}")
    if array.dtype.kind == "u":
        message = f"LLRs of type {array.dtype} are never negative, and so never mean bit 1"
        warnings.warn(f"{message}. {_FROM_BITS}", stacklevel=3)
    if array.itemsize <= 4:
        return array.astype(np.float32, order="C")
    # An LLR beyond the range of float32 is as good as infinite.
    with np.errstate(over="ignore"):
        return array.astype(np.float32, order="C")


def as_bits(bits: ArrayLike, width: int, name: str) -> NDArray[np.uint8]:
    """A uint8 array in C order, whose last axis has `width` elements."""
    array = _as_frames(bits, width, name)
    is_wrong = (array != 0) & (array != 1)
    if is_wrong.any():
        index = np.argwhere(is_wrong)[0].tolist()
        raise ValueError(f"{name} hold {array[tuple(index)]} at {index}: a bit is 0 or 1")
    return np.ascontiguousarray(array, np.uint8)


def _as_frames(values: ArrayLike, width: int, name: str) -> NDArray[Any]:
    if type(values) is not np.ndarray and np.ma.is_masked(values):
        raise ValueError(f"some {name} are masked: fill them first")
    array = np.asarray(values)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{name} must be real numbers, not {array.dtype}")
    if array.shape[-1:] != (width,):
        message = f"a frame has {width} {name}, so the shape must be (..., {width})"
        fix = ": move the frame's axis to the end" if width in array.shape else ""
        raise ValueError(f"{message}, not {array.shape}{fix}")
    return array
