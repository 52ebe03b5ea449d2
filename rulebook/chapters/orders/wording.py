"""What an order says, and its text as a driver in either direction reads it."""

from typing import Annotated, Literal

from msgspec import Meta

from rulebook.command import Command
from rulebook.fields import (
    Kilometre,
    Metres,
    Moment,
    Name,
    OrderId,
    PlaceId,
    Prose,
    Speed,
    Track,
    TrainId,
    Via,
)
from rulebook.layout import Layout, Stretch
from rulebook.profile import PROFILES
from rulebook.text import Text, kilometre, listed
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
    trains: Annotated[tuple[TrainId, ...], Meta(max_length=100)] = ()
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
    text: Prose | None = None
    valid_from: Moment | None = None
    valid_until: Moment | None = None
    excluded: Places = ()
    # The two exceptions of modul 4, 3.6.
    exempt_toward: Places = ()
    track_barred: bool = False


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


def order_text(layout: Layout, order: OrderForm, stretch: Stretch, *, reverse: bool) -> str:
    way = stretch[::-1] if reverse else stretch
    first, last = (
        f"({layout.name_of(place)})" if place in order.excluded else layout.name_of(place)
        for place in (way[0], way[-1])
    )
    where = f"I {first}" if len(way) == 1 else f"Mellan {first} och {last}{by_way_of(layout, way)}"
    where += f", spår {order.track}," if order.track else ""
    if order.kind == "speed":
        speed = f"{order.speed or '…'} kilometer i timmen"
        sentences = [f"{where} är största tillåtna hastighet {speed}"]
    else:
        sentences = [f"{where.rstrip(',')}: {KIND_NAMES[order.kind].sv}"]
    if km := _km_in_direction(layout, order, way):
        sentences.append(f"Km {'–'.join(map(kilometre, km))}")
    if order.length:
        sentences.append(f"Nedsättningen är {order.length} m lång")
    if order.moving:
        sentences.append("Nedsättningssträckan flyttas efter hand inom den angivna sträckan")
    if order.kind == "speed" and order.signalling in SIGNALLING_WORDS:
        sentences.append(SIGNALLING_WORDS[order.signalling])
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
    worded = PROFILES[layout.rules].words(". ".join(sentences))
    return f"{worded}. {order.text}" if order.text else f"{worded}."


def _km_in_direction(layout: Layout, order: OrderForm, way: Stretch) -> list[float]:
    km = [value for value in (order.km_from, order.km_to) if value is not None]
    posts = layout.km_between(way[0], way[1]) if len(way) > 1 else None
    if posts:
        return sorted(km, reverse=posts[0] > posts[1])
    return km if way[0] == (order.from_ or order.place) else km[::-1]
