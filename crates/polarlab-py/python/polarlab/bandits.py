"""The bandit policies of `rl-cabp`, over numbered arms that pay 1 or 0. They know nothing of codes.

>>> bandit = EpsilonGreedy(3, epsilon=0.25)
>>> for _ in range(200):
...     arm = bandit.select()
...     bandit.update(arm, arm == 2)
>>> int(bandit.trials.argmax())
2
"""

from collections.abc import Callable
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._keys import as_count

__all__ = ["Bandit", "EpsilonGreedy", "Thompson", "Ucb"]


class Bandit:
    """The base class of the policies. A pickle keeps a bandit's counts and its random state."""

    def __init__(self, policy: str, arms: int, seed: int, *parameters: float) -> None:
        untried = [(0, 0)] * as_count("arms", arms, 1, _native.Bandit.MAX_ARMS)
        self.__setstate__((policy, parameters, (as_count("seed", seed), 0, untried)))

    def select(self) -> int:
        """The arm to pull next."""
        return self._native.select()

    def update(self, arm: SupportsIndex, reward: float | np.bool_ | NDArray[np.bool_]) -> None:
        """Records that pulling `arm` paid `reward`, which is 0 or 1."""
        if reward not in (0, 1):
            raise ValueError(f"a reward is 0 or 1, not {reward!r}")
        self._native.update(as_count("arm", arm), bool(reward))

    @property
    def trials(self) -> NDArray[np.int64]:
        """How often each arm has been pulled."""
        return np.array([trials for trials, _ in self._native.state()[2]], np.int64)

    @property
    def successes(self) -> NDArray[np.int64]:
        """How often each arm has paid 1."""
        return np.array([successes for _, successes in self._native.state()[2]], np.int64)

    def __getstate__(self) -> tuple[Any, ...]:
        return self._policy, self._parameters, self._native.state()

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._policy, self._parameters, native_state = state
        resume: Callable[..., _native.Bandit] = getattr(_native.Bandit, self._policy)
        self._native = resume(native_state, *self._parameters)


class EpsilonGreedy(Bandit):
    """Pulls a random arm with probability `epsilon`, and otherwise the best one so far."""

    def __init__(self, arms: int, epsilon: float = 0.0625, *, seed: int = 1) -> None:
        super().__init__("epsilon_greedy", arms, seed, epsilon)


class Ucb(Bandit):
    """Pulls the arm with the highest upper confidence bound. `c` weighs the exploration."""

    def __init__(self, arms: int, c: float = 0.125, *, seed: int = 1) -> None:
        super().__init__("ucb", arms, seed, c)


class Thompson(Bandit):
    """Draws each arm's mean from its Beta posterior, and pulls the arm with the highest draw."""

    def __init__(self, arms: int, *, seed: int = 1) -> None:
        super().__init__("thompson", arms, seed)
