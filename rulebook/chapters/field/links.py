"""FLT-1: giving a link, ending it, and keeping its holder to their own cause or run."""

from datetime import date
from typing import Any

from rulebook.case import Case
from rulebook.chapters.blocks.lifting import end_or_contact, find_open_cause
from rulebook.chapters.blocks.sites import ends_of, find_cause, kind_of, label
from rulebook.chapters.blocks.works import AmendCause
from rulebook.chapters.field.linked import (
    is_for,
    lasts,
    link_numbered,
    link_of,
    places_of_run,
    role_of,
    run_of,
)
from rulebook.chapters.field.rules import DBT_13, FLT_1
from rulebook.chapters.general.exchanges import own_end, own_place, sign_at
from rulebook.chapters.general.rules import GEN_4
from rulebook.chapters.setup.restore import RecordRestore
from rulebook.chapters.trains.holds import holds_of
from rulebook.command import Command
from rulebook.fields import CauseId, Name, Prose, TrainId
from rulebook.identifiers import same_name
from rulebook.moments import Ended, Forgotten, Left, Recalled, SignedOnTheLine, on
from rulebook.records import Cause, Restriction, RunLink, Stage, WorkLink
from rulebook.runs import ONE_DAY, Run, plans_on, run_in_hand, run_to_come
from rulebook.text import Text

FURTHEST_AHEAD = 7 * ONE_DAY


def _sign_for_run(case: Case, run: Run) -> None:
    """By the controller, or at a place on the train's way."""
    concerned = places_of_run(case.state, run)
    case.is_about(train=run.train, day=run.day)
    case.concerns(concerned[:1])
    if "controller" in case.actor.roles:
        return
    if run.plan and concerned:
        sign_at(case, own_end(case, concerned))
    else:
        own_place(case, concerned)


def _run_meant(case: Case, train: str, day: date | None) -> Run:
    state, at = case.state, case.command.at
    if day is None:
        return run_to_come(state, train, case.time, at)
    return run_in_hand(state, train, case.time, at, day)


def _named(case: Case, run: Run) -> str:
    is_another_day = run.plan and run.day != case.layout.day_of(case.time)
    return f"tåg {run.train}" + f" (gångdag {run.day})" * bool(is_another_day)


class Link(Command, frozen=True, kw_only=True):
    """Let the supervisor of a `cause`, or the driver of a `train`, sign on their own telephone."""

    title = Text("Ge länk", "Give a link")
    roles = ("dispatcher", "controller")
    name: Name
    cause: CauseId | None = None
    train: TrainId | None = None
    day: date | None = None

    def judge(self, case: Case) -> None:
        if self.cause and not self.train:
            self._for_work(case, self.cause)
        elif self.train and not self.cause:
            self._for_run(case, self.train)
        else:
            case.refuse(GEN_4, "Ange antingen ett arbete eller ett tåg", "Name a cause or a train")

    def _for_work(self, case: Case, name: str) -> None:
        cause = find_open_cause(case, name)
        if cause is None:
            return
        if "controller" not in case.actor.roles:
            sign_at(case, end_or_contact(case, ends_of(cause)))
        text = label(case.state, cause)
        if not kind_of(case.state, cause).is_activity:
            case.refuse(
                GEN_4, f"{text.sv} har ingen tillsyningsman", f"{text.en} has no supervisor"
            )
        old = case.state.named(WorkLink, name)
        if cause.started and old and old.position and not old.hand_back_entry:
            case.doubt(
                DBT_13,
                f"{old.name} är ute i spåret med länk nr {old.entry}, och kan inte lämna tillbaka "
                "efter det här. Har tillsyningsmannen själv bett om en ny?",
                f"{old.name} is on the track with link {old.entry}, and cannot hand back after "
                "this. Has the supervisor asked for a new one?",
                old.entry,
            )
        self._say(case, f"tillsyningsmannen för {text.sv}", old)
        case.put(WorkLink(cause=name, entry=case.number, name=self.name))

    def _for_run(self, case: Case, train: str) -> None:
        state, run = case.state, _run_meant(case, train, self.day)
        _sign_for_run(case, run)
        waits_at = (hold.origin for hold in holds_of(state, train) if not hold.out_entry)
        link = RunLink(
            train=train,
            entry=case.number,
            name=self.name,
            time=case.now,
            place=next(waits_at, case.about.get("at") or run.place),
            day=run.day if run.plan else None,
            # One with no plan that stands somewhere may have ended, and the next be meant.
            journey=run.journey if run.plan or run.is_out else None,
        )
        is_far = run.day > case.layout.day_of(case.time) + FURTHEST_AHEAD
        has_no_run = self.day and not run.stages and not plans_on(state, train, self.day)
        is_unknown = has_no_run and self.day != case.layout.day_of(case.time)
        if is_far or is_unknown or run_of(state, link, case.now) is None:
            case.refuse(
                GEN_4,
                f"Tåg {train} har ingen färd med gångdag {run.day} att göra inom en vecka",
                f"Train {train} has no run of {run.day} to make within a week",
            )
        self._say(case, f"föraren på {_named(case, run)}", link_of(state, run, case.now))
        case.drop(*(old for old in state.at(RunLink, train) if is_for(old, run, case.now)))
        case.drop(*(old for old in state.all(RunLink) if _is_long_over(case, old)))
        case.put(link)

    def _say(self, case: Case, who: str, old: WorkLink | RunLink | None) -> None:
        ends_the_old = f", i stället för länk nr {old.entry}" if old else ""
        case.say(f"Länk till {who}{ends_the_old}", self.name)


