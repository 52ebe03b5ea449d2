"""ORD: issuing a safety order, and giving a receipt for it."""

from itertools import pairwise
from typing import Any

from rulebook.case import Case
from rulebook.chapters.general.exchanges import holds, own_place, sign_at
from rulebook.chapters.general.finding import check_place_track, find_stretch, known_place
from rulebook.chapters.general.rules import GEN_4
from rulebook.chapters.orders.retiring import retire_finished
from rulebook.chapters.orders.scope import (
    KM_MARGIN,
    TRAFFIC_KINDS,
    missing_receipts,
    recipients,
    text_at,
)
from rulebook.chapters.orders.wording import OrderForm, order_text
from rulebook.chapters.trains.doubts import DBT_4
from rulebook.command import Command
from rulebook.fields import (
    OrderId,
    Signature,
)
from rulebook.identifiers import normal, same_name
from rulebook.layout import Stretch
from rulebook.records import Cause, Hold, Order, Receipt, Stage, UsedNumber
from rulebook.rules import rule
from rulebook.staffed import is_external
from rulebook.state import State
from rulebook.text import Text, kilometre
from rulebook.ways import ways_between

ORD_1 = rule(
    "ORD-1",
    "4 3, 3.6, 3.7; Säo § 11:2, § 26:3, § 28:3",
    "En order har ett oanvänt nummer, en plats eller sträcka, och sin hastighet, plankorsning, "
    "signal eller text.",
    "An order has an unused number, a place or stretch, and its speed, crossing, signal or text.",
    laxer="Km or free text may stand for a crossing or signal. A speed order needs no km.",
)
ORD_2 = rule(
    "ORD-2",
    "17 Ordergivning 1, 3.1, 3.2",
    "Tågledaren utfärdar ordern. Kontroll- och ordergivningsdriftplatserna kvitterar den.",
    "The controller issues an order. Its kontrolldriftplatser and order place each give a receipt.",
    laxer="Nothing is held for want of a receipt, except an extra train. The check by another "
    "dispatcher is optional, and is noted by the one on duty.",
)


_A_SIGNAL = (("signal", "km", "text"), Text("vilken signal det gäller", "the signal"))
# An order of the kind needs at least one of the fields.
PARTICULARS: dict[str, tuple[tuple[str, ...], Text | None]] = {
    "speed": (("speed",), Text("någon hastighet", "a speed")),
    "crossing_fault": (
        ("crossing", "km", "text"),
        Text("vilken plankorsning det gäller", "the level crossing"),
    ),
    "signal_fault": _A_SIGNAL,
    "direction_signal_fault": _A_SIGNAL,
    "returning_banker": (
        ("km", "text"),
        Text("var påloket lämnar tåget", "the point where the banker leaves the train"),
    ),
    "staffing": (("text",), Text("hur bevakningen ändras", "the change of staffing")),
    "other": (("text",), Text("vad som gäller", "any instruction")),
}
CONDITIONS = {
    "balise_information": Text(
        "Felet har lett till 80-övervakning", "The fault has led to supervision at 80 km/h"
    ),
    "balise_mismatch": Text(
        "Felet har lett till nödbromsning av något fordon",
        "The fault has emergency-braked some vehicle",
    ),
}


def find_order(case: Case, number: str) -> Order | None:
    case.is_about(order=number)
    order = case.state.named(Order, number)
    if order:
        case.is_about(order.stretch)
    elif used := case.state.named(UsedNumber, number):
        case.refuse(
            GEN_4, f"Order {number} gäller inte längre", f"Order {number} has ended", used.entry
        )
    else:
        case.refuse(GEN_4, f"Det finns ingen order {number}", f"There is no order {number}")
    return order


def issue(case: Case, number: str, kind: str, stretch: Stretch, text: str, **more: Any) -> Order:
    """Put a new order of any kind on the books, and tell its recipients."""
    if kind in TRAFFIC_KINDS:
        text = case.worded(text)
    if taken := case.state.named(Order, number) or case.state.named(UsedNumber, number):
        case.refuse(
            ORD_1,
            f"Ordernummer {number} är redan använt",
            f"Order number {number} has been used",
            taken.entry,
        )
    order = Order(
        number=number,
        kind=kind,
        stretch=stretch,
        entry=case.number,
        time=case.now,
        text=text,
        **more,
    )
    case.put(order)
    retire_finished(case)
    case.is_about(stretch, order=number)
    case.concerns(recipients(case.state, order))
    case.say(" ".join(filter(None, ["Order", case.profile.order_form(kind), number])), text)
    return order


