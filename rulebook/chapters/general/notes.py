"""Notes and information messages."""

from rulebook.case import Case
from rulebook.chapters.general.exchanges import own_place, sign_at
from rulebook.chapters.general.finding import find_past, known_place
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
