"""Säo's own phrases, where they are more than TTJ's in other words."""

from msgspec.structs import replace

from rulebook.case import Case
from rulebook.chapters.blocks.blocking import Block
from rulebook.chapters.blocks.lifting import End
from rulebook.chapters.blocks.starts import Start
from rulebook.chapters.orders.issuing import IssueOrder
from rulebook.chapters.orders.wording import (
    SIGNALLING_WORDS,
    SPEED_WORDING,
    OrderForm,
    speed_sentences,
)
from rulebook.chapters.sao.profile import A_ARBETE, SAO
from rulebook.chapters.signals.passing import PassSignal
from rulebook.chapters.trains.authority import Authority
from rulebook.moments import on
from rulebook.records import Cause
from rulebook.text import capital, clock, kilometre

SIGNALS = {
    "entry": "infartssignal",
    "exit": "utfartssignal",
    "exit_block": "blocksignal",
    "intermediate_block": "blocksignal",
    "dwarf": "dvärgsignal",
}
# The words that the caller begins with.
ENDINGS = {
    **dict.fromkeys(A_ARBETE, "Anmälan om avslutat A-arbete"),
    "a_fordon": "Anmälan om avslutad A-fordonsfärd",
    "power_off": "Anmälan om tillkoppling av kontaktledningen",
}
_NO_BOARDS = {"none": "Signalering med hastighetstavlor ej utförd"}


def _km(km: float) -> str:
    return kilometre(km).replace(".", ",")


def _speed_sentences(order: OrderForm, where: str, km: list[float]) -> list[str]:
    signalling = (SIGNALLING_WORDS | _NO_BOARDS).get(order.signalling)
    return [*_extent_and_speed(order, where, km), *filter(None, [signalling])]


def _extent_and_speed(order: OrderForm, where: str, km: list[float]) -> list[str]:
    if order.moving and len(km) == 2:
        length = f" på en sträcka av {order.length} m" if order.length else ""
        speeds = " och ".join(
            f"{s} km/h" for s in sorted(filter(None, (order.speed, order.second_speed)))
        )
        sentences = [
            f"{where.rstrip(',')}: sth {speeds}{length} mellan km {_km(km[0])} och {_km(km[1])}"
        ]
        sentences += [capital(order.work.rstrip("."))] if order.work else []
        if course := order.course_of_work:
            start, goal = map(_km, course)
            return [*sentences, f"Arbetet börjar vid km {start} och förskjuts mot km {goal}"]
        return [*sentences, "Arbetet förskjuts efter hand"]
    return speed_sentences(replace(order, signalling="full"), where, km)


SPEED_WORDING["sao"] = _speed_sentences


def _kind(case: Case, name: str | None) -> str:
    cause = case.state.named(Cause, name) if name and case.profile is SAO else None
    return cause.kind if cause else ""


@on(Block)
def _asked_for(case: Case, command: Block) -> None:
    kind = _kind(case, command.cause)
    if kind == "a_fordon":
        case.say(f"Begäran om A-fordonsfärd. {case.phrase}")
    elif kind == "power_off":
        case.add("Begärd enligt S2")
    if kind in (*A_ARBETE, "a_fordon") and command.extent:
        case.say(
            f"{case.phrase}. {'Färdsträcka' if kind == 'a_fordon' else 'Läge'}", command.extent
        )


@on(IssueOrder)
def _as_inspected(case: Case, order: IssueOrder) -> None:
    """For the book. The driver's order must not have the km."""
    known = [
        order.inspected_by and f"besiktigat av {order.inspected_by}",
        order.fault_km is not None and f"felet ligger vid km {_km(order.fault_km)}",
        order.signalled_by
        and f"tavlor beräknas till klockan {clock(order.signalled_by, case.layout.zone)}",
    ]
    if any(known):
        case.phrase += f" (Ingår inte i ordern: {', '.join(each for each in known if each)}.)"


@on(Start)
def _granted(case: Case, command: Start) -> None:
    if _kind(case, command.cause) == "power_off":
        case.say(f"Ledningen får frånkopplas. {case.phrase}")


@on(End)
def _reported_ended(case: Case, command: End) -> None:
    if opening := ENDINGS.get(_kind(case, command.cause)):
        case.say(f"{opening}. {case.phrase}")


@on(PassSignal)
def _the_signal_by_its_kind(case: Case, command: PassSignal) -> None:
    if case.profile is SAO and command.signal_kind in SIGNALS:
        named = f"får passera {SIGNALS[command.signal_kind]} "
        case.say(case.phrase.replace("får passera signal ", named, 1))
    if _kind(case, command.cause) == "a_fordon" and command.signal_kind == "entry":
        case.confirm(
            "A-fordonet har kommit fram till stationen", "The A-fordon has come to the station"
        )


@on(Authority)
def _way_out_is_clear(case: Case, command: Authority) -> None:
    if case.profile is SAO and not command.place and " att fortsätta " not in case.phrase:
        case.say(case.phrase.replace("Tillstånd för", "Utfarten klar för", 1))
