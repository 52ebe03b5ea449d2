"""BEV: staffing an unstaffed place, which splits its section, and reopening a closed one."""

from typing import Literal

from rulebook.case import Case
from rulebook.chapters.blocks.sites import (
    block_at,
    blocks_on,
    causes_at,
    extent_of,
    kind_of,
    label,
    void_lift,
)
from rulebook.chapters.duty.handover import HND_1, begin_duty
from rulebook.chapters.general.exchanges import sign_at
from rulebook.chapters.general.rules import GEN_1, GEN_4
from rulebook.chapters.staffing.changes import (
    change_post,
    check_neighbours,
    check_sections_differ,
    is_driftplats,
)
from rulebook.chapters.staffing.turnbacks import check_staffing_during_turnback
from rulebook.chapters.trains.holds import holds_on, holds_track, refuse_for
from rulebook.chapters.trains.stages import cut_short
from rulebook.command import Command
from rulebook.fields import Mode, PlaceId
from rulebook.layout import Stretch, links_of, part_of
from rulebook.records import Block, Cause, Contact, Duty, Hold, Post, Site
from rulebook.rules import rule
from rulebook.staffed import is_external
from rulebook.text import Text
from rulebook.topology import Section

BEV_8 = rule(
    "BEV-8",
    "17 Bevakning 3.1, 4.1; product",
    "Bevakning tas upp med tåg på sträckan bara om tågets läge anges. Klart återkallas först.",
    "A place is staffed with a train on the section only if its position is given. "
    "A clear is recalled first.",
    stricter="The text does not say that a clear is recalled first.",
)
BEV_9 = rule(
    "BEV-9",
    "17 Bevakning 3.1",
    "Bevakning tas inte upp medan en verksamhets gränser når förbi driftplatsen.",
    "A place is not staffed while an activity's limits reach past it.",
)

POSITION_WORDS = {"past": "har passerat", "at": "finns i", "before": "har inte passerat"}


