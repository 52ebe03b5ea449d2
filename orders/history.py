"""What happened in a period, as the lines and areas of a train graph."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

from journal.folding import state_after
from journal.models import Entry
from journal.proof.entries import Body
from rulebook import State, apply
from rulebook.chapters.blocks.sites import causes_at, label
from rulebook.identifiers import normal
from rulebook.layout import Stretch
from rulebook.records import Block, Hold, Order, Post
from rulebook.text import Text

# Trains that set out this long before the period may still be running in it.
LEAD_IN = timedelta(hours=2)
LEAVING = ("train_out", "depart")
ARRIVING = ("train_in", "arrive")


@dataclass(slots=True)
class Point:
    place: str
    time: datetime
    entry: int


@dataclass(slots=True)
class Period:
    # block, speed, staffed or closed
    kind: str
    stretch: Stretch
    text: Text
    entry: int | None
    start: datetime
    end: datetime | None = None
    km: tuple[float, ...] = ()


@dataclass(slots=True)
class History:
    trains: dict[str, list[Point]] = field(default_factory=dict)
    periods: list[Period] = field(default_factory=list)


def history(railway_id: int, last: int, start: datetime, end: datetime) -> History:
    entries = Entry.objects.filter(railway_id=railway_id, number__lte=last)
    before = entries.filter(time__lt=start - LEAD_IN).order_by("-time", "-number").first()
    state = state_after(railway_id, before.number) if before else State()
    found, standing = History(), _standing(state, start - LEAD_IN)
    found.periods += standing.values()
    # A late entry or a correction may be written some time after what it tells of.
    after = entries.filter(time__gte=end + LEAD_IN).order_by("time", "number").first()
    within = entries.filter(number__gt=state.number, number__lt=after.number if after else last + 1)
    for entry in within.order_by("number").only("data").iterator():
        body, was = entry.body, state
        state = apply(state, body)
        _follow_train(found, was, body)
        if (
            all(state.tables.get(kind) is was.tables.get(kind) for kind in (Block, Order, Post))
            and state.layout is was.layout
        ):
            continue
        now = _standing(state, body.event_time)
        for key in standing.keys() - now.keys():
            standing.pop(key).end = body.event_time
        for key in now.keys() - standing.keys():
            standing[key] = now[key]
            found.periods.append(now[key])
    return found


def _standing(state: State, since: datetime) -> dict[object, Period]:
    found: dict[object, Period] = {}
    for block in state.all(Block):
        names = [label(state, cause) for cause in causes_at(state, block.site)]
        text = Text(*(", ".join(words) for words in zip(*names, strict=True)))
        found[block.address] = Period("block", block.site.ends, text, block.entries[0], since)
    for order in state.all(Order):
        if order.speed:
            text = Text(f"{order.speed} km/tim", f"{order.speed} km/h")
            start = max(since, order.valid_from or since)
            found[order.entry] = Period(
                "speed", order.stretch, text, order.entry, start, km=order.km
            )
    for place, post in state.topology.posts.items():
        if post.staffing != "unstaffed":
            found[place, post.staffing, None] = Period(
                post.staffing, (place,), Text("", ""), None, since
            )
    return found


def _follow_train(found: History, before: State, body: Body) -> None:
    command, outcome = body.command, body.outcome
    points = found.trains.get(normal(outcome.train or ""), [])
    if body.type == "correct" and "time" in command:
        for point in (point for point in points if point.entry == outcome.refers):
            point.time = datetime.fromisoformat(command["time"])
    elif body.type == "withdraw":
        points[:] = [point for point in points if point.entry != outcome.refers]
    elif body.type == "recall" and command["what"] == "out":
        del points[-1:]
    elif passing := _passing(before, body):
        train, place = passing
        found.trains.setdefault(train, []).append(Point(place, body.event_time, body.number))


def _passing(before: State, body: Body) -> tuple[str, str] | None:
    command, released = (
        body.command | {"train": normal(body.outcome.train or "")},
        body.outcome.released,
    )
    if body.type in LEAVING:
        return command["train"], command["from"]
    if body.type in ARRIVING and isinstance(released, Hold) and released.return_train:
        return released.return_train, released.origin
    if body.type in ARRIVING:
        return command["train"], command["to"]
    if body.type == "arrival_report":
        return command["train"], command["place"]
    for hold in before.all(Hold) if body.type == "authority" else ():
        if hold.return_train == command["train"] and hold.turnback:
            return command["train"], hold.turnback
    return None
