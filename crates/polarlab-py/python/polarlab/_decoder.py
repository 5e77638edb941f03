"""From LLRs to payloads."""

import os
from collections.abc import Iterable
from functools import cached_property
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import as_llrs
from ._code import Code
from ._keys import as_count, as_counts, as_pairs, forward_warnings

STATUSES = np.array(["ok", "repaired", "failed"])
MAX_THREADS = 1024

# A pickle holds the trained state, so it drops these keys to avoid loading or training again.
_TRAINING_KEYS = {"load", "loaded_state", "warmup_steps", "warmup_ebn0_db"}


class Decoded:
    """The results of one call of `Decoder.decode`, as arrays with the batch's shape."""

    payload: NDArray[np.uint8]
    """The payload bits, of shape (..., A). Those of a failed frame are the decoder's last guess."""

    posteriors: NDArray[np.float32] | None
    """If asked for, each sent bit's posterior LLR, of shape (..., E)."""

    def __init__(self, outcomes: "_native._Outcomes") -> None:
        # The last three are reshaped only when they are read, which saves time in a short call.
        self.payload, self.posteriors, self._statuses, self._iterations, self._rntis = outcomes

    @cached_property
    def status(self) -> NDArray[np.str_]:
        """For each frame: "ok", "repaired" or "failed".

        An "ok" codeword passed the checks, such as the CRC. A "repaired" codeword was chosen among
        those that pass the checks, so the checks do not verify it.
        """
        return STATUSES[self._statuses].reshape(self.payload.shape[:-1])

    @cached_property
    def ok(self) -> NDArray[np.bool_]:
        """Whether each status is "ok"."""
        return np.logical_not(self._statuses).reshape(self.payload.shape[:-1])

    @property
    def iterations(self) -> NDArray[np.uint32]:
        """Each frame's iterations, over all attempts. Zero for a decoder that does not iterate."""
        return self._iterations.reshape(self.payload.shape[:-1])

    @property
    def rnti(self) -> NDArray[np.int32] | None:
        """If the code has several RNTIs or "any", each frame's RNTI, or -1 where it failed."""
        return None if self._rntis is None else self._rntis.reshape(self.payload.shape[:-1])

    def __repr__(self) -> str:
        counts = zip(np.bincount(self._statuses, minlength=len(STATUSES)), STATUSES, strict=True)
        return f"<polarlab.Decoded: {', '.join(f'{count} {name}' for count, name in counts)}>"


class Decoder:
    """A decoder for one code.

    `spec` is a kind, with keys if you like: "ca-scl" or "ca-scl:list=8". Further keys come as
    keywords. `polarlab sim --help` lists the kinds and their keys. A bad key or value raises
    `ValueError`, with the command's message.

    `seed` fixes the random choices of an ensemble. `threads` is the default for `decode`, and
    `backend` limits the vector instructions. Neither of those two changes a result.

    A decoder can be pickled, and a learner then keeps what it has learned. Python threads may share
    a decoder, and then take turns.

    >>> decoder = Decoder(Code(length=8, payload=4), "ca-scl", list=2)
    >>> result = decoder.decode([-2, 1, -3, -0.5, 2, -1, 2, -3])
    >>> print(result.payload, result.status)
    [1 0 1 1] ok
    """

    def __init__(
        self,
        code: Code,
        spec: str,
        *,
        seed: int = 1,
        threads: int | None = 1,
        backend: str | None = None,
        **keys: object,
    ) -> None:
        if not isinstance(code, Code):
            raise TypeError(f"code must be a polarlab.Code, not {type(code).__name__}")
        self._code, self._spec, self._keys = code, spec, as_pairs(keys)
        self._seed = as_count("seed", seed)
        self._threads = _all_cores() if threads is None else _thread_count(threads)
        with forward_warnings():
            self._native = _native.Decoder(
                code._native, spec, self._keys, self._seed, backend, (0, None)
            )

    @property
    def code(self) -> Code:
        """The code that it decodes."""
        return self._code

    @property
    def label(self) -> str:
        """The decoder's name in results."""
        return self._native.info()[0]

    @property
    def keys(self) -> dict[str, str]:
        """The value of each key, defaults included."""
        return self._native.info()[2]

    def decode(
        self,
        llrs: ArrayLike,
        *,
        threads: int | None = None,
        posteriors: bool = False,
        graph: Iterable[SupportsIndex] | None = None,
    ) -> Decoded:
        """Decodes LLRs of shape (..., E), in C order. A positive LLR means bit 0.

        Any real dtype and any strides are accepted. An LLR may be infinite, but a NaN raises
        `ValueError`. The call releases the GIL, and Ctrl-C interrupts it.

        `posteriors` asks a soft decoder for `Decoded.posteriors`. `graph` has `bp` or `cabp` work
        on a permuted factor graph: it lists the stage in each of the log2(N) places, from the input
        side, so that `range(log2(N))` is the original graph.
        """
        stages = None if graph is None else as_counts("graph", graph, 255)
        count = self._threads if threads is None else _thread_count(threads)
        outcomes = self._native.decode(llrs, count, posteriors, stages)
        if outcomes is None:
            frames = as_llrs(llrs, self._code.coded)
            outcomes = self._native.decode(frames, count, posteriors, stages)
            assert outcomes is not None
        return Decoded(outcomes)

    def save(self) -> None:
        """Writes what a learner has learned to the file of its key `save`, for the key `load`.

        A signal handler may call this during `decode`. If the file holds a learner with more
        training, that one is kept under another name, with a warning.
        """
        if "save" not in self.keys:
            raise ValueError(f"{self.label} has no file to save to: give rl-cabp the key save")
        with forward_warnings():
            self._native.save()

    def __repr__(self) -> str:
        return f"<polarlab.Decoder: {self.label} for the {self._code}>"

    def __getstate__(self) -> tuple[Any, ...]:
        attributes = {name: value for name, value in vars(self).items() if name != "_native"}
        memory, spec, keys = self._native.memory(), self._spec, self._keys
        if memory[1] is not None:
            label, spec, values = self._native.info()
            keys = [pair for pair in values.items() if pair[0] not in _TRAINING_KEYS]
            keys.append(("label", label))
        return attributes, spec, keys, memory

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        attributes, spec, keys, memory = state
        vars(self).update(attributes)
        with forward_warnings(issue=False):
            self._native = _native.Decoder(self._code._native, spec, keys, self._seed, None, memory)


def _thread_count(threads: int) -> int:
    return as_count("threads", threads, 1, MAX_THREADS)


def _all_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, MAX_THREADS)
