"""What an order says, and its text as a driver in either direction reads it."""

from collections.abc import Callable
from typing import Annotated, Literal

from msgspec import Meta

from rulebook.command import Command
from rulebook.fields import (
    Kilometre,
    Label,
    Metres,
    Moment,
    Name,
    OrderId,
    PlaceId,
    Prose,
    Speed,
    Track,
    Trains,
    Via,
)
from rulebook.layout import Layout, Stretch
from rulebook.profile import PROFILES
from rulebook.text import Text, capital, kilometre, listed
from rulebook.ways import by_way_of

OrderKind = Literal[
    "speed", "crossing_fault", "signal_fault", "direction_signal_fault", "balise_information",
    "balise_mismatch", "staffing", "returning_banker", "hand_signal", "other",
]  # fmt: skip


Places = Annotated[tuple[PlaceId, ...], Meta(max_length=10)]


class OrderForm(Command, frozen=True, kw_only=True):
    order: OrderId
    kind: OrderKind
    from_: PlaceId | None = None
    to: PlaceId | None = None
    via: Via = ()
    place: PlaceId | None = None
    track: Track | None = None
    trains: Trains = ()
    one_way: bool = False
    speed: Speed | None = None
    km_from: Kilometre | None = None
    km_to: Kilometre | None = None
    signalling: Literal["full", "half", "none", "no_balises"] = "full"
    reason: Literal["inspection", "emergency_services", "caution", "sudden"] | None = None
    moving: bool = False
    length: Metres | None = None
    line_speed: Speed | None = None
    category: Name | None = None
    crossing: Name | None = None
    signal: Label | None = None
    # Of a restriction that moves with the work.
    second_speed: Speed | None = None
    work: Name | None = None
    work_toward: Literal["higher_km", "lower_km"] | None = None
    # Säo, with no boards up: who has seen the fault, where it is, and when they are to be up.
    inspected_by: Name | None = None
    fault_km: Kilometre | None = None
    signalled_by: Moment | None = None
    text: Prose | None = None
    valid_from: Moment | None = None
    valid_until: Moment | None = None
    excluded: Places = ()
    # The two exceptions of modul 4, 3.6.
    exempt_toward: Places = ()
    track_barred: bool = False

    @property
    def km(self) -> tuple[float, ...]:
        return tuple(km for km in (self.km_from, self.km_to) if km is not None)

    @property
    def course_of_work(self) -> tuple[float, float] | None:
        """The km where it begins, and the km that it moves towards."""
        if not (self.moving and self.work_toward and len(self.km) == 2):
            return None
        low, high = sorted(self.km)
        return (low, high) if self.work_toward == "higher_km" else (high, low)


KIND_NAMES = {
    "speed": Text("hastighetsnedsättning", "speed restriction"),
    "crossing_fault": Text("felaktig vägskyddsanläggning", "faulty level crossing"),
    "signal_fault": Text("felaktig huvudsignal eller försignal", "faulty main or distant signal"),
    "direction_signal_fault": Text("felaktig riktningssignal", "faulty direction signal"),
    "balise_information": Text("balisinformationsfel", "balise information fault"),
    "balise_mismatch": Text("balisöverensstämmelsefel", "balise mismatch"),
    "staffing": Text("ändrad bevakning", "changed staffing"),
    "returning_banker": Text("återgående pålok", "returning banker"),
    "hand_signal": Text("körtillstånd med handsignal", "authority by hand signal"),
    "other": Text("annan order", "other order"),
    "annulment": Text("annullering", "annulment"),
    "extra_train": Text("extratåg", "extra train"),
    "cancel_train": Text("inställt tåg", "cancelled train"),
    "meet": Text("kontrollmöte", "meet"),
    "drop_meet": Text("slopat kontrollmöte", "dropped meet"),
}

SIGNALLING_WORDS = {
    "half": "Nedsättningen är halvutrustad",
    "none": "Nedsättningen är utan signalering",
    "no_balises": "Nedsättningen är signalerad utan ATC-baliser",
}

