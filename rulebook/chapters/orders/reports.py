"""ORD: a train without a valid tågorder, a rescue's plan, and balise faults."""

import re
from itertools import pairwise

from rulebook.case import Case
from rulebook.chapters.blocks.blocking import Block
from rulebook.chapters.general.exchanges import ask, own_place, sign_at
from rulebook.chapters.general.finding import find_stretch
from rulebook.chapters.general.rules import GEN_4
from rulebook.command import Command, TrainCommand
from rulebook.fields import Moment, TrainId, Via
from rulebook.gate import Entering
from rulebook.moments import Ended, Left, on
from rulebook.records import BaliseFault, MissingTrainOrder, Stage, area_of
from rulebook.rules import rule
from rulebook.runs import Run
from rulebook.staffed import is_open, waiting_for
from rulebook.text import Text, dated_clock

ORD_11 = rule(
    "ORD-11",
    "4 3.3, 8.1, 8.2; 17 Ordergivning 4",
    "Ett tåg utan giltig tågorder går bara med tillstånd, när driftplatserna på vägen har "
    "kvitterat. Saknas körplanen ska föraren först få en.",
    "A train without a valid tågorder leaves only with permission, once the places on its way "
    "have acknowledged. A driver with no körplan at all gets one first.",
)
ORD_12 = rule(
    "ORD-12",
    "4 3.7",
    "Ett hjälpfordon får tågets läge bara som platser. Två rapporter i rad om balisinformationsfel "
    "kräver en order.",
    "A rescue is given the train's position by places only. Two successive reports of a balise "
    "information fault call for an order.",
    laxer="Only a position in km is caught, and the second report is a to-do and an alert.",
)

_KILOMETRE = re.compile(r"(?i)\b(km|kilometer)\.? ?\d|\d ?(km|kilometer)\b(?!/)|\d\+\d{3}\b")


class ReportMissingTrainOrder(TrainCommand, frozen=True, kw_only=True):
    """The train at `from` has no valid tågorder as far as `to`; with `no_plan`, none at all."""

    title = Text("Tåg utan giltig tågorder", "Train without a valid tågorder")
    via: Via = ()
    no_plan: bool = False

    def judge(self, case: Case) -> None:
        sign_at(case, self.from_)
        stretch = find_stretch(case, self.from_, self.to, self.via)
        if stretch is None:
            return
        state = case.state
        case.is_about(stretch, train=self.train)
        what = "tågorder med körplan" if self.no_plan else "giltig tågorder"
        way = f"{case.name(self.from_)} till {case.name(self.to)}"
        case.say(f"Tåg {self.train} saknar {what} på sträckan {way}")
        places = state.topology.ends_along(stretch)
        lines = (line for section in state.topology.along(stretch) for line in section.lines)
        places += [line.order_place for line in lines if line.order_place]
        ask(case, self.from_, {p: () for p in places if p != self.from_ and is_open(state, p)})
        case.put(
            MissingTrainOrder(
                train=self.train, stretch=stretch, entry=case.number, no_plan=self.no_plan
            )
        )


def _find_missing(case: Case, train: str) -> MissingTrainOrder | None:
    missing = case.state.named(MissingTrainOrder, train)
    own_place(case, missing.stretch if missing else ())
    case.is_about(missing.stretch if missing else (), train=train)
    if missing:
        case.concerns(case.state.topology.ends_along(missing.stretch))
    else:
        case.refuse(
            GEN_4,
            f"Tåg {train} är inte anmält sakna tågorder",
            f"Train {train} has not been reported without a tågorder",
        )
    return missing


class PermitWithoutTrainOrder(Command, frozen=True, kw_only=True):
    """Let such a train run over the stretch that was reported."""

    title = Text("Tillstånd utan tågorder", "Permit running without a tågorder")
    is_spoken = True
    train: TrainId

    def judge(self, case: Case) -> None:
        missing = _find_missing(case, self.train)
        if missing is None:
            return
        goal = case.name(missing.stretch[-1])
        case.say(f"Tåg {self.train} får framföras utan giltig tågorder till {goal}")
        case.confirm(
            "Tågets säkerhetsorder är inhämtade och delgivna föraren",
            "The train's safety orders have been fetched and passed on to the driver",
        )
        if missing.no_plan:
            case.refuse(
                ORD_11,
                "Föraren ska först få en tågorder med körplan",
                "The driver must first be given a tågorder med körplan",
                missing.entry,
            )
        for waiting in waiting_for(case.state, missing.entry):
            name = case.name(waiting.place)
            case.refuse(
                ORD_11, f"{name} har inte kvitterat", f"{name} has not acknowledged", missing.entry
            )
        case.update(missing, permitted=True, ended_at=None)


