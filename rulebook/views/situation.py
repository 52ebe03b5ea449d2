"""The situation at some places, in words: what a handover writes down and a desk prints."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from rulebook.chapters.blocks.measures import MEASURE_NAMES
from rulebook.chapters.blocks.sites import causes_at, kind_of, label, site_name
from rulebook.chapters.field.wording import in_words
from rulebook.chapters.meets.reminders import lacks_order
from rulebook.chapters.orders.emergency import places_alarmed
from rulebook.chapters.orders.retiring import orders_in_force
from rulebook.chapters.orders.scope import missing_receipts, recipients
from rulebook.meeting import open_meets
from rulebook.profile import PROFILES
from rulebook.records import (
    Block,
    Cause,
    Contact,
    Delivery,
    Deviation,
    Doubt,
    Emergency,
    Exchange,
    Hold,
    Measure,
    Meet,
    MissingTrainOrder,
    Note,
    Order,
    OrderMeasure,
    Passage,
    Reminder,
    Restriction,
    Stabled,
    Watch,
    WorkLink,
)
from rulebook.staffed import distance_place, waiting_for
from rulebook.state import State
from rulebook.text import Text, capital, clock, kilometre, listed
from rulebook.views.trains import trains_at

ALARMS = Text("Larm och avvikelser", "Alarms and deviations")
TRAINS = Text("Tåg och reserveringar", "Trains and reservations")
BLOCKS = Text("Avspärrningar och arbeten", "Blocks and work")
MEASURES = Text("Spärråtgärder och påminnelser", "Measures and reminders")
ORDERS = Text("Order och kontrollmöten", "Orders and meets")
EXCHANGES = Text("Öppna anmälningar", "Open exchanges")
STAFFING = Text("Bevakning", "Staffing")
NOTES = Text("Anteckningar som gäller", "Notes in force")


@dataclass(frozen=True, slots=True)
class Item:
    heading: Text
    text: str


def situation(state: State, places: Sequence[str], now: datetime) -> list[Item]:
    distant = (end for end in state.layout.distant_ends if distance_place(state, end) in places)
    here = {*places, *distant}
    words = PROFILES[state.layout.rules].words
    parts = [
        (ALARMS, _alarms(state, here)),
        (TRAINS, map(words, _trains(state, here, now))),
        (BLOCKS, map(words, _blocks(state, here, now))),
        (MEASURES, map(words, _measures(state, here))),
        (ORDERS, _orders(state, here, now)),
        (EXCHANGES, _exchanges(state, here)),
        (STAFFING, _staffing(state, here)),
        (NOTES, (f"Nr {n.entry}: {n.text}" for n in state.all(Note) if n.place in here)),
    ]
    return [Item(heading, capital(text)) for heading, texts in parts for text in sorted(texts)]


def hold_status(state: State, hold: Hold) -> Text:
    at = clock(hold.time, state.layout.zone)
    if hold.in_entry:
        return Text(f"inne {at}, okvitterat", f"in at {at}, unacknowledged")
    if hold.recall_entry:
        return Text("återkallat, okvitterat", "recalled, unacknowledged")
    if hold.return_authority:
        return Text(f"åter som tåg {hold.return_train}", f"returning as {hold.return_train}")
    if hold.reported_at:
        name = state.layout.name_of(hold.reported_at)
        return Text(f"står i {name} sedan {at}", f"at {name} since {at}")
    if hold.out_entry and hold.authority == "revoked":
        return Text(
            f"ute sedan {at}, körtillstånd återkallat", f"out since {at}, authority revoked"
        )
    if hold.out_entry:
        return Text(f"ute sedan {at}", f"out since {at}")
    return _reservation_status(state, hold, at)


def _reservation_status(state: State, hold: Hold, at: str) -> Text:
    if hold.condition == "void":
        return Text("då-klart som inte gäller", "void conditional clear")
    if hold.condition == "waiting":
        return Text(f"då-klart efter tåg {hold.after}", f"clear after train {hold.after}")
    if hold.authority == "given":
        return Text(f"körtillstånd {at}", f"authority at {at}")
    if hold.authority == "revoked":
        return Text("körtillstånd återkallat", "authority revoked")
    if waiting_for(state, hold.clear_entry):
        return Text("klart, okvitterat", "clear, unacknowledged")
    return Text(f"klart {at}", f"clear at {at}")


def cause_status(state: State, cause: Cause, now: datetime) -> Text:
    zone, kind = state.layout.zone, kind_of(state, cause)
    if not cause.is_open:
        return Text(kind.ended, "ended")
    if cause.started:
        at = clock(cause.started, zone)
        parts = [Text(f"start {at}", f"started {at}")]
    elif kind.is_activity:
        parts = [Text(f"inte {kind.started}", "not started")]
    else:
        parts = [Text("gäller", "in force")]
    if cause.after_train:
        parts.append(Text(f"efter tåg {cause.after_train}", f"behind train {cause.after_train}"))
    if cause.until:
        at = clock(cause.until, zone)
        late = Text(f"skulle ha slutat {at}", f"was due to end {at}")
        parts.append(late if cause.until < now else Text(f"beräknat slut {at}", f"due to end {at}"))
    return Text(", ".join(part.sv for part in parts), ", ".join(part.en for part in parts))


def _alarms(state: State, here: set[str]) -> Iterator[str]:
    for emergency in state.all(Emergency):
        if here.intersection(places_alarmed(state, emergency)):
            yield f"Nödmeddelande nr {emergency.entry}: {emergency.phrase}"
    for deviation in state.all(Deviation):
        if here.intersection(state.topology.ends_along(deviation.stretch)):
            span = state.layout.span(deviation.stretch)
            yield f"Avvikelse nr {deviation.entry} på {span}: {deviation.reason}"
    for doubt in (doubt for doubt in state.all(Doubt) if doubt.place in here):
        name = state.layout.name_of(doubt.place)
        if doubt.since:
            since = clock(doubt.since, state.layout.zone)
            yield f"Papperet från avbrottet i {name} sedan klockan {since} är inte infört"
        else:
            yield f"Boken är återställd, och läget i {name} obekräftat"


def _trains(state: State, here: set[str], now: datetime) -> Iterator[str]:
    name = state.layout.name_of
    for hold in state.all(Hold):
        if here.intersection((hold.origin, hold.target)):
            details = [
                hold_status(state, hold).sv,
                hold.track and f"spår {hold.track}",
                hold.turnback and f"vänder i {name(hold.turnback)} som tåg {hold.return_train}",
                hold.k16 and f"K16-nyckel {hold.k16}",
                hold.banker and "med pålok",
            ]
            span = state.layout.span((hold.origin, hold.target))
            yield f"Tåg {hold.train} {span}: {', '.join(filter(None, details))}"
    for place in here:
        for visit in trains_at(state, place, now):
            verb = "står i" if visit.status == "standing" else "har körtillstånd in till"
            track = f", spår {visit.track}" if visit.track else ""
            yield f"Tåg {visit.train} {verb} {name(visit.place)}{track}"
        for stabled in state.at(Stabled, place):
            where = f"{name(place)}, spår {stabled.track}"
            yield f"Fordon från tåg {stabled.train} är uppställda i {where}"
    for passage in state.all(Passage):
        if passage.keeper in here:
            who = f"Tåg {passage.train}" if passage.train else passage.cause or "Växling"
            yield f"{who} får passera signal {passage.signal} i stopp (nr {passage.entry})"
    for missing in state.all(MissingTrainOrder):
        if here.intersection(missing.stretch) and not missing.ended_at:
            span = state.layout.span(missing.stretch)
            yield f"Tåg {missing.train} saknar giltig tågorder på {span}"


def _blocks(state: State, here: set[str], now: datetime) -> Iterator[str]:
    for block in state.all(Block):
        if here.intersection(block.site.ends):
            causes = [_cause(state, cause, now) for cause in causes_at(state, block.site)]
            yield f"{site_name(state, block.site).sv} är avspärrad: {'; '.join(causes)}"
    for cause in state.all(Cause):
        ends = (end for site in (*cause.sites, *cause.lifted) for end in site.ends)
        if cause.key_status in ("out", "in_custody") and here.intersection(ends):
            status = "utlämnad till" if cause.key_status == "out" else "i förvar hos"
            yield f"K16-nyckel {cause.k16} är {status} {label(state, cause).sv}"
    for watch in state.all(Watch):
        if here.intersection(state.topology.ends_along(watch.stretch)):
            who = " ".join(filter(None, [watch.supervisor, watch.phone]))
            span = state.layout.span(watch.stretch)
            yield f"{watch.kind} {watch.name} pågår, {span}{f' ({who})' if who else ''}"


def link_status(state: State, link: WorkLink) -> Text:
    if link.hand_back_entry:
        return Text("återlämnat med länk", "handed back by link")
    if link.is_void:
        return Text("ny länk behövs", "a new link is needed")
    if (position := link.position) is None:
        return Text(f"länk {link.name}, ingen plats angiven", f"link {link.name}, no site given")
    where = (
        state.layout.span(position.way) if position.km is None else f"km {kilometre(position.km)}"
    )
    return Text(f"länk {link.name}, plats {where}", f"link {link.name}, site {where}")


def _cause(state: State, cause: Cause, now: datetime) -> str:
    link = state.named(WorkLink, cause.name)
    details = [
        cause_status(state, cause, now).sv,
        cause.limits and f"inom {state.layout.span(cause.limits)}",
        cause.supervisor and f"tillsyningsman {cause.supervisor}",
        cause.phone and f"tel. {cause.phone}",
        link and link_status(state, link).sv,
        *(
            f"lämnat: {', '.join(filter(None, [in_words(each), each.text]))}"
            for each in state.at(Restriction, cause.name)
        ),
    ]
    return f"{label(state, cause).sv} ({', '.join(detail for detail in details if detail)})"


def _measures(state: State, here: set[str]) -> Iterator[str]:
    name, off = state.layout.name_of, ", tillfälligt hävd"
    for measure in state.all(Measure):
        if measure.place in here:
            where = f" mot {name(measure.toward)}" if measure.toward else ""
            where += f", spår {measure.track}" if measure.track else ""
            what = f"{MEASURE_NAMES[measure.kind].sv} i {name(measure.place)}{where}"
            yield f"{what}, för {measure.cause}{off * measure.temporarily_off}"
    for guard in state.all(OrderMeasure):
        if guard.place in here:
            what = f"{MEASURE_NAMES[guard.kind].sv} i {name(guard.place)}"
            yield f"{what}, för order {guard.order}{off * bool(guard.off_for)}"
    for reminder in state.all(Reminder):
        if reminder.place in here:
            what = f"Påminnelse för tåg {reminder.train} i {name(reminder.place)}"
            yield what + off * reminder.temporarily_off


def _orders(state: State, here: set[str], now: datetime) -> Iterator[str]:
    for order in orders_in_force(state, now):
        if here.intersection(recipients(state, order)):
            owed = here.intersection(missing_receipts(state, order))
            given = sorted({d.recipient for d in state.at(Delivery, order.number) if not d.spent})
            tail = " Inte kvitterad." * bool(owed) + f" Delgiven {listed(given)}." * bool(given)
            yield f"Order {order.number}: {order.text}{tail}"
    for meet in open_meets(state, now):
        if meet.place in here:
            yield PROFILES[state.layout.rules].words(meet_status(state, meet, now).sv)


def meet_status(state: State, meet: Meet, now: datetime) -> Text:
    train, other, name = meet.train, meet.meets, state.layout.name_of
    place, number = name(meet.place), meet.released_by
    if number is None:
        return Text(
            f"Tåg {train} ska k-möta tåg {other} i {place}",
            f"Train {train} is to meet train {other} at {place}",
        )
    new = [m for m in state.all(Meet) if (m.order, m.train, m.meets) == (number, train, other)]
    order = state.named(Order, number)
    # Once the train has had its new meet, only the order still says where that was.
    moved = order.stretch[-1] if order and order.kind == "meet" else None
    if goal := next((each.place for each in new), moved):
        change = Text(
            f"flyttat från {place} till {name(goal)}", f"moved from {place} to {name(goal)}"
        )
    else:
        change = Text(f"slopat i {place}", f"dropped at {place}")
    owed = Text("", "")
    # A train that is held at the new place does not come to the old one first.
    if lacks_order(state, meet, now) and all(each.kind != "held" for each in new):
        owed = Text(
            f". Tåget väntar i {place} tills föraren har fått ordern",
            f". The train waits at {place} until its driver has the order",
        )
    return Text(
        f"K-mötet för tåg {train} med tåg {other} är {change.sv} genom order {number}{owed.sv}",
        f"The meet of train {train} with train {other} is {change.en} by order {number}{owed.en}",
    )


def _exchanges(state: State, here: set[str]) -> Iterator[str]:
    for waiting in state.all(Exchange):
        if here.intersection((waiting.place, waiting.sender)):
            place = state.layout.name_of(waiting.place)
            yield f"Nr {waiting.entry} väntar på {place}: {waiting.phrase}"


def _staffing(state: State, here: set[str]) -> Iterator[str]:
    name, topology = state.layout.name_of, state.topology
    near = {p for place in here for section in topology.touching(place) for p in section.path}
    for place in near:
        post = topology.posts[place]
        if state.layout.places[place].type == "driftplats" and post.staffing != "staffed":
            yield f"{name(place)} är {'stängd' if post.staffing == 'closed' else 'obevakad'}"
        if post.closed_toward:
            yield f"{name(place)} är stängd mot {listed(map(name, post.closed_toward))}"
    for contact in state.all(Contact):
        if here.intersection((contact.place, contact.contact)):
            who, closed = name(contact.contact), name(contact.place)
            agreed = f". Överenskommet: {contact.agreement}" if contact.agreement else ""
            yield f"{who} är kontakttågklarerare för {closed}{agreed}"
