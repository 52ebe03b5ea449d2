"""SAO-1 to SAO-3: what is granted for a time."""

from datetime import timedelta

from rulebook.case import Case
from rulebook.chapters.blocks.blocking import Block
from rulebook.chapters.blocks.lifting import find_open_cause
from rulebook.chapters.blocks.sites import (
    blocks_in_the_way,
    causes_at,
    ends_of,
    label,
    lets_pass,
)
from rulebook.chapters.blocks.starts import Start
from rulebook.chapters.blocks.works import AmendCause
from rulebook.chapters.general.exchanges import own_end, sign_at
from rulebook.chapters.general.rules import GEN_4
from rulebook.chapters.orders.issuing import IssueOrder
from rulebook.chapters.orders.speed import metres
from rulebook.chapters.sao.profile import A_ARBETE, SAO
from rulebook.chapters.sao.rules import SAO_1, SAO_2, SAO_3
from rulebook.command import Command
from rulebook.fields import CauseId, Prose, TrainId
from rulebook.gate import Entering
from rulebook.moments import on
from rulebook.plan import legs_of, runs_between
from rulebook.records import Cause
from rulebook.runs import has_left
from rulebook.staffed import waiting_for
from rulebook.text import Text, clock

# A train that was due out longer ago than this, and has not left, is not waited for.
OVERDUE = timedelta(hours=1)
MARGIN = timedelta(minutes=5)


LONGEST_SHIFT = 3000


TIMED = (*A_ARBETE, "a_fordon", "power_off")


@on(IssueOrder)
def _short_shift(case: Case, order: IssueOrder) -> None:
    shift = (metres(order) or 0) - (order.length or 0)
    if case.profile is SAO and order.moving and shift > LONGEST_SHIFT:
        case.refuse(
            SAO_1,
            "Arbetets begynnelsepunkt får förskjutas högst 3 km",
            "The starting point of the work may shift at most 3 km",
        )
    if case.profile is SAO and order.kind == "speed" and order.signalling == "none":
        case.prompt(
            "Banavdelningen har besiktigat stället och anmält dess km-tal, sth och när tavlorna "
            "beräknas stå uppe",
            "Track maintenance has inspected the spot, and given its km, the speed and when the "
            "boards should be up",
        )


@on(Block)
def _granted_for_a_time(case: Case, command: Block) -> None:
    if case.profile is not SAO or command.kind not in TIMED or not command.from_:
        return
    if command.accident and command.kind in ("a_skydd", "a_arbete"):
        return
    broken = SAO_3 if command.kind == "power_off" else SAO_2
    if command.until is None:
        case.refuse(broken, "Ange till när det begärs", "Say until when it is asked for")
    elif command.until <= case.time:
        case.refuse(
            broken,
            "Sluttiden har redan passerat. Förs det in från papper: ange när det begärdes",
            "The end time has already passed. If this is from paper, say when it was asked for",
        )
    if broken is SAO_2 and not case.state.topology.between(command.from_, command.to or ""):
        case.refuse(
            SAO_2, "Det medges en stationssträcka i taget", "It is granted one section at a time"
        )


@on(Start)
def _ends_before_the_next_train(case: Case, command: Start) -> None:
    cause = case.state.named(Cause, command.cause)
    if cause is None or cause.kind not in TIMED or case.profile is not SAO:
        return
    broken = SAO_3 if cause.kind == "power_off" else SAO_2
    if cause.kind == "a_fordon" and not command.consulted:
        case.refuse(
            SAO_2, "Samråd med den andra stationen saknas", "The other end was not consulted"
        )
    for waiting in waiting_for(case.state, cause.entry) if broken is SAO_3 else ():
        name = case.name(waiting.place)
        case.refuse(SAO_3, f"{name} har inte samtyckt", f"{name} has not consented", cause.entry)
    if broken is SAO_3:
        _ask_if_all_are_told(case, cause)
    _check_its_end(case, cause)


