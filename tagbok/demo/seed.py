"""The demo's railway, with some hours of history that lead up to now."""

from datetime import datetime, timedelta
from pathlib import Path

import msgspec
from django.db import transaction

from accounts.access import member_for
from accounts.enrolment import enrol
from accounts.models import Railway
from dispatch.crew import Data
from dispatch.files.railway import read_railway
from dispatch.files.source import Source
from dispatch.notifications import note_contact
from dispatch.replay import Report, send, work_through
from dispatch.stored_crew import StoredJournal
from journal import clock
from rulebook.chapters.orders.issuing import next_number
from rulebook.layout import Layout
from rulebook.plan import runs_between
from rulebook.records import Hold
from rulebook.timetable import Call, Timetable, Train
from tagbok.demo.cast import CAST, SLUG

HISTORY = timedelta(hours=4)

# Minutes after the turn's first departure: a train each way, which meet at Björksta.
DOWN = [
    ("Av", 0, 0),
    ("Bs", 10, 13),
    ("Dm", 26, 28),
    ("En", 33, 33),
    ("Fv", 39, 43),
    ("Gå", 50, 50),
]
UP = [
    ("Gå", 35, 35),
    ("Fv", 42, 43),
    ("En", 49, 49),
    ("Dm", 55, 58),
    ("Bs", 71, 73),
    ("Av", 83, 83),
]
# A railbus out to the unstaffed end of the branch, and back.
OUT = [("Dm", 30, 30), ("Lö", 41, 41)]
BACK = [("Lö", 45, 45), ("Dm", 56, 56)]
TRACKS = {(101, "Bs"): "1", (202, "Bs"): "2", (101, "Dm"): "1", (202, "Dm"): "2"}


def timetable(minute: int) -> Timetable:
    """A half-hourly pattern around the clock, so that there are trains whenever the demo is run."""
    trains = []
    for turn in range(48):
        patterns = ((101, DOWN), (202, UP), (301, OUT), (302, BACK))
        # The branch has a train in every other turn.
        for number, pattern in patterns[: 2 if turn % 2 else 4]:
            start = 30 * turn + minute
            calls = [
                Call(
                    place=place,
                    arrival=start + arrival if index else None,
                    departure=start + departure if index < len(pattern) - 1 else None,
                    track=TRACKS.get((number, place)),
                )
                for index, (place, arrival, departure) in enumerate(pattern)
            ]
            trains.append(Train(train=str(number + 2 * turn), calls=tuple(calls)))
    return Timetable(trains=tuple(trains))


@transaction.atomic
def seed() -> None:
    if Railway.objects.filter(slug=SLUG).exists():
        return
    layout = read_railway(Source.at(Path(__file__).with_name("railway.yaml")))
    railway = Railway.objects.create(
        slug=SLUG, name=layout.name, is_exercise=True, is_simulated=True
    )
    members = {
        account.signature: member_for(
            enrol(railway, account.signature, [account.role], account.name, timedelta(hours=1)),
            SLUG,
            as_token=True,
        )
        for account in CAST
    }
    tell_the_story(StoredJournal(railway.pk, members.__getitem__), layout, clock.now())
    # The desk that the README points to keeps its order for the visitor, and not the simulator.
    note_contact(railway, ["Bs"])


def tell_the_story(journal: StoredJournal, layout: Layout, now: datetime) -> None:
    start = now.replace(second=0, microsecond=0) - HISTORY

    def do(signature: str, when: datetime, command: Data) -> None:
        verdict = send(journal, signature, command, when)
        if verdict.findings:
            raise RuntimeError(f"The demo's {command['type']} was refused: {verdict.findings}")

    # The first train is six minutes out of Alvik when the visitor arrives.
    plan = timetable((now.astimezone(layout.zone).minute - 6) % 60)
    do("AD", start, {"type": "set_layout", "layout": msgspec.to_builtins(layout)})
    do("AD", start, {"type": "set_timetable", "timetable": msgspec.to_builtins(plan)})
    for account in CAST:
        for place in account.places:
            do(account.signature, start, {"type": "take_duty", "place": place})
    late = now - timedelta(minutes=3)
    period = (start, late - timedelta(minutes=1))
    # On the night when the clocks go forward, two trains share a time and one is refused.
    # The controller then drops the meets with it, or every later train would wait.
    runs = runs_between(journal.state, start, now + HISTORY)
    work_through(journal, runs, Report(), period, controller="TL")
    crew = {"supervisor": "TS", "phone": "070-174 06 05"}
    harbour = {"cause": "7701", "kind": "sparrfard", "from": "Gå", "to": "Hh", "k16": "4"}
    until = (now + timedelta(minutes=40)).isoformat()
    do("FJ", late, {"type": "block", **harbour, **crew, "until": until})
    do("FJ", late, {"type": "measure", "cause": "7701", "kind": "signal"})
    do("FJ", late, {"type": "start", "cause": "7701"})
    do(
        "DM",
        late,
        {
            "type": "block",
            "cause": "4711",
            "kind": "a_skydd",
            "place": "Dm",
            "tracks": ["3"],
            **crew,
        },
    )
    do("DM", late, {"type": "measure", "cause": "4711", "kind": "points"})
    do("DM", late, {"type": "start", "cause": "4711"})
    do("FJ", late, {"type": "s_skydd", "cause": "5120", "from": "En", "to": "Fv", **crew})
    note = "Övning: plattformsbelysningen vid spår 2 är släckt. Felet är anmält."
    do("BS", late, {"type": "write_note", "place": "Bs", "text": note, "in_force": True})
    number = next_number(journal.state)
    order = {"order": number, "kind": "speed", "speed": 40, "km_from": 20.1, "km_to": 20.7}
    do("TL", late, {"type": "issue_order", "from": "Bs", "to": "Dm", **order})
    do("DM", late, {"type": "receipt_order", "order": number})
    for hold in journal.state.all(Hold):
        if hold.origin == "Dm" and hold.target == "Bs":
            delivery = {"order": number, "train": hold.train, "method": "written", "driver": "LF"}
            do("DM", late, {"type": "deliver_order", **delivery})
    begins = now.replace(second=0, microsecond=0) + timedelta(minutes=45)
    period_planned = {
        "begins": begins.isoformat(),
        "until": (begins + timedelta(minutes=15)).isoformat(),
    }
    planned = {"cause": "5502", "kind": "a_skydd", "from": "Bs", "to": "Dm", **crew}
    do("TL", late, {"type": "plan_work", **planned, **period_planned})
