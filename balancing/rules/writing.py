"""A statement as JSON. Rows come in one order, so equal inputs give equal documents."""

from balancing.rules.reading import STATEMENT_FORMAT
from balancing.rules.statement import (
    Activation,
    BalancingStatement,
    CorrectionStatement,
    GuaranteeStatement,
    ImbalanceStatement,
    Kind,
    Report,
    Statement,
)
from core.rules.amounts import mwh_text, uah_text
from core.rules.statements import Json
from core.rules.trading_time import TradingHour


def statement_json(statement: Statement) -> Json:
    head: Json = {"format": STATEMENT_FORMAT, "party": statement.party}
    if isinstance(statement, GuaranteeStatement):
        return head | _guarantee(statement)
    head |= _report(statement)
    if isinstance(statement, BalancingStatement):
        head |= {"kind": Kind.BALANCING.value}
        for name, activations in (("hours", statement.activations), ("previous_hours", statement.previous)):
            if activations is not None:
                head[name] = [activation_json(*key, given) for key, given in sorted(activations.items())]
        return head
    head |= {"kind": Kind.IMBALANCE.value, "k_im": f"{statement.prices.k_im:f}"}
    if isinstance(statement, CorrectionStatement):
        head |= {"kind": Kind.CORRECTION.value, "share": uah_text(statement.share)}
    return head | {"hours": [imbalance_json(statement, hour) for hour in sorted(statement.imbalances)]}


def _hour(hour: TradingHour) -> Json:
    return {"date": hour.date.isoformat(), "hour": hour.hour}


def _report(statement: Report) -> Json:
    days = {name: day.isoformat() for name, day in statement.period._asdict().items()}
    return (
        days | {"vat_rate": f"{statement.vat_rate:f}"} | ({} if statement.pays_vat else {"pays_vat": False})
    )


def imbalance_json(statement: ImbalanceStatement, hour: TradingHour) -> Json:
    prices = statement.prices.published[hour]
    row = _hour(hour) | {
        "imbalance_mwh": mwh_text(statement.imbalances[hour]),
        "imbalance_price": uah_text(prices.imbalance),
        "dam_price": uah_text(prices.day_ahead),
    }
    if isinstance(statement, CorrectionStatement):
        row["previous_mwh"] = mwh_text(statement.previous[hour])
        if (earlier := statement.previous_prices.published[hour]) != prices:
            row["previous_imbalance_price"], row["previous_dam_price"] = map(uah_text, earlier)
    return row


def activation_json(unit: str, hour: TradingHour, activation: Activation) -> Json:
    return {
        "unit": unit,
        **_hour(hour),
        "up_mwh": mwh_text(activation.up),
        "up_price": uah_text(activation.up_price),
        "down_mwh": mwh_text(activation.down),
        "down_price": uah_text(activation.down_price),
    }


def _guarantee(statement: GuaranteeStatement) -> Json:
    position = statement.position
    return {
        "kind": Kind.GUARANTEE.value,
        "date": statement.trading_date.isoformat(),
        "data_until": statement.data_until.isoformat(),
        "active_since": statement.active_since.isoformat(),
        "guarantee": uah_text(position.guarantee),
        "receivable": uah_text(position.receivable),
        "payable": uah_text(position.payable),
        "installed_mw": mwh_text(position.installed),
        "sold_mwh": mwh_text(position.sold),
        "sold_bilateral_mwh": mwh_text(position.sold_bilateral),
        "imbalances": [
            {"member": member, **_hour(hour), "imbalance_mwh": mwh_text(energy)}
            for member, hours in sorted(statement.imbalances.items())
            for hour, energy in sorted(hours.items())
            if energy
        ],
        "consumption": [
            {"point": point, "date": day.isoformat(), "energy_mwh": mwh_text(energy)}
            for point, days in sorted(statement.consumption.items())
            for day, energy in sorted(days.items())
            if energy
        ],
        "negative_prices": [
            _hour(hour) | {"price": uah_text(price)}
            for hour, price in sorted(statement.shortage_prices.items())
        ],
    }
