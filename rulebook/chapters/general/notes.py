"""GEN-6 and GEN-7: notes, corrections, withdrawals and the end of a deviation."""

from rulebook.case import Case
from rulebook.chapters.general.exchanges import ask, holds, own_place, sign_at, supersede
from rulebook.chapters.general.rules import (
    GEN_1,
    GEN_4,
    GEN_6,
    find_open,
    find_past,
    known_place,
    open_deviation,
)
from rulebook.command import Command
from rulebook.event import Event
from rulebook.fields import EntryNumber, Name, PlaceId, Prose
from rulebook.layout import links_of
from rulebook.moments import Restoring
from rulebook.records import Deviation, Note
from rulebook.staffed import is_external
from rulebook.text import Text

# Further back than this, something is taken to have been permitted since.
LOOK_BACK = 2000


class WriteNote(Command, frozen=True, kw_only=True):
    """A note that is `in_force` is part of every handover until it is ended."""

    title = Text("Anteckning", "Note")
    place: PlaceId
    text: Prose
    in_force: bool = False

    def judge(self, case: Case) -> None:
        known_place(case, self.place)
        sign_at(case, self.place)
        case.say("Anteckning som gäller tills vidare" if self.in_force else "Anteckning", self.text)
        if self.in_force:
            case.put(Note(place=self.place, entry=case.number, text=self.text))


class EndNote(Command, frozen=True, kw_only=True):
    """End a note that is in force."""

    title = Text("Avsluta anteckning", "End a note")
    entry: EntryNumber

    def judge(self, case: Case) -> None:
        find_past(case, self.entry)
        note = next((note for note in case.state.all(Note) if note.entry == self.entry), None)
        if note is None:
            case.refuse(
                GEN_4,
                f"Nr {self.entry} är inte en anteckning som gäller",
                f"Entry {self.entry} is not a note in force",
            )
            return
        sign_at(case, note.place)
        case.drop(note)
        case.say(f"Anteckning nr {self.entry} gäller inte längre", note.text)


class Inform(Command, frozen=True, kw_only=True):
    """An information message to or from a driver or supervisor, about a place."""

    title = Text("Informationsmeddelande", "Information message")
    place: PlaceId
    party: Name
    text: Prose

    def judge(self, case: Case) -> None:
        own_place(case, [self.place])
        if known_place(case, self.place):
            case.concerns(case.state.topology.ends_around((self.place,)))
        case.confirm(
            "Meddelandet är repeterat och rätt uppfattat", "The message was read back correctly"
        )
        case.say(f"Informationsmeddelande om {case.name(self.place)}", self.party, self.text)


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
        sections = case.state.topology.along(event.outcome.stretch)
        others = {end: s.seen_from(end) for s in sections for end in s.ends if end != place}
        supersede(case, self.entry)
        ask(case, place, others)
        case.announce(Restoring(released, sections, self.entry))
        if _permitted_since(case, event):
            open_deviation(case, (GEN_6.id,), self.reason)


def _permitted_since(case: Case, release: Event) -> bool:
    if case.number - release.number > LOOK_BACK:
        return True
    stretch = release.outcome.stretch
    for number in range(release.number + 1, case.number):
        later = case.world.past(number)
        if later and later.outcome.permission:
            other = later.outcome.stretch
            if other == stretch or links_of(other) & links_of(stretch):
                return True
    return False


class ResolveDeviation(Command, frozen=True, kw_only=True):
    """The controller lets the section take permissions again. Trains on it still hold it."""

    title = Text("Avsluta avvikelse", "Resolve a deviation")
    roles = ("controller",)
    entry: EntryNumber
    reason: Prose

    def judge(self, case: Case) -> None:
        what = Text("en öppen avvikelse", "an open deviation")
        if deviation := find_open(case, Deviation, self.entry, what):
            case.concerns(case.state.topology.ends_along(deviation.stretch))
            case.drop(deviation)
        case.say(f"Avvikelse nr {self.entry} är avslutad", self.reason)
