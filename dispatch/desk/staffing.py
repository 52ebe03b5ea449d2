"""Changes of staffing, each with the steps that the case at hand needs first."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from dispatch.desk.steps import Data, Desk, Row, Step
from rulebook import Finding
from rulebook.chapters.trains.tracks import visits_at
from rulebook.records import Exchange
from rulebook.staffed import end_status

# The form itself asks for what these rules want: samråd, a contact, the other party's signature.
MET_IN_THE_FORM = ("BEV-6", "BEV-12", "GEN-3")


@dataclass(frozen=True, slots=True)
class Change:
    title: str
    # What stands in the way, and the step that clears it where the desk has one.
    first: list[Row]
    step: Step


def changes(desk: Desk, place: str) -> list[Change]:
    state, here = desk.state, {"place": place}
    sections = state.topology.ending_at(place)
    offered: list[tuple[str, Data]] = []
    if state.layout.places[place].may_be_unstaffed:
        offered.append((_("Lämna obevakad"), {"type": "unstaff", **here}))
    offered.append((_("Stäng driftplatsen"), {"type": "close", "skip": "toward", **here}))
    for section in sections if len(sections) > 1 else ():
        if end_status(state, section, place) == "staffed":
            far = section.other(place)
            offered.append(
                (_("Stäng mot %s") % desk.name(far), {"type": "close", "toward": far, **here})
            )
    if state.topology.posts[place].closed_toward:
        offered.append((_("Öppna mot alla sträckor"), {"type": "staff", **here}))
    offered.append((_("Förvarna grannarna"), {"type": "announce_staffing", **here}))
    if state.layout.places[place].may_be_unstaffed:
        asking = {"type": "report", "subject": "decision", "at": place}
        offered.append((_("En signal går inte till kör: begär tågledarens beslut"), asking))
    return [_change(desk, place, title, command) for title, command in offered]


def _change(desk: Desk, place: str, title: str, command: Data) -> Change:
    first, step = [], desk.form(title, command)
    if command["type"] not in ("announce_staffing", "report"):
        verdict = desk.verdict({key: value for key, value in command.items() if key != "skip"})
        is_refused = any(f.rule.id not in MET_IN_THE_FORM for f in verdict.findings)
        step.refusal = title * is_refused
        first = [
            Row(f.text.en, f"{desk.say(f.text)} ({f.rule.id})", step=_remedy(desk, place, f))
            for f in verdict.findings
        ]
    return Change(title, first, step)


def _remedy(desk: Desk, place: str, finding: Finding) -> Step | None:
    for waiting in desk.state.at(Exchange, place):
        if finding.rule.id == "BEV-15" and waiting.entry in finding.entries:
            return desk.step(_("Kvittera"), {"type": "acknowledge", "entry": waiting.entry})
    for visit in visits_at(desk.state, place):
        if finding.rule.id == "BEV-2" and finding.text.en.startswith(f"Train {visit.train} has "):
            return desk.step(
                _("Uppställt"), {"type": "stable", "train": visit.train, "place": place}
            )
    return None
