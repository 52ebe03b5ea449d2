"""SAO: the older Säo rules, for a railway with `rules: sao`. All that differs is here.

The text that we have ends at § 33, so the other chapters stand wherever it is silent.
"""

import re
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from zoneinfo import ZoneInfo

from rulebook.case import Case
from rulebook.chapters.blocks.blocking import Block
from rulebook.chapters.blocks.lifting import End, find_open_cause
from rulebook.chapters.blocks.sites import causes_at, ends_of, label
from rulebook.chapters.blocks.starts import Start
from rulebook.chapters.blocks.works import WorkWithoutBlock
from rulebook.chapters.general.exchanges import own_end, own_place, sign_at
from rulebook.chapters.general.rules import GEN_4, overlaps
from rulebook.chapters.orders.issuing import IssueOrder
from rulebook.chapters.orders.speed import metres
from rulebook.chapters.orders.traffic import traffic_orders
from rulebook.command import Command
from rulebook.fields import CauseId, OrderId, Prose, TrainId
from rulebook.moments import Clearing, Leaving, Move, on
from rulebook.plan import SAME_RUN, has_left, legs_of, runs_between
from rulebook.profile import PROFILES, TTJ, CauseKind, Profile
from rulebook.records import Cause, Order, Site, Watch
from rulebook.rules import rule
from rulebook.staffed import waiting_for
from rulebook.state import State
from rulebook.text import Text, clock
from rulebook.views.todo import Todo, source

SAO_1 = rule(
    "SAO-1",
    "Säo § 1:43, 1:49, § 28",
    "Mötesgränsen är 30 minuter, orderveckan byts måndag 03.00 och en flyttbar nedsättning "
    "förskjuts högst 3 km.",
    "The meet window is 30 minutes, the order week turns on Monday at 03:00, and a moving "
    "restriction shifts at most 3 km.",
)
SAO_2 = rule(
    "SAO-2",
    "Säo § 29:1, 29:3, § 32:1, 32:3, 32:4",
    "A-arbete och A-fordon medges en stationssträcka i taget, till minst 5 minuter före nästa "
    "tåg. A-fordon kräver samråd med den andra stationen.",
    "A-arbete and A-fordon are granted one section at a time, until at least 5 minutes before "
    "the next train. A-fordon needs samråd with the other end.",
)
SAO_3 = rule(
    "SAO-3",
    "Säo § 30",
    "Frånkoppling kräver alla berörda tågklarerares samtycke. Tåg utan strömavtagare går efter "
    "samråd med elskyddsmannen.",
    "Power off needs the consent of all its dispatchers. Trains that need no power go after "
    "samråd with the elskyddsman.",
)
SAO_4 = rule(
    "SAO-4",
    "Säo § 31:3; product",
    "Ledaren för ett anmält arbete underrättas om extratåg innan det sänds dit.",
    "The leader of reported work is told of an extra train before it is sent there.",
)
SAO_5 = rule(
    "SAO-5",
    "Säo § 27:2",
    "Ett spårfel hinderanmäls genast, och banavdelningen och tågledaren underrättas.",
    "A track fault is blocked at once, and track maintenance and the controller are told.",
)

MARGIN = timedelta(minutes=5)
LONGEST_SHIFT = 3000
TIMED = ("a_arbete", "a_fordon", "power_off")
WORK = "Arbete"

_WORDS = {
    "driftplatserna": "stationerna",
    "driftplatser": "stationer",
    "driftplatsen": "stationen",
    "driftplats": "station",
    "bevakningssträck": "stationssträck",
    "avspärrningsanmälan": "hinderanmälan",
    "avspärrningar": "hinderanmälningar",
    "avspärrningen": "hinderanmälan",
    "avspärrning": "hinderanmälan",
    "avspärras": "hinderanmäls",
    "avspärrade": "hinderanmälda",
    "avspärrad": "hinderanmäld",
    "avspärra": "hinderanmäl",
    "spärrfärderna": "vagnuttagningarna",
    "spärrfärder": "vagnuttagningar",
    "spärrfärd": "vagnuttagning",
    "a-skydd": "A-arbete",
}
_TERM = re.compile("|".join(_WORDS), re.IGNORECASE)


