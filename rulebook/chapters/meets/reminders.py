"""KM-3 to KM-5: securing the waiting train before the awaited one is let come."""

from datetime import datetime

from rulebook.case import Case
from rulebook.chapters.general.exchanges import sign_at
from rulebook.chapters.general.finding import known_place
from rulebook.chapters.general.rules import GEN_4
from rulebook.chapters.meets.rules import KM_3, KM_4, KM_5
from rulebook.chapters.orders.holding import has_order
from rulebook.command import Command
from rulebook.fields import PlaceId, TrainId
from rulebook.gate import Entering
from rulebook.moments import on
from rulebook.records import Meet, Reminder
from rulebook.runs import run_in_hand
from rulebook.state import State
from rulebook.text import Text


def is_reminded(state: State, train: str, place: str) -> bool:
    reminder = state.get(Reminder, place, train)
    return reminder is not None and not reminder.temporarily_off


def lacks_order(state: State, meet: Meet, now: datetime) -> str | None:
    """The number of the order about this meet that its train's driver has yet to get."""
    number = meet.released_by or meet.order
    if number is None:
        return None
    run = run_in_hand(state, meet.train, now, meet.place)
    return None if has_order(state, number, run, meet.place, now) else number


class SetReminder(Command, frozen=True, kw_only=True):
    """A påminnelse that the train must not get authority before its driver has the order."""

    title = Text("Ordna påminnelse", "Set a reminder")
    train: TrainId
    place: PlaceId

    def judge(self, case: Case) -> None:
        known_place(case, self.place)
        sign_at(case, self.place)
        case.is_about((self.place,), train=self.train)
        case.say(f"Påminnelse ordnad för tåg {self.train} i {case.name(self.place)}")
        case.put(Reminder(place=self.place, train=self.train))


class RemoveReminder(Command, frozen=True, kw_only=True):
    """A `temporary` removal lets another train out onto another section."""

    title = Text("Ta bort påminnelse", "Remove a reminder")
    train: TrainId
    place: PlaceId
    temporary: bool = False

    def judge(self, case: Case) -> None:
        sign_at(case, self.place)
        case.is_about((self.place,), train=self.train)
        how = "tillfälligt borttagen" if self.temporary else "borttagen"
        case.say(f"Påminnelsen för tåg {self.train} i {case.name(self.place)} är {how}")
        reminder = case.state.get(Reminder, self.place, self.train)
        if reminder is None:
            case.refuse(GEN_4, "Det finns ingen sådan påminnelse", "There is no such reminder")
        elif self.temporary:
            case.update(reminder, temporarily_off=True)
            case.prompt(
                "Det behövs för att ge körtillstånd till ett tåg på en annan bevakningssträcka",
                "It is needed to give authority to a train on another section",
            )
            if len(case.state.topology.ending_at(self.place)) < 2:
                name = case.name(self.place)
                case.refuse(
                    KM_5,
                    f"{name} har ingen annan bevakningssträcka",
                    f"{name} has no other section",
                )
        else:
            case.drop(reminder)
            for meet in case.state.at(Meet, self.place):
                number = meet.train == self.train and lacks_order(case.state, meet, case.now)
                if number and not meet.released_by and not meet.ended_at:
                    case.refuse(
                        KM_5,
                        f"Föraren av tåg {self.train} har inte fått order {number}",
                        f"The driver of train {self.train} does not have order {number}",
                    )


@on(Entering, if_any=Meet)
def _secure_the_waiting_train(case: Case, entering: Entering) -> None:
    if entering.step != "clear":
        return
    state, place = case.state, entering.target
    waiting = [m for m in state.at(Meet, place) if m.meets == entering.train]
    waiting = [meet for meet in waiting if not (meet.released_by or meet.ended_at)]
    for meet in waiting:
        has_it, reminded = (
            not lacks_order(state, meet, case.now),
            is_reminded(state, meet.train, place),
        )
        if meet.kind == "new" and not has_it and not reminded:
            case.refuse(
                KM_3,
                f"Tåg {meet.train} har varken order {meet.order} om k-möte eller påminnelse",
                f"Train {meet.train} has neither order {meet.order} about its meet nor a reminder",
            )
        elif meet.kind == "held" and entering.meet_secured == "ordered" and has_it:
            case.say(f"Tåg {meet.train} har fått order om k-möte. {case.phrase}")
        elif meet.kind == "held" and entering.meet_secured == "reminder" and reminded:
            case.say(f"Påminnelse ordnad för tåg {meet.train}. {case.phrase}")
        elif meet.kind == "held":
            case.refuse(
                KM_4,
                f"Tåg {meet.train} ska ha order {meet.order} eller påminnelse, "
                "och klart ska ange vilket",
                f"Train {meet.train} needs order {meet.order} or a reminder, "
                "and the clear must say which",
            )
