"""From uploads and batches to stored days and verdicts."""

import csv
import gzip
import hashlib
import io
import random
import subprocess
import sys
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import pytest
from django.core.files.storage import default_storage
from django.urls import reverse
from django.utils import timezone

from core.jobs.pieces import run_pieces
from core.people.tokens import revoke_tokens
from core.rules.refusals import BadInput, OutOfOrder
from core.rules.trading_time import HOUR, TradingHour
from monitoring import tasks
from monitoring.judging import judge, taking
from monitoring.rules.samples import instant_of
from monitoring.telemetry.models import Delivery, Recording
from monitoring.telemetry.selectors import in_force
from monitoring.telemetry.services import send_telemetry
from monitoring.units.services import order_dead_band
from tests.monitoring import plain_rule
from tests.monitoring.cases import DAY, MW, Plant, by, file_of, hour_of
from tests.monitoring.making import HEADER, text, workbook
from tests.monitoring.test_against_plain_rule import SETTINGS, STARTS, random_rows, written
from tests.support.cast import api_as, kyiv, pages_as
from tests.support.data import CASES, realdata


def codes(delivery):
    return [note["code"] for note in delivery.notes]


@pytest.mark.parametrize(
    "folder", [lambda: CASES / "monitoring", lambda: realdata("frequency")], ids=["case", "real"]
)
def test_an_upload_gives_the_worked_cases_seconds_and_verdicts(plant, folder):
    expected = list(csv.reader((folder() / "expected.csv").read_text().splitlines()))[1:]
    first, last = (date.fromisoformat(expected[end][0]) for end in (0, -1))
    plant.send((folder() / "telemetry.csv.gz").read_bytes(), first_date=first, last_date=last)
    days = {str(day.date): day for day in plant.unit.days.all()}
    found = [(day, hour, days[day].finding("fcr", int(hour))) for day, hour, *_rest in expected]
    assert [
        [day, hour, str(each.in_band), str(each.missing), each.verdict] for day, hour, each in found
    ] == expected


