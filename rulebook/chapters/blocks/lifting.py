"""AVS: the end of a cause, its K16 key, and lifting the block."""

from typing import Literal

from msgspec.structs import replace

from rulebook.case import Case
from rulebook.chapters.blocks.sites import (
    block_at,
    blocks_on,
    causes_at,
    ends_of,
    extent_of,
    find_cause,
    forget_settled_causes,
    kind_of,
    label,
    measures_at,
    put_block,
    say_of,
    section_of,
    site_name,
)
from rulebook.chapters.general.exchanges import Acknowledge, ask, holds, own_end, sign_at
from rulebook.chapters.general.finding import find_section, find_track, known_place
from rulebook.chapters.general.rules import CLOCK_SLACK, GEN_4, check_corrected
from rulebook.command import Command
from rulebook.fields import CauseId, Label, Name, PlaceId, Speed, Track
from rulebook.layout import Stretch
from rulebook.moments import Acknowledged, Acknowledging, Restoring, Retiming, on
from rulebook.records import Block, Cause, Contact, Site, Watch
from rulebook.rules import rule
from rulebook.staffed import closed_ends, end_status, waiting_for, waits_at
from rulebook.text import Text
from rulebook.topology import Section

AVS_7 = rule(
    "AVS-7",
    "17 Avspärrning 2.3, 3.3, 4.2, 4.3, 5.3",
    "En avspärrning upphävs först när varje orsak är avslutad och den andra änden vet det.",
    "A block is lifted only when every cause has ended and the other end knows it.",
)
AVS_8 = rule(
    "AVS-8",
    "17 Avspärrning 4.3",
    "Varje utlämnad K16-nyckel är återlämnad eller anmäld i förvar före upphävandet.",
    "Every K16 key handed out is returned or reported in custody before lifting.",
)
AVS_9 = rule(
    "AVS-9",
    "17 Avspärrning 4.3; product",
    "I system M upphävs en avspärrning av två bevakade ändar. En ny orsak stoppar begäran.",
    "In M a block is lifted by two staffed ends. A cause added in between voids the request.",
    stricter="That a new cause voids the request is ours.",
)


DBT_8 = rule(
    "DBT-8",
    "17 Avspärrning 3.3",
    "I system H ifrågasätts ett upphävande som anmäls medan den bortre signalen är spärrad.",
    "In system H a lifting is doubted if it is reported before the far signal is unblocked.",
    laxer="The text sets the order. A signal that stays blocked is safe, so it is only doubted.",
)


def end_or_contact(case: Case, ends: list[str]) -> str:
    """The signer's own end, or the place from which the signer stands in for a closed one."""
    own, state = own_end(case, ends), case.state
    contacts = (c for end in ends if not holds(case, own) and (c := state.named(Contact, end)))
    acting = (c for c in contacts if holds(case, c.contact))
    return next((c.contact for c in acting if not waits_at(state, c.entry, c.contact)), own)


def tell_the_ends(case: Case, cause: Cause) -> None:
    """Sign at one of the cause's ends, or as a closed end's contact, and ask the others."""
    state, ends = case.state, ends_of(cause)
    sender = end_or_contact(case, ends)
    sections = [s for site in cause.sites or cause.lifted if (s := section_of(state, site))]
    sign_at(case, sender, sections[0] if len(sections) == 1 and sender in ends else None)
    receivers = {end: s.seen_from(end) for s in sections if s.system != "S" for end in s.ends}
    receivers.pop(sender, None)
    ask(case, sender, receivers, binding=any(section.system == "M" for section in sections))


def where(case: Case, cause: Cause) -> str:
    site = (cause.sites or cause.lifted)[0]
    if site.is_place:
        return f"i {case.name(site.ends[0])}"
    return f"på sträckan {case.name(site.ends[0])} till {case.name(site.ends[1])}"