def _ask_if_all_are_told(case: Case, cause: Cause) -> None:
    case.prompt(
        "Beviljad S2 är delgiven den som begärde frånkopplingen och elskyddsmannen",
        "The granted S2 has been passed to whoever asked for it, and to the elskyddsman",
    )
    if any(site.is_place for site in cause.sites):
        case.prompt(
            "Spåret är spärrat, förarna på stationen är underrättade, eller hindertavlor står ute",
            "The track is barred, the drivers at the station have been told, or boards are out",
        )


@on(AmendCause)
def _more_time(case: Case, command: AmendCause) -> None:
    was, cause = (state.named(Cause, command.cause) for state in (case.before, case.state))
    if case.profile is not SAO or not (was and cause and cause.kind in TIMED and command.until):
        return
    if was.until is None or command.until > was.until:
        if cause.started:
            _check_its_end(case, cause)
        elif cause.exception:
            case.update(cause, exception=False)


def _check_its_end(case: Case, cause: Cause) -> None:
    """An exception is for one start, or one extension."""
    if cause.exception:
        case.update(cause, exception=False)
    if cause.exception or cause.until is None or cause.is_urgent:
        return
    broken = SAO_3 if cause.kind == "power_off" else SAO_2
    state, ways = case.state, {frozenset(site.ends) for site in cause.sites}
    for run in runs_between(state, case.now - OVERDUE, cause.until + MARGIN):
        for leg in legs_of(state.topology, run):
            is_near = case.now - OVERDUE < leg.departure < cause.until + MARGIN
            is_held = leg.train not in cause.passes and not has_left(state, leg)
            if frozenset((leg.origin, leg.target)) in ways and is_near and is_held:
                due = clock(leg.departure, case.layout.zone)
                case.refuse(
                    broken,
                    f"Tåg {leg.train} kan gå ut {due}: sluta 5 minuter före, "
                    "eller få tågledarens undantag",
                    f"Train {leg.train} may enter at {due}: end 5 minutes before, "
                    "or get an exception",
                )


def find_timed(case: Case, name: str, kinds: tuple[str, ...]) -> Cause | None:
    cause = find_open_cause(case, name)
    if cause and (case.profile is not SAO or cause.kind not in kinds):
        text = label(case.state, cause)
        case.refuse(GEN_4, f"Det här gäller inte {text.sv}", f"This does not apply to {text.en}")
    return cause


class GrantException(Command, frozen=True, kw_only=True):
    """Säo: the controller lets a cause run nearer than 5 minutes to the next train."""

    title = Text("Medge undantag", "Grant an exception")
    roles = ("controller",)
    cause: CauseId
    reason: Prose

    def judge(self, case: Case) -> None:
        if cause := find_timed(case, self.cause, TIMED):
            case.say(
                f"Undantag från femminutersregeln för {label(case.state, cause).sv}", self.reason
            )
            case.update(cause, exception=True)


class PermitWithoutPower(Command, frozen=True, kw_only=True):
    """Säo: a train that needs no power may run where it is off."""

    title = Text("Tåg utan strömavtagare", "Train that needs no power")
    cause: CauseId
    train: TrainId

    def judge(self, case: Case) -> None:
        if cause := find_timed(case, self.cause, ("power_off",)):
            sign_at(case, own_end(case, ends_of(cause)))
            case.is_about(train=self.train)
            case.confirm("Tåget har ingen uppfälld strömavtagare", "The train has no pantograph up")
            case.confirm(
                "Samråd med elskyddsmannen har skett", "The elskyddsman has been consulted"
            )
            case.say(f"Tåg {self.train} får gå trots {label(case.state, cause).sv}")
            case.update(
                cause,
                passes=(*cause.passes, self.train),
                passes_since=(*cause.passes_since, case.number),
            )


@on(Entering)
def _held_by_power_off(case: Case, entering: Entering) -> None:
    if case.profile is not SAO or entering.step not in ("clear", "leave"):
        return
    for block in blocks_in_the_way(case.state, entering):
        for cause in causes_at(case.state, block.site):
            if cause.kind == "power_off" and not lets_pass(case.state, cause, entering.run):
                case.refuse(
                    SAO_3,
                    "Kontaktledningen är frånkopplad",
                    "The overhead line is off",
                    cause.entry,
                )