@pytest.mark.parametrize(("start", "figures", "is_shuffled"), [(0, 3, True), (1, 4, False), (2, 4, True)])
def test_batches_match_the_plain_rule_however_they_are_cut_ordered_and_repeated(
    plant, clock, start, figures, is_shuffled
):
    """Over a month's end, the repeated hour without offsets, and the skipped hour."""
    clock.move_to(kyiv("2027-04-01 10:00"))
    rng, (*figures, step) = random.Random(start), SETTINGS[figures]
    nominal, droop, dead_band = map(Fraction, figures)
    plant.rate(nominal=int(nominal * MW), droop=Decimal(figures[1]), dead_band=int(dead_band * MW), step=step)
    rows = random_rows(rng, STARTS[start], nominal, droop, dead_band, step)
    starts = [at for at in range(1, len(rows)) if not is_shuffled or rows[at][0] // 1 != rows[at - 1][0] // 1]
    turn = next(at for at in starts if rows[at][0] // 3600 != rows[0][0] // 3600)
    batches = [rows[a:b] for a, b in pairwise(sorted({0, turn, len(rows), *rng.sample(starts, 6)}))]
    batches += [batches[1], batches[-2]]
    if is_shuffled:
        rng.shuffle(batches)
    first = TradingHour.containing(instant_of(rows[0][0] // 1)).date
    for batch in batches:
        sent = plant.send(written(batch, ukrainian=True), first_date=first, last_date=first + timedelta(1))
        assert sent.state == "stored", sent.notes
    for second, *expected in plain_rule.verdicts(
        rows, nominal=nominal, droop=droop, dead_band=dead_band, step=step
    ):
        day, hour = TradingHour.containing(instant_of(second))
        found = plant.finding(hour, day=day)
        assert [found.in_band, found.missing, found.verdict] == expected


def test_the_day_before_arriving_later_widens_the_band_of_the_first_seconds(plant):
    """At 49.9 Hz the band reaches 159.2 MW, and keeps that for 30 seconds."""
    midnight = TradingHour(DAY, 1).starts_at
    plant.send([row.replace(",146.", ",158.") for row in hour_of(1, count=60)])
    assert plant.finding(1).in_band == 0
    plant.send(
        [f"{(midnight - timedelta(seconds=1)).isoformat()},49.9,157,150"], first_date=DAY - timedelta(1)
    )
    assert plant.finding(1).in_band == 30


def test_many_batches_are_stored_as_additions_and_now_and_then_whole(plant):
    rows = hour_of(10, count=33 * 5)
    for at in range(0, len(rows), 5):
        send_telemetry(unit=plant.unit, file=file_of(rows[at : at + 5]), **by(plant.admin))
    run_pieces()
    assert [each.version for each in Recording.objects.filter(is_whole=True).order_by("version")] == [1, 31]
    assert (len(in_force(plant.unit.blocks.get(), DAY)), plant.finding(10).in_band) == (3, 165)


def test_a_stored_second_stays_unless_the_file_is_a_replacement_and_every_version_is_kept(judged):
    assert (codes(judged.send(hour_of(11))), judged.verdicts(11)) == (
        ["stored_differently"],
        ["not_provided"],
    )
    rows = hour_of(11)
    [replacement] = judged.send(rows[:100] + rows[200:], replaces=True).recordings.all()
    assert (replacement.version, replacement.replaced) == (2, 3600)
    assert [judged.finding(hour)[2:4] for hour in (10, 11)] == [(3600, 0), (3500, 100)]
    assert judged.unit.days.get().warnings == [["G1", "replaced", None]]
    files = [each.file for each in Recording.objects.all()]
    assert [hashlib.sha256(each.read()).hexdigest() == each.sha256 for each in files] == [True, True]


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        (hour_of(10, count=9)[::-1], "unsorted_times"),
        ([row.replace(",146.", ",146000.") for row in hour_of(10, count=9)], "power_in_kw"),
        ([row.replace(",50.06", ",5006") for row in hour_of(10, count=9)], "frequency_in_mhz"),
        ([row.replace(",50.06", ",0.06") for row in hour_of(10, count=9)], "frequency_as_deviation"),
        (hour_of(10, count=9) + hour_of(10, day=date(2027, 1, 22), count=1), "other_day"),
        (hour_of(10, count=9) + hour_of(12, day=date(2027, 1, 21), count=1), "not_yet"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_telemetry_is_named_to_its_sender_and_none_of_it_is_stored(plant, rows, code):
    delivery = plant.send(rows, last_date=date(2027, 1, 21))
    assert (delivery.state, codes(delivery)[-1], Recording.objects.count()) == ("refused", code, 0)
    assert plant.admin.notices.filter(event="monitoring.telemetry_refused").count() == 1


def test_a_replacement_leaves_the_hours_between_those_that_it_holds(judged):
    judged.send(hour_of(10, follows=False) + hour_of(12), replaces=True)
    assert judged.verdicts(10, 11, 12) == ["not_provided", "not_provided", "provided"]


def test_a_deviation_is_named_though_the_day_has_good_hours_and_a_stopped_generator_is_not(judged):
    def with_frequency(lowest):
        times = (row.split(",")[0] for row in hour_of(12, count=60))
        return [f"{time},{(lowest + at) / 1000},146,150" for at, time in enumerate(times)]

    assert codes(judged.send(with_frequency(-30)))[-1] == "frequency_as_deviation"
    assert judged.send(with_frequency(1)).state == "stored"


def test_a_file_names_no_block_while_its_days_have_only_one(plant):
    plant.rate("G2", first_date=date(2027, 1, 17))
    plant.rate("G1", first_date=date(2027, 1, 19), duty="out")
    sent = [
        plant.send(hour_of(1, day=day, count=9), first_date=day)
        for day in (date(2027, 1, 16), date(2027, 1, 17), date(2027, 1, 19))
    ]
    assert [[str(each.block) for each in one.recordings.all()] for one in sent] == [["G1"], [], ["G2"]]


def test_a_frozen_signal_and_doubled_times_are_warned_of_and_the_verdict_stands(plant):
    rows = [f"{row.split(',')[0]},50.06,146,150" for row in hour_of(10)]
    delivery = plant.send([rows[0], *rows])
    assert (set(codes(delivery)), plant.verdicts(10)) == ({"doubled_time", "frozen_signal"}, ["provided"])
    assert "The signal may be frozen" in pages_as(plant.admin).get(plant.unit.get_absolute_url()).text


def test_a_workbook_has_a_sheet_for_each_block_and_the_unit_fails_if_one_does(plant):
    plant.rate(step=10)
    plant.rate("G2", step=10)
    plant.allot(10, mw=30)
    assert codes(plant.send(hour_of(10, count=9))) == ["no_block"]

    def sheet(follows):
        return [HEADER.split(","), *(row.split(",") for row in hour_of(10, follows=follows)[::10])]

    assert codes(plant.send(workbook(G1=sheet(True), G3=sheet(True)))) == ["unknown_block"]
    plant.send(workbook(G1=sheet(True), g2=sheet(False)))
    assert plant.verdicts(10) == ["not_provided"]
    plant.rate("G2", duty="power")
    assert plant.finding(10)[:2] == ("not_provided", "too_little_placed")
    plant.allot(10, mw=15)  # 0.19 · 200 · 100 / (50 · 5) = 15.2 MW are placed
    assert plant.verdicts(10) == ["provided"]


def test_the_operators_frequency_counts_even_if_it_comes_later_and_a_difference_is_flagged(judged):
    record = text([f"{row.split(',')[0]},49.9" for row in hour_of(10, count=1800)], "time,frequency_hz")
    judged.send(record, unit=None, actor=judged.staff.dispatcher)
    found = judged.finding(10)
    assert (found.verdict, found.in_band, found.other_frequency) == ("not_provided", 1800, 1800)
    assert pages_as(judged.staff.dispatcher).get(reverse("monitoring-frequency")).context["coverage"]


def test_an_order_changes_the_dead_band_for_its_hours_alone_until_it_is_lifted(judged):
    """With 0.05 Hz, the band at 50.06 Hz reaches 151.2 MW, and 12 MW are still placed."""
    start = TradingHour(DAY, 11).starts_at
    order = {"unit": judged.unit, "reference": "7", **by(judged.staff.dispatcher)}
    order_dead_band(starts_at=start, ends_at=start + HOUR, dead_band=50_000, **order)
    run_pieces()
    assert judged.verdicts(10, 11) == ["provided", "provided"]
    order_dead_band(starts_at=start, **order)
    run_pieces()
    assert judged.verdicts(10, 11) == ["provided", "not_provided"]
    with pytest.raises(BadInput, match="whole hour"):
        order_dead_band(starts_at=start + HOUR / 2, **order)


def test_a_blocks_data_count_from_their_day_and_telemetry_that_they_make_implausible_is_not_judged(judged):
    judged.rate(first_date=DAY + timedelta(1), droop=Decimal(1))
    assert judged.verdicts(10) == ["provided"]
    judged.rate(first_date=DAY, nominal=10 * MW, droop=Decimal("0.1"))
    assert judged.finding(10)[:2] == ("no_data", "wrong_unit")


def test_an_hours_download_gives_the_command_the_same_verdict_and_the_api_says_why(judged, monitor):
    place, api = [judged.unit.pk, DAY, 11], api_as(judged.admin)
    content = api.get(reverse("api-monitoring-hour-data", args=place)).getvalue()
    assert monitor(content)[1][-1] == "2027-01-15,11,0,0,not_provided"
    last = list(csv.DictReader(io.StringIO(content.decode())))[-1]
    assert (last["lower_mw"], last["upper_mw"], last["state"]) == ("143.520000", "148.000000", "outside")
    [service] = api.get(reverse("api-monitoring-hour", args=place)).json()["services"]
    assert (service["verdict"], service["in_band_s"], service["amount"]) == ("not_provided", 0, "0.00")


def test_an_hour_that_only_just_passed_is_marked(plant):
    plant.allot(10)
    plant.send(hour_of(10)[:2160] + hour_of(10, follows=False)[2160:])
    [day] = api_as(plant.admin).get(reverse("api-monitoring-days", args=[plant.unit.pk])).json()["results"]
    assert [(hour["verdict"], hour["only_just_passed"]) for hour in day["hours"]] == [("provided", True)]
    assert day["coverage_s"][8:11] == [0, 3600, 0]


def test_a_push_token_adds_telemetry_to_its_unit_and_does_nothing_else(plant):
    own, rival, pusher = api_as(plant.admin), Plant(plant.staff, "Rival", "R1"), api_as()
    life = {"name": "SCADA", "expires_at": "2027-06-01T00:00"}
    secret = own.post(reverse("api-monitoring-tokens", args=[plant.unit.pk]), life).json()["secret"]
    pusher.credentials(HTTP_AUTHORIZATION=f"Bearer {secret}")
    sibling = Plant(plant.staff, "Sibling", "H2").unit
    type(sibling).objects.filter(pk=sibling.pk).update(provider=plant.company)

    def push(unit, **more):
        batch = file_of(gzip.compress(text(hour_of(10, count=9)).encode()))
        return pusher.post(
            reverse("api-monitoring-telemetry", args=[unit.pk]), {"file": batch, **more}, format="multipart"
        )

    pushed, uploaded = push(plant.unit).json()["id"], plant.send(hour_of(11, count=9)).pk
    fate = pusher.get(reverse("api-monitoring-delivery", args=[pushed])).json()
    assert (fate["state"], fate["versions"][0]["added_s"]) == ("stored", 9)
    others = [
        push(plant.unit, replaces=True),
        push(sibling),
        push(rival.unit),
        pusher.get(reverse("api-monitoring-telemetry", args=[plant.unit.pk])),
        pusher.get(reverse("api-monitoring-delivery", args=[uploaded])),
        pusher.post(reverse("api-monitoring-frequency")),
        pusher.get(reverse("api-me")),
        pusher.get(fate["versions"][0]["file"]["url"]),
    ]
    assert [each.status_code for each in others] == [403, 403, 404, 403, 404, 403, 401, 401]
    revoke_tokens(user=plant.admin, actor=None, now=timezone.now())
    assert push(plant.unit).status_code == 401


def test_another_bsp_sees_nothing_of_a_unit_its_telemetry_or_its_decade(judged):
    judged.decide(12, is_provided=True)
    report, rival, unit = judged.report(), Plant(judged.staff, "Rival", "R1"), judged.unit.pk
    places = {name: [unit] for name in ("unit", "telemetry")} | {
        "hour": [unit, DAY, 10],
        "hour-data": [unit, DAY, 10],
    }
    places |= {
        "delivery": [Delivery.objects.get().pk],
        "decade": [judged.period.pk],
        "report-xlsx": [report.pk],
    }
    for prefix, client in (("monitoring-", pages_as(rival.admin)), ("api-monitoring-", api_as(rival.admin))):
        assert {
            client.get(reverse(prefix + name, args=args)).status_code for name, args in places.items()
        } == {404}
        lists = "".join(client.get(reverse(prefix + name)).text for name in ("units", "decades"))
        assert [word for word in ("R1", str(unit), str(judged.period.pk)) if word in lists] == ["R1"]
    assert pages_as(rival.admin).get(Recording.objects.get().file.get_absolute_url()).status_code == 404


def dying(monkeypatch, module, name):
    def die(*_arguments, **_options):
        raise SystemExit

    with monkeypatch.context() as patch:
        patch.setattr(module, name, die)
        with pytest.raises(SystemExit):
            run_pieces()


def test_a_worker_that_is_killed_while_it_reads_or_judges_loses_and_doubles_nothing(plant, monkeypatch):
    send_telemetry(unit=plant.unit, file=file_of(hour_of(10)), **by(plant.admin))
    dying(monkeypatch, taking, "mark_telemetry")
    assert Recording.objects.count() == 0
    dying(monkeypatch, judge, "period_on")
    run_pieces()
    assert (Recording.objects.count(), plant.verdicts(10)) == (1, ["provided"])


def test_a_file_that_kills_its_worker_each_time_is_refused_and_the_next_is_read(plant, monkeypatch):
    deliveries = [
        send_telemetry(unit=plant.unit, file=file_of(hour_of(hour, count=9)), **by(plant.admin))
        for hour in (10, 11)
    ]
    for _twice in range(2):
        dying(monkeypatch, taking, "Staging")
    run_pieces()
    assert [Delivery.objects.get(pk=each.pk).state for each in deliveries] == ["refused", "stored"]


def test_findings_are_dropped_if_their_inputs_changed_while_they_were_made(judged):
    stale = judged.unit.days.get()
    judged.rate(droop=Decimal(1))
    judged.unit.days.update(is_current=False, findings={})
    judge.judge_day(stale, now=timezone.now())
    assert not judged.unit.days.get().findings


def test_a_changed_file_is_never_judged_and_the_day_recovers_once_it_is_restored(judged, clock):
    judged.decide(12, is_provided=True)
    stored = Path(Recording.objects.get().file.content.path)
    content = stored.read_bytes()
    stored.write_bytes(content[:-1])
    judged.rate()
    for _retry in range(3):
        clock.shift(11)
        run_pieces()
    with pytest.raises(OutOfOrder, match="still being judged"):
        judged.report()
    assert "couldn't be judged" in pages_as(judged.admin).get(judged.unit.get_absolute_url()).text
    stored.write_bytes(content)
    tasks.tidy_up()
    run_pieces()
    assert judged.report().net == 24_000_00


def test_an_uploads_own_file_is_deleted_a_day_after_it_is_stored(judged, clock):
    name = Delivery.objects.get().own_file_name
    tasks.tidy_up()
    assert default_storage.exists(name)
    clock.shift(timedelta(days=1))
    tasks.tidy_up()
    assert not default_storage.exists(name)


@pytest.mark.processes
def test_no_process_loads_pyarrow_as_it_starts():
    script = "import sys, django; django.setup(); import config.urls, config.demo.build, monitoring.tasks; sys.exit('pyarrow' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)