def next_number(state: State) -> str:
    taken = [record.number for record in state.all(Order)] + [
        r.number for r in state.all(UsedNumber)
    ]
    return str(max((int(n) for n in taken if n.isascii() and n.isdigit()), default=0) + 1)


def sign_as_issuer(case: Case, near: Stretch) -> None:
    if "controller" not in case.actor.roles:
        own_place(case, near)
        case.confirm("Samråd med tågledaren har skett", "The controller has been consulted")


class IssueOrder(OrderForm, frozen=True, kw_only=True):
    """A säkerhetsorder for a `place` or the stretch `from`–`to`."""

    title = Text("Säkerhetsorder", "Safety order")
    issues_order = True
    roles = ("controller", "dispatcher")

    def judge(self, case: Case) -> None:
        stretch = self._stretch(case)
        sign_as_issuer(case, stretch or ())
        self._check_particulars(case)
        if self.valid_until and self.valid_until <= (self.valid_from or case.now):
            case.refuse(
                ORD_1, "Ordern slutar gälla innan den börjar", "The order ends before it begins"
            )
        self._check_trains(case)
        if stretch is None:
            return
        self._check_extent(case, stretch)
        both_ways = len(stretch) > 1 and not self.one_way
        reverse = order_text(case.layout, self, stretch, reverse=True) if both_ways else None
        issue(
            case,
            self.order,
            self.kind,
            stretch,
            order_text(case.layout, self, stretch, reverse=False),
            reverse_text=reverse,
            track=self.track,
            trains=self.trains,
            one_way=self.one_way,
            excluded=self.excluded,
            exempt_toward=self._exempt_lines(case, stretch),
            track_barred=self.track_barred,
            speed=self._lowest_speed(),
            km=self.km,
            signalling=self.signalling if self.kind == "speed" else None,
            valid_from=self.valid_from,
            valid_until=self.valid_until,
        )
        if len(stretch) == 1:
            # They must hold back a train that is bound for the place.
            case.concerns(case.state.topology.ends_around(stretch))

    def _lowest_speed(self) -> int | None:
        speeds = (self.speed, self.second_speed if self.moving else None)
        return min(filter(None, speeds), default=None) if self.kind == "speed" else None

    def _check_particulars(self, case: Case) -> None:
        fields, what = PARTICULARS.get(self.kind, ((), None))
        if what and all(getattr(self, field) in (None, ()) for field in fields):
            case.refuse(ORD_1, f"Ordern anger inte {what.sv}", f"The order does not give {what.en}")
        if self.second_speed and not (self.moving and self.kind == "speed"):
            case.refuse(
                ORD_1,
                "Bara en nedsättning som flyttas efter hand kan ha två hastigheter",
                "Only a restriction that moves with the work can have two speeds",
            )
        if self.kind in CONDITIONS:
            case.prompt(*CONDITIONS[self.kind])

    def _check_trains(self, case: Case) -> None:
        """An order for a mistyped number would hold no train."""
        state = case.state
        known = {train for order in state.all(Order) for train in order.trains}
        known |= {*state.groups(Stage), *(hold.train for hold in state.all(Hold))}
        known |= {normal(cause.name) for cause in state.all(Cause)}
        for train in self.trains if state.timetable.trains else ():
            if train not in known and train not in state.timetable.numbered:
                case.doubt(
                    DBT_4,
                    f"Tåg {train} finns varken i tidtabellen eller i någon order. Är numret rätt?",
                    f"Train {train} is neither in the timetable nor in any order. "
                    "Is the number right?",
                )

    def _stretch(self, case: Case) -> Stretch | None:
        if self.from_ and self.to and not self.place:
            return find_stretch(case, self.from_, self.to, self.via)
        if self.place and not self.from_ and not self.to:
            return (self.place,) if known_place(case, self.place) else None
        case.refuse(
            ORD_1,
            "Ange antingen en sträcka (från och till) eller en driftplats",
            "Name either a stretch (from and to) or a place",
        )
        return None

    def _check_extent(self, case: Case, stretch: Stretch) -> None:
        if len(stretch) == 1:
            check_place_track(case, stretch[0], self.track)
        for section in case.state.topology.along(stretch):
            if self.track and section.tracks != ("",) and self.track not in section.tracks:
                sv, en = f"Sträckan har inget spår {self.track}", f"There is no track {self.track}"
                case.refuse(ORD_1, sv, en)
        if not set(self.excluded) <= ({stretch[0], stretch[-1]} if len(stretch) > 1 else set()):
            case.refuse(
                ORD_1,
                "Bara sträckans gränspunkter kan undantas",
                "Only the ends of the stretch can be left out",
            )
        if self.track_barred:
            if not self.track:
                case.refuse(ORD_1, "Ange vilket spår som är spärrat", "Name the barred track")
            case.confirm(
                "Spärråtgärder hindrar att spåravsnittet används",
                "Measures prevent that part of the track from being used",
            )
        posts = [case.layout.km_between(*pair) for pair in pairwise(stretch)]
        known = [km for pair in posts if pair for km in pair]
        for km in (self.km_from, self.km_to):
            if km is None or not known or None in posts:
                continue
            if not min(known) - KM_MARGIN <= km <= max(known) + KM_MARGIN:
                span = f"{kilometre(min(known))}–{kilometre(max(known))}"
                case.refuse(
                    ORD_1,
                    f"Km {kilometre(km)} ligger utanför sträckan, km {span}",
                    f"Km {kilometre(km)} is outside the stretch, km {span}",
                )

    def _exempt_lines(self, case: Case, stretch: Stretch) -> tuple[str, ...]:
        found = [
            ways_between(case.state.topology, stretch[0], other) for other in self.exempt_toward
        ]
        ways = [each[0] if len({way[1] for way in each}) == 1 else None for each in found]
        if ways and (len(stretch) > 1 or None in ways):
            case.refuse(
                ORD_1,
                "Bara en order för en driftplats kan undanta en ansluten linje",
                "Only an order for a place can exempt a line that joins it",
            )
        return tuple(way[1] for way in ways if way)


