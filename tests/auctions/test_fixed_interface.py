"""An auction from draft to record through exactly the routes and commands that outside programs rely on."""

import json
from datetime import datetime

from config.cli import main
from core.deadlines.sweep import sweep
from tests.support.cast import api_as, kyiv

NEW = {
    "title": "The long day",
    "justification": "A cold spell",
    "gate_opens_at": "2027-01-11T10:00:00+02:00",
    "gate_closes_at": "2027-01-11T12:00:00+02:00",
    "need": [{"date": "2027-10-31", "hour": 25, "volume_mw": 25}],
}


def test_three_tied_providers_share_the_25th_hour(clock, officer, alpha, beta, gamma, tmp_path, capsys):
    staff, public = api_as(officer), api_as()
    created = staff.post("/api/v1/auctions/", NEW)
    assert (created.status_code, created.json()["status"]) == (201, "draft")
    base = f"/api/v1/auctions/{created.json()['id']}/"
    assert public.get(base).status_code == 404
    assert public.get("/api/v1/auctions/").json()["results"] == []

    assert staff.post(base + "publish/").json()["status"] == "open"
    for provider, volume in [(alpha, 10), (beta, 20), (gamma, 30)]:
        clock.shift(1)
        steps = [{"date": "2027-10-31", "hour": 25, "price": "2500.00", "volume_mw": volume}]
        url = f"{base}offers/{provider.unit.code}/"
        receipt = api_as(provider.admin).put(url, {"fuel": "gas", "steps": steps})
        assert api_as(provider.admin).get(url).json()["steps"] == steps
    assert staff.post(base + "results/publish/").status_code == 409

    clock.move_to(kyiv("2027-01-11 12:00"))
    assert public.get(base).json()["status"] == "closed"
    assert staff.post(base + "results/publish/").status_code == 409
    sweep(now=kyiv("2027-01-11 12:00"))
    assert public.get(base + "results.csv").status_code == 409
    assert staff.post(base + "results/publish/").status_code == 200

    auction = public.get(base).json()
    assert auction["status"] == "results_published"
    assert datetime.fromisoformat(auction["appeal_due_at"]) == kyiv("2027-01-13 00:00")
    assert public.get(base + "results.csv", HTTP_ACCEPT="text/csv").getvalue().decode().splitlines() == [
        "provider,unit,date,hour,price,volume_mw,accepted_mw",
        "Alpha,A1,2027-10-31,25,2500.00,10,5",
        "Beta,B1,2027-10-31,25,2500.00,20,8",
        "Gamma,G1,2027-10-31,25,2500.00,30,12",
    ]
    assert "2,500.00" in public.get(f"/auctions/{auction['id']}/results/").text

    (tmp_path / "record.json").write_bytes(public.get(base + "record/").getvalue())
    (tmp_path / "receipt.json").write_text(json.dumps(receipt.json()))
    assert main(["verify", str(tmp_path / "record.json"), "--receipt", str(tmp_path / "receipt.json")]) == 0
    assert "Your receipt G1 #1 is listed, and that offer was counted." in capsys.readouterr().out

    clock.move_to(kyiv("2027-01-13 00:00"))
    assert public.get(base).json()["status"] == "final"
