"""BEV: leaving a place unstaffed, which merges its two sections."""

from rulebook.case import Case
from rulebook.chapters.blocks.sites import (
    activities_at,
    blocks_on,
    causes_at,
    extent_of,
    forget_settled_causes,
    is_wholly_blocked,
    kind_of,
    label,
    void_lift,
)
from rulebook.chapters.duty.handover import check_kept_here, end_duty
from rulebook.chapters.general.exchanges import sign_at
from rulebook.chapters.general.rules import GEN_4
from rulebook.chapters.staffing.changes import (
    BEV_1,
    activities_near,
    change_post,
    check_neighbours,
    check_sections_differ,
    is_driftplats,
)
from rulebook.chapters.staffing.closing import check_no_longer_contact
from rulebook.chapters.trains.holds import holds_on, holds_track, refuse_for
from rulebook.chapters.trains.tracks import visits_at
from rulebook.command import Command
from rulebook.fields import PlaceId, Trains
from rulebook.moments import LeavingPost
from rulebook.records import Block, Exchange, Hold, Measure, Passage, Post, Site
from rulebook.rules import rule
from rulebook.staffed import end_status, is_answerable, is_staffed
from rulebook.text import Text, listed
from rulebook.topology import Section

BEV_2 = rule(
    "BEV-2",
    "17 Bevakning 3.2",
    "En driftplats lämnas obevakad med högst ett tåg på sträckorna, på väg bort, och fri tågväg.",
    "A place is left with at most one train on its sections, heading away, and its route clear.",
)
BEV_3 = rule(
    "BEV-3",
    "17 Bevakning 3.2",
    "Gränsen för ett D-skydd lämnas inte obevakad.",
    "The boundary of a D-skydd is not left unstaffed.",
)
BEV_6 = rule(
    "BEV-6",
    "17 Bevakning 3.2",
    "Med spärrfärder på båda sidor krävs deras samråd innan driftplatsen lämnas.",
    "With spärrfärder on both sides, their samråd is needed before the place is left.",
)
BEV_7 = rule(
    "BEV-7",
    "17 Bevakning 3.2",
    "En verksamhet får inte hamna efter ett tåg på en linje där det är förbjudet.",
    "Unstaffing must not put an activity behind a train on a line that forbids it.",
)
BEV_15 = rule(
    "BEV-15",
    "17 Bevakning 1.4; product",
    "Driftplatsen kvitterar sina öppna anmälningar och avslutar sina medgivanden innan den lämnas.",
    "A place answers its exchanges and ends its permissions to pass a signal before it is left.",
    stricter="The text does not list these among the conditions.",
)


class Unstaff(Command, frozen=True, kw_only=True):
    """Leave the place unstaffed. It ends the duty, and trains and blocks carry over.

    `trains` were to find it staffed, and have had the order that it is not.
    """

    title = Text("Lämna obevakad", "Leave unstaffed")
    place: PlaceId
    consulted: bool = False
    trains: Trains = ()

    def judge(self, case: Case) -> None:
        place, state = self.place, case.state
        case.say(f"{case.name(place)} är obevakad")
        sign_at(case, place)
        if not is_driftplats(case, place):
            return
        check_kept_here(case, place)
        if not is_staffed(state, place):
            name = case.name(place)
            case.refuse(GEN_4, f"{name} är inte bevakad", f"{name} is not staffed")
            return
        sections = [
            s for s in state.topology.ending_at(place) if end_status(state, s, place) == "staffed"
        ]
        can_merge = _check_suited(case, place, sections)
        _check_trains(case, place, sections)
        self._check_activities(case, sections)
        check_neighbours(case, place, sections, "unstaffed")
        _check_nothing_open(case, place)
        check_no_longer_contact(case, place)
        case.announce(LeavingPost(place, sections, "unstaffed"))
        _confirm_steps(case, sections)
        closed_toward = state.topology.posts[place].closed_toward
        change_post(
            case, Post(place=place, staffing="unstaffed", closed_toward=closed_toward), sections
        )
        end_duty(case, place)
        for block in case.state.at(Block, place):
            case.update(block, is_off_route=True)
        if (
            check_sections_differ(case, place)
            and can_merge
            and (merged := case.state.topology.around(place))
        ):
            self._carry_over(case, sections, merged)
        case.drop(
            *[
                m
                for m in case.state.at(Measure, place)
                if m.toward and m.toward not in closed_toward
            ]
        )
        forget_settled_causes(case)
        if self.trains:
            case.add(f"Tåg {listed(self.trains)} har fått order om ändrad bevakning")

    def _check_activities(self, case: Case, sections: list[Section]) -> None:
        state, place = case.state, self.place
        for cause in activities_near(state, place):
            if cause.kind == "d_skydd" and place in (cause.limits or (place,)):
                text = label(state, cause)
                case.refuse(
                    BEV_3,
                    f"Här går gränsen för {text.sv}",
                    f"{text.en} has its boundary here",
                    cause.entry,
                )
        sides = [activities_at(state, Site(section.ends)) for section in sections]
        travelling = [any(kind_of(state, cause).travels for cause in side) for side in sides]
        if len(sides) == 2 and all(travelling) and not self.consulted:
            case.refuse(
                BEV_6,
                "Tillsyningsmännen för spärrfärderna på båda sidor ska först samråda",
                "The supervisors of the spärrfärder on both sides must have samråd first",
            )
        if len(sides) != 2 or all(section.after_train for section in sections):
            return
        for side, ahead in zip(sides, reversed(sections), strict=True):
            for hold in holds_on(state, ahead):
                for cause in side:
                    text = label(state, cause)
                    case.refuse(
                        BEV_7,
                        f"{text.sv} skulle hamna efter tåg {hold.train}, vilket linjen förbjuder",
                        f"{text.en} would come behind train {hold.train}, which the line forbids",
                        cause.entry,
                    )

    def _carry_over(self, case: Case, sections: list[Section], merged: Section) -> None:
        place, whole = self.place, Site(merged.ends)
        span = " till ".join(map(case.name, merged.ends))
        sentences, blocks = [case.phrase], []
        for section in sections:
            beyond = merged.other(section.other(place))
            for hold in holds_on(case.state, section):
                moved = {"origin": beyond, "passed": hold.passed or place}
                case.update(hold, **moved if hold.origin == place else {"target": beyond})
                sentences.append(f"Tåg {hold.train} finns på bevakningssträckan {span}")
            blocks += [void_lift(case, block) for block in blocks_on(case.state, section)]
        old = {block.address for block in blocks}
        for cause in {c.name: c for b in blocks for c in causes_at(case.state, b.site)}.values():
            own = [site for site in cause.sites if site.address in old]
            sites = (*(site for site in cause.sites if site.address not in old), whole)
            limits = cause.limits or (own[0].ends if len(own) == 1 else ())
            case.update(cause, sites=sites, limits=limits, extent=extent_of(case.before, cause))
        case.drop(*blocks)
        if blocks:
            entries = tuple(sorted({entry for block in blocks for entry in block.entries}))
            case.put(Block(site=whole, entries=entries))
            causes = [label(case.state, cause).sv for cause in causes_at(case.state, whole)]
            sentences.append(f"Avspärrningen för {', '.join(causes)} gäller sträckan {span}")
        if self.consulted:
            sentences.append("Samråd har skett")
        case.say(". ".join(sentences))


