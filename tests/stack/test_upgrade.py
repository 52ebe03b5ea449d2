"""A backup that release 0.1.0 made in the middle of a morning's work. Never make it anew."""

import secrets
from datetime import UTC, datetime
from unittest import mock

import pytest
from django.core.management import call_command
from django.db import connection
from django.test import Client

from accounts.models import Person, Railway
from journal import clock, folding
from journal.inspection import inspect
from journal.models import Snapshot
from rulebook.event import EDITION
from tagbok.backup.archive import unpack, write_backup
from tagbok.backup.restoring import restore
from tagbok.cli.running import close_database
from tests.railway import PASSWORD, TestRailway
from tests.support import ROOT, tagbok, train

BACKUP = ROOT / "tests" / "fixtures" / "mid-work" / "backup.tar.gz"
ENTRIES = 1078
UNANSWERED = 1077
DESKS = {"Av": "AV", "Bs": "BS", "Dm": "DM", "En": "EN", "Fv": "FV", "Hh": "HH"}
PAGES = {
    **dict.fromkeys(DESKS.values(), ("desk", "book", "handover", "staffing")),
    "TL": ("orders", "graph", "trains", "timetable"),
    "GR": ("audit", "audit/past?number=1060", f"entries/{UNANSWERED}", "book.pdf?day=2026-11-02"),
    "AD": ("layout", "settings"),
}


class Restored(TestRailway):
    def __init__(self, now):
        self.now = now
        self.told = restore(BACKUP, replace=False)
        self.railway, self.tokens = Railway.objects.get(), {}
        self.slug = self.railway.slug

    def person(self, signature):
        return Person.objects.get(username=signature.lower())

    def at(self, time, day="2026-11-02"):
        self.now.return_value = datetime.fromisoformat(f"{day}T{time}+01:00").astimezone(UTC)

    def sections(self):
        found = self.get("TL", "state").json()["sections"]
        return {"-".join(sorted((s["from"], s["to"]))): s["status"] for s in found}

    def broken_pages(self):
        return [
            (by, route)
            for by, routes in PAGES.items()
            for route in routes
            if self.browser(by).get(self.page(route)).status_code != 200
        ]


@pytest.fixture
def old(servers, settings, tmp_path):
    """In a database of its own, a minute after the backup was taken."""
    usual, own = connection.settings_dict["NAME"], f"upgrade_{secrets.token_hex(4)}"

    def use(database):
        close_database()
        connection.settings_dict["NAME"] = database
        folding.forget()

    with connection.cursor() as cursor:
        cursor.execute(f"CREATE DATABASE {own}")
    settings.KEYS_DIR = tmp_path / "keys"
    use(own)
    fixed = mock.patch(
        "django.utils.timezone.now", return_value=datetime(2026, 11, 2, 7, 21, tzinfo=UTC)
    )
    try:
        with fixed as now, clock.replaced_by(now):
            yield Restored(now)
    finally:
        use(usual)


def take_stock(old):
    old.do("DM", "acknowledge", entry=UNANSWERED)
    for place, signature in DESKS.items():
        old.do(signature, "confirm_situation", place=place)


def end_the_work(old):
    old.do("EN", "end", cause="7701")
    old.do("EN", "report_key", cause="7701", status="returned")
    old.do("EN", "lift", to="Hh", **{"from": "En"})
    for signature in ("EN", "HH"):
        old.do(signature, "remove_measure", cause="7701", kind="signal")
    old.do("DM", "end", cause="4711")
    old.do("DM", "lift", place="Dm")
    old.do("DM", "remove_measure", cause="4711", kind="points")


def send_out(old, number, origin, target):
    old.do(DESKS[target], "line_clear", **train(number, origin, target))
    old.do(DESKS[origin], "authority", **train(number, origin, target))
    old.do(DESKS[origin], "train_out", **train(number, origin, target))


def take_in(old, number, origin, target, track=None):
    if track:
        old.do(DESKS[target], "authority", train=number, place=target, track=track)
    old.do(DESKS[target], "train_in", **train(number, origin, target), basis="seen")


def check_the_end(old, tmp_path):
    state = old.get("TL", "state").json()
    assert set(old.sections().values()) == {"free"}
    assert [state[name] for name in ("waiting", "measures", "deviations")] == [[], [], []]
    assert old.broken_pages() == []
    assert old.state == folding.state_after(old.railway.pk, old.state.number, use_snapshots=False)
    assert inspect(old.railway, afresh=True).failure == ""
    editions = [entry.body.edition for entry in old.entries]
    assert (set(editions[:ENTRIES]), set(editions[ENTRIES:])) == ({1}, {EDITION})
    export = tmp_path / "export.jsonl"
    export.write_bytes(old.get("GR", "export").getvalue())
    done = tagbok("verify", export, "--strict")
    assert done.returncode == 0, done.stdout
    assert f"The first {ENTRIES} entries were judged by an earlier edition" in done.stdout
    assert "agree with every entry after those" in done.stdout


