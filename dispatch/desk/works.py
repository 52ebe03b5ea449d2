"""The next step for each block, and for each of its causes."""

from django.utils.translation import gettext as _

from dispatch.desk.steps import Data, Desk, Row
from rulebook.chapters.blocks.measures import MEASURE_NAMES, allowed_at
from rulebook.chapters.blocks.sites import (
    causes_at,
    is_secured,
    kind_of,
    label,
    measures_at,
    site_name,
)
from rulebook.chapters.blocks.starts import ends_to_secure
from rulebook.chapters.staffing.changes import activities_near, stands_in_for
from rulebook.records import Block, Cause, Passage, Site, Watch
from rulebook.topology import Section
from rulebook.views.situation import cause_status

# These may be met by saying more: the train that it follows, or that samråd was had.
MET_IN_THE_FORM = ("AVS-5", "AVS-6", "SAO-2")


def block_rows(desk: Desk, blocks: list[Block]) -> list[Row]:
    rows: dict[str, Row] = {}
    for block in blocks:
        causes = causes_at(desk.state, block.site)
        for cause in causes:
            if cause.is_open or cause.key_status == "out":
                rows.setdefault(cause.name, _cause_row(desk, cause, block.site))
        if not any(cause.is_open for cause in causes):
            rows[f"|{block.site.track}"] = _lift_row(desk, block, causes)
    return list(rows.values())


def where(site: Site) -> Data:
    ends = (
        {"place": site.ends[0]}
        if site.is_place
        else dict(zip(("from", "to"), site.ends, strict=True))
    )
    return ends | ({"track": site.track} if site.track else {})


def _cause_row(desk: Desk, cause: Cause, site: Site) -> Row:
    state, named = desk.state, {"cause": cause.name}
    tracks = ", ".join(own.track for own in cause.sites if own.track and own.ends == site.ends)
    parts = [
        desk.say(label(state, cause)),
        tracks and _("spår %s") % tracks,
        desk.say(cause_status(state, cause, desk.now)),
    ]
    row = Row(f"cause|{cause.name}", " · ".join(filter(None, parts)), tone="blocked")
    row.details = _details(desk, cause, site)
    row.phone = cause.phone
    if cause.is_under_way and cause.until and cause.until < desk.now:
        row.tone = "alarm"
    end, key = {"type": "end", **named}, {"type": "report_key", **named}
    if not cause.is_open:
        row.step = desk.step(_("K16 återlämnad"), key | {"status": "returned"})
    elif kind_of(state, cause).is_activity and not cause.started:
        start = {"type": "start", **named}
        row.step = desk.step(_("Starttillstånd"), start)
        if row.step.findings and all(f.rule.id in MET_IN_THE_FORM for f in row.step.findings):
            row.findings, row.step = row.step.findings, desk.form(_("Starttillstånd"), start)
        row.more.append(desk.form(_("Starttillstånd med fler uppgifter"), start))
        row.more.append(desk.form(_("Avsluta utan start"), end))
    else:
        row.step = desk.step(_("Avslutat"), end)
        row.more.append(desk.form(_("Avslut med fler uppgifter"), end))
    if cause.is_open:
        row.more.append(
            desk.form(_("Ny tillsyningsman eller sluttid"), {"type": "amend_cause", **named})
        )
    if cause.is_open and kind_of(state, cause).spans:
        row.more.append(
            desk.form(_("Tåg utan strömavtagare"), {"type": "permit_without_power", **named})
        )
    if cause.key_status == "out":
        row.more.append(desk.form(_("Besked om K16"), key))
    elif cause.is_open:
        row.more.append(desk.form(_("Lämna ut K16"), {"type": "hand_out_key", **named}))
    for place in (end for end in ends_to_secure(state, site) if end in desk.places):
        measure = {**named, "at": place, "kind": allowed_at(state, site)[0]}
        here = desk.name(place)
        row.more.append(desk.form(_("Spärråtgärd i %s") % here, {"type": "measure", **measure}))
        for held in measures_at(state, site, place)[:1]:
            removal = {"type": "remove_measure", **measure, "kind": held.kind}
            row.more.append(desk.form(_("Häv spärråtgärd i %s") % here, removal))
    return row


