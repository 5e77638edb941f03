"""A code and its encoder."""

import tempfile
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from functools import cached_property
from pathlib import Path
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import as_bits
from ._keys import as_counts, as_flags, forward_warnings

_FILE = "file:"


class Code:
    """A polar code with its CRC and rate matching, or a complete 5G chain.

    It takes the keys of an experiment's `[code]`, which `polarlab code --help` lists: `length`,
    `payload`, `crc`, `construction` and so on, or `nr`, `payload`, `coded` and `rnti`. A bad key or
    value raises `ValueError`, with the command's message.

    >>> code = Code(length=8, payload=4)
    >>> code.information_set
    array([3, 5, 6, 7])
    >>> code.encode([1, 0, 1, 1])
    array([1, 0, 1, 0, 0, 1, 0, 1], dtype=uint8)
    >>> print(Code(nr="uci", payload=40, coded=108))
    5G UCI (108, 40)

    `shortened` and `punctured` take any sequence of positions. `pac` takes its octal digits, as in
    133 or "0o133", or a list of its taps. Python turns a bare 0o133 into 91, so keep the quotes.

    >>> Code(length=8, payload=3, shortened=range(6, 8)).encode([1, 0, 1])
    array([0, 0, 1, 1, 1, 1], dtype=uint8)

    For a design of your own, `information_set` lists the positions of u that carry the payload and
    its CRC. `dynamic_frozen_bits` maps frozen positions to the earlier ones whose sum they hold.

    >>> code = Code(length=8, payload=3, information_set=[3, 5, 7], dynamic_frozen_bits={6: [3, 5]})
    >>> code.encode([1, 0, 0])
    array([0, 1, 0, 1, 1, 0, 1, 0], dtype=uint8)
    """

    def __init__(
        self,
        *,
        information_set: Iterable[SupportsIndex] | None = None,
        dynamic_frozen_bits: Mapping[int, Iterable[SupportsIndex]] | str | None = None,
        **keys: object,
    ) -> None:
        if information_set is not None:
            if keys.get("construction") is not None:
                raise ValueError("information_set takes the place of construction: keep one")
            positions = as_counts("information_set", information_set)
            keys["construction"] = f"set:{','.join(map(str, positions))}"
        if isinstance(dynamic_frozen_bits, Mapping):
            dynamic_frozen_bits = " ".join(
                f"{position}:{'+'.join(map(str, sources))}"
                for position, terms in dynamic_frozen_bits.items()
                if (sources := as_counts("a dynamic frozen bit's sum", terms))
            )
        self._keys = dict(as_flags({**keys, "dynamic_frozen_bits": dynamic_frozen_bits or None}))
        with forward_warnings():
            self._native = _native.Code(list(self._keys.items()))
        # A pickle must hold the frozen set, since its file may change or be on another machine.
        path = self._frozen_set_path()
        self._file = path.read_bytes() if path and path.is_file() else None

    @property
    def payload(self) -> int:
        """A, the payload bits of a frame."""
        return self._native.sizes()[0]

    @property
    def length(self) -> int:
        """N, the length of the polar transform."""
        return self._native.sizes()[1]

    @property
    def coded(self) -> int:
        """E, the bits sent for a frame."""
        return self._native.sizes()[2]

    @property
    def rate(self) -> float:
        """A / E. For BPSK on AWGN, the noise variance is 1 / (2 · rate · Eb/N0)."""
        return self.payload / self.coded

    @property
    def information_set(self) -> NDArray[np.intp]:
        """The positions of u that carry the payload and its CRC, sorted, in natural order."""
        return np.array(self._native.information_set(), np.intp)

    @property
    def frozen_set(self) -> NDArray[np.intp]:
        """The other positions of u, including those of dynamic frozen bits."""
        return np.delete(np.arange(self.length), self.information_set)

    @cached_property
    def generator_matrix(self) -> NDArray[np.uint8]:
        """G, of shape (A, E), with the CRC and rate matching: a codeword is `payload @ G % 2`.

        For a DCI, also add the codeword of the zero payload, which carries the leading ones and
        the RNTI.
        """
        codewords = self.encode(np.eye(self.payload + 1, self.payload, dtype=np.uint8))
        matrix: NDArray[np.uint8] = codewords[:-1] ^ codewords[-1]
        matrix.flags.writeable = False
        return matrix

    def encode(self, payloads: ArrayLike) -> NDArray[np.uint8]:
        """Encodes payloads of shape (..., A) into codewords of shape (..., E). A bit is 0 or 1."""
        bits = as_bits(payloads, self.payload, "payload bits")
        codewords = np.empty((*bits.shape[:-1], self.coded), np.uint8)
        self._native.encode(bits, codewords)
        return codewords

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Code) and self._native.record() == other._native.record()

    def __hash__(self) -> int:
        return hash(tuple(self._native.record().items()))

    def __str__(self) -> str:
        return str(self._native)

    def __repr__(self) -> str:
        return f"<polarlab.Code: {self}>"

    def __getstate__(self) -> tuple[Any, ...]:
        return self._keys, self._file

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._keys, self._file = state
        keys, path = dict(self._keys), self._frozen_set_path()
        with ExitStack() as cleanup, forward_warnings(issue=False):
            if path and self._file is not None:
                copy = Path(cleanup.enter_context(tempfile.TemporaryDirectory()), path.name)
                copy.write_bytes(self._file)
                keys["construction"] = f"{_FILE}{copy}"
            self._native = _native.Code(list(keys.items()))

    def _frozen_set_path(self) -> Path | None:
        construction = self._keys.get("construction", "")
        is_file = construction.lower().startswith(_FILE)
        return Path(construction[len(_FILE) :].strip()) if is_file else None
