"""SIG: permission to pass a signal at stop, and what must be held afterwards."""

from datetime import timedelta
from typing import Literal

from rulebook.case import Case
from rulebook.chapters.blocks.sites import (
    activities_at,
    blocks_over,
    find_cause,
    is_secured,
    is_urgent,
    kind_of,
    label,
)
from rulebook.chapters.blocks.starts import ends_to_secure
from rulebook.chapters.general.exchanges import holds, own_end, sign_at
from rulebook.chapters.general.rules import (
    GEN_4,
    GEN_5,
    check_place_track,
    find_open,
    find_section,
    find_track,
    known_place,
)
from rulebook.chapters.staffing.closing import BEV_12
from rulebook.chapters.trains.authority import admit, give_authority
from rulebook.chapters.trains.holds import hold_of, holds_on, holds_track, refuse_for
from rulebook.command import Command
from rulebook.fields import CauseId, EntryNumber, Label, PlaceId, TrainId
from rulebook.moments import Admitting, Permitting, on
from rulebook.records import Cause, Contact, Passage, Site, Visit
from rulebook.rules import Rule, rule
from rulebook.staffed import waits_at
from rulebook.text import Text, clock
from rulebook.topology import Section

SIG_1 = rule(
    "SIG-1",
    "17 Signal i stopp 1.1, 4.2–4.4, 4.6",
    "Ett tåg passerar en signal i stopp bara när allt som körtillstånd kräver är uppfyllt och "
    "ingen annan har spåret bortom.",
    "A train passes a signal at stop only when all that authority needs holds, and nothing else "
    "has the track beyond.",
)
SIG_2 = rule(
    "SIG-2",
    "17 Signal i stopp 1.2, 1.3; 17 Avspärrning 3.1; JTF spärrfärd 5.15",
    "En spärrfärd behöver sitt starttillstånd för att gå ut förbi stopp. Spärrfärd och växling "
    "delar spåret bortom bara med det som ska pågå samtidigt.",
    "A spärrfärd needs its start to leave past a signal at stop. It, or shunting, shares the "
    "track beyond only with what is meant to run with it.",
)
SIG_3 = rule(
    "SIG-3",
    "17 Signal i stopp 4.5",
    "En mellanblocksignal passeras först när tåget före har lämnat sträckan.",
    "An intermediate block signal is passed only when the train ahead has left the section.",
)
SIG_4 = rule(
    "SIG-4",
    "17 Signal i stopp 2, 4.2; JTF huvudsignal på obevakad driftplats",
    "”Växlarna ligger rätt” kräver tågväg, växlingsväg eller låsta växlar. ”Samtliga signaler” "
    "gäller bara en obevakad driftplats.",
    "“Växlarna ligger rätt” needs a normal or shunting route, or locked points. "
    "“All signals” is only for an unstaffed place.",
)
SIG_5 = rule(
    "SIG-5",
    "17 Signal i stopp 3, 4.1",
    "Skyddssträckan hålls tills rörelsen står stilla, en signal visar kör eller fem minuter har "
    "gått. En reservering återtas när rörelsen har lämnat, avslutats eller står stilla.",
    "The skyddssträcka is held until the movement stands, a signal shows proceed or five minutes "
    "have passed. A route is taken back when the movement has left, ended or stands still.",
)

OVERLAP_TIME = timedelta(minutes=5)
ONTO_THE_LINE = ("exit", "exit_block", "intermediate_block")
RELEASES = {
    "standing": "rörelsen står stilla",
    "proceed": "en huvudsignal visar kör till sträckan",
    "elapsed": "fem minuter har gått",
    "left": "rörelsen har lämnat spåravsnittet",
    "ended": "rörelsen är avslutad",
}
OPEN = Text("ett medgivande som gäller", "a permission that stands")


