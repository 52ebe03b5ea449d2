"""AVS: blocking a section or tracks at a place."""

from typing import Literal

from msgspec.structs import replace

from rulebook.case import Case
from rulebook.chapters.blocks.lifting import refuse_second_key
from rulebook.chapters.blocks.limits import AVS_13, check_e_skydd, check_limits
from rulebook.chapters.blocks.sites import (
    block_at,
    extent_of,
    label,
    put_block,
    say_of,
    section_of,
    within_limits,
)
from rulebook.chapters.general.exchanges import ask, holds, own_end, sign_at
from rulebook.chapters.general.finding import (
    check_place_track,
    find_section,
    find_stretch,
    find_track,
    known_place,
)
from rulebook.chapters.general.matters import raise_matter
from rulebook.chapters.general.rules import GEN_4
from rulebook.chapters.trains.holds import holds_on, refuse_for
from rulebook.command import Command
from rulebook.fields import CauseId, Label, Moment, Name, PlaceId, Track, Tracks, Via
from rulebook.identifiers import same_name
from rulebook.layout import Stretch
from rulebook.profile import CauseKind
from rulebook.records import Cause, Site, Watch
from rulebook.rules import rule
from rulebook.staffed import closed_ends
from rulebook.text import Text, capital, clock, listed
from rulebook.topology import Section

AVS_1 = rule(
    "AVS-1",
    "17 Avspärrning 3.1, 4.1, 5.1",
    "I system M utväxlas avspärrningen mellan två bevakade ändar, en gång för alla orsaker. "
    "I H och S avspärrar en tågklarerare, ett spår i taget.",
    "In M a block is exchanged between two staffed ends, once for all its causes. "
    "In H and S one dispatcher blocks, one track at a time.",
)
AVS_2 = rule(
    "AVS-2",
    "17 Avspärrning 6.3",
    "Med en ände stängd avspärras bara för olycka, ofarbart spår eller hjälpfordon.",
    "With one end closed, only an accident, an impassable track or a rescue may block.",
)
AVS_3 = rule(
    "AVS-3",
    "17 Avspärrning 6.3; product",
    "Klart för ett tåg som inte har gått ut återkallas före avspärrningen.",
    "A clear for a train not yet out is recalled before the block.",
    stricter="The text says so of an acute block. Here it holds for all.",
)
Kind = Literal[
    "sparrfard", "a_skydd", "e_skydd", "l_skydd", "d_skydd", "rescue", "banker", "shunting",
    "impassable", "accident", "other", "a_arbete", "a_fordon", "power_off",
]  # fmt: skip
FAULTS = ("impassable", "accident")


