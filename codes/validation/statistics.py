"""How well a figure picks out severe damage. `concern` is higher for a worse building."""

from collections.abc import Iterator

import numpy as np

RESAMPLES = 2000
SEED = 1
WORST_SHARE = 0.2
FEWEST_OF_AN_OUTCOME = 10  # with fewer, an AUC says little
# Enough for a smooth line, however many buildings there are.
_MOST_ROC_POINTS = 200


class Ranking:
    """Buildings in groups of equal concern, the worst first. Needs both outcomes."""

    def __init__(self, concern: np.ndarray, severe: np.ndarray) -> None:
        values, group = np.unique(-concern, return_inverse=True)
        self._size = len(values)
        self._severe, self._others = group[severe], group[~severe]

    def auc(self, draw: tuple[np.ndarray, np.ndarray] | None = None) -> float:
        """The chance that a severely damaged building ranks worse than another. A tie counts as half."""
        severe, others = self._counts(draw)
        return float(others @ (severe.cumsum() - severe / 2) / (severe.sum() * others.sum()))

    def interval(self, rival: "Ranking | None" = None) -> list[float]:
        """95% of bootstrap AUCs; or of the leads over a `rival` ranking of the same buildings, paired."""
        found = [self.auc(draw) - (rival.auc(draw) if rival else 0) for draw in self._draws()]
        return [float(end) for end in np.quantile(found, [0.025, 0.975])]

    def caught(self, share: float = WORST_SHARE) -> float:
        """The share of severe damage among the worst `share`. A group on the line counts in proportion."""
        severe, others = (np.append(0, each.cumsum()) for each in self._counts())
        seen = severe + others
        return float(np.interp(share * seen[-1], seen, severe) / severe[-1])

    def roc(self) -> dict[str, list[float]]:
        """A tied group is one sloping step."""
        severe, others = (np.append(0, each.cumsum()) / each.sum() for each in self._counts())
        kept = np.unique(np.linspace(0, self._size, _MOST_ROC_POINTS + 1).round().astype(int))
        return {"false_alarms": others[kept].round(4).tolist(), "caught": severe[kept].round(4).tolist()}

    def _counts(self, draw: tuple[np.ndarray, np.ndarray] | None = None) -> tuple[np.ndarray, np.ndarray]:
        severe, others = (
            (self._severe[draw[0]], self._others[draw[1]]) if draw else (self._severe, self._others)
        )
        return np.bincount(severe, minlength=self._size), np.bincount(others, minlength=self._size)

    def _draws(self) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Within each outcome, so that no resample lacks one."""
        random, severe, others = np.random.default_rng(SEED), len(self._severe), len(self._others)
        for _ in range(RESAMPLES):
            yield random.integers(severe, size=severe), random.integers(others, size=others)