class PassSignal(Command, frozen=True, kw_only=True):
    """Let a `train`, a `cause` or, with neither, shunting pass a signal at stop."""

    title = Text("Passera signal i stopp", "Pass a signal at stop")
    is_spoken = True
    signal: Label
    signal_kind: Literal[
        "entry", "intermediate", "exit", "exit_block", "intermediate_block", "dwarf", "all"
    ]
    points: Literal["check", "right"]
    train: TrainId | None = None
    cause: CauseId | None = None
    from_: PlaceId | None = None
    to: PlaceId | None = None
    place: PlaceId | None = None
    track: Label | None = None
    route: Literal["none", "normal", "shunting", "simplified"] = "none"
    points_locked: bool = False
    consulted: bool = False

    def judge(self, case: Case) -> None:
        cause = find_cause(case, self.cause) if self.cause else None
        case.is_about(train=self.train, permission=True)
        if self.train and self.cause:
            case.refuse(GEN_4, "Ange tåg eller spärrfärd, inte båda", "Name a train or a cause")
        case.confirm(
            "Dokumentationen och ställverkets indikeringar är kontrollerade",
            "The book and the interlocking's indications have been checked",
        )
        case.confirm(
            "Automatisk och magasinerad läggning av tågvägar är urkopplad",
            "Automatic and stored route setting is off",
        )
        on_line = self.signal_kind in ONTO_THE_LINE
        site = self._onto_line(case, cause) if on_line else self._at_place(case, cause)
        self._check_points(case)
        self._say(case, cause, site)
        if site:
            case.put(
                Passage(
                    entry=case.number,
                    time=case.time,
                    keeper=case.about["at"],
                    signal=self.signal,
                    site=site,
                    train=self.train,
                    cause=self.cause,
                    route=None if self.route == "none" else self.route,
                )
            )

    @property
    def _rule(self) -> Rule:
        return SIG_1 if self.train else SIG_2

    def _say(self, case: Case, cause: Cause | None, site: Site | None) -> None:
        who = label(case.state, cause).sv if cause else "växlingen"
        where = case.name(site.ends[0]) if site else "…"
        what = (
            f"samtliga signaler i {where}" if self.signal_kind == "all" else f"signal {self.signal}"
        )
        points = "Växlarna ligger rätt" if self.points == "right" else "Kontrollera växlarna"
        case.say(f"{f'Tåg {self.train}' if self.train else who} får passera {what}. {points}")

    def _check_points(self, case: Case) -> None:
        if self.points != "right":
            return
        if self.signal_kind == "all":
            case.refuse(
                SIG_4,
                "På en obevakad driftplats ska föraren kontrollera växlarna",
                "At an unstaffed place the driver must check the points",
            )
        elif self.route not in ("normal", "shunting") and not self.points_locked:
            case.refuse(
                SIG_4,
                "Utan normal tågväg, växlingsväg eller låsta växlar gäller ”kontrollera växlarna”",
                "With no normal or shunting route and no locked points, the driver must check them",
            )
        elif self.route not in ("normal", "shunting"):
            case.confirm(
                "Alla växlar i färdvägen är låsta, eller bevakade och i kontroll",
                "All points on the way are locked, or guarded and detected",
            )
            case.confirm(
                "Färdvägen är skyddad mot växling", "The way is protected against shunting"
            )

    def _as_authority(self, case: Case, known: int) -> None:
        if len(case.findings) > known:
            case.refuse(
                SIG_1,
                f"Tåg {self.train} kan inte få körtillstånd, och får därför inte passera signalen",
                f"Train {self.train} could not get authority, so it may not pass the signal",
            )

    def _onto_line(self, case: Case, cause: Cause | None) -> Site | None:
        origin, target = self.from_, self.to
        if cause and not (origin or target) and cause.sites and not cause.sites[0].is_place:
            origin = own_end(case, cause.sites[0].ends)
            target = next(end for end in cause.sites[0].ends if end != origin)
        if not origin or not target:
            case.refuse(GEN_4, "Ange sträckan (från och till)", "Name the section (from and to)")
            return None
        section = find_section(case, origin, target)
        midway = self.signal_kind == "intermediate_block"
        self._sign(case, own_end(case, (origin, target)) if midway else origin, section)
        if section is None:
            return None
        own = hold_of(case.state, self.train or "", origin, target)
        known = [own.track] if own else [s.track for s in cause.sites] if cause else []
        track = self.track or next((track for track in known if track in section.tracks), None)
        site = Site((origin, target), find_track(case, section, origin, track or None))
        if self.train:
            self._train_onto_line(case, self.train, section, site)
        else:
            self._work_onto_line(case, cause, section, site)
        if self.signal_kind == "exit_block":
            case.confirm(
                "Den bortre utfartsblocksignalen är spärrad, om blockriktningen är motsatt",
                "The far exit block signal is blocked, if the block direction opposes",
            )
        return site

    def _train_onto_line(self, case: Case, train: str, section: Section, site: Site) -> None:
        own = hold_of(case.state, train, *site.ends)
        others = [
            h for h in holds_on(case.state, section, site.track) if h is not own and holds_track(h)
        ]
        if self.signal_kind != "intermediate_block":
            known = len(case.findings)
            give_authority(case, train, section, site.ends[0], site.track or None)
            self._as_authority(case, known)
            for hold in others if self.signal_kind == "exit_block" else ():
                refuse_for(case, SIG_1, hold)
            return
        case.announce(Permitting(section))
        if own is None or not own.is_out:
            for broken in (SIG_1, SIG_3):
                case.refuse(
                    broken,
                    f"Tåg {train} är inte ute på sträckan",
                    f"Train {train} is not out there",
                )
        mine = own.out_entry if own and own.out_entry else case.number
        for hold in others:
            if hold.origin != site.ends[0] or (hold.out_entry and hold.out_entry < mine):
                refuse_for(case, SIG_3, hold)
        self._check_activities(case, site, None)

    def _work_onto_line(
        self, case: Case, cause: Cause | None, section: Section, site: Site
    ) -> None:
        state = case.state
        case.announce(Permitting(section))
        travels = cause is not None and kind_of(state, cause).travels
        if not (cause and cause.is_under_way and cause.covers(site)) or not (
            travels or cause.kind == "shunting"
        ):
            case.refuse(
                SIG_2,
                "Bara spärrfärd eller växling med starttillstånd för spåret får gå ut",
                "Only a spärrfärd or shunting with its start for that track may go out on the line",
            )
        trains = [hold for hold in holds_on(state, section, site.track) if holds_track(hold)]
        if not (cause and is_urgent(cause)) and (self.signal_kind != "exit" or not travels):
            for hold in trains:
                refuse_for(case, SIG_3 if self.signal_kind == "intermediate_block" else SIG_2, hold)
        for end in ends_to_secure(state, site) if self.signal_kind == "exit_block" else ():
            if not is_secured(state, site, end):
                name = case.name(end)
                case.refuse(
                    SIG_2, f"Spärråtgärd saknas i {name}", f"{name} has no measure in place"
                )
        self._check_activities(case, site, cause)

    def _check_activities(self, case: Case, site: Site, own: Cause | None) -> None:
        for other in activities_at(case.state, site):
            if not other.started or (own and other.name == own.name):
                continue
            agreed = self.consulted or (
                own and own.covers(site) and (own.consulted or other.consulted)
            )
            if other.after_train == self.train if self.train else agreed:
                continue
            text = label(case.state, other)
            case.refuse(
                self._rule,
                f"{text.sv} har spåret bortom signalen",
                f"{text.en} has the track beyond the signal",
                other.entry,
            )

    def _at_place(self, case: Case, cause: Cause | None) -> Site | None:
        place = self.place or (self.to if self.signal_kind == "entry" else self.from_)
        if place is None:
            case.refuse(GEN_4, "Ange driftplatsen", "Name the place")
        if place is None or not known_place(case, place):
            return None
        state, name = case.state, case.name(place)
        case.is_about((place,))
        if state.topology.posts[place].staffing == "unstaffed":
            self._through_unstaffed(case, place, cause)
            return Site((place,), self.track or "")
        self._sign(case, place, None)
        if self.signal_kind == "all":
            case.refuse(SIG_4, f"{name} är inte obevakad", f"{name} is not unstaffed")
        self._check_track_free(case, place)
        if self.train:
            known = len(case.findings)
            admit(case, self.train, place, self.track)
            self._as_authority(case, known)
        else:
            check_place_track(case, place, self.track)
            for block in blocks_over(state, place, self.track):
                self._check_activities(case, block.site, cause)
        return Site((place,), self.track or "")

    def _through_unstaffed(self, case: Case, place: str, cause: Cause | None) -> None:
        topology = case.state.topology
        section = topology.around(place) or topology.touching(place)[0]
        case.concerns([place, *section.ends])
        sign_at(
            case, own_end(case, [end for end in section.ends if end != place], section), section
        )
        case.announce(Permitting(section))
        for hold in holds_on(case.state, section):
            is_own = self.train is not None and self.train in (hold.train, hold.return_train)
            follows = cause and (is_urgent(cause) or cause.after_train == hold.train)
            if not is_own and not follows and hold.condition != "waiting":
                refuse_for(case, self._rule, hold)
        self._check_activities(case, Site(section.ends), cause)

    def _check_track_free(self, case: Case, place: str) -> None:
        for visit in case.state.at(Visit, place):
            known = visit.track or visit.status == "admitted"
            has_route = visit.status == "admitted" or (self.train and visit.status == "standing")
            if visit.train != self.train and known and has_route and _same(self.track, visit.track):
                case.refuse(
                    self._rule,
                    f"Tåg {visit.train} har spåret bortom signalen",
                    f"Train {visit.train} has the track beyond the signal",
                )
        for passage in _passages_over(case, place, self.track):
            if (passage.train, passage.cause) != (self.train, self.cause):
                _refuse_held(case, self._rule, passage)

    def _sign(self, case: Case, place: str, section: Section | None) -> None:
        contact = case.state.named(Contact, place)
        if contact is None or holds(case, place, section) or not holds(case, contact.contact):
            sign_at(case, place, section)
            return
        sign_at(case, contact.contact)
        case.concerns([place])
        if (
            self.train
            or self.signal not in contact.signals
            or waits_at(case.state, contact.entry, contact.contact)
        ):
            case.refuse(
                BEV_12,
                "Kontakttågklareraren medger bara en spärrfärd att passera de angivna signalerna",
                "The contact dispatcher lets only a spärrfärd pass, and only the listed signals",
                contact.entry,
            )


def _same(track: str | None, other: str | None) -> bool:
    """A track that is not named may be any."""
    return not track or not other or track == other


def _passages_over(case: Case, place: str, track: str | None) -> list[Passage]:
    passages = case.state.all(Passage)
    return [p for p in passages if p.site.ends == (place,) and _same(track, p.site.track)]


def _refuse_held(case: Case, broken: Rule, passage: Passage) -> None:
    case.refuse(
        broken,
        f"Spåret hålls för medgivandet att passera signal {passage.signal}",
        f"The track is held for the permission to pass signal {passage.signal}",
        passage.entry,
    )


@on(Admitting)
def _keep_the_overlap(case: Case, moment: Admitting) -> None:
    for passage in _passages_over(case, moment.place, moment.track):
        if passage.train != moment.train:
            _refuse_held(case, SIG_5, passage)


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
