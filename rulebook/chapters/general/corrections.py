"""GEN-6: corrections and withdrawals."""

from rulebook.case import Case
from rulebook.chapters.general.deviations import open_deviation
from rulebook.chapters.general.exchanges import ask, holds, sign_at, supersede
from rulebook.chapters.general.finding import find_past
from rulebook.chapters.general.rules import GEN_1, GEN_4, GEN_6
from rulebook.command import Command
from rulebook.event import Event
from rulebook.fields import EntryNumber, Prose
from rulebook.first_edition import lines_of_ended
from rulebook.layout import Stretch, links_of
from rulebook.moments import Restoring, Retiming
from rulebook.records import Cause
from rulebook.staffed import is_external
from rulebook.text import Text
from rulebook.ways import traced

# Further back than this, something is taken to have been permitted since.
LOOK_BACK = 2000


def _sign_for(case: Case, event: Event) -> str | None:
    """An entry is amended by its own place; what an external place said, by whoever wrote it."""
    place = event.outcome.at
    if place is None:
        if not set(event.roles) & set(case.actor.roles) & {"controller"}:
            case.refuse(GEN_1, "Det här rättas av tågledaren", "The controller corrects this")
        return None
    if is_external(case.state, place) or (event.command.get("oral") and not holds(case, place)):
        place = next((other for other in event.books if holds(case, other)), place)
    sign_at(case, place)
    return place


class Correct(Command, frozen=True, kw_only=True):
    """Strike an entry's time or note through. `time` and `note` are the new values."""

    title = Text("Rättelse", "Correction")
    roles = ("dispatcher", "controller")
    entry: EntryNumber
    reason: Prose

    def judge(self, case: Case) -> None:
        event = find_past(case, self.entry)
        if event is None:
            return
        _sign_for(case, event)
        case.concerns(event.books)
        if self.time is None and self.note is None:
            case.refuse(GEN_6, "Ange ny tid eller ny anmärkning", "Give a new time or a new note")
        if self.time:
            case.announce(Retiming(event))
        new = [f"klockan {case.clock}"] * bool(self.time) + ["ny anmärkning"] * bool(self.note)
        case.say(f"Rättelse av nr {self.entry}, {' och '.join(new)}", self.reason)


class Withdraw(Command, frozen=True, kw_only=True):
    """Take back a mistaken train in, arrival or end. The restriction holds again at once."""

    title = Text("Ta tillbaka", "Withdrawal")
    entry: EntryNumber
    reason: Prose

    def judge(self, case: Case) -> None:
        event = find_past(case, self.entry)
        if event is None:
            return
        place = _sign_for(case, event)
        case.say(f"Nr {self.entry} tas tillbaka", f"”{event.phrase}”", self.reason)
        released = event.outcome.released
        if released is None or place is None:
            sv = "Bara en inanmälan, en ankomst eller ett avslut kan tas tillbaka"
            en = "Only a train in, an arrival or the end of a cause can be withdrawn"
            case.refuse(GEN_6, sv, en, self.entry)
            case.refuse(GEN_4, f"Nr {self.entry} friger inget", f"Entry {self.entry} frees nothing")
            return
        ways = _freed_by(case, event)
        if not ways:
            case.refuse(
                GEN_4,
                f"Det som nr {self.entry} frigav finns inte längre på järnvägen",
                f"What entry {self.entry} freed is no longer part of the railway",
                self.entry,
            )
            return
        sections = [section for way in ways for section in case.state.topology.along(way)]
        others = {end: s.seen_from(end) for s in sections for end in s.ends if end != place}
        is_moved = sections and sections != case.state.topology.along(event.outcome.stretch)
        if is_moved or not links_of(event.outcome.stretch) <= case.layout.line_of.keys():
            case.is_about(sections[0].path if sections else ways[0])
        supersede(case, self.entry)
        ask(case, place, others)
        case.announce(Restoring(event, ways))
        if _permitted_since(
            case, event, [event.outcome.stretch, *ways, *(s.path for s in sections)]
        ):
            open_deviation(case, (GEN_6.id,), self.reason)


def _freed_by(case: Case, release: Event) -> list[Stretch]:
    """The line and places as they are today. Nothing, if any of them has gone."""
    released, layout = release.outcome.released, case.layout
    lines, places = [release.outcome.stretch], []
    if isinstance(released, Cause):
        places = [site.ends for site in released.sites if site.is_place]
        lines = list(released.extent) or lines_of_ended(layout, released, release.outcome.stretch)
    parts = [traced(layout, line) for line in lines]
    if not all(parts) or not all(place in layout.places for (place,) in places):
        return []
    return [way for found in parts for way in found] + places


def _permitted_since(case: Case, release: Event, ways: list[Stretch]) -> bool:
    if case.number - release.number > LOOK_BACK:
        return True
    links = {each for way in ways for each in links_of(way)}
    for number in range(release.number + 1, case.number):
        later = case.world.past(number)
        if later and later.outcome.permission:
            other = later.outcome.stretch
            if other[:1] in ways or links_of(other) & links:
                return True
    return False
