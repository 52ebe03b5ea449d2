"""What people do about the last refusal, so that the traffic keeps moving."""

from collections.abc import Iterator

from rulebook.event import Finding
from rulebook.records import Block, Cause, Doubt, Exchange, Hold, Order, Passage
from simulation.acts import Act
from simulation.people import office, orders, reports, trains, works
from simulation.people.manner import People


def proposals(people: People) -> Iterator[Act]:
    world, state = people.world, people.world.state
    if world.refused is None:
        return
    (act, findings), world.refused = world.refused, None
    finding = people.chance.choice(findings)
    train = (
        people.ground.trains.get(act.about[0])
        if act.about and isinstance(act.about[0], str)
        else None
    )
    for order in (order for order in state.all(Order) if order.entry in finding.entries):
        if finding.rule.id == "ORD-4":
            yield from (
                people.writes(place, {"type": "receipt_order", "order": order.number})
                for place in order.stretch
            )
        elif train:
            yield orders.delivering(
                people,
                order.number,
                act.command.get("from") or act.command.get("place") or train.place,
                train,
            )
    for waiting in state.all(Exchange):
        if waiting.entry in finding.entries:
            yield office.answering(people, waiting)
    for hold in state.all(Hold):
        if hold.out_entry in finding.entries:
            yield from reports.of_hold(people, hold)
        elif hold.entry in finding.entries and people.maybe(0.3):
            yield from trains.taking_back(people, hold)
    yield from _freeing_the_track(people, finding)


def _freeing_the_track(people: People, finding: Finding) -> Iterator[Act]:
    state = people.world.state
    for block in (block for block in state.all(Block) if block.entries == finding.entries):
        causes = [cause for cause in state.all(Cause) if cause.covers(block.site)]
        if all(not cause.is_open for cause in causes):
            yield works.lifting(people, block)
        for cause in causes if people.maybe(0.3) else ():
            yield from works.ending(people, cause)
    for passage in state.all(Passage):
        if passage.entry in finding.entries:
            yield from works.releasing(people, passage)
    for doubt in state.all(Doubt) if finding.rule.id == "SET-4" else ():
        yield people.writes(doubt.place, {"type": "end_outage"})
    for doubt in state.all(Doubt) if finding.rule.id == "SET-3" else ():
        yield people.at(
            doubt.place, "confirmed", (), {"type": "confirm_situation", "place": doubt.place}
        )
