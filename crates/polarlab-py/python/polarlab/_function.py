"""A Python function as one of a study's decoders."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import as_bits
from ._decoder import Decoded

Function = Callable[[NDArray[np.float32]], Decoded | tuple[ArrayLike, ArrayLike] | ArrayLike]
Answer = tuple[NDArray[np.uint8], NDArray[np.uint8]]

_OK, _FAILED = 0, 2


def checked(
    function: Function, label: str, payload_len: int
) -> Callable[[NDArray[np.float32]], Answer]:
    """Wraps `function`, so that its answer is validated and converted to payloads and statuses."""

    def call(llrs: NDArray[np.float32]) -> Answer:
        frames, answer = len(llrs), function(llrs)
        if isinstance(answer, Decoded):
            payloads: ArrayLike = answer.payload
            statuses = answer._statuses
        else:
            payloads, ok = answer if isinstance(answer, tuple) else (answer, [True] * frames)
            if np.asarray(ok).dtype != bool:
                raise TypeError(f"{label} must return payloads, or those and a bool for each frame")
            statuses = np.where(ok, _OK, _FAILED).astype(np.uint8)
        bits = as_bits(payloads, payload_len, f"payload bits from {label}")
        if (bits.shape, statuses.shape) != ((frames, payload_len), (frames,)):
            shapes = f"payloads of shape {bits.shape} and statuses of shape {statuses.shape}"
            raise ValueError(f"{label} was given {frames} frames, and returned {shapes}")
        return bits, statuses

    return call