class GiveTrainOrder(Command, frozen=True, kw_only=True):
    """The driver of such a train now has a valid tågorder med körplan."""

    title = Text("Tågorder överlämnad", "Tågorder handed over")
    train: TrainId

    def judge(self, case: Case) -> None:
        case.drop(_find_missing(case, self.train))
        case.say(f"Föraren av tåg {self.train} har fått en giltig tågorder med körplan")


class ExtendTrainOrder(Command, frozen=True, kw_only=True):
    """A tågorder that is running out holds on `until` the time of the new one that was fetched."""

    title = Text("Förläng tågorder", "Extend a tågorder")
    is_spoken = True
    train: TrainId
    until: Moment

    def judge(self, case: Case) -> None:
        own_place(case)
        case.is_about(train=self.train)
        until = dated_clock(self.until, case.layout.zone, case.layout.day_of(case.time))
        case.say(
            f"Tågordern med körplan för tåg {self.train} fortsätter att gälla till klockan {until}"
        )
        case.confirm(
            "En ny tågorder är uttagen, men kan inte överlämnas",
            "A new tågorder has been fetched, but cannot be handed over",
        )
        case.confirm(
            "Föraren har alla säkerhetsorder, och hastigheterna för specialtransport",
            "The driver has all safety orders, and the speeds for any special transport",
        )
        if self.until <= case.time:
            case.refuse(ORD_11, "Den tiden har redan varit", "That time has already passed")


@on(Entering, if_any=MissingTrainOrder)
def _needs_a_train_order(case: Case, entering: Entering) -> None:
    missing, run = case.state.named(MissingTrainOrder, entering.train), entering.run
    if not entering.may_be_leaving or not missing or not run:
        return
    if missing.ended_at and not _goes_on_after_all(missing, run, entering.origin):
        return
    if not (missing.permitted and set(pairwise(entering.way)) <= set(pairwise(missing.stretch))):
        case.refuse(
            ORD_11,
            f"Tåg {run.train} saknar giltig tågorder, och tillstånd att gå här utan",
            f"Train {run.train} has no valid tågorder, and no permission to run here without",
            missing.entry,
        )


def _goes_on_after_all(missing: MissingTrainOrder, run: Run, place: str) -> bool:
    return missing.day == run.day if run.plan else missing.ended_at == place and not run.stages


@on(Ended)
def _no_longer_needs_one(case: Case, moment: Ended) -> None:
    """Unless it goes on after all. It cannot have ended behind where it was found without one."""
    missing = case.state.named(MissingTrainOrder, moment.run.train)
    if missing is None:
        return
    has_left = any(stage.entry > missing.entry for stage in case.state.at(Stage, missing.train))
    is_still_there = moment.place == missing.stretch[0] and not has_left
    if is_still_there or moment.run.has_moved_since(missing.entry):
        case.update(missing, ended_at=moment.place, day=moment.run.day, permitted=False)


@on(Left, if_any=MissingTrainOrder)
def _another_run_has_its_own(case: Case, moment: Left) -> None:
    """A permission is for the journey that it was given to."""
    missing, stage = case.state.named(MissingTrainOrder, moment.run.train), moment.stage
    if missing is None or (
        missing.ended_at and _goes_on_after_all(missing, moment.run, stage.path[0])
    ):
        return
    # The journey that brought it there may be written after the report, and has used nothing.
    way = set(pairwise(missing.stretch))
    is_another = any(
        s.entry > missing.entry and s.journey != stage.journey and way & set(pairwise(s.path))
        for s in case.state.at(Stage, stage.train)
    )
    if missing.ended_at or (missing.permitted and is_another):
        case.drop(missing)


@on(Block)
def _no_exact_position_for_a_rescue(case: Case, command: Block) -> None:
    if command.kind == "rescue" and _KILOMETRE.search(f"{command.extent} {command.note}"):
        case.refuse(
            ORD_12,
            "Ange det hjälpbehövande tågets läge med platser, inte med kilometertal",
            "Give the failed train's position by places, not by km",
        )


class ReportBalise(TrainCommand, frozen=True, kw_only=True):
    """A driver reports a balise information fault; or, with `clear`, passing without one."""

    title = Text("Balisinformationsfel", "Balise information fault")
    via: Via = ()
    clear: bool = False

    def judge(self, case: Case) -> None:
        own_place(case, (self.to, self.from_))
        stretch = find_stretch(case, self.from_, self.to, self.via)
        if stretch is None:
            return
        case.is_about(stretch, train=self.train)
        case.concerns(case.state.topology.ends_along(stretch))
        what = "inget balisinformationsfel" if self.clear else "balisinformationsfel"
        case.say(f"Föraren av tåg {self.train} anmäler {what} på {case.layout.span(stretch)}")
        earlier = case.state.named(BaliseFault, area_of((self.from_, self.to)))
        case.drop(earlier)
        if not self.clear:
            before = earlier.trains[-1:] if earlier else ()
            case.put(
                BaliseFault(stretch=stretch, trains=tuple(dict.fromkeys((*before, self.train))))
            )
