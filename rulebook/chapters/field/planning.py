"""Work that the controller plans ahead. A plan blocks nothing, and refuses nothing."""

from collections.abc import Collection
from datetime import datetime, timedelta
from typing import Literal

from rulebook.case import Case
from rulebook.chapters.blocks.blocking import Block
from rulebook.chapters.blocks.limits import check_limits
from rulebook.chapters.field.positions import blocked_for
from rulebook.chapters.field.rules import DBT_12
from rulebook.chapters.field.wording import plan_name, plan_site, plan_time
from rulebook.chapters.general.finding import (
    check_place_track,
    find_open,
    find_stretch,
    find_track,
    known_place,
)
from rulebook.chapters.general.rules import GEN_4
from rulebook.command import Command
from rulebook.fields import CauseId, EntryNumber, Moment, Name, PlaceId, Prose, Track, Tracks, Via
from rulebook.identifiers import may_be_same_track, same_name
from rulebook.layout import Stretch, link, links_of
from rulebook.moments import Replanning, on
from rulebook.profile import PROFILES, CauseKind
from rulebook.records import Cause, PlannedWork, Site
from rulebook.state import State
from rulebook.text import Text, listed
from rulebook.ways import traced

PlannedKind = Literal[
    "a_skydd", "sparrfard", "e_skydd", "l_skydd", "d_skydd", "a_arbete", "a_fordon"
]
# Plans whose time has passed with no block.
OVER_KEPT = 20
LONGEST = timedelta(days=31)
# A block this long before a plan begins, or after it was to end, is taken to be that plan's.
NEAR = timedelta(hours=4)


def is_near(plan: PlannedWork, now: datetime) -> bool:
    return plan.begins - NEAR <= now <= plan.until + NEAR


class PlanWork(Command, frozen=True, kw_only=True):
    """Plan a skydd or spärrfärd on the line `from`–`to`, or on `tracks` at a `place`.

    It takes the place of the plan in entry `replaces`, and of one of its name that it overlaps.
    """

    title = Text("Planera arbete", "Plan work")
    roles = ("controller",)
    cause: CauseId
    kind: PlannedKind
    from_: PlaceId | None = None
    to: PlaceId | None = None
    via: Via = ()
    track: Track | None = None
    place: PlaceId | None = None
    tracks: Tracks = ()
    begins: Moment
    until: Moment
    supervisor: Name | None = None
    phone: Name | None = None
    extent: Name | None = None
    vehicle: Name | None = None
    replaces: EntryNumber | None = None

    def judge(self, case: Case) -> None:
        state, kind = case.state, case.profile.kinds.get(self.kind)
        case.is_about(cause=self.cause)
        if kind is None:
            case.refuse(
                GEN_4,
                f"Orsaken {self.kind} finns inte i den här järnvägens regler",
                f"This railway's rules have no cause of the kind {self.kind}",
            )
            return
        if not max(self.begins, case.now) < self.until <= self.begins + LONGEST:
            case.refuse(
                GEN_4,
                "Sluttiden ska ligga framåt, efter starttiden, och högst 31 dygn efter den",
                "The end must lie ahead, after the beginning, and at most 31 days after it",
            )
        stretch, tracks = self._site(case, kind)
        if not stretch:
            return
        plan = PlannedWork(
            name=self.cause,
            kind=self.kind,
            entry=case.number,
            stretch=stretch,
            tracks=tracks,
            begins=self.begins,
            until=self.until,
            supervisor=self.supervisor,
            phone=self.phone,
            extent=self.extent,
            vehicle=self.vehicle,
        )
        case.is_about(stretch)
        case.concerns(state.topology.ends_along(stretch))
        what, where, when = (
            plan_name(state, plan).sv,
            plan_site(state, plan),
            plan_time(state, plan),
        )
        case.say(f"Planerat: {what}, {where}, {when}. Inget är avspärrat")
        self._make_room(case)
        case.put(plan)

    def _site(self, case: Case, kind: CauseKind) -> tuple[Stretch, tuple[str, ...]]:
        if self.place and not (self.from_ or self.to):
            if not known_place(case, self.place):
                return (), ()
            tracks = tuple(dict.fromkeys(filter(None, (*self.tracks, self.track))))
            for track in tracks:
                check_place_track(case, self.place, track)
            return (self.place,), tracks
        if not (self.from_ and self.to) or self.place or self.tracks:
            case.refuse(
                GEN_4,
                "Ange antingen en sträcka (från och till) eller en driftplats",
                "Name either a stretch (from and to) or a place",
            )
            return (), ()
        stretch = find_stretch(case, self.from_, self.to, self.via)
        if stretch is None:
            return (), ()
        topology, places = case.state.topology, case.layout.places
        for inner in stretch[1:-1]:
            if not (topology.around(inner) or places[inner].may_be_unstaffed):
                name = case.name(inner)
                case.refuse(
                    GEN_4,
                    f"{name} är alltid bevakad: planera en bevakningssträcka i taget",
                    f"{name} is always staffed: plan one section at a time",
                )
        case.is_about(stretch)
        check_limits(case, kind, (stretch[0], stretch[-1]), [Site(stretch)])
        section = topology.along(stretch)[0]
        if section.tracks[1:] and not self.track:
            case.refuse(
                GEN_4,
                f"Ange vilket spår det gäller: {listed(section.tracks, 'eller')}",
                f"Say which track it is: {listed(section.tracks, 'or')}",
            )
        track = find_track(case, section, section.entry_end(stretch), self.track)
        return stretch, (track,) if track else ()

    def _make_room(self, case: Case) -> None:
        for old in case.state.all(PlannedWork):
            overlaps = old.begins < self.until and self.begins < old.until
            if old.entry == self.replaces or (overlaps and same_name(old.name, self.cause)):
                case.add(f"Ersätter planen i nr {old.entry}")
                case.concerns(case.state.topology.ends_along(old.stretch))
                case.drop(old)
        # By count, so that no wrong clock can wipe the plans out.
        over = [plan for plan in case.state.all(PlannedWork) if plan.until + NEAR < case.now]
        case.drop(*sorted(over, key=lambda plan: plan.until)[:-OVER_KEPT][:2])


