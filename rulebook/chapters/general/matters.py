"""What a dispatcher brings to the controller, and the controller's answer."""

from rulebook.case import Case
from rulebook.chapters.general.exchanges import report_to
from rulebook.chapters.general.finding import find_open
from rulebook.command import Command
from rulebook.fields import EntryNumber, Prose
from rulebook.layout import Stretch
from rulebook.records import Matter
from rulebook.staffed import is_external, is_open
from rulebook.text import Text

# A railway may be worked with no controller in Tågbok. The entries stay, and only the alerts go.
MATTERS_KEPT = 200


def raise_matter(case: Case, place: str, stretch: Stretch, *, is_of_safety: bool) -> None:
    unanswered = sorted(case.state.all(Matter), key=lambda each: (each.is_of_safety, each.entry))
    case.drop(*unanswered[: max(0, len(unanswered) + 1 - MATTERS_KEPT)])
    case.put(Matter(entry=case.number, place=place, stretch=stretch, is_of_safety=is_of_safety))


class AnswerReport(Command, frozen=True, kw_only=True):
    """The controller has dealt with a dispatcher's report. The dispatcher signs for a `text`."""

    title = Text("Besvara underrättelse", "Answer a report")
    roles = ("controller",)
    entry: EntryNumber
    text: Prose | None = None

    def judge(self, case: Case) -> None:
        what = Text("en underrättelse som väntar på svar", "a report that waits for an answer")
        case.say(f"Tågledaren har tagit hand om nr {self.entry}", self.text)
        if matter := find_open(case, Matter, self.entry, what):
            place, state = matter.place, case.state
            case.concerns([place])
            case.drop(matter)
            # Those who got a warning must hear what came of it.
            warned = state.topology.ends_around(matter.stretch) if matter.is_of_safety else []
            for each in dict.fromkeys([place, *warned]) if self.text else ():
                if is_open(state, each) and not is_external(state, each):
                    case.concerns([each])
                    report_to(case, each, each)