REASON_NAMES = {
    "inspection": Text("avsyning av banan", "inspection of the line"),
    "emergency_services": Text("polis eller räddningstjänst", "police or emergency services"),
    "caution": Text("särskild uppmärksamhet", "particular caution"),
    "sudden": Text("plötsligt uppkommet behov", "sudden need"),
}


def _km_sentence(km: list[float]) -> list[str]:
    return [f"Km {'–'.join(map(kilometre, km))}"] if km else []


def speed_sentences(order: OrderForm, where: str, km: list[float]) -> list[str]:
    if order.moving and order.second_speed and order.speed:
        low, high = sorted((order.speed, order.second_speed))
        sentences = [
            f"{where.rstrip(',')}: {KIND_NAMES['speed'].sv}",
            *_km_sentence(km),
            f"Sth {low} km/tim och {high} km/tim förekommer",
        ]
    else:
        speed = f"{order.speed or '…'} kilometer i timmen"
        sentences = [f"{where} är största tillåtna hastighet {speed}", *_km_sentence(km)]
    if order.length:
        sentences.append(f"Nedsättningen är {order.length} m lång")
    if order.work:
        sentences.append(capital(order.work.rstrip(".")))
    if course := order.course_of_work:
        start, goal = map(kilometre, course)
        sentences.append(f"Arbetet bedrivs i riktning från km {start} mot km {goal}")
    elif order.moving:
        sentences.append("Nedsättningssträckan flyttas efter hand inom den angivna sträckan")
    if order.signalling in SIGNALLING_WORDS:
        sentences.append(SIGNALLING_WORDS[order.signalling])
    return sentences


# By the name of the rules. Another profile adds its own.
SPEED_WORDING: dict[str, Callable[[OrderForm, str, list[float]], list[str]]] = {
    "ttj": speed_sentences
}


def order_text(layout: Layout, order: OrderForm, stretch: Stretch, *, reverse: bool) -> str:
    way = stretch[::-1] if reverse else stretch
    first, last = (
        f"({layout.name_of(place)})" if place in order.excluded else layout.name_of(place)
        for place in (way[0], way[-1])
    )
    where = f"I {first}" if len(way) == 1 else f"Mellan {first} och {last}{by_way_of(layout, way)}"
    where += f", spår {order.track}," if order.track else ""
    profile, km = PROFILES[layout.rules], _km_in_direction(layout, order, way)
    if order.kind == "speed":
        sentences = SPEED_WORDING[layout.rules](order, where, km)
    else:
        named = (
            KIND_NAMES[order.kind].sv,
            order.crossing,
            order.signal and f"signal {order.signal}",
        )
        sentences = [f"{where.rstrip(',')}: {', '.join(filter(None, named))}", *_km_sentence(km)]
    if order.reason:
        sentences.append(f"Orsak: {REASON_NAMES[order.reason].sv}")
    if order.category:
        sentences.append(f"Gäller tågkategori {order.category}")
    if order.trains:
        sentences.append(f"Gäller tåg {listed(order.trains)}")
    if order.one_way and len(way) > 1:
        sentences.append("Gäller bara i denna riktning")
    for word, moment in (("från", order.valid_from), ("till", order.valid_until)):
        if moment:
            sentences.append(f"Gäller {word} {moment.astimezone(layout.zone):%Y-%m-%d kl. %H.%M}")
    worded = profile.worded(". ".join(sentences), order)
    return f"{worded}. {order.text}" if order.text else f"{worded}."


def _km_in_direction(layout: Layout, order: OrderForm, way: Stretch) -> list[float]:
    km = list(order.km)
    posts = layout.km_between(way[0], way[1]) if len(way) > 1 else None
    if posts:
        return sorted(km, reverse=posts[0] > posts[1])
    return km if way[0] == (order.from_ or order.place) else km[::-1]
