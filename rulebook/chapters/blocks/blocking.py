"""AVS: blocking a section or tracks at a place."""

from typing import Literal

from rulebook.case import Case
from rulebook.chapters.blocks.lifting import void_lift
from rulebook.chapters.blocks.sites import (
    block_at,
    blocks_over,
    label,
    refuse_if_blocked,
    section_of,
)
from rulebook.chapters.general.exchanges import ask, holds, own_end, sign_at
from rulebook.chapters.general.rules import (
    GEN_4,
    check_place_track,
    find_section,
    find_track,
    known_place,
)
from rulebook.chapters.trains.holds import holds_on, refuse_for
from rulebook.command import Command
from rulebook.fields import CauseId, Label, Labels, Moment, Name, PlaceId
from rulebook.layout import Stretch
from rulebook.moments import Admitting, on
from rulebook.profile import CauseKind
from rulebook.records import Block as BlockRecord
from rulebook.records import Cause, Site, Watch
from rulebook.rules import rule
from rulebook.staffed import closed_ends, keeper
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
)
AVS_12 = rule(
    "AVS-12",
    "17 Avspärrning 2",
    "Inget körtillstånd ges in till ett avspärrat spår på en driftplats.",
    "No authority is given into a blocked track at a place.",
)
AVS_13 = rule(
    "AVS-13",
    "JTF E-skydd 1; JTF spärrfärd",
    "Gränspunkterna ligger på sträckan. Ett E-skydd är sammanhängande, på huvudspår och inom "
    "en tågklarerares område.",
    "A cause's limits lie within its section. An E-skydd is contiguous, on main tracks, "
    "and within one dispatcher's area.",
)

Kind = Literal[
    "sparrfard", "a_skydd", "e_skydd", "l_skydd", "d_skydd", "rescue", "banker", "shunting",
    "impassable", "accident", "other", "a_arbete", "a_fordon", "power_off",
]  # fmt: skip


class Block(Command, frozen=True, kw_only=True):
    """Block a section (`from`, `to`), tracks at a `place`, or both, or add a cause to a block.

    Sent again for an E-skydd that has not started, it extends the area.
    """

    title = Text("Avspärrning", "Block")
    cause: CauseId
    kind: Kind
    from_: PlaceId | None = None
    to: PlaceId | None = None
    track: Label | None = None
    place: PlaceId | None = None
    tracks: Labels = ()
    limits: tuple[PlaceId, PlaceId] | None = None
    k16: Label | None = None
    accident: bool = False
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
            cause = case.update(earlier, sites=(*earlier.sites, *sites))
        self._check_limits(case, kind, sites)
        if self.kind == "e_skydd":
            _check_e_skydd(case, cause.sites)
        self._say(case, cause, sites)
        for site in sites:
            if block := block_at(case.state, site):
                void_lift(case, block)
            else:
                section = section_of(case.state, site)
                acute = bool(section and closed_ends(case.state, section))
                case.put(BlockRecord(site=site, entries=(case.number,), acute=acute))
        case.put(cause)

    def _as_cause(self, case: Case, sites: list[Site]) -> Cause:
        return Cause(
            name=self.cause,
            kind=self.kind,
            sites=tuple(sites),
            entry=case.number,
            limits=self.limits or (),
            accident=self.accident,
            supervisor=self.supervisor,
            phone=self.phone,
            until=self.until,
            k16=self.k16,
            key_status="out" if self.k16 else None,
        )

    def _on_line(self, case: Case, kind: CauseKind) -> list[Site]:
        if not self.from_ or not self.to:
            return []
        stretch = case.layout.route(self.from_, self.to) if kind.spans else None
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
            first, second = sorted(section.ends, key=(stretch or ()).index)
            site = Site((first, second), find_track(case, section, first, self.track))
            sites.append(site)
            case.concerns(section.ends)
            if section.system == "M":
                self._check_m_section(case, kind, section)
            if section.system != "S" and (kind.spans or not block_at(case.state, site)):
                receivers |= {end: section.seen_from(end) for end in site.ends if end != sender}
        if receivers:
            ask(case, sender, receivers)
        return sites

    def _check_m_section(self, case: Case, kind: CauseKind, section: Section) -> None:
        closed = closed_ends(case.state, section)
        if closed and not (kind.acute or (self.kind == "a_skydd" and self.accident)):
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

    def _check_limits(self, case: Case, kind: CauseKind, sites: list[Site]) -> None:
        within = case.about.get("stretch", ())
        for limit in self.limits or ():
            name = case.name(limit)
            if limit not in within:
                case.refuse(
                    AVS_13, f"{name} ligger inte på sträckan", f"{name} is not on the section"
                )
            elif kind.travels and case.layout.places[limit].type == "hallplats":
                case.refuse(
                    AVS_13,
                    f"{name} är en hållplats och kan inte begränsa en spärrfärd",
                    f"{name} is a hållplats, which cannot limit a spärrfärd",
                )
        if self.limits and self.limits[0] == self.limits[1] and not sites[0].is_place:
            case.refuse(AVS_13, "Ange två olika gränspunkter", "Name two different limits")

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
        if self.limits:
            sentences.append(f"Gränspunkter {case.layout.span(self.limits)}")
        if self.until:
            sentences.append(f"Beräknat slut klockan {clock(self.until, case.layout.zone)}")
        if self.k16:
            sentences.append(f"K16-nyckel {self.k16} är utlämnad")
        case.say(". ".join(sentences))


def _check_e_skydd(case: Case, sites: tuple[Site, ...]) -> None:
    sections = [section for site in sites if (section := section_of(case.state, site))]
    places = {site.ends[0] for site in sites if site.is_place}
    if any(s.system == "M" for s in sections) and (len(sections) > 1 or len(places) > 1):
        case.refuse(
            AVS_13,
            "I system M omfattar ett E-skydd högst en sträcka och en intilliggande driftplats",
            "In system M an E-skydd covers at most one section and one adjoining place",
        )
    reached = set(sites[0].ends)
    for site in sites:
        # Two sections are joined only by the place between them.
        shared = reached & set(site.ends)
        if site is not sites[0] and not (shared and (site.is_place or shared & places)):
            case.refuse(AVS_13, "Området hänger inte ihop", "The area is not contiguous")
        reached |= set(site.ends)
        if site.is_place and site.track in case.layout.places[site.ends[0]].side_tracks:
            case.refuse(
                AVS_13, f"Spår {site.track} är ett sidospår", f"Track {site.track} is a side track"
            )
        if not any(keeper(case.state, end) == case.actor.signature for end in site.ends):
            case.refuse(
                AVS_13,
                "Området går utanför ditt övervakningsområde",
                "The area reaches outside the one that you supervise",
            )


@on(Admitting)
def _not_into_a_blocked_track(case: Case, moment: Admitting) -> None:
    for block in blocks_over(case.state, moment.place, moment.track):
        refuse_if_blocked(case, AVS_12, block.site, moment.train)
