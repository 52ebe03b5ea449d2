"""An order's text, as a driver in either direction reads it."""

from typing import TYPE_CHECKING

from rulebook.layout import Layout, Stretch
from rulebook.profile import PROFILES
from rulebook.text import Text, kilometre, listed

if TYPE_CHECKING:
    from rulebook.chapters.orders.issuing import IssueOrder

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


def order_text(layout: Layout, order: "IssueOrder", stretch: Stretch, *, reverse: bool) -> str:
    way = stretch[::-1] if reverse else stretch
    first, last = (
        f"({layout.name_of(place)})" if place in order.excluded else layout.name_of(place)
        for place in (way[0], way[-1])
    )
    where = f"I {first}" if len(way) == 1 else f"Mellan {first} och {last}"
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


def _km_in_direction(layout: Layout, order: "IssueOrder", way: Stretch) -> list[float]:
    km = [value for value in (order.km_from, order.km_to) if value is not None]
    posts = layout.km_between(way[0], way[1]) if len(way) > 1 else None
    if posts:
        return sorted(km, reverse=posts[0] > posts[1])
    return km if way[0] == (order.from_ or order.place) else km[::-1]