class ReceiptOrder(Command, frozen=True, kw_only=True):
    """A recipient's kvittering. For an external place it is written down with `at` and `oral`."""

    title = Text("Kvittera order", "Receipt of an order")
    roles = ("dispatcher", "controller")
    order: OrderId
    checked_by: Signature | None = None

    def judge(self, case: Case) -> None:
        order = find_order(case, self.order)
        if order is None:
            return
        owed = missing_receipts(case.state, order)
        places = self._places(case, recipients(case.state, order), owed)
        checked = f", kontrollerad av {self.checked_by}" if self.checked_by else ""
        # The trains, stretch, date and meets are repeated, and so are in the receipt itself.
        repeated = text_at(order, places[0]) if places and order.kind in TRAFFIC_KINDS else None
        case.say(f"Order {self.order} kvitteras{checked}", repeated)
        if same_name(self.checked_by, case.actor.signature):
            case.refuse(
                ORD_2, "Kontrollen görs av en annan tågklarerare", "Another dispatcher checks it"
            )
        for place in places:
            if place not in owed:
                name = case.name(place)
                for broken in (ORD_2, GEN_4):
                    case.refuse(
                        broken,
                        f"Order {self.order} väntar inte på kvittering från {name}",
                        f"Order {self.order} is not waiting for a receipt from {name}",
                    )
            case.concerns([place])
            case.put(
                Receipt(
                    order=self.order,
                    order_entry=order.entry,
                    place=place,
                    entry=case.number,
                    time=case.now,
                    signature=self.oral or case.actor.signature,
                    checked_by=self.checked_by,
                )
            )

    def _places(self, case: Case, everyone: list[str], owed: list[str]) -> list[str]:
        if self.at and self.oral and "controller" in case.actor.roles:
            if is_external(case.state, self.at):
                case.is_about(at=self.at)
                return [self.at]
        elif not self.at and (mine := [place for place in owed if holds(case, place)]):
            sign_at(case, mine[0])
            return mine
        place = own_place(case, everyone)
        return [place] if place else []
