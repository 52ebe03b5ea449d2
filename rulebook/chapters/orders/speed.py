"""ORD: the particular rules for speed orders."""

from rulebook.case import Case
from rulebook.chapters.blocks.measures import MEASURE_NAMES, MeasureKind
from rulebook.chapters.general.exchanges import own_place
from rulebook.chapters.general.rules import GEN_4
from rulebook.chapters.orders.holding import delivery_to
from rulebook.chapters.orders.issuing import IssueOrder, find_order
from rulebook.chapters.orders.scope import control_places
from rulebook.command import Command
from rulebook.fields import OrderId, TrainId
from rulebook.layout import Stretch
from rulebook.moments import OrderRequired, on
from rulebook.records import Order, OrderMeasure
from rulebook.rules import rule
from rulebook.runs import run_in_hand
from rulebook.staffed import is_staffed
from rulebook.text import Text

ORD_7 = rule(
    "ORD-7",
    "4 3.7; Säo § 27:3",
    "En nedsättning utan signalering har ett tillåtet skäl, inga kilometertal och en hel plats "
    "eller sträcka. Spärråtgärden hävs bara för ett tåg som har bekräftat.",
    "A speed order without signalling has a permitted reason, no km, and a whole place or stretch. "
    "Its measure comes off only for a train that has confirmed.",
)
ORD_8 = rule(
    "ORD-8",
    "4 3.7",
    "Vid nedsättning utan signalering ska föraren ha bekräftat att hastigheten är inmatad.",
    "For a speed order without signalling, the driver must have confirmed that the speed is set.",
)
ORD_9 = rule(
    "ORD-9",
    "4 3.7",
    "En flyttbar nedsättning är högst 10 km, en halvutrustad högst 800 m, och en utan baliser "
    "kräver högst 40 km/tim eller beslut för en tågkategori.",
    "A moving restriction spans at most 10 km and a half-equipped one 800 m. One without balises "
    "needs a line speed of at most 40 km/h, or a decision for one train category.",
)
LONGEST_MOVING = 10_000
LONGEST_HALF_EQUIPPED = 800
FASTEST_WITHOUT_BALISES = 40


def metres(order: IssueOrder) -> int | None:
    if order.km_from is None or order.km_to is None:
        return None
    return round(abs(order.km_to - order.km_from) * 1000)


@on(IssueOrder)
def _limits_on_speed_orders(case: Case, order: IssueOrder) -> None:
    if order.kind != "speed":
        return
    stretch, length = case.about.get("stretch", ()), metres(order)
    if order.signalling == "none":
        _check_unsignalled(case, order, stretch)
    if order.moving and (length is None or length > LONGEST_MOVING):
        case.refuse(
            ORD_9,
            "En flyttbar nedsättning anges med kilometertal och är högst 10 km",
            "A moving restriction is given by km, and spans at most 10 km",
        )
    is_short = length is not None and length <= LONGEST_HALF_EQUIPPED
    if order.signalling == "half" and not (is_short or order.moving or order.reason == "sudden"):
        case.refuse(
            ORD_9,
            "Halvutrustad nedsättning kräver högst 800 m, plötsligt behov "
            "eller flyttad arbetsplats",
            "Half equipment needs at most 800 m, a sudden need or a moving site",
        )
    topology = case.state.topology
    sections = topology.along(stretch) or (topology.touching(stretch[0]) if stretch else [])
    has_atc = any(line.atc for section in sections for line in section.lines)
    is_slow = order.line_speed is not None and order.line_speed <= FASTEST_WITHOUT_BALISES
    if order.signalling == "no_balises" and has_atc and not (is_slow or order.category):
        case.refuse(
            ORD_9,
            "Utan baliser krävs att banans sth är högst 40 km/tim, eller beslut för en tågkategori",
            "Without balises the line speed must be at most 40 km/h, or one category decided on",
        )


