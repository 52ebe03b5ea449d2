"""What the desk shows and offers of links, and of planned work."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial

from django.utils.translation import gettext as _

from dispatch.desk.steps import Data, Desk, Row, Step
from dispatch.sheet.planned import plan_row
from dispatch.sheet.rows import Sheet, WorkRow
from journal.models import RefusedCommand
from rulebook.chapters.blocks.sites import ends_of
from rulebook.chapters.field.linked import cause_of, link_of
from rulebook.records import Cause, RunLink, WorkLink
from rulebook.runs import run_in_hand
from rulebook.views.planned import blocks_for, planned_at

PLANS_AHEAD = timedelta(hours=4)
# From this long before it begins, a plan's block is due.
BLOCK_AHEAD = timedelta(minutes=15)


def planned_rows(desk: Desk, sheet: Sheet, places: list[str]) -> Iterator[WorkRow]:
    for work in planned_at(desk.state, places, desk.now, desk.now + PLANS_AHEAD):
        row, blocks = plan_row(sheet, work), blocks_for(desk.state, work)
        forms = [desk.form(_("Avspärra med ändringar"), _to_edit(desk, each)) for each in blocks]
        row.more = partial(list, forms)
        if blocks[1:]:
            row.details.insert(0, _("nu flera sträckor: ge var och en egen beteckning"))
            own = (n for n, each in enumerate(blocks) if desk.mine & {each["from"], each["to"]})
            row.step = desk.form(_("Avspärra"), forms[next(own, 0)].command)
        else:
            is_due = desk.now >= work.begins - BLOCK_AHEAD
            row.step = desk.step(_("Avspärra"), blocks[0], is_due=is_due)
        yield row


def _to_edit(desk: Desk, block: Data) -> Data:
    until, zone = datetime.fromisoformat(block["until"]), desk.state.layout.zone
    return block | {
        "until": f"{until.astimezone(zone):%Y-%m-%d} {desk.clock(until)}",
        "ask": "cause",
    }


def work_link_menu(desk: Desk, cause: Cause) -> Iterator[Step]:
    link = desk.state.named(WorkLink, cause.name)
    giving = {
        "type": "link",
        "cause": cause.name,
        "name": cause.supervisor,
        "skip": ["train", "day"],
    }
    if link and not link.is_void:
        yield desk.link(_("Visa länken"), "links", entry=str(link.entry))
    else:
        yield desk.form(_("Ge tillsyningsmannen länk"), giving)


def run_link(desk: Desk, train: str, place: str) -> RunLink | None:
    if train not in desk.state.groups(RunLink):
        return None
    return link_of(desk.state, run_in_hand(desk.state, train, desk.now, place), desk.now)


def run_link_step(desk: Desk, train: str, place: str) -> Step:
    if link := run_link(desk, train, place):
        return desk.link(_("Visa länken"), "links", entry=str(link.entry))
    return desk.form(
        _("Ge föraren länk"), {"type": "link", "train": train, "at": place, "skip": "cause"}
    )


def sites_refused(desk: Desk) -> Iterator[Row]:
    """A crew that is somewhere else leaves no entry, but the dispatcher must hear of it."""
    for link in desk.state.all(WorkLink) if desk.past is None else ():
        cause = cause_of(desk.state, link)
        if not cause or link.hand_back_entry or desk.mine.isdisjoint(ends_of(cause)):
            continue
        refused = RefusedCommand.objects.filter(
            railway=desk.member.railway,
            after__gte=link.site_entry or link.entry,
            command__type="confirm_site",
            command__cause=cause.name,
        )
        if last := refused.order_by("-id").first():
            detail = _("Det ligger inte inom avspärrningen. Ring, och red ut var de är.")
            key = f"site|{cause.name}"
            yield Row(
                key, last.phrase, details=[detail], phone=cause.phone, since=last.time, tone="alarm"
            )
