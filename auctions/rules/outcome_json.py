"""An outcome as it is stored, and its rulings as the public record has them too."""

from datetime import date, datetime
from typing import Any

import numpy as np
import orjson

from auctions.rules.outcome import Bidder, Correction, Outcome, Rulings
from auctions.rules.step_json import steps_from_json, steps_to_json
from auctions.rules.steps import HourNeed, Step

FORMAT = "rezerv-outcome/1"
_COLUMNS = ("offer", "slot", "price", "volume_mw", "accepted_mw")


def dump(outcome: Outcome) -> bytes:
    document = {
        "format": FORMAT,
        "need": [tuple(hour) for hour in outcome.need],
        "bidders": [bidder._asdict() for bidder in outcome.bidders],
        **rulings_to_json(outcome.rulings),
        **{name: getattr(outcome, name) for name in _COLUMNS},
    }
    return orjson.dumps(document, option=orjson.OPT_SERIALIZE_NUMPY)


def load(content: bytes) -> Outcome:
    document = orjson.loads(content)
    assert document["format"] == FORMAT, f"results in the format {document['format']} need a later Rezerv"
    return Outcome(
        [HourNeed(date.fromisoformat(day), hour, volume) for day, hour, volume in document["need"]],
        rulings_from_json(document),
        [
            Bidder(**b | {"received_at": datetime.fromisoformat(b["received_at"])})
            for b in document["bidders"]
        ],
        *(np.array(document[name], dtype=np.int64) for name in _COLUMNS),
    )


def rulings_to_json(rulings: Rulings) -> dict[str, Any]:
    return {
        "exclusions": [
            {"unit": unit, "reason": reason} for unit, reason in sorted(rulings.exclusions.items())
        ],
        "corrections": [
            {"unit": unit, "reason": reason, "fuel": fuel, "steps": steps_to_json(steps)}
            for unit, (reason, fuel, steps) in sorted(rulings.corrections.items())
        ],
    }


def rulings_from_json(document: dict[str, Any]) -> Rulings:
    return Rulings(
        {entry["unit"]: entry["reason"] for entry in document["exclusions"]},
        {
            entry["unit"]: Correction(entry["reason"], entry["fuel"], written_steps(entry["steps"]))
            for entry in document["corrections"]
        },
    )


def written_steps(rows: Any) -> list[Step]:
    """Steps that the platform wrote itself, so a fault in them is damage and not bad input."""
    steps, faults = steps_from_json(rows)
    if faults:
        raise ValueError(str(faults[0]))
    return steps