def test_it_opens_as_it_was_left(old):
    assert old.told[0].startswith(f"gamla: {ENTRIES} entries verified.")
    assert old.sections() == {
        **dict.fromkeys(("Av-Bs", "Dm-En", "Dm-Lö", "En-Fv"), "occupied"),
        **dict.fromkeys(("Bs-Dm", "Fv-Gå"), "unknown"),
        "En-Hh": "blocked",
    }
    state = old.get("TL", "state").json()
    staffing = {place["id"]: place["staffing"] for place in state["places"]}
    assert (staffing["Cd"], staffing["Gå"]) == ("unstaffed", "closed")
    assert [exchange["entry"] for exchange in state["waiting"]] == [UNANSWERED]
    assert Snapshot.objects.filter(number=1071).exists()
    assert old.state == folding.state_after(old.railway.pk, old.state.number, use_snapshots=False)
    assert (old.railway.overdue_minutes, old.entries.filter(is_doubted=True).count()) == (10, 0)
    assert Client().post("/login", {"username": "bs", "password": PASSWORD}).status_code == 302
    assert old.broken_pages() == []


def test_what_was_in_force_still_binds(old):
    take_stock(old)
    assert "TAM-2" in old.send("AV", "line_clear", **train("102", "Bs", "Av")).rules
    assert "KM-2" in old.send("BS", "authority", **train("102", "Bs", "Av")).rules
    assert "KM-2" in old.send("DM", "authority", **train("9001", "Dm", "En")).rules
    assert "ORD-4" in old.send("DM", "line_clear", **train("206", "En", "Dm")).rules
    assert "VND-2" in old.send("DM", "authority", **train("302", "Lö", "Dm")).rules
    assert "AVS-12" in old.send("DM", "authority", train="204", place="Dm", track="4").rules
    old.do("DM", "line_clear", **train("77", "Bs", "Dm"))
    assert "ORD-3" in old.send("BS", "authority", **train("77", "Bs", "Dm")).rules
    old.do("EN", "end", cause="7701")
    assert "AVS-8" in old.send("EN", "lift", to="Hh", **{"from": "En"}).rules


def test_the_morning_is_worked_to_its_end(old, tmp_path):
    take_stock(old)
    old.do("BS", "deliver_order", order="6", train="0101", method="system")
    old.at("08:22")
    take_in(old, "0101", "Av", "Bs")
    old.at("08:23")
    old.do("DM", "arrival_report", train="301", place="Lö")
    old.at("08:24")
    old.do("FV", "arrive", **train("501", "En", "Fv"))
    old.at("08:25")
    send_out(old, "102", "Bs", "Av")
    old.at("08:26")
    # Its meet, and the delivery of its speed order, are from before the backup.
    send_out(old, "0101", "Bs", "Dm")
    old.at("08:28")
    old.do("DM", "authority", **train("302", "Lö", "Dm"))
    old.at("08:30")
    take_in(old, "204", "En", "Dm", track="1")
    old.at("08:37")
    take_in(old, "102", "Bs", "Av", track="1")
    old.at("08:39")
    old.do("DM", "train_in", **train("301", "Dm", "Lö"), basis="seen")
    old.at("08:40")
    take_in(old, "0101", "Bs", "Dm", track="2")
    old.at("08:45")
    send_out(old, "9001", "Dm", "En")
    old.at("08:57")
    take_in(old, "9001", "Dm", "En", track="1")
    end_the_work(old)
    old.do("TL", "annul_order", order="7", annuls="1")
    for signature in ("BS", "DM"):
        old.do(signature, "receipt_order", order="7")
    old.do("GA", "staff", place="Gå")
    old.do("GA", "confirm_situation", place="Gå")
    assert not old.entries.filter(is_doubted=True).exists()
    check_the_end(old, tmp_path)


def test_weeks_later_the_trains_are_still_out_and_can_be_brought_in(old, tmp_path):
    old.at("14:00", day="2026-12-16")
    take_stock(old)
    assert list(old.sections().values()).count("occupied") == 4
    take_in(old, "0101", "Av", "Bs")
    take_in(old, "204", "En", "Dm")
    old.do("FV", "arrive", **train("501", "En", "Fv"))
    old.do("DM", "arrival_report", train="301", place="Lö")
    old.do("DM", "authority", **train("302", "Lö", "Dm"))
    old.at("14:11", day="2026-12-16")
    old.do("DM", "train_in", **train("301", "Dm", "Lö"), basis="seen")
    end_the_work(old)
    check_the_end(old, tmp_path)


def test_a_database_that_is_not_yet_migrated_is_backed_up_as_it_is(old, tmp_path):
    for name in ("released", "saved"):
        (tmp_path / name).mkdir()
    released = unpack(BACKUP, tmp_path / "released")
    for app in ("journal", "dispatch", "accounts"):
        call_command("migrate", app, "0001", verbosity=0, skip_checks=True)
    write_backup(tmp_path / "backup.tar.gz")
    saved = unpack(tmp_path / "backup.tar.gz", tmp_path / "saved")
    assert set(saved.migrations) == set(released.migrations)
    assert {table: set(names) for table, names in saved.columns.items()} == {
        table: set(names) for table, names in released.columns.items()
    }
