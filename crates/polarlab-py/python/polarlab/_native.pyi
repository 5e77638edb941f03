from collections.abc import Callable
from typing import Any, ClassVar, TypeAlias, TypedDict, final, type_check_only

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Self

__all__ = [
    "VERSION",
    "Bandit",
    "Code",
    "Decoder",
    "Experiment",
    "execute",
    "read_results",
    "take_warnings",
]

_Bytes: TypeAlias = NDArray[np.uint8]
_Pairs: TypeAlias = list[tuple[str, str]]
_BanditState: TypeAlias = tuple[int, int, list[tuple[int, int]]]
_Memory: TypeAlias = tuple[int, str | None]
_Outcomes: TypeAlias = tuple[
    _Bytes, NDArray[np.float32] | None, _Bytes, NDArray[np.uint32], NDArray[np.int32] | None
]

VERSION: str

@type_check_only
class _StudyFields(TypedDict):
    title: str
    kind: str
    complete: bool
    table: str
    learning: str

@final
class Bandit:
    MAX_ARMS: ClassVar[int]
    @staticmethod
    def epsilon_greedy(state: _BanditState, epsilon: float) -> Bandit: ...
    @staticmethod
    def ucb(state: _BanditState, c: float) -> Bandit: ...
    @staticmethod
    def thompson(state: _BanditState) -> Bandit: ...
    def select(self) -> int: ...
    def update(self, arm: int, reward: bool) -> None: ...
    def state(self) -> _BanditState: ...

@final
class Code:
    def __new__(cls, keys: _Pairs) -> Self: ...
    def sizes(self) -> tuple[int, int, int]: ...
    def information_set(self) -> list[int]: ...
    def record(self) -> dict[str, str]: ...
    def encode(self, payloads: _Bytes, codewords: _Bytes) -> None: ...

@final
class Decoder:
    def __new__(
        cls, code: Code, spec: str, keys: _Pairs, seed: int, backend: str | None, memory: _Memory
    ) -> Self: ...
    def info(self) -> tuple[str, str, dict[str, str]]: ...
    def memory(self) -> _Memory: ...
    def save(self) -> None: ...
    def decode(
        self, llrs: object, threads: int, is_soft: bool, graph: list[int] | None
    ) -> _Outcomes | None: ...

@final
class Experiment:
    def __new__(cls, codes: list[tuple[str, Code]], keys: _Pairs) -> Self: ...
    @staticmethod
    def from_file(path: str, keys: _Pairs) -> Experiment: ...
    def add_decoder(self, spec: str, keys: _Pairs) -> None: ...
    def add_decoder_without_save(self, spec: str, keys: _Pairs, label: str) -> None: ...
    def add_function(
        self, label: str, call: Callable[[NDArray[np.float32]], tuple[_Bytes, _Bytes]]
    ) -> None: ...
    def run(
        self,
        given: dict[str, Any],
        progress: Callable[[float, float | None, int, str, bool], object],
    ) -> _StudyFields: ...

def execute(arguments: list[str]) -> int: ...
def read_results(folder: str) -> _StudyFields: ...
def take_warnings() -> list[str]: ...