def _words(sentence: str) -> str:
    def older(found: re.Match[str]) -> str:
        word = _WORDS[found[0].lower()]
        return word[0].upper() + word[1:] if found[0][0].isupper() else word

    return _TERM.sub(older, sentence)


def _order_week(now: datetime, zone: ZoneInfo) -> tuple[datetime, datetime]:
    day = (now.astimezone(zone) - timedelta(hours=3)).date()
    monday = datetime.combine(day - timedelta(days=day.weekday()), time(3), zone)
    return monday, monday + timedelta(weeks=1)


SAO = PROFILES["sao"] = Profile(
    meet_window=timedelta(minutes=30),
    kinds={
        "a_arbete": CauseKind(Text("A-arbete", "A-arbete"), may_follow_train=True),
        "a_fordon": CauseKind(
            Text("A-fordonsfärd", "A-fordon"), travels=True, may_follow_train=True, ended="avslutad"
        ),
        "power_off": CauseKind(Text("frånkoppling", "power off"), spans=True, ended="avslutad"),
        **TTJ.kinds,
    },
    words=_words,
    order_form=lambda kind: "S10" if kind == "speed" else "S11",
    order_period=_order_week,
    own_commands=("report_work", "permit_without_power", "grant_exception"),
)


@on(IssueOrder)
def _short_shift(case: Case, order: IssueOrder) -> None:
    shift = (metres(order) or 0) - (order.length or 0)
    if case.profile is SAO and order.moving and shift > LONGEST_SHIFT:
        case.refuse(
            SAO_1,
            "Arbetets begynnelsepunkt får förskjutas högst 3 km",
            "The starting point of the work may shift at most 3 km",
        )


@on(Block)
def _granted_for_a_time(case: Case, command: Block) -> None:
    if case.profile is not SAO or command.kind not in TIMED or not command.from_:
        return
    broken = SAO_3 if command.kind == "power_off" else SAO_2
    if command.until is None or command.until <= case.time:
        case.refuse(broken, "Ange till när det begärs", "Say until when it is asked for")
    if broken is SAO_2 and not case.state.topology.between(command.from_, command.to or ""):
        case.refuse(
            SAO_2, "Det medges en stationssträcka i taget", "It is granted one section at a time"
        )


@on(Start)
def _ends_before_the_next_train(case: Case, command: Start) -> None:
    cause = case.state.named(Cause, command.cause)
    if cause is None or cause.kind not in TIMED:
        return
    broken = SAO_3 if cause.kind == "power_off" else SAO_2
    if cause.kind == "a_fordon" and not command.consulted:
        case.refuse(
            SAO_2, "Samråd med den andra stationen saknas", "The other end was not consulted"
        )
    for waiting in waiting_for(case.state, cause.entry) if broken is SAO_3 else ():
        name = case.name(waiting.place)
        case.refuse(SAO_3, f"{name} har inte samtyckt", f"{name} has not consented", cause.entry)
    if cause.exception or cause.until is None:
        return
    state, ways = case.state, {frozenset(site.ends) for site in cause.sites}
    for run in runs_between(state, case.now - SAME_RUN / 12, cause.until + MARGIN):
        for leg in legs_of(state.topology, run):
            is_near = case.now - SAME_RUN / 12 < leg.departure < cause.until + MARGIN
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


def _find_timed(case: Case, name: str, kinds: tuple[str, ...]) -> Cause | None:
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
        if cause := _find_timed(case, self.cause, TIMED):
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
        if cause := _find_timed(case, self.cause, ("power_off",)):
            sign_at(case, own_end(case, ends_of(cause)))
            case.is_about(train=self.train)
            case.confirm("Tåget har ingen uppfälld strömavtagare", "The train has no pantograph up")
            case.confirm(
                "Samråd med elskyddsmannen har skett", "The elskyddsman has been consulted"
            )
            case.say(f"Tåg {self.train} får gå trots {label(case.state, cause).sv}")
            case.update(cause, passes=(*cause.passes, self.train))


