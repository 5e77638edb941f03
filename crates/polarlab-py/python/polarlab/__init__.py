"""Encode, decode and simulate polar codes.

>>> code = Code(length=128, payload=64, crc="crc16")
>>> codeword = code.encode([1, 0] * 32)
>>> result = Decoder(code, "ca-scl", list=8).decode(1.0 - 2.0 * codeword)
>>> print(result.status, result.payload[:4])
ok [1 0 1 0]
"""

from . import bandits
from ._code import Code
from ._decoder import Decoded, Decoder
from ._native import VERSION as __version__
from ._progress import Progress
from ._simulate import run, simulate
from ._study import Study

__all__ = [
    "Code",
    "Decoded",
    "Decoder",
    "Progress",
    "Study",
    "__version__",
    "bandits",
    "run",
    "simulate",
]
