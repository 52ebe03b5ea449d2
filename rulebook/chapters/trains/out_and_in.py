"""TAM: train out and train in."""

from datetime import date
from typing import Literal

from rulebook.case import Case
from rulebook.chapters.general.exchanges import exchange, supersede, tell
from rulebook.chapters.general.rules import check_sequence
from rulebook.chapters.trains.authority import check_leaving, on_track
from rulebook.chapters.trains.clear import TAM_1, refuse_without_clear, tam_section
from rulebook.chapters.trains.holds import (
    bound_for,
    hold_of,
    holds_on,
    journey_name,
    release,
    request_of,
)
from rulebook.chapters.trains.stages import come_in, set_out, stage_on
from rulebook.chapters.trains.tracks import note_arrival
from rulebook.chapters.trains.turnback import check_returned
from rulebook.command import TrainCommand
from rulebook.fields import Label, Name, Track
from rulebook.layout import part_of
from rulebook.records import Hold, Order
from rulebook.rules import rule
from rulebook.staffed import mode_of
from rulebook.text import Text, kilometre
from rulebook.topology import Section

TAM_5 = rule(
    "TAM-5",
    "17 Tåganmälan 4",
    "Inanmälan gäller det tåg som är ute på sträckan, i den riktningen.",
    "Train in names the train that is out on that section, in that direction.",
)
TAM_6 = rule(
    "TAM-6",
    "17 Tåganmälan 4",
    "Inanmälan anger hur tåget konstaterades vara inne, på ett sätt som bevakningen medger.",
    "Train in states how the train was found to be in, in a way that suits the place's staffing.",
)
TAM_7 = rule(
    "TAM-7",
    "17 Tåganmälan 4",
    "En K16-nyckel som följde med tåget återlämnas före inanmälan.",
    "A K16 key that went out with the train is returned before train in.",
)
TAM_8 = rule(
    "TAM-8",
    "17 Tåganmälan 4; 17 Avspärrning 6.2; JTF spärrfärd 5.14",
    "Ett medföljande pålok är inne före inanmälan. Ett återgående pålok avspärrar sträckan.",
    "A banker that follows all the way is in before train in. A returning one blocks the section.",
)
Basis = Literal["indication", "seen", "driver", "train_in_device"]
BASES: dict[str, tuple[Basis, ...]] = {
    "local": ("seen", "indication", "driver"),
    "remote": ("train_in_device", "driver"),
}


def go_out(
    case: Case, train: str, section: Section, origin: str, track: str | None, day: date | None
) -> Hold:
    """Check a departure and draft it. The draft is whole even if refused, for a deviation."""
    entering, hold = check_leaving(case, train, section, origin, track, day, has_left=True)
    if hold.authority == "revoked":
        case.refuse(
            TAM_1,
            f"Körtillståndet för tåg {train} är återkallat, och ett nytt behövs",
            f"The authority of train {train} was revoked, and a new one is needed",
        )
    case.drop(request_of(case.state, train, origin, hold.target))
    set_out(case, entering, hold)
    supersede(case, hold.recall_entry)
    return case.update(
        hold,
        out_entry=case.number,
        time=case.time,
        recall_entry=None,
        # A clear that was recalled is not brought back by a train that left all the same.
        clear_entry=None if hold.recall_entry else hold.clear_entry,
        # Nor is a train that has left standing still.
        authority=None if hold.authority == "revoked" else hold.authority,
    )


def get_in(
    case: Case,
    command: TrainCommand,
    section: Section,
    hold: Hold | None,
    track: str | None,
    *,
    onto_occupied: bool,
) -> None:
    train, place = bound_for(hold) if hold else (command.train, command.to)
    way = section.seen_from(place)[::-1]
    if hold and hold.turnback:
        way = part_of(way, hold.turnback, place)
        outward = stage_on(case.state, hold.train, hold)
        if outward and not outward.in_entry:
            # It is back, so it has been there, although nobody reported that.
            case.update(outward, in_entry=case.number, arrived=case.time, is_last=True)
    note_arrival(case, train, way, hold, track, onto_occupied=onto_occupied)
    come_in(case, train, way, hold)


def find_train_out(case: Case, command: TrainCommand) -> Hold | None:
    hold = hold_of(case.state, command.train, command.from_, command.to)
    check_sequence(case, hold)
    if hold is None or not hold.is_out or hold.recall_entry:
        span = case.layout.span((command.from_, command.to))
        case.refuse(
            TAM_5,
            f"Tåg {command.train} är inte ute på sträckan {span}",
            f"Train {command.train} is not out on {span}",
        )
    return hold