class Staff(Command, frozen=True, kw_only=True):
    """Staff an unstaffed place or reopen a closed one. The signer takes the duty there.

    `driver_unreached` says that the driver of a train that has turned there could not be told.
    """

    title = Text("Ta upp bevakning", "Staff a place")
    place: PlaceId
    train_position: Literal["past", "at", "before"] | None = None
    mode: Mode | None = None
    driver_unreached: bool = False

    def judge(self, case: Case) -> None:
        place, state, name = self.place, case.state, case.name(self.place)
        case.say(f"{name} är bevakad")
        if not is_driftplats(case, place):
            return
        post, sections = state.topology.posts[place], state.topology.touching(place)
        if post.staffing == "staffed":
            sections = [s for s in sections if s.toward(place) in post.closed_toward]
        self._sign(case, post)
        around = state.topology.around(place)
        through = around or (sections[0] if len(sections) == 1 else None)
        if post.staffing == "unstaffed" and through:
            case.confirm("Huvudsignalerna visar stopp", "The main signals show stop")
            check_neighbours(case, place, [through], "staffed")
        change_post(case, Post(place=place, staffing="staffed"), sections)
        if check_sections_differ(case, place) and post.staffing == "unstaffed" and through:
            self._carry_over(case, through)
        for block in state.at(Block, place):
            if block.is_off_route:
                case.update(block, is_off_route=False)
        if contact := state.named(Contact, place):
            case.confirm(
                "Kontakttågklarerarens uppgifter är inhämtade",
                "The contact dispatcher's notes have been handed back",
            )
            case.concerns([contact.contact])
            case.drop(contact)

    def _sign(self, case: Case, post: Post) -> None:
        place, name = self.place, case.name(self.place)
        if post.staffing == "staffed" and not post.closed_toward:
            case.refuse(GEN_4, f"{name} är redan bevakad", f"{name} is staffed already")
            if duty := case.state.get(Duty, place):
                who = duty.dispatcher
                case.refuse(HND_1, f"{who} tjänstgör i {name}", f"{who} is on duty at {name}")
        if post.staffing == "staffed" or is_external(case.state, place):
            sign_at(case, place)
            return
        if self.at not in (None, place):
            case.refuse(GEN_1, f"Det här anmäls av {name}", f"This is sent by {name}")
        case.is_about(at=place)
        begin_duty(case, place, case.actor.signature, self.mode)

    def _carry_over(self, case: Case, old: Section) -> None:
        place = self.place
        if check_staffing_during_turnback(
            case, place, old, self.train_position, is_driver_told=not self.driver_unreached
        ):
            holds = []
        else:
            holds = holds_on(case.before, old)
        # At a line's end no section splits, so only a train that is bound there is concerned.
        is_an_end = place in old.ends
        holds = [
            h
            for h in holds
            if holds_track(h) and not (is_an_end and (h.in_entry or h.origin == place))
        ]
        if self.train_position and not holds_on(case.before, old):
            span = case.layout.span(old.ends)
            case.refuse(
                BEV_8,
                f"Boken har inget tåg ute på {span}. Finns där ett: skriv dess utanmälan först",
                f"The book has no train out on {span}. If there is one, write its train out first",
            )
        for hold in holds:
            if len(holds) > 1 or not hold.is_out or hold.recall_entry:
                refuse_for(case, BEV_8, hold)
            else:
                self._place_train(case, hold, old.seen_from(hold.origin))
        if place not in old.ends:
            for block in blocks_on(case.before, old):
                _split_block(case, place, old, block)

    def _place_train(self, case: Case, hold: Hold, way: Stretch) -> None:
        place, train, name = self.place, hold.train, case.name(self.place)
        if self.train_position is None:
            case.refuse(
                BEV_8,
                f"Tåg {train} finns på sträckan: ange var det är i förhållande till {name}",
                f"Train {train} is on the section: say where it is in relation to {name}",
                hold.out_entry,
            )
            return
        has_passed = hold.passed in way and way.index(hold.passed) >= way.index(place)
        if has_passed != (self.train_position == "past") and (has_passed or place == way[-1]):
            known = (
                Text("har redan passerat", "has already passed")
                if has_passed
                else Text("kommer inte förbi", "cannot get past")
            )
            case.refuse(
                BEV_8,
                f"Enligt boken: tåg {train} {known.sv} {name}",
                f"By the book, train {train} {known.en} {name}",
                hold.out_entry,
            )
            return
        case.is_about(train=train)
        case.say(f"{case.phrase}. Tåg {train} {POSITION_WORDS[self.train_position]} {name}")
        if self.train_position != "before":
            case.confirm(
                f"Tåg {train} har inte lämnat några fordon kvar på sträckan",
                f"Train {train} has left no vehicles behind on the line",
            )
        if self.train_position == "past":
            case.update(hold, origin=place, passed=hold.passed if has_passed else None)
            # Whatever was said to the driver, and whatever it carries, is on the far side.
            case.update(
                hold, target=place, gone_on=True, k16=None, banker=None, authority=None, passed=None
            )
            return
        case.confirm(
            f"Föraren av tåg {train} har fått order om att {name} är bevakad",
            f"The driver of train {train} has the order that {name} is staffed",
        )
        if hold.clear_entry and hold.target != place:
            case.add(
                f"Klartanmälan för tåg {train} till {case.name(hold.target)} har upphört att gälla"
            )
        cut_short(case, hold, place)
        case.update(hold, target=place)


def _split_block(case: Case, place: str, old: Section, block: Block) -> None:
    block = void_lift(case, block)
    parts = [Site(ends, block.site.track) for ends in ((old.ends[0], place), (place, old.ends[1]))]
    used = set()
    for cause in causes_at(case.state, block.site):
        extent = extent_of(case.before, case.before.named(Cause, cause.name) or cause)
        covered = _parts_covered(extent, old, parts)
        used.update(covered)
        text = label(case.state, cause)
        if cause.is_open and kind_of(case.state, cause).is_activity:
            case.confirm(
                f"Tillsyningsmannen för {text.sv} är underrättad och har angett sitt läge",
                f"The supervisor of {text.en} has been told, and has given the position",
            )
            if len(covered) > 1:
                name = case.name(place)
                case.refuse(
                    BEV_9,
                    f"{text.sv} når förbi {name}",
                    f"{text.en} reaches past {name}",
                    cause.entry,
                )
        kept = (site for site in cause.sites if site.address != block.address)
        case.update(cause, sites=(*kept, *covered), extent=extent)
    case.drop(block)
    for part in (part for part in parts if part in used):
        there = block_at(case.state, part)
        case.put(Block(site=part, entries=block.entries + (there.entries if there else ())))
        span = " till ".join(map(case.name, part.ends))
        case.say(f"{case.phrase}. Avspärrningen gäller sträckan {span}")


def _parts_covered(extent: tuple[Stretch, ...], old: Section, parts: list[Site]) -> list[Site]:
    links = {each for line in extent for each in links_of(line)}
    return [part for part in parts if links & links_of(part_of(old.path, *part.ends))] or parts
