"""VND: a train that turns back at an unstaffed place, and the distance dispatcher."""

from rulebook.case import Case
from rulebook.chapters.blocks.measures import Measure
from rulebook.chapters.blocks.sites import is_urgent, section_of
from rulebook.chapters.general.exchanges import holds, own_place, sign_at
from rulebook.chapters.general.rules import GEN_4, check_sequence
from rulebook.chapters.trains.clear import LineClear
from rulebook.chapters.trains.holds import describe, holds_on, refuse_for
from rulebook.command import Command, TrainCommand
from rulebook.fields import PlaceId, TrainId
from rulebook.moments import Leaving, LeavingPost, Permitting, Starting, on
from rulebook.records import Hold
from rulebook.rules import rule
from rulebook.staffed import distance_place, keeper, places_of
from rulebook.state import State
from rulebook.text import Text
from rulebook.topology import Section

VND_1 = rule(
    "VND-1",
    "19 1, 1.3, 2",
    "Tåg vänder bara på en utpekad obevakad driftplats. Vid banans slut för en "
    "distanstågklarerare, som inte är granne till sträckan, dess bok.",
    "Trains turn back only at an unstaffed place marked for it. At a line's end its book is kept "
    "by a distance dispatcher who is no neighbour of the section.",
)
VND_2 = rule(
    "VND-2",
    "19 1.1, 2.1",
    "Det återgående tåget får körtillstånd först efter förarens ankomstanmälan.",
    "The return train gets authority only after the driver's arrival report.",
)
VND_3 = rule(
    "VND-3",
    "19 1.1, 2.1",
    "Sträckan är upptagen tills utgångsdriftplatsen har anmält det återgående tåget inne.",
    "The section is held until the origin gives train in for the returned train.",
)
VND_4 = rule(
    "VND-4",
    "19 1.3, 2.2",
    "Ingen verksamhet startar under en vändning, utom hjälpfordon och A-skydd vid olycka.",
    "No activity starts during a turnback, except a rescue or an A-skydd for an accident.",
)
VND_5 = rule(
    "VND-5",
    "19 1.2",
    "Vid banans slut tas bevakning upp bara med fri sträcka, eller med tåget anmält på platsen.",
    "At a line's end, a place is staffed only with the section empty or the train reported there.",
)
VND_6 = rule(
    "VND-6",
    "19 1, 2",
    "Bevakningen ändras inte under en vändning. Vid banans slut får utgångsdriftplatsen stänga "
    "medan tåget står anmält på vändplatsen.",
    "Staffing does not change during a turnback. At a line's end the origin may close while the "
    "train stands reported at the turnback place.",
)


def distant_end(state: State, section: Section) -> str | None:
    return next((end for end in section.ends if distance_place(state, end)), None)


@on(LineClear)
def _clear_for_a_turnback(case: Case, command: LineClear) -> None:
    state = case.before
    section = state.topology.between(command.from_, command.to)
    if section is None or section.system != "M":
        return
    end = distant_end(state, section)
    if end:
        _check_distance_dispatcher(case, section, end)
    if command.turnback or command.return_train:
        _check_turnback_place(case, command, section)
    elif end == command.to:
        case.confirm(
            f"Föraren vet att bevakningen av {case.name(end)} tas upp när tåget har kommit dit",
            f"The driver knows that {case.name(end)} will be staffed once the train is there",
        )
    if end == command.from_:
        name = case.name(end)
        case.refuse(
            VND_1,
            f"Från obevakade {name} går bara ett tåg som har vänt där",
            f"Only a train that has turned back leaves the unstaffed {name}",
        )


def _check_turnback_place(case: Case, command: LineClear, section: Section) -> None:
    place, state = command.turnback, case.before
    if not place or command.return_train in (None, command.train):
        case.refuse(
            VND_1,
            "Ange var tåget vänder, och det återgående tågets eget nummer",
            "Say where the train turns back, and the return train's own number",
        )
    elif (
        place not in section.seen_from(command.from_)[1:]
        or state.topology.posts[place].staffing != "unstaffed"
        or not case.layout.places[place].turnback
    ):
        name = case.name(place)
        case.refuse(
            VND_1,
            f"{name} är inte en obevakad vänddriftplats på sträckan",
            f"{name} is not an unstaffed turnback place on the section",
        )


