"""TAM: train out and train in."""

from typing import Literal

from rulebook.case import Case
from rulebook.chapters.blocks.lifting import void_lift
from rulebook.chapters.blocks.sites import block_at
from rulebook.chapters.general.exchanges import exchange, sign_at, supersede
from rulebook.chapters.general.rules import GEN_4, check_place_track, check_sequence, known_place
from rulebook.chapters.trains.authority import check_leaving
from rulebook.chapters.trains.clear import TAM_1, refuse_without_clear, tam_section
from rulebook.chapters.trains.holds import describe, hold_of, holds_on, leave, release, request_of
from rulebook.chapters.trains.turnback import check_returned
from rulebook.command import Command, TrainCommand
from rulebook.fields import Label, Name, PlaceId, TrainId
from rulebook.moments import Arrived, Left
from rulebook.records import Block, Cause, Hold, Site, Visit
from rulebook.rules import rule
from rulebook.staffed import mode_of
from rulebook.text import Text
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
TAM_15 = rule(
    "TAM-15",
    "product",
    "Ett tåg som är ute går ut på en annan sträcka bara om den börjar där den första slutar.",
    "A train that is out goes out on another section only if that one begins where the first ends.",
)

Basis = Literal["indication", "seen", "driver", "train_in_device"]
BASES: dict[str, tuple[Basis, ...]] = {
    "local": ("seen", "indication", "driver"),
    "remote": ("train_in_device", "driver"),
}


def go_out(case: Case, train: str, section: Section, origin: str, track: str | None) -> Hold:
    """Check a departure and draft it. The draft is whole even if refused, for a deviation."""
    hold = check_leaving(case, train, section, origin, track)
    if hold.authority == "revoked":
        case.refuse(
            TAM_1,
            f"Körtillståndet för tåg {train} är återkallat, och ett nytt behövs",
            f"The authority of train {train} was revoked, and a new one is needed",
        )
    for other in case.state.all(Hold):
        elsewhere = other.address[0] != section.key and other.target != origin
        if other.train == train and other.is_out and elsewhere:
            case.refuse(TAM_15, *describe(case.state, other), other.out_entry)
    case.drop(request_of(case.state, train, origin, hold.target))
    case.announce(Left(train, section, origin, hold.target))
    supersede(case, hold.recall_entry)
    # A clear that was recalled is not brought back by a train that left all the same.
    clear = None if hold.recall_entry else hold.clear_entry
    return case.update(
        hold, out_entry=case.number, time=case.time, recall_entry=None, clear_entry=clear
    )


def find_train_out(case: Case, command: TrainCommand) -> Hold | None:
    hold = hold_of(case.state, command.train, command.from_, command.to)
    check_sequence(case, hold)
    if hold is None or not hold.is_out:
        span = case.layout.span((command.from_, command.to))
        case.refuse(
            TAM_5,
            f"Tåg {command.train} är inte ute på sträckan {span}",
            f"Train {command.train} is not out on {span}",
        )
    return hold


class TrainOut(TrainCommand, frozen=True, kw_only=True):
    """Utanmälan, sent by `from`. `banker_to` is where a returning banker leaves the train."""

    title = Text("Utanmälan", "Train out")
    is_fact = True
    k16: Label | None = None
    banker: Literal["through", "returning"] | None = None
    banker_to: Name | None = None

    def judge(self, case: Case) -> None:
        self._say(case)
        section = tam_section(case, self, self.from_)
        if section is None:
            refuse_without_clear(case, self.train, self.to)
            return
        exchange(case, section, self.from_)
        hold = go_out(case, self.train, section, self.from_, None)
        case.update(hold, k16=self.k16 or hold.k16, banker=self.banker or hold.banker)
        if self.banker == "returning":
            self._block_for_banker(case)

    def _say(self, case: Case) -> None:
        hold = hold_of(case.state, self.train, self.from_, self.to)
        train = f"{self.train} och {hold.return_train}" if hold and hold.turnback else self.train
        out = f"ut från {case.name(self.from_)}"
        if self.banker == "through":
            out = f"med pålok {out} till {case.name(self.to)}"
        elif self.banker:
            out = f"med pålok {out} till {self.banker_to or 'platsen i ordern'}"
        key = f". K16-nyckel {self.k16} medförs" if self.k16 else ""
        case.say(f"Tåg {train} {out} klockan {case.clock}{key}")

    def _block_for_banker(self, case: Case) -> None:
        case.confirm(
            "Pålokets förare har ordern om var påloket lämnar tåget",
            "The banker's driver has the order that says where it leaves the train",
        )
        site = Site((self.from_, self.to))
        name = f"banker-{self.train}"
        if (taken := case.state.named(Cause, name)) and taken.sites:
            name = f"{name}-{case.number}"
        if block := block_at(case.state, site):
            void_lift(case, block)
        else:
            case.put(Block(site=site, entries=(case.number,)))
        case.is_about(cause=name)
        case.put(
            Cause(
                name=name,
                kind="banker",
                sites=(site,),
                entry=case.number,
                started=case.time,
                origin=self.from_,
                after_train=self.train,
            )
        )


class TrainIn(TrainCommand, frozen=True, kw_only=True):
    """Inanmälan, sent by `to`; for a turnback, by its origin."""

    title = Text("Inanmälan", "Train in")
    is_fact = True
    basis: Basis
    k16_returned: bool = False
    banker_in: bool = False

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
        arriving = hold.return_train if hold and hold.return_train else self.train
        case.announce(Arrived(arriving, section, section.other(place), place))
        if hold is None or hold.in_entry:
            return
        self._check_complete(case, hold)
        check_returned(case, section, hold)
        release(case, hold)
        for other in holds_on(case.state, section):
            if other.after == self.train and other.condition == "waiting":
                case.update(other, condition="met")

    def _say(self, case: Case, hold: Hold | None, place: str) -> None:
        train = f"{self.train} och {hold.return_train}" if hold and hold.turnback else self.train
        banker = " med pålok" if self.banker_in else ""
        key = ". K16-nyckeln är återlämnad" if self.k16_returned else ""
        case.say(f"Tåg {train}{banker} in till {case.name(place)} klockan {case.clock}{key}")

    def _check_basis(self, case: Case, place: str) -> None:
        mode, name = mode_of(case.state, place), case.name(place)
        if self.basis in BASES[mode]:
            return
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


class Stable(Command, frozen=True, kw_only=True):
    """The train has ended at the place, clear of the through route, or `becomes` another."""

    title = Text("Tåget slutar här", "Stable a train")
    train: TrainId
    place: PlaceId
    track: Label | None = None
    becomes: TrainId | None = None

    def judge(self, case: Case) -> None:
        name = case.name(self.place)
        track = f" på spår {self.track}" if self.track else ""
        case.is_about((self.place,), train=self.train)
        if self.becomes:
            case.say(f"Tåg {self.train} slutar i {name}{track} och blir tåg {self.becomes}")
        else:
            case.say(f"Tåg {self.train} är uppställt i {name}{track}, fritt från tågvägen")
        sign_at(case, self.place)
        if known_place(case, self.place):
            check_place_track(case, self.place, self.track)
        visit = case.state.get(Visit, self.place, self.train)
        for hold in case.state.all(Hold):
            if hold.train == self.train and hold.is_out:
                case.refuse(GEN_4, *describe(case.state, hold), hold.out_entry)
        leave(case, self.train, self.place)
        if self.becomes:
            track_now = self.track or (visit.track if visit else None)
            case.put(
                Visit(
                    place=self.place,
                    train=self.becomes,
                    status="standing",
                    track=track_now,
                    arrived=case.time,
                )
            )