def _check_suited(case: Case, place: str, sections: list[Section]) -> bool:
    name, lines = case.name(place), len(case.layout.adjacent[place])
    if not case.layout.places[place].may_be_unstaffed or any(s.system != "M" for s in sections):
        case.refuse(BEV_1, f"{name} får inte lämnas obevakad", f"{name} may not be left unstaffed")
    if len(sections) > 2:
        case.refuse(
            BEV_1,
            f"{name} ska först stängas mot alla sträckor utom två",
            f"{name} must first close towards all its sections but two",
        )
    elif len(sections) < min(2, lines):
        case.refuse(
            BEV_1,
            f"{name} ska vara öppen mot båda sträckorna som tågvägen förbinder",
            f"{name} must be open towards both sections that the through route joins",
        )
    return len(sections) == 2


def _check_trains(case: Case, place: str, sections: list[Section]) -> None:
    holds: list[Hold] = [hold for section in sections for hold in holds_on(case.state, section)]
    for hold in holds:
        if len(holds) > 1 or hold.origin != place or not hold.is_out or hold.recall_entry:
            refuse_for(case, BEV_2, hold)
    # On a line that it has closed, a train may be waiting for somebody to let it in.
    for section in (s for s in case.state.topology.ending_at(place) if s not in sections):
        for hold in filter(holds_track, holds_on(case.state, section)):
            if hold.target == place and not (hold.in_entry or hold.turnback):
                refuse_for(case, BEV_2, hold)
    name = case.name(place)
    for visit in visits_at(case.state, place):
        case.refuse(
            BEV_2,
            f"Tåg {visit.train} har varken gått från {name} eller antecknats som uppställt",
            f"Train {visit.train} has neither left {name} nor been recorded as stabled",
        )
    if case.state.at(Block, place):
        case.confirm(
            "De avspärrade spåren ligger utanför tågvägen",
            "The blocked tracks are off the through route",
        )
        if is_wholly_blocked(case.state, place) or not case.command.confirmed:
            case.refuse(BEV_2, f"Ett spår i {name} är avspärrat", f"A track at {name} is blocked")


def _check_nothing_open(case: Case, place: str) -> None:
    for waiting in case.state.at(Exchange, place):
        if not waiting.countersign and is_answerable(case.state, waiting):
            case.refuse(
                BEV_15,
                f"Kvittera först ”{waiting.phrase}”",
                f"First acknowledge “{waiting.phrase}”",
                waiting.entry,
            )
    for passage in case.state.all(Passage):
        if passage.keeper == place:
            case.refuse(
                BEV_15,
                f"Medgivandet att passera signal {passage.signal} är inte avslutat",
                f"The permission to pass signal {passage.signal} has not been ended",
                passage.entry,
            )


def _confirm_steps(case: Case, sections: list[Section]) -> None:
    case.confirm(
        "Ändringen är planerad eller beordrad av tågledaren",
        "The change is planned, or ordered by the controller",
    )
    case.confirm(
        "Tågvägen är hinderfri, och skyddsväxlar och spårspärrar är låsta",
        "The through route is clear, and its trap points and derailers are locked",
    )
    case.confirm(
        "Ställverket är ställt för obevakad drift", "The interlocking is set for unstaffed working"
    )
    case.confirm(
        "Tåg som driftplatsen skulle ha varit bevakad för är ordergivna",
        "Trains that the place was to be staffed for have their order",
    )
    for section in sections:
        for cause in activities_at(case.state, Site(section.ends)):
            text = label(case.state, cause)
            case.confirm(
                f"Tillsyningsmannen för {text.sv} är underrättad",
                f"The supervisor of {text.en} has been told",
            )