class CancelPlan(Command, frozen=True, kw_only=True):
    """The work that was planned in `entry` will not take place."""

    title = Text("Stryk planerat arbete", "Cancel planned work")
    roles = ("controller",)
    entry: EntryNumber
    reason: Prose | None = None

    def judge(self, case: Case) -> None:
        what = Text("ett planerat arbete som står kvar", "planned work that still stands")
        if plan := find_open(case, PlannedWork, self.entry, what):
            name, when = plan_name(case.state, plan).sv, plan_time(case.state, plan)
            case.say(f"Planen för {name}, {when}, är struken", self.reason)
            case.concerns(case.state.topology.ends_along(plan.stretch))
            case.drop(plan)


def _takes_in(state: State, cause: Cause, plan: PlannedWork) -> bool:
    parts = [(way if len(way) == 1 else link(*way), t) for way, t in blocked_for(state, cause)]
    wanted: Collection[Stretch] = links_of(plan.stretch) or [plan.stretch]
    known = state.layout.places[plan.stretch[0]]
    whole = [t for t in known.tracks if t not in known.side_tracks] if not plan.stretch[1:] else []
    return all(
        any(way == own and may_be_same_track(track, its) for own, its in parts)
        for way in wanted
        for track in plan.tracks or whole or [""]
    )


@on(Block)
def _carry_out_the_plan(case: Case, command: Block) -> None:
    state, cause = case.state, case.state.named(Cause, command.cause)
    own = [p for p in state.all(PlannedWork) if same_name(p.name, command.cause)]
    plan = min((p for p in own if is_near(p, case.time)), key=lambda p: p.begins, default=None)
    if cause is None or plan is None:
        return
    if _takes_in(state, cause, plan):
        case.add(f"Enligt planen i nr {plan.entry}")
        case.drop(plan)
        return
    name, where = plan_name(state, plan), plan_site(state, plan)
    case.doubt(
        DBT_12,
        f"{name.sv} är planerat på {where}, och det avspärras inte helt. Är platsen rätt?",
        f"{name.en} is planned on {where}, and not all of that is blocked. Is the site right?",
        plan.entry,
    )


@on(Replanning)
def _follow_the_layout(case: Case, moment: Replanning) -> None:
    layout = moment.after.layout
    for plan in case.state.all(PlannedWork) if layout is not case.layout else ():
        parts = traced(layout, plan.stretch) if plan.stretch[1:] else [plan.stretch]
        way = (*plan.stretch[:1], *(place for part in parts for place in part[1:]))
        is_there = parts and len(set(way)) == len(way) and set(way) <= layout.places.keys()
        if not is_there or plan.kind not in PROFILES[layout.rules].kinds:
            case.add(f"Planen i nr {plan.entry} stryks")
            case.drop(plan)
        elif way != plan.stretch:
            case.update(plan, stretch=way)
