"""What blocks and work ask for."""

from collections.abc import Iterator
from datetime import datetime

from msgspec.structs import replace

from rulebook.chapters.blocks.far_signal import near_and_far, request_for
from rulebook.chapters.blocks.measures import MEASURE_NAMES, allowed_at, guarded_site, measures_of
from rulebook.chapters.blocks.sites import (
    block_at,
    causes_at,
    ends_of,
    is_cleared,
    is_secured,
    label,
    measures_at,
    section_of,
    setting_of,
    site_name,
)
from rulebook.chapters.blocks.starts import ends_to_secure
from rulebook.chapters.sao.profile import SAO
from rulebook.chapters.sao.telling import AUDIENCES, stations_of, to_be_told, untold
from rulebook.profile import PROFILES
from rulebook.records import (
    Block,
    Cause,
    Measure,
    WorkLink,
)
from rulebook.staffed import is_external, is_open, keeper, waits_at
from rulebook.state import State
from rulebook.text import Text, clock
from rulebook.views.todo.item import Todo


def measures_to_put_on(state: State, now: datetime) -> Iterator[Todo]:
    for block in state.all(Block):
        site, causes = block.site, causes_at(state, block.site)
        section, name = section_of(state, site), site_name(state, site)
        if block.lift_entry or not any(cause.is_open for cause in causes):
            continue
        if section and section.system == "S" and any(is_secured(state, site, e) for e in site.ends):
            continue
        for end in ends_to_secure(state, site):
            if is_secured(state, site, end):
                continue
            here = state.layout.name_of(end)
            text = Text(
                f"Utför spärråtgärd i {here} för {name.sv}",
                f"Put a measure on at {here} for {name.en}",
            )
            kind = allowed_at(state, site)[0]
            command = {"type": "measure", "cause": causes[0].name, "kind": kind, "at": end}
            # What an external end does is written down by its neighbour.
            writer = section.other(end) if section and is_external(state, end) else end
            is_far = section and section.system == "H" and near_and_far(block)[1] == end
            if is_far and waits_at(state, block.entries[0], end):
                continue
            is_asked = is_far and (block.asked or writer != end)
            asked = f"”{request_for(state, replace(block, asked='on'))}”" if is_asked else ""
            yield Todo(writer, text, command, any(c.is_under_way for c in causes), asked)


def far_signals(state: State, now: datetime) -> Iterator[Todo]:
    """In system H, where the two ends have different dispatchers."""
    for block in (b for b in state.all(Block) if setting_of(state, b.site) == "H"):
        site, (near, far) = block.site, near_and_far(block)
        if keeper(state, near) == keeper(state, far) or not is_open(state, far):
            continue
        name, cause = state.layout.name_of(far), causes_at(state, site)[0].name
        request, is_outside = (
            {"type": "request_measure", "cause": cause, "at": near},
            is_external(state, far),
        )
        if not is_cleared(state, site):
            is_its_turn = not (block.asked or is_outside or waits_at(state, block.entries[0], far))
            if is_its_turn and not is_secured(state, site, far):
                text = Text(
                    f"Begär att {name} spärrar utfartsblocksignalen",
                    f"Ask {name} to block its exit block signal",
                )
                yield Todo(near, text, request)
        elif measures_at(state, site, far) and (block.asked == "off" or is_outside):
            text = Text(
                f"Ta bort spärren av utfartsblocksignalen i {name}",
                f"Unblock the exit block signal at {name}",
            )
            removal = {"type": "remove_measure", "cause": cause, "kind": "signal", "at": far}
            asked = f"”{request_for(state, replace(block, asked='off'))}”"
            yield Todo(near if is_outside else far, text, removal, detail=asked)
        elif measures_at(state, site, far):
            text = Text(
                f"Begär att {name} tar bort spärren, före upphävandet",
                f"Ask {name} to unblock its signal, before the lifting",
            )
            yield Todo(near, text, request | {"remove": True})


def measures_to_take_off(state: State, now: datetime) -> Iterator[Todo]:
    for measure in state.all(Measure):
        site = guarded_site(state, measure)
        if site is None or block_at(state, site):
            continue
        causes = (c.name for c in state.all(Cause) if measure in measures_of(state, c))
        name, here = MEASURE_NAMES[measure.kind], state.layout.name_of(measure.place)
        where = site_name(state, site)
        text = Text(
            f"Ta bort {name.sv} i {here}: {where.sv} är inte längre avspärrad",
            f"Take the {name.en} off at {here}: {where.en} is no longer blocked",
        )
        command = {
            "type": "remove_measure",
            "cause": next(causes, measure.cause),
            "kind": measure.kind,
        }
        others = [end for end in site.ends if end != measure.place]
        writer = others[0] if others and is_external(state, measure.place) else measure.place
        yield Todo(writer, text, command | {"at": measure.place})


def is_overrun(state: State, cause: Cause, now: datetime) -> bool:
    link = state.named(WorkLink, cause.name)
    is_late = cause.is_under_way and cause.until is not None and cause.until < now
    return is_late and not (link and link.hand_back_entry)


def overruns(state: State, now: datetime) -> Iterator[Todo]:
    for cause in state.all(Cause):
        if cause.until and is_overrun(state, cause, now):
            name, due = label(state, cause), clock(cause.until, state.layout.zone)
            text = Text(
                f"{name.sv} skulle ha slutat klockan {due}", f"{name.en} was due to end at {due}"
            )
            contact = " ".join(filter(None, [cause.supervisor, cause.phone]))
            for end in dict.fromkeys(end for site in cause.sites for end in site.ends):
                yield Todo(end, text, {"type": "end", "cause": cause.name}, True, contact)


def people_to_tell(state: State, now: datetime) -> Iterator[Todo]:
    if PROFILES[state.layout.rules] is not SAO:
        return
    for watch, order in untold(state):
        text = Text(
            f"Underrätta ledaren för arbete {watch.name} om order {order.number}",
            f"Tell the leader of work {watch.name} of order {order.number}",
        )
        command = {"type": "report_told", "cause": watch.name, "order": order.number}
        detail = " ".join(filter(None, [watch.supervisor, watch.phone, order.text]))
        for place in state.topology.ends_along(watch.stretch):
            yield Todo(place, text, command, detail=detail)
    for cause in state.all(Cause):
        if cause.kind == "impassable" and cause.is_open and not cause.told:
            text = Text(
                f"Underrätta banavdelningen och tågledaren om spårfel {cause.name}",
                f"Tell track maintenance and the controller of track fault {cause.name}",
            )
            for place in ends_of(cause):
                yield Todo(place, text, {"type": "report_told", "cause": cause.name}, urgent=True)
        for whom in to_be_told(state, cause):
            (who, what), name = AUDIENCES[whom], label(state, cause)
            text = Text(
                f"Underrätta {who.sv} om {what.sv.format(name.sv)}",
                f"Tell {who.en} of {what.en.format(name.en)}",
            )
            for place in stations_of(cause):
                yield Todo(place, text, {"type": "report_told", "cause": cause.name, "whom": whom})