def _check_distance_dispatcher(case: Case, section: Section, end: str) -> None:
    state = case.before
    exchanging = (s for own in section.ends for s in state.topology.ending_at(own))
    too_near = {place for other in exchanging if other.system == "M" for place in other.ends}
    stationed = {distance_place(state, end), *places_of(state, keeper(state, end) or "")}
    for place in sorted(too_near & stationed):
        name = case.name(place)
        case.refuse(
            VND_1,
            f"Distanstågklareraren tjänstgör i {name}, som utväxlar tåganmälan med sträckans ände",
            f"The distance dispatcher is at {name}, which exchanges tåganmälan with the section",
        )


@on(Measure)
def _distance_dispatcher_takes_no_measures(case: Case, command: Measure) -> None:
    if distance_place(case.state, case.about.get("at", "")):
        case.refuse(
            VND_1,
            "Distanstågklareraren utför inga spärråtgärder",
            "The distance dispatcher takes no measures",
        )


class ArrivalReport(Command, frozen=True, kw_only=True):
    """The driver reports, to the origin, that the train is in at the unstaffed place."""

    title = Text("Ankomstanmälan", "Arrival report")
    train: TrainId
    place: PlaceId

    def judge(self, case: Case) -> None:
        name, state = case.name(self.place), case.state
        case.is_about(train=self.train)
        case.say(f"Föraren anmäler tåg {self.train} inne i {name} klockan {case.clock}")
        for section in state.topology.touching(self.place):
            for hold in holds_on(state, section):
                ends_here = hold.turnback or (distant_end(state, section) and hold.target)
                if (hold.train, ends_here) == (self.train, self.place) and hold.is_out:
                    self._report(case, section, hold)
                    return
        own_place(case)
        for broken in (VND_2, GEN_4):
            case.refuse(
                broken,
                f"Tåg {self.train} är inte ute på väg att vända i {name}",
                f"Train {self.train} is not out on its way to turn back at {name}",
            )

    def _report(self, case: Case, section: Section, hold: Hold) -> None:
        _sign_at_origin(case, section, hold)
        check_sequence(case, hold)
        if hold.reported_at:
            case.refuse(GEN_4, "Ankomsten är redan anmäld", "The arrival has been reported already")
        case.update(hold, reported_at=self.place, time=case.time)


def _sign_at_origin(case: Case, section: Section, hold: Hold) -> None:
    case.is_about(section.seen_from(hold.origin))
    case.concerns(section.ends)
    sign_at(case, hold.origin, section)


def returning(state: State, train: str, origin: str, target: str) -> tuple[Section, Hold] | None:
    """The turnback that this is the return half of. `origin` may be named as the section's end."""
    for section in state.topology.ending_at(target):
        for hold in holds_on(state, section):
            is_back = hold.origin == target and origin in (hold.turnback, hold.target)
            if hold.return_train == train and is_back:
                return section, hold
    return None


def authorise_return(case: Case, train: str, origin: str, target: str) -> bool:
    """False if this is no return train, and ordinary authority is what is asked for."""
    found = returning(case.state, train, origin, target)
    if found is None:
        place = case.layout.places.get(origin)
        if place and place.turnback and case.state.topology.posts[origin].staffing == "unstaffed":
            case.refuse(
                VND_2,
                f"Sträckan är inte reserverad för tåg {train}",
                f"The section is not reserved for train {train}",
            )
        return False
    section, hold = found
    _sign_at_origin(case, section, hold)
    check_sequence(case, hold)
    if not hold.reported_at or not hold.is_out:
        case.refuse(
            VND_2,
            f"Föraren av tåg {hold.train} har inte gjort ankomstanmälan",
            f"The driver of train {hold.train} has not made the arrival report",
            hold.entry,
        )
    case.is_about(permission=True)
    case.announce(Permitting(section))
    case.announce(Leaving(train, section, hold.target, hold.origin, returning=True))
    case.update(hold, return_authority=True, time=case.time)
    return True


