"""ORD: the particular rules for speed orders."""

from rulebook.case import Case
from rulebook.chapters.orders.issuing import IssueOrder
from rulebook.layout import Stretch
from rulebook.moments import OrderRequired, on
from rulebook.profile import TTJ
from rulebook.rules import rule
from rulebook.staffed import is_staffed

ORD_7 = rule(
    "ORD-7",
    "4 3.7; Säo § 27:3; product",
    "En nedsättning utan signalering har ett tillåtet skäl, inga kilometertal och en hel plats "
    "eller sträcka. Den slutar inte på en obevakad plats som den omfattar.",
    "A speed order without signalling has a permitted reason, no km, and a whole place or stretch. "
    "It does not end at an unstaffed place that it includes. Under Säo any trafikplats bounds it.",
    stricter="It is Säo that forbids km, and that is applied under TTJ too.",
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
    "En flyttbar nedsättning är högst 10 km. En halvutrustad är högst 800 m, plötslig eller "
    "flyttbar. En utan baliser kräver högst 40 km/tim eller beslut för en tågkategori.",
    "A moving restriction spans at most 10 km. A half-equipped one is at most 800 m, sudden or "
    "moving. One without balises needs a line speed of at most 40 km/h, or a decision for one "
    "train category.",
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
    is_ttj = case.profile is TTJ
    if order.reason is None and (is_ttj or not order.text):
        sv, en = ("", "") if is_ttj else (" i orderns text", ", in the order's text")
        case.refuse(
            ORD_7,
            f"Ange skälet till att nedsättningen inte signaleras{sv}",
            f"Say why it is unsignalled{en}",
        )
    if order.km_from is not None or order.km_to is not None or order.track:
        case.refuse(
            ORD_7,
            "Utan signalering anges varken kilometertal eller spår",
            "Without signalling, neither km nor a track is given",
        )
    if not stretch or not is_ttj:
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
    for end in ends if fits and sections else ():
        goes_on = len(case.layout.adjacent[end]) > 1 and end not in order.excluded
        if goes_on and case.state.topology.around(end):
            name = case.name(end)
            case.refuse(
                ORD_7,
                f"{name} är obevakad: undanta platsen, eller låt nedsättningen gå fram till nästa",
                f"{name} is unstaffed: leave it out, or run the restriction on to the next place",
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
