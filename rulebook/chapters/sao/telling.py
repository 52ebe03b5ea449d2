"""SAO-4 and SAO-5: those who must be told."""

from collections.abc import Iterator
from typing import Literal

from rulebook.case import Case
from rulebook.chapters.blocks.lifting import End
from rulebook.chapters.blocks.sites import ends_of, find_cause, label
from rulebook.chapters.blocks.works import WorkWithoutBlock
from rulebook.chapters.general.exchanges import own_end, own_place, sign_at
from rulebook.chapters.general.rules import GEN_4
from rulebook.chapters.orders.traffic import traffic_orders
from rulebook.chapters.sao.profile import A_ARBETE, SAO
from rulebook.chapters.sao.rules import SAO_4, SAO_5
from rulebook.chapters.sao.timed import find_timed
from rulebook.command import Command
from rulebook.fields import CauseId, OrderId
from rulebook.gate import Entering
from rulebook.moments import on
from rulebook.profile import PROFILES
from rulebook.records import Cause, Order, Watch
from rulebook.staffed import mode_of
from rulebook.state import State
from rulebook.text import Text

WORK = "Arbete"


class ReportWork(WorkWithoutBlock, frozen=True, kw_only=True):
    """Säo: work near the track with no block. Its leader is told of extra trains and changes."""

    title = Text("Anmäl arbete", "Report work")

    def judge(self, case: Case) -> None:
        if case.profile is not SAO:
            case.refuse(GEN_4, "Det här finns bara i Säo", "This exists only under Säo")
        self.record(case, WORK)
        case.say(f"Anmälan om arbete. {case.phrase}")


def untold(state: State) -> Iterator[tuple[Watch, Order]]:
    for watch in (watch for watch in state.all(Watch) if watch.kind == WORK):
        for order in state.all(Order):
            changes_trains = (
                order.kind in ("extra_train", "meet") and order.number not in watch.told
            )
            shared = set(order.stretch) & set(watch.stretch)
            if changes_trains and len(shared) >= min(2, len(watch.stretch), len(order.stretch)):
                yield watch, order


AUDIENCES = {
    "staff": (Text("de som arbetar på stationen", "the station's staff"), Text("{}", "{}")),
    "drivers": (
        Text("förarna på stationen", "the drivers at the station"),
        Text("att ledningen är tillkopplad efter {}", "the power being back on after {}"),
    ),
}


def stations_of(cause: Cause) -> list[str]:
    return list(dict.fromkeys(s.ends[0] for s in (*cause.sites, *cause.lifted) if s.is_place))


def to_be_told(state: State, cause: Cause) -> list[str]:
    """At a station where it blocks a track."""
    stations = stations_of(cause)
    if PROFILES[state.layout.rules] is not SAO or not stations:
        return []
    is_manned = any(mode_of(state, place) == "local" for place in stations)
    owed = {
        "staff": cause.is_open
        and (cause.kind == "impassable" or (cause.kind in A_ARBETE and is_manned)),
        "drivers": cause.kind == "power_off" and cause.started and not cause.is_open,
    }
    return [whom for whom, is_owed in owed.items() if is_owed and whom not in cause.informed]


class ReportTold(Command, frozen=True, kw_only=True):
    """Säo: a work's leader has been told of an `order`, or track maintenance of a fault.

    With `whom`, it is the station's staff of a blocked track, or drivers that the power is back.
    """

    title = Text("Underrättad", "Told")
    cause: CauseId
    order: OrderId | None = None
    whom: Literal["staff", "drivers"] | None = None

    def judge(self, case: Case) -> None:
        case.is_about(cause=self.cause, order=self.order)
        watch = case.state.named(Watch, self.cause)
        if watch and self.order:
            own_place(case, watch.stretch)
            case.concerns(case.state.topology.ends_along(watch.stretch))
            case.say(f"Ledaren för arbete {self.cause} är underrättad om order {self.order}")
            case.update(watch, told=(*watch.told, self.order))
        elif self.whom:
            self._others(case, self.whom)
        elif cause := find_timed(case, self.cause, ("impassable",)):
            sign_at(case, own_end(case, ends_of(cause)))
            case.say(
                f"Banavdelningen och tågledaren är underrättade om {label(case.state, cause).sv}"
            )
            case.update(cause, told=True)

    def _others(self, case: Case, whom: str) -> None:
        cause = find_cause(case, self.cause)
        if cause is None:
            return
        sign_at(case, own_end(case, stations_of(cause) or ends_of(cause)))
        if whom not in to_be_told(case.state, cause):
            case.refuse(GEN_4, "De ska inte underrättas nu", "They are not to be told now")
        who, what = AUDIENCES[whom]
        case.say(f"{who.sv} är underrättade om {what.sv.format(label(case.state, cause).sv)}")
        case.update(cause, informed=(*cause.informed, whom))


@on(End)
def _maintenance_has_been_told(case: Case, command: End) -> None:
    cause = case.state.named(Cause, command.cause)
    if case.profile is SAO and cause and cause.kind == "impassable" and not cause.told:
        told = Text(
            "Banavdelningen och tågledaren är underrättade om felet",
            "Track maintenance and the controller have been told of the fault",
        )
        case.confirm(*told)
        if not command.confirmed:
            case.refuse(
                SAO_5, f"Det är inte antecknat att {told.sv.lower()}", f"Not on record: {told.en}"
            )


@on(Entering)
def _leaders_know_of_extra_trains(case: Case, entering: Entering) -> None:
    section = entering.section
    if case.profile is not SAO or entering.step != "leave" or section is None:
        return
    orders = traffic_orders(case.state, entering, case.now)
    for watch, order in untold(case.state):
        on_the_way = section.overlaps(watch.stretch) or set(watch.stretch) < set(section.path)
        if order in orders and order.kind == "extra_train" and on_the_way:
            case.refuse(
                SAO_4,
                f"Ledaren för arbete {watch.name} är inte underrättad om extratåg {entering.train}",
                f"The leader of work {watch.name} has not been told of extra train "
                f"{entering.train}",
                watch.entry,
            )
