"""The runs of one job under several seeds, as medians and spreads."""

import math
import statistics
from collections.abc import Callable
from dataclasses import dataclass

from catalog import MIB
from results import Result

Figure = Callable[[Result], float]
Style = Callable[[float], str]
ABSENT = "–"


def whole(value: float) -> str:
    return f"{value:,.0f}" if math.isfinite(value) else ABSENT


def rounded(value: float) -> str:
    """To three significant digits, and no finer than a thousandth."""
    if not math.isfinite(value):
        return "not reached" if value > 0 else ABSENT
    return f"{value:,.{0 if value >= 99.95 else 1 if value >= 9.995 else 2 if value >= 0.9995 else 3}f}"


def percent(share: float) -> str:
    """Rounded down, so that 99.99% is never shown for less."""
    return f"{math.floor(share * 1e6 + 1e-6) / 1e4:.4f}%" if math.isfinite(share) else ABSENT


def share_of(size: int, parts_per_myriad: int) -> int:
    """The least size that is that share of `size`."""
    return -(-size * parts_per_myriad // 10_000)


def seconds_for(size: float) -> Figure:
    """The whole process's time if its set has that size."""
    return lambda run: run.seconds if run.size >= size else math.inf


@dataclass(frozen=True)
class Sample:
    """Its figures are NaN if nothing was measured or a run failed, so that no comparison holds."""

    runs: tuple[Result, ...]

    @property
    def error(self) -> str:
        return next((run.error for run in self.runs if run.error), "")

    def __bool__(self) -> bool:
        return bool(self.runs) and not self.error

    def low(self, figure: Figure) -> float:
        """The median of what is better high: of two middle runs, the worse."""
        return statistics.median_low(map(figure, self.runs)) if self else math.nan

    def high(self, figure: Figure) -> float:
        """The median of what is better low."""
        return statistics.median_high(map(figure, self.runs)) if self else math.nan

    def reported(self, key: str) -> float:
        return self.high(lambda run: math.nan if run.report[key] is None else float(run.report[key]))

    def time_to(self, size: float) -> float:
        return self.high(lambda run: run.time_to(size))

    @property
    def size(self) -> float:
        return self.low(lambda run: run.size)

    @property
    def seconds(self) -> float:
        return self.high(lambda run: run.seconds)

    @property
    def mib(self) -> float:
        return self.high(lambda run: run.peak_rss / MIB)

    def spread(self, figure: Figure, style: Style = rounded, higher_is_better: bool = False) -> str:
        """The median, then the least and the greatest if they differ."""
        if not self:
            return ABSENT
        median = style(self.low(figure) if higher_is_better else self.high(figure))
        least, greatest = style(min(map(figure, self.runs))), style(max(map(figure, self.runs)))
        return median if least == greatest else f"{median} ({least} to {greatest})"

    @property
    def size_text(self) -> str:
        return self.spread(lambda run: run.size, whole, higher_is_better=True)

    @property
    def seconds_text(self) -> str:
        return self.spread(lambda run: run.seconds)

    @property
    def core_text(self) -> str:
        return f"{self.low(lambda run: run.core_share):.0%}" if self else ABSENT

    @property
    def mib_text(self) -> str:
        return self.spread(lambda run: run.peak_rss / MIB)
