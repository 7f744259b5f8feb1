"""A measured figure beside its target, as a row of a Markdown table."""

from typing import NamedTuple

from benchmarks.clearing import Ratio

HEAD = "| Work | Figure | Target | Holds |\n|---|---|---|---|"


class Figure(NamedTuple):
    work: str
    figure: str
    target: str
    holds: bool

    def __str__(self) -> str:
        return f"| {self.work} | {self.figure} | {self.target} | {'yes' if self.holds else '**no**'} |"


def at_most(work: str, value: float, most: float, unit: str) -> Figure:
    return Figure(work, f"{_rounded(value)} {unit}", f"≤ {most} {unit}", value <= most)


def times(work: str, ratio: Ratio, baseline: str, *, most: float, unit: str = "s") -> Figure:
    figure = f"{ratio.value:.2f} × ({_both(ratio, f' {unit}')})"
    return Figure(work, figure, f"≤ {most} × {baseline}", ratio.value <= most)


def faster(work: str, ratio: Ratio, baseline: str, *, least: float) -> Figure:
    figure = f"{1 / ratio.value:.0f} × faster ({_both(ratio, ' s')})"
    return Figure(work, figure, f"≥ {least} × faster than {baseline}", 1 / ratio.value >= least)


def share(work: str, ratio: Ratio, baseline: str, *, least: float) -> Figure:
    figure = f"{100 * ratio.value:.0f} % ({_both(ratio, '')})"
    return Figure(work, figure, f"≥ {least} % of {baseline}", 100 * ratio.value >= least)


def _both(ratio: Ratio, unit: str) -> str:
    return f"{_rounded(ratio.ours)}{unit} against {_rounded(ratio.baseline)}{unit}"


def _rounded(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