def revoke_return(case: Case, command: TrainCommand) -> bool:
    found = returning(case.state, command.train, command.from_, command.to)
    if found is None or not found[1].return_authority:
        return False
    _sign_at_origin(case, *found)
    case.update(found[1], return_authority=False, time=case.time)
    return True


def check_returned(case: Case, section: Section, hold: Hold) -> None:
    """For train in."""
    name = case.name(hold.origin)
    if hold.turnback and not (holds(case, hold.origin) or case.command.oral):
        case.refuse(VND_3, f"Inanmälan görs av {name}", f"Train in is given by {name}")
    elif hold.turnback and not hold.return_authority:
        for broken in (VND_2, VND_3):
            case.refuse(
                broken,
                f"Tåg {hold.return_train} har inte fått körtillstånd tillbaka till {name}",
                f"Train {hold.return_train} has not had authority back to {name}",
            )
    elif not hold.turnback and distant_end(case.state, section) == hold.target:
        name = case.name(hold.target)
        case.refuse(
            VND_3,
            f"Huvudspåret i obevakade {name} hör till sträckan: ta först upp bevakningen",
            f"The main track at the unstaffed {name} is part of the section: staff it first",
        )


@on(Starting)
def _no_work_during_a_turnback(case: Case, moment: Starting) -> None:
    for site in () if is_urgent(moment.cause) else moment.cause.sites:
        section = section_of(case.state, site)
        for hold in holds_on(case.state, section) if section else ():
            if hold.turnback or (section and distant_end(case.state, section)):
                refuse_for(case, VND_4, hold)


def check_staffing_during_turnback(
    case: Case, place: str, section: Section, end: str | None
) -> bool:
    """True if this chapter, and not BEV-8, decides what becomes of the trains."""
    trains = holds_on(case.before, section)
    if not end and not any(hold.turnback for hold in trains):
        return False
    for hold in trains:
        stands_here = hold.reported_at == place and not hold.return_authority and hold.is_out
        if not (end and stands_here):
            refuse_for(case, VND_5, hold)
            if not end:
                refuse_for(case, VND_6, hold)
            continue
        name = case.name(place)
        case.confirm(
            f"Föraren har fått order om att {name} är bevakad",
            f"The driver has the order that {name} is staffed",
        )
        if hold.k16:
            case.confirm(f"K16-nyckel {hold.k16} är mottagen", f"K16 key {hold.k16} is collected")
        if hold.return_train:
            case.say(f"{case.phrase}. Klartanmälan för tåg {hold.return_train} återkallas")
        case.update(hold, target=place, turnback=None, return_train=None, reported_at=None)
    return True


@on(LeavingPost)
def _stay_for_the_turnback(case: Case, moment: LeavingPost) -> None:
    state = case.state
    for section in moment.sections:
        end = distant_end(state, section)
        for hold in holds_on(state, section):
            parked = end and hold.reported_at and not hold.return_authority
            if (hold.turnback or end) and not (parked and moment.becomes == "closed"):
                refuse_for(case, VND_6, hold)
    if (
        len(moment.sections) < len(state.topology.ending_at(moment.place))
        and moment.becomes == "closed"
    ):
        return
    kept = (end for end in case.layout.distant_ends if distance_place(state, end) == moment.place)
    for end in kept:
        for hold in (h for s in state.topology.ending_at(end) for h in holds_on(state, s)):
            name, text = case.name(end), describe(state, hold)
            case.refuse(
                VND_6,
                f"Du är distanstågklarerare för {name}, och {text.sv}",
                f"You are the distance dispatcher for {name}, and {text.en}",
                hold.entry,
            )
