"""The little that the signing bar asks for itself, in place of a form."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from journal.forms.wording import CHOICES
from rulebook import Command, State, Verdict
from rulebook.chapters.general.rules import GEN_3
from rulebook.chapters.trains.holds import hold_of
from rulebook.chapters.trains.line_block import Arrive
from rulebook.chapters.trains.out_and_in import BASES, TrainIn
from rulebook.staffed import mode_of

# With more than this, the track is typed.
TRACKS_OFFERED = 6


class Question(NamedTuple):
    name: str
    label: str
    # With none, the answer is typed.
    choices: list[tuple[str, str]]
    value: str = ""
    is_required: bool = False


def questions(state: State, command: Command, verdict: Verdict) -> list[Question]:
    found = []
    if isinstance(command, TrainIn | Arrive):
        hold = hold_of(state, command.train, command.from_, command.to)
        place = command.from_ if hold and hold.turnback else command.to
        if isinstance(command, TrainIn) and place in state.layout.places:
            bases = [(str(basis), str(CHOICES[basis])) for basis in BASES[mode_of(state, place)]]
            found.append(Question("basis", _("Grund"), bases, command.basis))
        if place in state.layout.places and (tracks := state.layout.places[place].tracks):
            choices = [("", "–"), *((track, track) for track in tracks)]
            name = "track" if isinstance(command, TrainIn) else "place_track"
            found.append(Question(name, _("Spår"), choices * (len(tracks) <= TRACKS_OFFERED)))
    if any(finding.rule is GEN_3 for finding in verdict.findings):
        found.append(Question("oral", _("Muntligt: motpartens signatur"), [], is_required=True))
    return found