def find_open_cause(case: Case, name: str) -> Cause | None:
    cause = find_cause(case, name)
    if cause and not cause.is_open:
        text = label(case.state, cause)
        ended = kind_of(case.state, cause).ended
        case.refuse(GEN_4, f"{text.sv} är redan {ended}", f"{text.en} has ended", cause.end_entry)
    return cause


class End(Command, frozen=True, kw_only=True):
    """An activity has been reported ended, or another cause has gone.

    `code` is what a linked supervisor reads out by telephone, and `speed` a restriction left.
    """

    title = Text("Avslut", "End of a cause")
    cause: CauseId
    code: Label | None = None
    speed: Speed | None = None
    inspected_by: Name | None = None

    def judge(self, case: Case) -> None:
        cause = find_open_cause(case, self.cause)
        if cause is None:
            return
        tell_the_ends(case, cause)
        kind = kind_of(case.state, cause)
        ended = f"är {kind.ended}" if kind.is_activity else "har fallit bort"
        case.say(f"{label(case.state, cause).sv} {where(case, cause)} {ended} klockan {case.clock}")
        check_corrected(case, cause.started and cause.started - CLOCK_SLACK, None)
        case.is_about(released=replace(cause, extent=extent_of(case.state, cause)))
        case.update(cause, end_entry=case.number)


def refuse_second_key(case: Case, cause: Cause) -> None:
    case.refuse(
        GEN_4, f"K16-nyckel {cause.k16} är redan ute", f"K16 key {cause.k16} is already out"
    )


class HandOutKey(Command, frozen=True, kw_only=True):
    """Hand a K16 key to the supervisor after the block has been made."""

    title = Text("Lämna ut K16", "Hand out a K16 key")
    cause: CauseId
    k16: Label

    def judge(self, case: Case) -> None:
        cause = find_open_cause(case, self.cause)
        if cause is None:
            return
        tell_the_ends(case, cause)
        if cause.key_status in ("out", "in_custody"):
            refuse_second_key(case, cause)
        case.say(f"K16-nyckel {self.k16} är utlämnad till {label(case.state, cause).sv}")
        case.update(cause, k16=self.k16, key_status="out", key_entry=None)


class ReportKey(Command, frozen=True, kw_only=True):
    """A cause's K16 key has been returned, or the supervisor has it in custody."""

    title = Text("Besked om K16", "Report a K16 key")
    cause: CauseId
    status: Literal["returned", "in_custody"]

    def judge(self, case: Case) -> None:
        cause = find_cause(case, self.cause)
        if cause is None:
            return
        tell_the_ends(case, cause)
        text = label(case.state, cause)
        if cause.key_status in (None, "returned", self.status):
            case.refuse(
                GEN_4, f"{text.sv} har ingen K16-nyckel ute", f"{text.en} has no K16 key out"
            )
        status = "återlämnad" if self.status == "returned" else "i förvar"
        case.say(f"K16 är {status}: nyckel {cause.k16}, {text.sv}")
        case.update(cause, key_status=self.status, key_entry=case.number)
        forget_settled_causes(case)


