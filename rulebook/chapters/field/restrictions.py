"""FLT-4: a restriction that is handed back becomes an order before the block is lifted."""

from datetime import datetime
from itertools import pairwise

from rulebook.case import Case
from rulebook.chapters.blocks.lifting import Lift
from rulebook.chapters.blocks.sites import causes_at, ends_of, kind_of, label
from rulebook.chapters.field.positions import blocked_for, km_of
from rulebook.chapters.field.rules import FLT_4
from rulebook.chapters.field.wording import in_words
from rulebook.chapters.general.matters import raise_matter
from rulebook.chapters.orders.scope import KM_MARGIN, applies_to, includes, live_orders
from rulebook.identifiers import same_name
from rulebook.layout import Stretch
from rulebook.moments import Acknowledged, Acknowledging, on
from rulebook.records import Block, Cause, Order, Restriction, WorkLink
from rulebook.state import State


def leave_restriction(
    case: Case, cause: Cause, speed: int | None, text: str | None, km: tuple[float, ...]
) -> None:
    state, layout = case.state, case.layout
    link, parts = state.named(WorkLink, cause.name), list(blocked_for(state, cause))
    # A spärrfärd's site is only where it set out.
    position = link.position if link and not kind_of(state, cause).travels else None
    if km:
        parts = [(way, track) for way, track in parts if _reaches(state, way, km)]
        posts = [post for way, _ in parts for post in km_of(layout, way)]
        if not posts or km[0] < min(posts) - KM_MARGIN or km[-1] > max(posts) + KM_MARGIN:
            case.refuse(
                FLT_4,
                "Kilometertalen ligger inte inom avspärrningen",
                "The km are not inside the block",
            )
    elif position and any(way == position.way for way, _ in parts):
        parts = [(position.way, position.track)]
        km = () if position.km is None or len(position.way) == 1 else (position.km,)
    tracks = {track for _, track in parts}
    restriction = Restriction(
        cause=cause.name,
        entry=case.number,
        speed=speed,
        text=text,
        ways=tuple(dict.fromkeys(way for way, _ in parts)),
        km=km,
        track=tracks.pop() if len(tracks) == 1 else "",
    )
    case.add(f"Inskränkning{':' if speed else ''} {in_words(restriction)}".strip())
    case.phrase += f": {text}" if text else ""
    case.put(restriction)
    if text:
        raise_matter(case, ends_of(cause)[0], case.about["stretch"], is_of_safety=True)


def _reaches(state: State, way: Stretch, km: tuple[float, ...]) -> bool:
    posts = km_of(state.layout, way)
    if len(way) == 1:
        return any(km[0] - KM_MARGIN <= post <= km[-1] + KM_MARGIN for post in posts)
    return bool(posts) and min(posts) <= km[-1] and km[0] <= max(posts)


def orders_covering(state: State, restriction: Restriction, now: datetime) -> list[Order] | None:
    """None if some train could still run there, in either direction, without an order."""
    slow = [order for order in live_orders(state) if _is_enough(state, order, restriction, now)]
    found = []
    for way in restriction.ways:
        for heading in dict.fromkeys((way, way[::-1])):
            order = next((order for order in slow if _holds_on(state, order, heading)), None)
            if order is None:
                return None
            found.append(order)
    return list(dict.fromkeys(found))


def _is_enough(state: State, order: Order, restriction: Restriction, now: datetime) -> bool:
    km, is_on_line = restriction.km, any(len(way) > 1 for way in restriction.ways)
    is_single = all(
        s.tracks == ("",) for way in restriction.ways for s in state.topology.along(way)
    )
    has_track = not order.track or same_name(order.track, restriction.track)
    has_km_too = bool(km) and bool(order.km) and min(order.km) <= km[0] and km[-1] <= max(order.km)
    return (
        order.speed is not None
        and order.speed <= (restriction.speed or 0)
        and applies_to(order, None, now)
        and (order.valid_from is None or order.valid_from <= now)
        # One that has run out still binds, but is about to be annulled.
        and (order.valid_until is None or now < order.valid_until)
        and (has_track or (is_on_line and is_single))
        # Where nobody has stated a km on the line, only an order for all of it is sure to do.
        and (not order.km or has_km_too or not (km or is_on_line))
    )


def _holds_on(state: State, order: Order, heading: Stretch) -> bool:
    if len(heading) == 1:
        return includes(state, order, heading[0]) and not order.one_way
    pairs = set(pairwise(order.stretch))
    return heading in pairs or (heading[::-1] in pairs and not order.one_way)


def _check_ordered(case: Case, entry: int) -> None:
    lifting = [block for block in case.state.all(Block) if block.lift_entry == entry]
    causes = {cause.name: cause for b in lifting for cause in causes_at(case.state, b.site)}
    for cause in causes.values():
        text = label(case.state, cause)
        for restriction in case.state.at(Restriction, cause.name):
            if restriction.text:
                case.confirm(
                    f"Det som {text.sv} lämnade är omhändertaget: {restriction.text}",
                    f"What {text.en} left has been dealt with: {restriction.text}",
                )
            if restriction.speed is None:
                continue
            orders, what = orders_covering(case.state, restriction, case.now), in_words(restriction)
            if orders is None:
                case.refuse(
                    FLT_4,
                    f"{text.sv} lämnade en nedsättning, {what}, som saknar order för alla tåg",
                    f"{text.en} left a restriction, {what}, that no order covers for all trains",
                    restriction.entry,
                )
            for order in orders or ():
                case.is_about(order=order.number)
                if not case.phrase.endswith("?"):
                    case.add(f"Nedsättningen gäller genom order {order.number}")


@on(Lift, if_any=Restriction)
def _ordered_before_it_is_asked(case: Case, command: Lift) -> None:
    _check_ordered(case, case.number)


@on(Acknowledging, if_any=Restriction)
def _still_ordered_when_it_is_answered(case: Case, moment: Acknowledging) -> None:
    _check_ordered(case, moment.exchange.entry)


@on(Acknowledged)
def _end_with_the_block(case: Case, moment: Acknowledged) -> None:
    state = case.state
    if not (state.has(WorkLink) or state.has(Restriction)):
        return
    kept: list[WorkLink | Restriction] = [*state.all(WorkLink), *state.all(Restriction)]
    for record in kept:
        cause = state.named(Cause, record.cause)
        if cause is None or not cause.sites:
            case.drop(record)