def _where_it_turns(case: Case, command: TrainCommand) -> str:
    """By the order for the returning banker, where there is just one."""
    section = case.state.topology.between(command.from_, command.to)
    orders = [
        order
        for order in case.state.all(Order)
        if order.kind == "returning_banker"
        and command.train in (order.trains or (command.train,))
        and section
        and section.overlaps(order.stretch)
    ]
    if len(orders) != 1:
        return "platsen i ordern"
    km = orders[0].km
    return f"km {kilometre(km[0])}" if len(km) == 1 else f"platsen i order {orders[0].number}"


class TrainOut(TrainCommand, frozen=True, kw_only=True):
    """Utanmälan, sent by `from`. `banker_to` is where a returning banker leaves the train."""

    title = Text("Utanmälan", "Train out")
    is_fact = True
    k16: Label | None = None
    banker: Literal["through", "returning"] | None = None
    banker_to: Name | None = None
    day: date | None = None

    def judge(self, case: Case) -> None:
        self._say(case)
        section = tam_section(case, self, self.from_)
        if section is None:
            refuse_without_clear(case, self.train, self.to)
            return
        exchange(case, section, self.from_)
        hold = go_out(case, self.train, section, self.from_, None, self.day)
        if self.k16 or self.banker:
            case.update(hold, k16=self.k16 or hold.k16, banker=self.banker or hold.banker)

    def _say(self, case: Case) -> None:
        hold = hold_of(case.state, self.train, self.from_, self.to)
        train = journey_name(self.train, hold)
        out = f"ut från {case.name(self.from_)}"
        if self.banker == "through":
            out = f"med pålok {out} till {case.name(self.to)}"
        elif self.banker:
            out = f"med pålok {out} till {self.banker_to or _where_it_turns(case, self)}"
        key = f". K16-nyckel {self.k16} medförs" if self.k16 else ""
        case.say(f"Tåg {train} {out} klockan {case.clock}{key}")


class TrainIn(TrainCommand, frozen=True, kw_only=True):
    """Inanmälan, sent by `to`; for a turnback, by its origin. `track` is where the train stands."""

    title = Text("Inanmälan", "Train in")
    is_fact = True
    basis: Basis
    k16_returned: bool = False
    banker_in: bool = False
    track: Track | None = None
    onto_occupied: bool = False

    def judge(self, case: Case) -> None:
        hold = find_train_out(case, self)
        place = self.from_ if hold and hold.turnback else self.to
        self._say(case, hold, place)
        section = tam_section(case, self, place)
        if place in case.layout.places:
            self._check_basis(case, place)
        if section is None:
            return
        exchange(case, section, place)
        get_in(case, self, section, hold, self.track, onto_occupied=self.onto_occupied)
        if hold is None or hold.in_entry:
            return
        self._check_complete(case, hold)
        check_returned(case, section, hold)
        release(case, hold)
        if hold.report_to:
            tell(case, place, [hold.report_to])
        for other in holds_on(case.state, section):
            if other.after == self.train and other.condition == "waiting":
                case.update(other, condition="met")

    def _say(self, case: Case, hold: Hold | None, place: str) -> None:
        train = journey_name(self.train, hold)
        banker = " med pålok" if self.banker_in else ""
        key = ". K16-nyckeln är återlämnad" if self.k16_returned else ""
        case.say(
            f"Tåg {train}{banker} in till {case.name(place)} klockan "
            f"{case.clock}{on_track(self.track)}{key}"
        )

    def _check_basis(self, case: Case, place: str) -> None:
        mode = mode_of(case.state, place)
        if self.basis in BASES[mode]:
            return
        name = case.name(place)
        if mode == "remote":
            case.refuse(
                TAM_6,
                f"{name} är fjärrbevakad: använd tåg-in-utrustningen eller förarens anmälan",
                f"{name} is remotely staffed: use the train-in device or the driver's report",
            )
        else:
            case.refuse(
                TAM_6,
                f"{name} är lokalbevakad: använd indikering, iakttagelse eller förarens anmälan",
                f"{name} is locally staffed: use the indications, sight or the driver's report",
            )

    def _check_complete(self, case: Case, hold: Hold) -> None:
        if hold.k16 and not self.k16_returned:
            case.refuse(
                TAM_7,
                f"K16-nyckel {hold.k16} är inte återlämnad",
                f"K16 key {hold.k16} has not been returned",
                hold.out_entry,
            )
        if hold.banker == "through" and not self.banker_in:
            case.refuse(
                TAM_8,
                f"Påloket för tåg {hold.train} är inte anmält inne",
                f"The banker of train {hold.train} has not been reported in",
                hold.out_entry,
            )
