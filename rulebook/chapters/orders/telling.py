"""Reports between dispatchers, and to the controller, that have no dialogue of their own."""

from typing import Literal, NamedTuple

from rulebook.case import Case
from rulebook.chapters.blocks.lifting import find_open_cause
from rulebook.chapters.blocks.starts import announce_coming
from rulebook.chapters.general.exchanges import holds, own_place, tell
from rulebook.chapters.general.finding import find_stretch, known_place
from rulebook.chapters.general.matters import raise_matter
from rulebook.chapters.general.rules import GEN_4
from rulebook.chapters.orders.issuing import find_order
from rulebook.chapters.orders.retiring import orders_in_force
from rulebook.chapters.orders.scope import TRAFFIC_KINDS, control_places, order_places
from rulebook.chapters.staffing.restaffing import Staff
from rulebook.chapters.staffing.unstaffing import Unstaff
from rulebook.command import Command
from rulebook.fields import CauseId, OrderId, PlaceId, Prose, TrainId, Via
from rulebook.layout import Stretch
from rulebook.moments import on
from rulebook.staffed import is_open
from rulebook.text import Text, listed


class Subject(NamedTuple):
    name: Text
    # `where` is a place or a stretch.
    needs: tuple[str, ...]
    # Who is told, besides the `receiver`.
    to: tuple[Literal["ends", "order places", "controller"], ...] = ()


SUBJECTS = {
    "safety": Subject(
        Text("uppgift av betydelse för trafiksäkerheten", "a matter of traffic safety"),
        ("where", "text"),
        ("ends", "order places", "controller"),
    ),
    "running": Subject(
        Text("avvikelse från planerad trafikering", "a departure from the plan"),
        ("train", "text"),
        ("controller",),
    ),
    "decision": Subject(
        Text("tågledarens beslut begärs", "a request for the controller's decision"),
        ("text",),
        ("controller",),
    ),
    "sequence": Subject(
        Text("ändrad tågföljd", "a changed train sequence"), ("where", "text"), ("ends",)
    ),
    "delivery": Subject(
        Text("begäran om ordergivning", "a request to deliver an order"),
        ("order", "train", "receiver"),
    ),
    "coming_in": Subject(
        Text("spärrfärd som ska föras in", "a spärrfärd that is to come in"), ("cause", "receiver")
    ),
    "crossing_guard": Subject(
        Text("vakt vid plankorsning", "a guard at a level crossing"), ("where", "text"), ("ends",)
    ),
    "call": Subject(
        Text("vidarebefordrat meddelande", "a message that is passed on"), ("receiver", "text")
    ),
}
_NEEDS = {
    "where": Text("en sträcka eller en driftplats", "a stretch or a place"),
    "text": Text("vad det gäller", "what it is about"),
    "train": Text("tåget", "the train"),
    "order": Text("ordern", "the order"),
    "cause": Text("spärrfärden", "the spärrfärd"),
    "receiver": Text("vem som ska underrättas", "who is to be told"),
}


class Report(Command, frozen=True, kw_only=True):
    """Tell other dispatchers, who each sign for it, or the controller, who is alerted.

    The `subject` decides who is told besides the `receiver`, and which fields are needed.
    """

    title = Text("Underrättelse", "Report")
    subject: Literal[
        "safety", "running", "decision", "sequence", "delivery", "coming_in", "crossing_guard",
        "call",
    ]  # fmt: skip
    from_: PlaceId | None = None
    to: PlaceId | None = None
    via: Via = ()
    place: PlaceId | None = None
    train: TrainId | None = None
    order: OrderId | None = None
    cause: CauseId | None = None
    receiver: PlaceId | None = None
    text: Prose | None = None

    def judge(self, case: Case) -> None:
        subject, stretch = SUBJECTS[self.subject], self._where(case)
        own = own_place(case, stretch)
        for field in subject.needs:
            if not (stretch if field == "where" else getattr(self, field)):
                case.refuse(GEN_4, f"Ange {_NEEDS[field].sv}", f"Give {_NEEDS[field].en}")
        if (
            own is None
            or case.findings
            or (self.receiver and not self._is_reached(case, self.receiver))
        ):
            return
        case.is_about(stretch, train=self.train)
        self._say(case, subject, stretch, own)
        told = [self.receiver] if self.receiver else []
        if "ends" in subject.to:
            told += case.state.topology.ends_around(stretch)
        if "order places" in subject.to:
            told += order_places(case.state, stretch)
        tell(case, own, told)
        if "controller" in subject.to:
            raise_matter(case, own, stretch or (own,), is_of_safety=self.subject == "safety")

    def _where(self, case: Case) -> Stretch:
        if self.from_ and self.to:
            return find_stretch(case, self.from_, self.to, self.via) or ()
        return (self.place,) if self.place and known_place(case, self.place) else ()

    def _is_reached(self, case: Case, place: str) -> bool:
        if known_place(case, place) and (holds(case, place) or not is_open(case.state, place)):
            name = case.name(place)
            case.refuse(
                GEN_4,
                f"Ingen annan tågklarerare bevakar {name}",
                f"No other dispatcher staffs {name}",
            )
        return not case.findings

    def _say(self, case: Case, subject: Subject, stretch: Stretch, own: str) -> None:
        about = [self.train and f"tåg {self.train}", stretch and case.layout.span(stretch)]
        case.say(", ".join([subject.name.sv, *(part for part in about if part)]))
        if self.subject == "delivery" and find_order(case, self.order or ""):
            asked = case.name(self.receiver or "")
            case.say(f"{asked} ombeds delge tåg {self.train} säkerhetsorder {self.order}")
        elif self.subject == "coming_in" and (cause := find_open_cause(case, self.cause or "")):
            case.say("Underrättelse")
            announce_coming(case, cause, own, self.receiver or "")
        case.say(case.phrase, self.text)


@on(Staff, Unstaff)
def _name_the_new_control_places(case: Case, _: Command) -> None:
    """They sign for the change, and so for the orders that it names. The order place is told."""
    numbers: dict[tuple[str, ...], list[str]] = {}
    for order in orders_in_force(case.state, case.now) if not case.findings else ():
        before = control_places(case.before, order)
        new = tuple(p for p in control_places(case.state, order) if p not in before)
        if new and order.kind not in TRAFFIC_KINDS:
            numbers.setdefault(new, []).append(order.number)
            tell(case, case.about["at"], order_places(case.state, order.stretch))
    for places, own in numbers.items():
        case.add(f"Ny kontrolldriftplats för order {listed(own)}: {listed(map(case.name, places))}")