def _details(desk: Desk, cause: Cause, site: Site) -> list[str]:
    state, details = desk.state, []
    for end in ends_to_secure(state, site):
        if is_secured(state, site, end):
            kind = MEASURE_NAMES[measures_at(state, site, end)[0].kind]
            details.append(f"{desk.name(end)}: {desk.say(kind).lower()} ✓")
        else:
            details.append(_("%s: spärråtgärd saknas") % desk.name(end))
    if cause.limits:
        details.append(_("Gränspunkter %s") % state.layout.span(cause.limits))
    if cause.key_status == "out":
        details.append(_("K16 nr %s utlämnad") % cause.k16)
    if cause.supervisor:
        details.append(_("Tillsyningsman %s") % cause.supervisor)
    return details


def _lift_row(desk: Desk, block: Block, causes: list[Cause]) -> Row:
    title = _("%s är avspärrad") % desk.say(site_name(desk.state, block.site))
    ended = ", ".join(desk.say(label(desk.state, cause)) for cause in causes)
    row = Row(
        f"block|{block.site.track}", title, details=[_("Avslutat: %s") % ended], tone="blocked"
    )
    if block.lift_entry:
        row.details.append(_("Upphävandet väntar på kvittering"))
    else:
        row.step = desk.step(_("Upphäv"), {"type": "lift", **where(block.site)})
        row.more = [desk.form(_("Upphäv muntligt"), row.step.command | {"ask": "oral"})]
    return row


def watch_rows(desk: Desk, at: Section | str) -> list[Row]:
    rows = []
    for watch in desk.state.all(Watch):
        around = desk.state.topology.around(watch.stretch[0]) if len(watch.stretch) == 1 else None
        if watch.stretch == (at,) or at is around or at in desk.state.topology.along(watch.stretch):
            row = Row(f"watch|{watch.name}", f"{watch.kind} {watch.name}", phone=watch.phone)
            row.details = [_("Ingen avspärrning"), *filter(None, [watch.supervisor])]
            row.step = desk.step(_("Avslutat"), {"type": "end_work", "cause": watch.name})
            rows.append(row)
    return rows


def passage_rows(desk: Desk, place: str) -> list[Row]:
    rows = []
    for passage in (p for p in desk.state.all(Passage) if p.keeper == place):
        title = _("Får passera signal %s i stopp") % passage.signal
        row = Row(
            f"passage|{passage.entry}", title, passage.train or passage.cause or "", tone="reserved"
        )
        release = {"type": "release_overlap", "entry": passage.entry}
        if passage.passed is None:
            row.step = desk.step(_("Passerad"), {"type": "signal_passed", "entry": passage.entry})
        else:
            row.details = [_("Passerad klockan %s") % desk.clock(passage.passed)]
            row.step = desk.step(
                _("Frige"), release | {"basis": "left" if passage.route else "elapsed"}
            )
        row.more = [desk.form(_("Frige på annan grund"), release)]
        rows.append(row)
    return rows


def contact_rows(desk: Desk, place: str) -> list[Row]:
    """What goes on at and around the closed places that this one is the contact for."""
    rows = []
    for contact in stands_in_for(desk.state, place):
        for cause in {c.name: c for c in activities_near(desk.state, contact.place)}.values():
            row = Row(f"contact|{cause.name}", desk.say(label(desk.state, cause)), tone="blocked")
            row.details = [_("Du är kontakttågklarerare för %s") % desk.name(contact.place)]
            row.phone = cause.phone
            row.step = desk.step(_("Avslutat"), {"type": "end", "cause": cause.name})
            passing = {"type": "pass_signal", "cause": cause.name, "skip": "train"}
            row.more = [desk.form(_("Signal i stopp"), passing)]
            rows.append(row)
    return rows
