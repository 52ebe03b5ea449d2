"""GEN-7: what has happened against the rules."""

from itertools import pairwise

from rulebook.case import Case
from rulebook.chapters.general.exchanges import holds, sign_at
from rulebook.chapters.general.finding import find_open, find_past
from rulebook.chapters.general.rules import GEN_1, GEN_3, GEN_4, GEN_7
from rulebook.command import Command
from rulebook.fields import EntryNumber, Prose
from rulebook.gate import Entering
from rulebook.moments import on
from rulebook.records import Deviation
from rulebook.staffed import exchanges_of
from rulebook.text import Text
from rulebook.ways import traced


def may_deviate(case: Case) -> bool:
    return (
        case.command.is_fact
        and bool(case.findings)
        and not any(finding.rule in (GEN_1, GEN_4) for finding in case.findings)
    )


def write_as_deviation(case: Case, reason: str) -> None:
    broken = tuple(dict.fromkeys(finding.rule.id for finding in case.findings))
    case.findings.clear()
    if not case.command.confirmed:
        case.checklist.clear()
    open_deviation(case, broken, reason)


def open_deviation(case: Case, broken: tuple[str, ...], reason: str) -> None:
    case.is_about(broken=broken)
    stretch = case.about["stretch"]
    case.put(Deviation(entry=case.number, stretch=stretch, rules=broken, reason=reason))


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


@on(Entering, if_any=Deviation)
def _no_permission_under_deviation(case: Case, entering: Entering) -> None:
    section = entering.section
    for deviation in case.state.all(Deviation):
        is_on_line = section is not None and section.overlaps(deviation.stretch)
        is_at_place = (
            section is None or entering.step == "leave"
        ) and deviation.stretch == entering.way[:1]
        if is_on_line or is_at_place:
            case.refuse(
                GEN_7,
                f"Avvikelse nr {deviation.entry} är inte avslutad av tågledaren",
                f"Deviation {deviation.entry} has not been resolved by the controller",
                deviation.entry,
            )


class Dispute(Command, frozen=True, kw_only=True):
    """An oral exchange was not as the other end has written it. The controller looks into it."""

    title = Text("Bestrid muntlig anmälan", "Dispute an oral exchange")
    entry: EntryNumber
    reason: Prose

    def judge(self, case: Case) -> None:
        event = find_past(case, self.entry)
        if event is None:
            return
        case.say(f"Nr {self.entry} bestrids", f"”{event.phrase}”", self.reason)
        asked = [x for x in exchanges_of(case.state, self.entry) if x.countersign]
        mine = [
            x
            for x in asked
            if holds(case, x.place) and event.command.get("oral") and not x.is_report
        ]
        if not mine:
            case.refuse(
                GEN_3,
                f"Nr {self.entry} är inte en muntlig anmälan som du ska kontrasignera",
                f"Entry {self.entry} is not an oral exchange for you to countersign",
                self.entry,
            )
            return
        place = mine[0].place
        sign_at(case, place)
        case.concerns(event.books)
        case.drop(*mine)
        # Its line may have been laid anew since.
        ways = traced(case.layout, event.outcome.stretch) if event.outcome.stretch else []
        stretch = event.outcome.stretch
        if not ways or ways != list(pairwise(stretch)):
            stretch = ways[0] if ways else (place,)
        case.is_about(stretch)
        open_deviation(case, (GEN_3.id,), self.reason)