@on(Clearing, Leaving)
def _held_by_power_off_or_untold_work(case: Case, moment: Move) -> None:
    if case.profile is not SAO:
        return
    for cause in causes_at(case.state, Site(moment.section.ends, getattr(moment, "track", ""))):
        if cause.kind == "power_off" and moment.train not in cause.passes:
            case.refuse(
                SAO_3, "Kontaktledningen är frånkopplad", "The overhead line is off", cause.entry
            )
    orders = traffic_orders(case.state, moment, case.now) if isinstance(moment, Leaving) else []
    for watch, order in _untold(case.state):
        on_the_way = overlaps(watch.stretch, moment.section) or set(watch.stretch) < set(
            moment.section.path
        )
        if order in orders and order.kind == "extra_train" and on_the_way:
            case.refuse(
                SAO_4,
                f"Ledaren för arbete {watch.name} är inte underrättad om extratåg {moment.train}",
                f"The leader of work {watch.name} has not been told of extra train {moment.train}",
                watch.entry,
            )


class ReportWork(WorkWithoutBlock, frozen=True, kw_only=True):
    """Säo: work near the track with no block. Its leader is told of extra trains and changes."""

    title = Text("Anmäl arbete", "Report work")

    def judge(self, case: Case) -> None:
        if case.profile is not SAO:
            case.refuse(GEN_4, "Det här finns bara i Säo", "This exists only under Säo")
        self.record(case, WORK)


def _untold(state: State) -> Iterator[tuple[Watch, Order]]:
    for watch in (watch for watch in state.all(Watch) if watch.kind == WORK):
        for order in state.all(Order):
            changes_trains = (
                order.kind in ("extra_train", "meet") and order.number not in watch.told
            )
            shared = set(order.stretch) & set(watch.stretch)
            if changes_trains and len(shared) >= min(2, len(watch.stretch), len(order.stretch)):
                yield watch, order


class ReportTold(Command, frozen=True, kw_only=True):
    """Säo: a work's leader has been told of an `order`, or track maintenance of a fault."""

    title = Text("Underrättad", "Told")
    cause: CauseId
    order: OrderId | None = None

    def judge(self, case: Case) -> None:
        case.is_about(cause=self.cause, order=self.order)
        watch = case.state.named(Watch, self.cause)
        if watch and self.order:
            own_place(case, watch.stretch)
            case.concerns(case.state.topology.ends_along(watch.stretch))
            case.say(f"Ledaren för arbete {self.cause} är underrättad om order {self.order}")
            case.update(watch, told=(*watch.told, self.order))
        elif cause := _find_timed(case, self.cause, ("impassable",)):
            sign_at(case, own_end(case, ends_of(cause)))
            case.say(
                f"Banavdelningen och tågledaren är underrättade om {label(case.state, cause).sv}"
            )
            case.update(cause, told=True)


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


@source
def _people_to_tell(state: State, now: datetime) -> Iterator[Todo]:
    if PROFILES[state.layout.rules] is not SAO:
        return
    for watch, order in _untold(state):
        text = Text(
            f"Underrätta ledaren för arbete {watch.name} om order {order.number}",
            f"Tell the leader of work {watch.name} of order {order.number}",
        )
        command = {"type": "report_told", "cause": watch.name, "order": order.number}
        detail = " ".join(filter(None, [watch.supervisor, watch.phone, order.text]))
        for place in state.topology.ends_along(watch.stretch):
            yield Todo(place, text, command, detail=detail)
    for cause in state.all(Cause):
        if cause.kind == "impassable" and cause.is_open and not cause.told:
            text = Text(
                f"Underrätta banavdelningen och tågledaren om spårfel {cause.name}",
                f"Tell track maintenance and the controller of track fault {cause.name}",
            )
            for place in ends_of(cause):
                yield Todo(place, text, {"type": "report_told", "cause": cause.name}, urgent=True)
