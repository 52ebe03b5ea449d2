"""SIG-5: what is held after a signal has been passed at stop."""

from datetime import timedelta
from typing import Literal

from rulebook.case import Case
from rulebook.chapters.general.exchanges import sign_at
from rulebook.chapters.general.finding import find_open
from rulebook.chapters.general.rules import GEN_4, GEN_5, check_corrected
from rulebook.chapters.signals.rules import SIG_5
from rulebook.command import Command
from rulebook.fields import EntryNumber
from rulebook.moments import Retiming, on
from rulebook.records import Passage
from rulebook.text import Text, clock

OVERLAP_TIME = timedelta(minutes=5)


RELEASES = {
    "standing": "rörelsen står stilla",
    "proceed": "en huvudsignal visar kör till sträckan",
    "elapsed": "fem minuter har gått",
    "left": "rörelsen har lämnat spåravsnittet",
    "ended": "rörelsen är avslutad",
}


OPEN = Text("ett medgivande som gäller", "a permission that stands")


class SignalPassed(Command, frozen=True, kw_only=True):
    """The driver reports having passed the signal. The five minutes run from here."""

    title = Text("Signalen är passerad", "Signal passed")
    entry: EntryNumber

    def judge(self, case: Case) -> None:
        passage = find_open(case, Passage, self.entry, OPEN)
        if passage is None:
            return
        sign_at(case, passage.keeper)
        case.say(f"Signal {passage.signal} passerades klockan {case.clock}")
        if passage.passed:
            case.refuse(GEN_4, "Passagen är redan anmäld", "The passing has been reported already")
        if self.time and self.time < passage.time:
            case.refuse(GEN_5, "Tiden ligger före medgivandet", "The time is before the permission")
        case.update(passage, passed=case.time)


class ReleaseOverlap(Command, frozen=True, kw_only=True):
    """Stop holding the skyddssträcka, or take the reserved route back."""

    title = Text("Frige skyddssträcka", "Release the overlap")
    entry: EntryNumber
    basis: Literal["standing", "proceed", "elapsed", "left", "ended"]

    def judge(self, case: Case) -> None:
        passage = find_open(case, Passage, self.entry, OPEN)
        if passage is None:
            return
        sign_at(case, passage.keeper)
        case.drop(passage)
        what = "Reserveringen" if passage.route else "Skyddssträckan"
        case.say(f"{what} för signal {passage.signal} upphör: {RELEASES[self.basis]}")
        if passage.route and self.basis in ("proceed", "elapsed"):
            case.refuse(
                SIG_5,
                "En reservering återtas först när rörelsen har lämnat, avslutats eller står stilla",
                "A route is taken back only when the movement has left, ended or stands still",
            )
        elif not passage.route and self.basis in ("left", "ended"):
            case.refuse(
                SIG_5,
                "Skyddssträckan hålls tills rörelsen står stilla, kör visas eller tiden har gått",
                "The overlap is held until the movement stands, proceed is shown or the time is up",
            )
        elif self.basis == "elapsed":
            _check_elapsed(case, passage)


def _check_elapsed(case: Case, passage: Passage) -> None:
    if passage.passed is None:
        case.refuse(SIG_5, "Passagen är inte anmäld", "The passing has not been reported")
    elif min(case.now, case.time) < passage.passed + OVERLAP_TIME:
        due = clock(passage.passed + OVERLAP_TIME, case.layout.zone)
        case.refuse(
            SIG_5, f"Fem minuter har gått först klockan {due}", f"Five minutes are up only at {due}"
        )


@on(Retiming)
def _passed_at_another_time(case: Case, moment: Retiming) -> None:
    """A correction may put the five minutes off, and never brings them forward."""
    event = moment.event
    passage = (
        case.state.named(Passage, event.outcome.refers) if event.type == "signal_passed" else None
    )
    if passage and passage.passed:
        check_corrected(case, passage.time, None)
        case.update(passage, passed=max(passage.passed, case.time))