class Lift(Command, frozen=True, kw_only=True):
    """Lift the block of a section's track, or of one or all blocked tracks at a place."""

    title = Text("Upphäv avspärrning", "Lift a block")
    from_: PlaceId | None = None
    to: PlaceId | None = None
    track: Track | None = None
    place: PlaceId | None = None

    def judge(self, case: Case) -> None:
        if self.from_ and self.to and not self.place:
            blocks = self._on_section(case, self.from_, self.to)
        elif self.place and not self.from_ and not self.to and known_place(case, self.place):
            blocks = self._at_place(case, self.place)
        else:
            blocks = []
        if not blocks:
            case.refuse(GEN_4, "Det finns ingen sådan avspärrning", "There is no such block")
        for block in blocks:
            for cause in causes_at(case.state, block.site):
                case.is_about(cause=cause.name)
                _check_settled(case, cause)
            if block.lift_entry:
                case.refuse(
                    GEN_4,
                    "Upphävandet är redan begärt och väntar på kvittering",
                    "The lifting has been requested already, and waits to be acknowledged",
                    block.lift_entry,
                )
            case.update(block, lift_entry=case.number)

    def _on_section(self, case: Case, one: str, other: str) -> list[Block]:
        section = find_section(case, one, other)
        sender = own_end(case, (one, other), section)
        sign_at(case, sender, section)
        if section is None:
            return []
        # A block may have come from a section with other tracks.
        odd = [
            b.site.track
            for b in blocks_on(case.state, section)
            if b.site.track not in section.tracks
        ]
        is_odd = self.track in odd or (
            odd
            and self.track is None
            and not block_at(case.state, Site(section.ends, section.normal_track(one)))
        )
        track = (self.track or odd[0]) if is_odd else find_track(case, section, one, self.track)
        span = _span(case, (one, other), track)
        far = section.other(sender)
        receivers = {} if section.system == "S" else {far: section.seen_from(far)}
        ask(case, sender, receivers, binding=section.system == "M")
        if section.system == "M":
            _check_both_staffed(case, section)
        site = Site(section.ends, track)
        if case.is_settled:
            say_of(case, site, f"Avspärrningen {span} upphävs klockan {case.clock}")
        else:
            say_of(case, site, f"Kan avspärrningen {span} upphävas?")
        block = block_at(case.state, site)
        if block and section.system == "H":
            _doubt_if_still_blocked(case, block, section, far)
        return [block] if block else []

    def _at_place(self, case: Case, place: str) -> list[Block]:
        sign_at(case, place)
        case.is_about((place,))
        case.is_settled = True
        name = site_name(case.state, Site((place,), self.track or "")).sv
        say_of(case, Site((place,)), f"Avspärrningen i {name} upphävs klockan {case.clock}")
        return [b for b in case.state.at(Block, place) if self.track in (None, b.site.track)]


def _span(case: Case, ends: Stretch, track: str) -> str:
    return " till ".join(map(case.name, ends)) + (f", spår {track}," if track else "")


def _doubt_if_still_blocked(case: Case, block: Block, section: Section, far: str) -> None:
    state = case.state
    is_reachable = end_status(state, section, far) == "staffed" and not holds(case, far)
    if is_reachable and measures_at(state, block.site, far):
        name = case.name(far)
        case.doubt(
            DBT_8,
            f"{name} har inte bekräftat att spärren av utfartsblocksignalen är borttagen. "
            "Ska upphävandet anmälas ändå?",
            f"{name} has not confirmed that the exit block signal is unblocked. "
            "Is the lifting to be reported all the same?",
        )


def _check_settled(case: Case, cause: Cause) -> None:
    text = label(case.state, cause)
    if cause.is_open:
        ended = kind_of(case.state, cause).ended
        case.refuse(AVS_7, f"{text.sv} är inte {ended}", f"{text.en} has not ended", cause.entry)
    elif waiting_for(case.state, cause.end_entry):
        case.refuse(
            AVS_7,
            f"Avslutet av {text.sv} är inte kvitterat",
            f"The end of {text.en} has not been acknowledged",
            cause.end_entry,
        )
    if cause.key_status == "out" or (cause.key_entry and waiting_for(case.state, cause.key_entry)):
        case.refuse(
            AVS_8,
            f"K16-nyckel {cause.k16} är inte kvitterad som återlämnad eller i förvar",
            f"K16 key {cause.k16} has not been acknowledged as returned or in custody",
            cause.key_entry or cause.entry,
        )


def _check_both_staffed(case: Case, section: Section) -> None:
    for end in closed_ends(case.state, section):
        name = case.name(end)
        case.refuse(AVS_9, f"{name} är inte bevakad", f"{name} is not staffed")


