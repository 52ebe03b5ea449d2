"""Notes and information messages."""

from rulebook.case import Case
from rulebook.chapters.general.exchanges import own_place, sign_at, tell
from rulebook.chapters.general.finding import find_past, known_place
from rulebook.chapters.general.matters import raise_matter
from rulebook.chapters.general.rules import GEN_4
from rulebook.command import Command
from rulebook.fields import EntryNumber, Name, PlaceId, Prose
from rulebook.records import Note
from rulebook.text import Text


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
    """An information message to or from a driver or supervisor, about a place.

    Unless it is `routine`, each M section's far end signs for it, and the controller is alerted.
    """

    title = Text("Informationsmeddelande", "Information message")
    place: PlaceId
    party: Name
    text: Prose
    routine: bool = False

    def judge(self, case: Case) -> None:
        own, topology = own_place(case, [self.place]), case.state.topology
        if known_place(case, self.place):
            case.concerns(topology.ends_around((self.place,)))
            if own and not self.routine:
                in_m = (s for s in topology.touching(self.place) if s.system == "M")
                tell(case, own, (end for section in in_m for end in section.ends))
                raise_matter(case, own, (self.place,), is_of_safety=True)
        case.confirm(
            "Meddelandet är repeterat och rätt uppfattat", "The message was read back correctly"
        )
        case.say(f"Informationsmeddelande om {case.name(self.place)}", self.party, self.text)