def _check_unsignalled(case: Case, order: IssueOrder, stretch: Stretch) -> None:
    if order.reason is None:
        case.refuse(
            ORD_7, "Ange skälet till att nedsättningen inte signaleras", "Say why it is unsignalled"
        )
    if order.km_from is not None or order.km_to is not None or order.track:
        case.refuse(
            ORD_7,
            "Utan signalering anges varken kilometertal eller spår",
            "Without signalling, neither km nor a track is given",
        )
    if not stretch:
        return
    ends, sections = (stretch[0], stretch[-1]), case.state.topology.along(stretch)
    staffed = [is_staffed(case.state, end) for end in ends]
    if all(section.system == "M" for section in sections):
        fits = any(staffed) and all(case.layout.places[end].type != "hallplats" for end in ends)
    else:
        fits = set(ends) <= {end for section in sections for end in section.ends}
    if not fits:
        case.refuse(
            ORD_7,
            "Nedsättningen ska omfatta en hel bevakad driftplats eller H-sträcka, eller i system M "
            "gå från en bevakad driftplats till en driftplats eller linjeplats",
            "It must cover a whole staffed place or H section, or in system M run from a staffed "
            "place to a driftplats or linjeplats",
        )


@on(OrderRequired)
def _speed_must_be_set(case: Case, moment: OrderRequired) -> None:
    order, delivery = moment.order, moment.delivery
    if order.signalling == "none" and not (delivery and delivery.speed_set):
        case.refuse(
            ORD_8,
            f"Föraren ({moment.recipient}) har inte bekräftat att {order.speed} km/tim är inmatat",
            f"The driver of {moment.recipient} has not confirmed that {order.speed} km/h is set",
            order.entry,
        )


class SecureOrder(Command, frozen=True, kw_only=True):
    """Put on, or put back, the measure that a speed order without signalling calls for."""

    title = Text("Spärråtgärd för order", "Measure for an order")
    order: OrderId
    kind: MeasureKind

    def judge(self, case: Case) -> None:
        order = find_order(case, self.order)
        controls = control_places(case.state, order) if order else []
        place = own_place(case, controls)
        if order is None or place is None:
            return
        case.say(
            f"Spärråtgärd i {case.name(place)} för order {self.order}: "
            f"{MEASURE_NAMES[self.kind].sv}"
        )
        if place not in controls:
            name = case.name(place)
            case.refuse(
                GEN_4, f"{name} är inte kontrolldriftplats", f"{name} is no kontrolldriftplats"
            )
        case.put(OrderMeasure(order=self.order, place=place, kind=self.kind))


class UnsecureOrder(Command, frozen=True, kw_only=True):
    """Take that measure off: for one `train` that has confirmed, or for good once annulled."""

    title = Text("Häv spärråtgärd för order", "Remove an order's measure")
    order: OrderId
    train: TrainId | None = None

    def judge(self, case: Case) -> None:
        case.is_about(order=self.order, train=self.train)
        place = own_place(case, [m.place for m in case.state.at(OrderMeasure, self.order)])
        measure = case.state.get(OrderMeasure, self.order, place or "")
        if measure is None:
            case.refuse(GEN_4, "Det finns ingen sådan spärråtgärd", "There is no such measure")
            return
        start = f"Spärråtgärden i {case.name(measure.place)} för order {self.order}"
        if case.state.named(Order, self.order) is None:
            case.say(f"{start} är borttagen")
            case.drop(measure)
            return
        case.say(f"{start} hävs för tåg {self.train or '…'}")
        run = run_in_hand(case.state, self.train or "", case.time, measure.place)
        delivery = delivery_to(case.state, self.order, run, case.now)
        if delivery is None or not delivery.speed_set:
            case.refuse(
                ORD_7,
                "Spärråtgärden hävs bara för ett tåg vars förare har bekräftat hastigheten",
                "The measure comes off only for a train whose driver has confirmed the speed",
            )
        case.update(measure, off_for=self.train, off_entry=case.number)
