"""The auditor's signed review of a period. It changes nothing on the line."""

from rulebook.case import Case
from rulebook.chapters.general.finding import known_place
from rulebook.chapters.general.rules import CLOCK_SLACK, GEN_5
from rulebook.command import Command
from rulebook.fields import Moment, PlaceId, Prose
from rulebook.text import Text


class Review(Command, frozen=True, kw_only=True):
    """The auditor has reviewed the period, for one place's book or the whole railway."""

    title = Text("Granskning", "Review")
    roles = ("auditor",)
    period_start: Moment
    period_end: Moment
    remarks: Prose
    place: PlaceId | None = None

    def judge(self, case: Case) -> None:
        if self.place and known_place(case, self.place):
            case.concerns([self.place])
        if not self.period_start < self.period_end <= case.now + CLOCK_SLACK:
            case.refuse(
                GEN_5,
                "Perioden ska sluta efter sin början, och inte i framtiden",
                "The period must end after it begins, and not in the future",
            )
        start, end = (
            f"{m.astimezone(case.layout.zone):%Y-%m-%d %H.%M}"
            for m in (self.period_start, self.period_end)
        )
        where = f" för {case.name(self.place)}" if self.place else ""
        case.say(f"Perioden {start} till {end} är granskad{where}", self.remarks)
