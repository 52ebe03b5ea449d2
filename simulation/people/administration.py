"""Changes of layout and timetable, and restores from a backup."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import replace
from itertools import takewhile

from rulebook import Event
from rulebook.records import Doubt
from simulation.acts import Act, Meant, meaning
from simulation.ground.line import Data
from simulation.people.manner import People
from simulation.people.reports import HAS_HAPPENED
from simulation.world import ADMINISTRATOR, World

# A backup is taken just before a run of these, since people know how to put them right.
PERMISSIONS = {"line_clear", "request_clear", "authority", "acknowledge"}
FACTS = {"train_out", "depart", "train_in", "arrive"}
OTHERS = {"staff", "block", "measure", "issue_order", "deliver_order", "receipt_order", "stable"}
MOST_LOST = 12


class CannotBePutRightError(Exception):
    """What a restore lost could not be entered again. That ends the run, with no fault."""


@meaning
def relaid(world: World, before: Data, layout: Data) -> Meant | None:
    return Meant(lambda _: setattr(world, "layout", layout)) if world.layout is before else None


def _relaying(people: People) -> Act:
    layout, chance = deepcopy(people.world.layout), people.chance
    line = chance.choice(layout["lines"])
    index = chance.randrange(1, len(line["places"]))
    key = line["places"][index]
    if layout["places"][key].get("type") == "hallplats" and index + 1 < len(line["places"]):
        del layout["places"][key], line["places"][index]
        del line.get("km", [])[index : index + 1]
    elif people.maybe(0.7):
        halt = f"h{people.new_name()}"
        layout["places"][halt] = {"name": f"{halt}-by", "type": "hallplats"}
        line["places"].insert(index, halt)
        if km := line.get("km"):
            km.insert(index, (km[index - 1] + km[index]) / 2)
    elif people.maybe(0.5) and not people.world.railway.is_timetable_loaded:
        layout["rules"] = "ttj" if layout["rules"] == "sao" else "sao"
    else:
        layout["places"][key]["phone"] = people.new_name()
    return Act(
        "relaid",
        (people.world.layout, layout),
        ADMINISTRATOR,
        {"type": "set_layout", "layout": layout},
    )


@meaning
def replanned(world: World, before: list[Data], number: str) -> Meant | None:
    """A train is taken out of the timetable. Drivers who have set out keep their körplan."""
    ground = world.ground
    own = [train for train in ground.trains.values() if train.number == number]
    if world.timetable is not before or any(t.state == "running" or t.becomes for t in own):
        return None

    def replan(_: Event) -> None:
        world.timetable = [planned for planned in before if planned["train"] != number]
        for train in own:
            train.state = "gone" if train.state == "expected" else train.state
        for train in ground.trains.values():
            if not train.has_set_out or min(train.departures, default=None) == train.began:
                train.meets = [
                    m for m in train.meets if m.order or ground.trains[m.awaited] not in own
                ]

    return None if number in world.railway.turns.values() else Meant(replan)


@meaning
def restored(world: World) -> Meant | None:
    """The book goes back first, and drivers who have not left are told to stay."""
    if world.state.all(Doubt):
        return None
    kinds = PERMISSIONS | FACTS | OTHERS
    last = reversed(world.written[max(world.opening, len(world.written) - MOST_LOST) :])
    world.lose(len(list(takewhile(lambda written: written.command["type"] in kinds, last))))
    for train in world.ground.having("running"):
        train.permits = {}
        if train.is_let_in:
            train.is_let_in, train.track = False, None
        if train.is_rolling and any(lost.act.kind == "onward" for lost in world.paper):
            train.stopped_by = train.stopped_by or "word"
    return Meant(must_fit=True)


@meaning
def paper(world: World) -> Meant | None:
    if not world.paper:
        return None

    def enter_again(_: None) -> None:
        lost = world.paper.pop(0)
        kind = lost.command["type"]
        if kind in PERMISSIONS - {"acknowledge"}:
            return
        command = lost.act.command | (HAS_HAPPENED if kind in FACTS else {})
        if "until" in command:
            command["time"] = lost.act.time.isoformat()
        verdict = world.send(
            replace(lost.act, command=command), confirmed=lost.command["confirmed"]
        )
        if kind != "acknowledge" and not (verdict and verdict.event):
            raise CannotBePutRightError(f"{kind}: {verdict.findings[0].text.en if verdict else ''}")

    return Meant(enter_again)


@meaning
def confirmed(world: World) -> Meant:
    return Meant(can_confirm=all(train.owes_nothing for train in world.ground.having("running")))


def proposals(people: People) -> Iterator[Act]:
    world = people.world
    yield from [_relaying(people)] * 7
    if world.railway.is_timetable_loaded and len(world.timetable) > 2 and people.maybe(0.3):
        number = people.chance.choice(world.timetable)["train"]
        trains = [planned for planned in world.timetable if planned["train"] != number]
        command = {"type": "set_timetable", "timetable": {"trains": trains}}
        yield Act("replanned", (world.timetable, number), ADMINISTRATOR, command)
    yield Act(
        "restored",
        (),
        ADMINISTRATOR,
        {"type": "record_restore", "backup_time": people.ground.now.isoformat()},
    )