class Block(Command, frozen=True, kw_only=True):
    """Block a section (`from`, `to`), tracks at a `place`, or both, or add a cause to a block.

    Sent again for an E-skydd that has not started, it extends the area.
    """

    title = Text("Avspärrning", "Block")
    cause: CauseId
    kind: Kind
    from_: PlaceId | None = None
    to: PlaceId | None = None
    via: Via = ()
    track: Track | None = None
    place: PlaceId | None = None
    tracks: Tracks = ()
    limits: tuple[PlaceId, PlaceId] | None = None
    k16: Label | None = None
    accident: bool = False
    small_vehicles: bool = False
    vehicle: Name | None = None
    supervisor: Name | None = None
    phone: Name | None = None
    until: Moment | None = None
    # The rest of the skydd form.
    begins: Moment | None = None
    extent: Name | None = None
    breaks: Name | None = None
    requested_by: Name | None = None
    approved_by: Name | None = None
    contact_dispatcher: Name | None = None
    power_order: Name | None = None
    switching_officer: Name | None = None

    def judge(self, case: Case) -> None:
        case.is_about(cause=self.cause)
        kind = case.profile.kinds.get(self.kind)
        if kind is None:
            case.refuse(
                GEN_4,
                f"Orsaken {self.kind} finns inte i den här järnvägens regler",
                f"This railway's rules have no cause of the kind {self.kind}",
            )
            return
        sites = self._on_line(case, kind) + self._at_place(case)
        if not sites:
            self._refuse_without_site(case)
            return
        earlier = self._earlier(case, sites)
        cause = self._as_cause(case, sites)
        if earlier:
            cause = _extended(case, earlier, cause)
        check_limits(case, kind, self.limits or (), sites)
        if self.kind == "e_skydd":
            check_e_skydd(case, cause.sites)
        self._say(case, cause, sites)
        sender = case.about.get("at", "")
        for site in sites:
            section = section_of(case.state, site)
            by = sender if section and section.system == "H" and sender in section.ends else None
            put_block(case, site, acute=bool(section and closed_ends(case.state, section)), by=by)
        case.put(cause)
        if self.kind in FAULTS:
            raise_matter(case, sender, case.about.get("stretch", ()), is_of_safety=True)

    def _as_cause(self, case: Case, sites: list[Site]) -> Cause:
        sections = [section for site in sites if (section := section_of(case.state, site))]
        return Cause(
            name=self.cause,
            kind=self.kind,
            sites=tuple(sites),
            entry=case.number,
            limits=self.limits or (),
            extent=within_limits(sections, self.limits or ()),
            accident=self.accident,
            small_vehicles=self.small_vehicles,
            supervisor=self.supervisor,
            phone=self.phone,
            until=self.until,
            k16=self.k16,
            key_status="out" if self.k16 else None,
        )

    def _on_line(self, case: Case, kind: CauseKind) -> list[Site]:
        if not self.from_ or not self.to:
            return []
        is_long = kind.spans and not case.state.topology.between(self.from_, self.to)
        stretch = (
            find_stretch(case, self.from_, self.to, self.via)
            if is_long or (kind.spans and self.via)
            else None
        )
        sections = case.state.topology.along(stretch or ())
        if len(sections) < 2 or not {self.from_, self.to} <= {e for s in sections for e in s.ends}:
            section = find_section(case, self.from_, self.to)
            stretch, sections = (section.seen_from(self.from_), [section]) if section else ((), [])
        sender = own_end(case, (self.from_, self.to), sections[0] if len(sections) == 1 else None)
        sign_at(case, sender, sections[0] if len(sections) == 1 else None)
        case.is_about(stretch or ())
        sites = []
        receivers: dict[str, Stretch] = {}
        for section in sections:
            first = section.entry_end(stretch or ())
            second = section.other(first)
            site = Site((first, second), find_track(case, section, first, self.track))
            sites.append(site)
            case.concerns(section.ends)
            if section.system == "M":
                _check_m_section(
                    case,
                    section,
                    is_acute=kind.acute or (self.kind in ("a_skydd", "a_arbete") and self.accident),
                )
            is_news = kind.spans or self.k16 or not block_at(case.state, site)
            if section.system != "S" and is_news:
                receivers |= {end: section.seen_from(end) for end in site.ends if end != sender}
        if receivers:
            ask(case, sender, receivers)
        return sites

    def _at_place(self, case: Case) -> list[Site]:
        place = self.place
        if not place or not known_place(case, place):
            return []
        if self.from_ or self.to:
            if place not in (self.from_, self.to) or not holds(case, place):
                name = case.name(place)
                for broken in (GEN_4, AVS_13):
                    case.refuse(
                        broken,
                        f"{name} är inte din egen ände av sträckan",
                        f"{name} is not your own end of the section",
                    )
        else:
            sign_at(case, place)
            case.is_about((place,))
        named = self.tracks or ((self.track,) if self.track and not self.from_ else ())
        for track in named:
            check_place_track(case, place, track)
        known = case.layout.places[place]
        left_out = known.side_tracks if self.kind == "e_skydd" else ()
        whole = [track for track in known.tracks if track not in left_out] or [""]
        return [Site((place,), track) for track in dict.fromkeys(named or whole)]

    def _refuse_without_site(self, case: Case) -> None:
        if not case.findings:
            case.refuse(
                GEN_4,
                "Ange en sträcka (från och till) eller en driftplats",
                "Name a section (from and to) or a place",
            )
        elif self.kind == "e_skydd" and self.from_ and self.to:
            case.refuse(
                AVS_13,
                "Ett E-skydd avspärras en bevakningssträcka i taget",
                "An E-skydd is blocked one section at a time",
            )

    def _earlier(self, case: Case, sites: list[Site]) -> Cause | None:
        """The E-skydd that this extends. Any other use of a name that is taken is refused."""
        taken = case.state.named(Cause, self.cause)
        if taken is None and not case.state.named(Watch, self.cause):
            return None
        can_grow = taken and taken.kind == self.kind == "e_skydd" and not taken.started
        if taken and can_grow and taken.is_open and not any(map(taken.covers, sites)):
            return taken
        same_sites = taken and {s.address for s in taken.lifted} == {s.address for s in sites}
        if taken and same_sites and not taken.sites and taken.key_status != "in_custody":
            return None
        case.refuse(
            GEN_4,
            f"Beteckningen {self.cause} används redan",
            f"The name {self.cause} is already in use",
            taken.entry if taken else None,
        )
        return None

    def _say(self, case: Case, cause: Cause, sites: list[Site]) -> None:
        parts = []
        if self.from_ and self.to:
            track = f", spår {sites[0].track}," if sites[0].track else ""
            parts.append(f"sträckan {case.name(self.from_)} till {case.name(self.to)}{track}")
        if self.place:
            tracks = listed(site.track for site in sites if site.is_place)
            parts.append(f"{f'spår {tracks}' if tracks else 'alla spår'} i {case.name(self.place)}")
        joins = all(block_at(case.state, site) for site in sites)
        what = label(case.state, cause).sv
        sentences = (
            [f"Ny orsak till avspärrningen av {listed(parts)}: {what}"]
            if joins
            else [f"{capital(listed(parts))} avspärras", f"Orsak: {what}"]
        )
        if self.vehicle:
            sentences.append(f"Fordon {self.vehicle}")
        if self.small_vehicles:
            sentences.append("Småfordon ingår")
        if self.limits:
            sentences.append(f"Gränspunkter {case.layout.span(self.limits)}")
        if self.until:
            sentences.append(f"Beräknat slut klockan {clock(self.until, case.layout.zone)}")
        if self.k16:
            sentences.append(f"K16-nyckel {self.k16} är utlämnad")
        say_of(case, sites[0], ". ".join(sentences))


