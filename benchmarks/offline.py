"""The rows that need no server."""

from collections.abc import Iterator

from benchmarks import clearing
from benchmarks.figures import Figure, at_most, faster, times
from benchmarks.market import reference_market


def function() -> Iterator[Figure]:
    market = reference_market()
    yield times("The clearing function", clearing.function_against_sorted(market), "`sorted()`", most=1)
    yield faster("The clearing function", clearing.function_against_highs(market), "HiGHS", least=20)


def command() -> Iterator[Figure]:
    market = reference_market()
    yield times("`rezerv clear`, file to file", clearing.command_against_csv(market), "bare `csv`", most=3)
    yield at_most("`rezerv clear`, memory", clearing.command_cost(market, runs=1).megabytes, 300, "MB")


def tenfold_command() -> Iterator[Figure]:
    seconds, megabytes = clearing.tenfold_growth(reference_market())
    yield times("Ten times the market: `rezerv clear`, time", seconds, "the reference", most=12)
    yield times(
        "Ten times the market: `rezerv clear`, memory", megabytes, "the reference", most=12, unit="MB"
    )