def _is_long_over(case: Case, link: RunLink) -> bool:
    """A train in may still be withdrawn, and its driver then has the link again."""
    return abs(case.now - link.time) > 2 * ONE_DAY and not lasts(case.state, link, case.now)


class EndLink(Command, frozen=True, kw_only=True):
    """A train's driver does not use the link, and all is done by telephone again."""

    title = Text("Avsluta förarens länk", "End a driver's link")
    roles = ("dispatcher", "controller")
    train: TrainId
    reason: Prose
    day: date | None = None

    def judge(self, case: Case) -> None:
        run = _run_meant(case, self.train, self.day)
        _sign_for_run(case, run)
        case.say(f"Länken till föraren på {_named(case, run)} är avslutad", self.reason)
        link = link_of(case.state, run, case.now)
        if link is None:
            case.refuse(GEN_4, f"Tåg {run.train} har ingen länk", f"Train {run.train} has no link")
        case.drop(link)


class WaiveLink(Command, frozen=True, kw_only=True):
    """The work goes by telephone from here on, and what it has handed back needs no order."""

    title = Text("Undantag från länken", "Waive a link")
    roles = ("controller",)
    cause: CauseId
    reason: Prose

    def judge(self, case: Case) -> None:
        cause = find_cause(case, self.cause)
        if cause is None:
            return
        text, link = label(case.state, cause), case.state.named(WorkLink, self.cause)
        left = [each for each in case.state.at(Restriction, self.cause) if each.speed]
        if link is None and not left:
            case.refuse(GEN_4, f"{text.sv} har ingen länk", f"{text.en} has no link")
        waived = [f"{text.sv} handläggs utan länk"]
        for restriction in left:
            speed = restriction.speed
            waived.append(f"nedsättningen till {speed} km/tim behöver ingen order")
            case.confirm(
                f"Inget tåg behöver order om de {speed} km/tim som tillsyningsmannen angav",
                f"No train needs an order for the {speed} km/h that the supervisor stated",
            )
        case.say(f"Undantag: {', och '.join(waived)}", self.reason)
        case.drop(link, *left)


@on(SignedOnTheLine)
def _only_their_own(case: Case, moment: SignedOnTheLine) -> None:
    link, command = link_numbered(case.state, case.actor.link), case.command
    case.is_about(link=case.actor.link)
    if link is None or not lasts(case.state, link, case.now):
        case.refuse(FLT_1, "Länken gäller inte längre", "The link has ended")
        return
    field = "cause" if isinstance(link, WorkLink) else "train"
    own: Any = getattr(link, field)
    is_own = case.actor.roles == (role_of(link),) and role_of(link) in command.roles
    if not is_own or getattr(command, field, None) != own:
        case.refuse(
            FLT_1,
            f"Länken gäller bara det som dess innehavare själv anmäler om {own}",
            f"The link is only for what its holder reports of {own}",
        )


@on(AmendCause)
def _a_new_supervisor_needs_a_new_link(case: Case, command: AmendCause) -> None:
    link, was = case.state.named(WorkLink, command.cause), case.before.named(Cause, command.cause)
    if not (link and was and command.supervisor):
        return
    # One that a restore has ended still has the last supervisor's site and hand-back.
    void = WorkLink(cause=link.cause, entry=link.entry, name=link.name, is_void=True)
    is_same = any(same_name(command.supervisor, name) for name in (was.supervisor, link.name))
    if link != void and not is_same:
        case.add(f"Länk nr {link.entry} gäller inte längre")
        case.put(void)


@on(Left, if_any=RunLink)
def _go_with_the_train(case: Case, moment: Left) -> None:
    run, stage = moment.run, moment.stage
    if run.train in case.state.groups(RunLink) and (link := link_of(case.state, run, case.now)):
        behind = tuple(place for place in link.reported if place not in stage.path[1:])
        if (link.journey, link.reported) != (stage.journey, behind):
            case.update(link, journey=stage.journey, reported=behind)


@on(Recalled)
def _not_set_out_after_all(case: Case, moment: Recalled) -> None:
    stage = moment.stage
    is_under_way = any(s.journey == stage.journey for s in case.state.at(Stage, stage.train))
    for link in list(case.state.at(RunLink, stage.train)):
        if link.journey == stage.journey and not is_under_way:
            case.update(link, journey=None, time=case.now, reported=())


@on(Ended)
def _end_with_a_train_that_never_left(case: Case, moment: Ended) -> None:
    if not moment.run.stages:
        case.drop(link_of(case.state, moment.run, case.now))


@on(Forgotten)
def _forget_with_the_run(case: Case, moment: Forgotten) -> None:
    case.drop(*(link for link in case.state.at(RunLink, moment.train) if link.journey))


@on(RecordRestore)
def _no_link_outlives_a_restore(case: Case, command: RecordRestore) -> None:
    """Any of them may have been opened, or given to someone else, in what was lost."""
    work, runs = case.state.all(WorkLink), case.state.all(RunLink)
    for link in work:
        # Where the crew is, and that it has handed back, are still the best that is known.
        case.update(link, is_void=True, seal=None, asked_until=None, is_declined=False)
    case.drop(*runs)
    if work or runs:
        case.add("Inga länkar gäller längre")
