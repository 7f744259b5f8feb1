"""What an officer's eye is drawn to. It decides nothing."""

FAR_PERCENT = 10


def is_far(claimed: int, estimated: int | None) -> bool:
    """A figure with no estimate to hold it against is far too."""
    return abs(claimed - (estimated or 0)) * 100 > (estimated or 0) * FAR_PERCENT
