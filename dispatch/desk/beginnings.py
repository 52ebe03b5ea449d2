"""The links under the sheet, which begin something new."""

from functools import partial

from django.utils.translation import gettext as _

from dispatch.desk.steps import Data, Desk, Row, Step
from dispatch.desk.train_steps import acts_for
from rulebook.profile import PROFILES
from rulebook.topology import Section


def beginnings(desk: Desk, place: str | None) -> list[Row]:
    """With no place, the forms ask for one."""
    menus = (
        ("train", _("Annat tåg"), other_train),
        ("block", _("Avspärrning"), _blocking),
        ("signal", _("Signal i stopp"), _passing),
        ("note", _("Anteckning"), _noting),
    )
    return [Row(f"new|{key}", title, more=partial(menu, desk, place)) for key, title, menu in menus]


def _ways(desk: Desk, place: str) -> list[tuple[Section, str, Data]]:
    sections = desk.state.topology.ending_at(place)
    return [(s, desk.name(s.other(place)), {"from": place, "to": s.other(place)}) for s in sections]


def other_train(desk: Desk, place: str | None, train: str = "") -> list[Step]:
    def form(label: str, kind: str, named: Data) -> Step:
        return desk.form(label, {"type": kind, **named, "train": train, "ask": "train"})

    if place is None:
        systems = {s.system for own in desk.places for s in desk.state.topology.ending_at(own)}
        kinds = [
            ("H", _("Avgång"), "depart"),
            ("H", _("Ankomst"), "arrive"),
            ("H", _("Körtillstånd"), "authority"),
            ("M", _("Begär klart"), "request_clear"),
            ("M", _("Lämna klart"), "line_clear"),
        ]
        return [form(label, kind, {}) for system, label, kind in kinds if system in systems]
    steps = []
    for section, name, outward in _ways(desk, place):
        inward = {"from": outward["to"], "to": place}
        if section.system == "M":
            if acts_for(desk, outward["to"]):
                steps.append(form(_("Klart till %s") % name, "line_clear", outward))
            else:
                steps.append(form(_("Begär klart mot %s") % name, "request_clear", outward))
            steps.append(form(_("Lämna klart från %s") % name, "line_clear", inward))
        elif section.system == "H":
            steps.append(form(_("Körtillstånd mot %s") % name, "authority", outward))
            steps.append(form(_("Avgått mot %s") % name, "depart", outward))
    return [*steps, form(_("Körtillstånd in till spår"), "authority", {"place": place})]


def _blocking(desk: Desk, place: str | None) -> list[Step]:
    profile = PROFILES[desk.state.layout.rules]
    watches = [("s_skydd", _("S-skydd"))] * ("s_skydd" not in profile.not_offered)
    if "report_work" in profile.own_commands:
        watches.append(("report_work", _("Anmäl arbete")))
    if place is None:
        blocking = desk.form(_("Avspärra"), {"type": "block"})
        return [blocking, *(desk.form(title, {"type": kind}) for kind, title in watches)]
    ways = _ways(desk, place)
    return [
        *(
            desk.form(_("Avspärra mot %s") % name, {"type": "block", **way})
            for _s, name, way in ways
        ),
        desk.form(_("Avspärra spår i %s") % desk.name(place), {"type": "block", "place": place}),
        *(
            desk.form(f"{title} {_('mot %s') % name}", {"type": kind, **way})
            for kind, title in watches
            for _s, name, way in ways
        ),
    ]


def _passing(desk: Desk, place: str | None) -> list[Step]:
    if place is None:
        return [desk.form(_("Signal i stopp"), {"type": "pass_signal"})]
    within = {"type": "pass_signal", "place": place, "ask": "place", "skip": ["from", "to"]}
    return [
        desk.form(_("In till eller inom %s") % desk.name(place), within),
        *(
            desk.form(_("Ut mot %s") % name, {"type": "pass_signal", **way})
            for _s, name, way in _ways(desk, place)
        ),
    ]


def _noting(desk: Desk, place: str | None) -> list[Step]:
    return [
        desk.form(_("Skriv en anteckning"), {"type": "write_note", "place": place}),
        desk.form(_("Informationsmeddelande"), {"type": "inform", "place": place, "ask": "place"}),
        desk.form(
            _("Underrätta tågledaren eller en annan tågklarerare"),
            {"type": "report", "place": place, "ask": "place"},
        ),
        desk.form(_("Försening"), {"type": "report_delay"}),
    ]
