"""A station's output shared among its blocks in proportion to their generation (7.1)."""

from collections.abc import Mapping, Sequence

from core.rules.i18n import _
from core.rules.refusals import BadInput, Fault
from settlement.rules.statement import Hour, Readings


def split(total: int, weights: Sequence[int]) -> list[int]:
    """Whole shares that add up to the total. The largest remainders get the odd units, the first on a tie."""
    if not any(weights):
        weights = [1] * len(weights)
    whole = sum(weights)
    exact = [divmod(total * weight, whole) for weight in weights]
    shares = [share for share, _remainder in exact]
    for index in sorted(range(len(exact)), key=lambda index: -exact[index][1])[: total - sum(shares)]:
        shares[index] += 1
    return shares


def split_station(
    station: str, output: Readings, generation: Mapping[str, Readings]
) -> dict[str, dict[Hour, int]]:
    """Each block's output. Every block that is listed needs its generation in every hour of the output."""
    blocks = sorted(generation)
    shares: dict[str, dict[Hour, int]] = {block: {} for block in blocks}
    faults: list[Fault] = []

    def fault(code: str, message: str, unit: str, hour: Hour) -> None:
        faults.append(Fault(code=code, message=message, clause="7.1", unit=unit, date=hour[0], hour=hour[1]))

    for hour, total in sorted(output.items()):
        faults_before = len(faults)
        for block in blocks:
            if hour not in generation[block]:
                fault("missing_generation", _("The block's generation is missing."), block, hour)
            elif generation[block][hour] < 0:
                fault("negative_generation", _("Generation can't be negative."), block, hour)
        if len(faults) > faults_before:
            continue
        weights = [generation[block][hour] for block in blocks]
        if total > 0 and not any(weights):
            fault("no_generation", _("The station has output, but no block has generation."), station, hour)
        elif blocks:
            for block, share in zip(blocks, split(total, weights), strict=True):
                shares[block][hour] = share
    if faults:
        raise BadInput(
            "cannot_split", _("The station's output can't be split among its blocks."), faults=faults
        )
    return shares