@on(Acknowledge, if_any=Block)
def _void_request_stays_void(case: Case, command: Acknowledge) -> None:
    event = case.world.past(command.entry) if case.findings else None
    if event and event.type == "lift" and not waiting_for(case.before, command.entry):
        sections = case.state.topology.along(event.outcome.stretch)
        if any(blocks_on(case.state, section) for section in sections):
            case.refuse(
                AVS_9,
                "Avspärrningen har ändrats sedan upphävandet begärdes",
                "The block has changed since its lifting was requested",
                command.entry,
            )


@on(Acknowledging, if_any=Block)
def _confirm_lifting(case: Case, moment: Acknowledging) -> None:
    for block in case.state.all(Block):
        section = section_of(case.state, block.site)
        if section and block.lift_entry == moment.exchange.entry:
            _check_both_staffed(case, section)
            asked = case.world.past(moment.exchange.entry)
            ends = section.seen_from((asked and asked.command.get("from")) or block.site.ends[0])
            span = _span(case, (ends[0], ends[-1]), block.site.track)
            say_of(case, block.site, f"Avspärrningen {span} upphävs klockan {case.clock}")


@on(Acknowledged, if_any=Block)
def _lift(case: Case, moment: Acknowledged) -> None:
    lifted = [block for block in case.state.all(Block) if block.lift_entry == moment.entry]
    for block in lifted:
        case.drop(block)
        for cause in causes_at(case.state, block.site):
            left = tuple(site for site in cause.sites if site.address != block.address)
            case.update(cause, sites=left, lifted=tuple(dict.fromkeys((*cause.lifted, block.site))))
    if lifted:
        forget_settled_causes(case)


@on(Restoring)
def _reopen_the_cause(case: Case, moment: Restoring) -> None:
    was, number = moment.release.outcome.released, moment.release.number
    if not isinstance(was, Cause):
        return
    now = case.state.named(Cause, was.name)
    if was.kind not in case.profile.kinds:
        case.refuse(
            GEN_4,
            f"Orsaken {was.kind} finns inte längre i järnvägens regler: avspärra på nytt",
            f"The railway's rules no longer have a cause of the kind {was.kind}: block anew",
        )
        return
    if (now and now.end_entry != number) or case.state.named(Watch, was.name):
        case.refuse(
            GEN_4,
            f"Beteckningen {was.name} gäller redan en annan eller pågående orsak",
            f"The name {was.name} already stands for another or an open cause",
            now.entry if now else None,
        )
        return
    sites = {site.address: site for site in (now.sites if now else ())}
    tracks = {site.track for site in was.sites if not site.is_place}
    lines = tuple(way for way in moment.ways if len(way) > 1)
    for section in (s for way in lines for s in case.state.topology.along(way)):
        own = [site.track for site in was.sites if site.address[0] == section.key] or sorted(tracks)
        sites |= {
            site.address: site
            for track in own
            if (site := Site(section.ends, track)).address not in sites
        }
    sites |= {site.address: site for site in was.sites if site.is_place}
    for site in sites.values():
        put_block(case, site)
    limits = was.limits if set(was.limits) <= case.layout.places.keys() else ()
    case.update(
        now or was,
        sites=tuple(sites.values()),
        extent=lines,
        limits=limits,
        lifted=(),
        end_entry=None,
    )


@on(Retiming)
def _keep_the_steps_in_order(case: Case, moment: Retiming) -> None:
    event = moment.event
    cause = case.state.named(Cause, event.outcome.cause)
    cause = cause if cause and cause.entry <= event.number else None
    if event.type == "end" and isinstance(released := event.outcome.released, Cause):
        check_corrected(case, (cause or released).started, None)
    elif event.type == "start" and cause:
        ended = case.world.past(cause.end_entry) if cause.end_entry else None
        check_corrected(case, None, ended.event_time if ended else None)
        case.update(cause, started=case.time)