def _extended(case: Case, earlier: Cause, added: Cause) -> Cause:
    """All that either says of the E-skydd holds."""
    has_a_key = earlier.key_status in ("out", "in_custody")
    if added.k16 and has_a_key and not same_name(added.k16, earlier.k16):
        refuse_second_key(case, earlier)
    key = {"k16": added.k16, "key_status": "out", "key_entry": None} if added.k16 else {}
    return replace(
        earlier,
        sites=(*earlier.sites, *added.sites),
        extent=(*extent_of(case.state, earlier), *added.extent),
        limits=earlier.limits or added.limits,
        supervisor=added.supervisor or earlier.supervisor,
        phone=added.phone or earlier.phone,
        until=added.until or earlier.until,
        **key,
    )


def _check_m_section(case: Case, section: Section, *, is_acute: bool) -> None:
    closed = closed_ends(case.state, section)
    if closed and not is_acute:
        name = case.name(closed[0])
        for broken in (AVS_1, AVS_2):
            case.refuse(
                broken,
                f"{name} är stängd, och orsaken är inte akut",
                f"{name} is closed, and the cause is not acute",
            )
    for hold in holds_on(case.state, section):
        if not hold.out_entry and not hold.in_entry and not (hold.recall_entry and closed):
            refuse_for(case, AVS_3, hold)
