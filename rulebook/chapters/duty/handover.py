"""HND: duty and handover."""

from rulebook.case import Case
from rulebook.chapters.general.exchanges import sign_at, tell
from rulebook.chapters.general.finding import known_place
from rulebook.chapters.general.rules import GEN_1, GEN_3, GEN_4
from rulebook.command import Command
from rulebook.fields import EntryNumber, Mode, PlaceId, Places, Prose, Signature
from rulebook.identifiers import same_name
from rulebook.records import Duty, Offer
from rulebook.rules import rule
from rulebook.staffed import is_external, is_staffed, mode_of, places_of
from rulebook.state import changes_situation
from rulebook.text import Text, listed

HND_1 = rule(
    "HND-1",
    "17 Bevakning 1.3; product",
    "En driftplats har högst en tågklarerare. Tjänsten övergår genom avlösning eller tågledaren.",
    "A place has at most one dispatcher. Duty passes by handover, or by the controller's decision.",
    stricter="The text allows several dispatchers at a place, and has no decision by the "
    "controller.",
)
HND_2 = rule(
    "HND-2",
    "17 Bevakning 1.3, 1.4",
    "Bara den som har erbjudits avlösningen kan ta över. Båda signerar.",
    "Only the person named in the offer can accept it. Both sign.",
)
HND_3 = rule(
    "HND-3",
    "17 Bevakning 1.3, 2.1, 2.2; product",
    "Den tillträdande ska ha läst läget så som det är när tjänsten övergår.",
    "The incoming dispatcher must have read the situation as it is when the duty passes.",
    stricter="A change while it is being read means reading it again.",
)
HND_4 = rule(
    "HND-4",
    "17 Bevakning 1.2, 1.3, 2.1, 2.2",
    "En enbart skriftlig avlösning kräver en anmärkning. "
    "Byte mellan lokal- och fjärrbevakning anmäls till grannarna.",
    "A handover in writing alone needs a note. "
    "A change between local and remote working is reported to the neighbours.",
)

MODE_WORDS = {"local": "lokalbevakad", "remote": "fjärrbevakad"}
CHANGES_SHOWN = 5
CHANGES_SEARCHED = 200


def begin_duty(case: Case, place: str, dispatcher: str, mode: Mode | None = None) -> None:
    mode = mode or mode_of(case.state, place)
    case.drop(case.state.named(Offer, place))
    case.put(Duty(place=place, dispatcher=dispatcher, mode=mode, time=case.now))
    case.concerns([place])


def end_duty(case: Case, place: str) -> None:
    case.drop(case.state.get(Duty, place), case.state.named(Offer, place))


def check_kept_here(case: Case, place: str) -> None:
    if is_external(case.state, place):
        name = case.name(place)
        for broken in (GEN_3, GEN_4):
            case.refuse(
                broken, f"{name} för sin bok på annat håll", f"{name} keeps its book elsewhere"
            )


def _takes_a_dispatcher(case: Case, place: str) -> bool:
    if not known_place(case, place):
        return False
    check_kept_here(case, place)
    if not is_staffed(case.state, place):
        name = case.name(place)
        case.refuse(GEN_4, f"{name} är inte bevakad", f"{name} is not staffed")
    return True


def _check_dispatcher(case: Case, signature: str) -> None:
    if not case.world.is_dispatcher(signature):
        case.refuse(
            GEN_1,
            f"{signature} är inte tågklarerare på den här järnvägen",
            f"{signature} is not a dispatcher on this railway",
        )


class TakeDuty(Command, frozen=True, kw_only=True):
    """Take duty at a staffed `place` where nobody is, and at any further `places`."""

    title = Text("Träd i tjänst", "Take duty")
    place: PlaceId
    places: Places = ()

    def judge(self, case: Case) -> None:
        places = list(dict.fromkeys([self.place, *self.places]))
        for place in [place for place in places if _takes_a_dispatcher(case, place)]:
            if duty := case.state.get(Duty, place):
                case.refuse(
                    HND_1,
                    f"{duty.dispatcher} tjänstgör redan i {case.name(place)}",
                    f"{duty.dispatcher} is already on duty at {case.name(place)}",
                )
            begin_duty(case, place, case.actor.signature)
        case.is_about(at=self.place)
        case.say(f"{case.actor.signature} träder i tjänst i {named_places(case, places)}")


class ReassignDuty(Command, frozen=True, kw_only=True):
    """The controller passes the duty on when no handover can be made."""

    title = Text("Flytta tjänsten", "Reassign duty")
    roles = ("controller",)
    place: PlaceId
    to: Signature
    reason: Prose
    places: Places = ()

    def judge(self, case: Case) -> None:
        places = list(dict.fromkeys([self.place, *self.places]))
        case.written_out = [place for place in places if _takes_a_dispatcher(case, place)]
        _check_dispatcher(case, self.to)
        for place in case.written_out:
            begin_duty(case, place, self.to)
        case.say(f"Tjänsten i {named_places(case, places)} flyttas till {self.to}", self.reason)


class OfferHandover(Command, frozen=True, kw_only=True):
    """The outgoing dispatcher's half of a handover."""

    title = Text("Erbjud avlösning", "Offer a handover")
    to: Signature
    places: Places = ()
    mode: Mode | None = None
    written: bool = False

    def judge(self, case: Case) -> None:
        outgoing = case.actor.signature
        places = list(dict.fromkeys(self.places)) or places_of(case.state, outgoing)
        if not places:
            case.refuse(GEN_1, "Du tjänstgör ingenstans", "You are not on duty anywhere")
        _check_dispatcher(case, self.to)
        if same_name(self.to, outgoing) and self.mode is None:
            case.refuse(HND_2, "Du kan inte avlösa dig själv", "You cannot relieve yourself")
        if self.written and not self.note:
            case.refuse(
                HND_4,
                "En avlösning som inte också är muntlig kräver en anmärkning",
                "A handover that is not also oral needs a note",
            )
        for place in reversed(places):
            if _takes_a_dispatcher(case, place):
                sign_at(case, place)
            case.put(
                Offer(
                    place=place,
                    outgoing=outgoing,
                    incoming=self.to,
                    entry=case.number,
                    mode=self.mode,
                )
            )
        case.written_out = list(case.places)
        how = ", enbart skriftligt" if self.written else ""
        case.say(f"{outgoing} lämnar över {named_places(case, places)} till {self.to}{how}")


class CancelHandover(Command, frozen=True, kw_only=True):
    """Either party calls off a handover that has not been accepted."""

    title = Text("Avbryt avlösning", "Call off a handover")

    def judge(self, case: Case) -> None:
        signature = case.actor.signature
        offers = [o for o in case.state.all(Offer) if signature in (o.outgoing, o.incoming)]
        if not offers:
            case.refuse(GEN_4, "Du har ingen avlösning på gång", "You have no handover under way")
        case.drop(*offers)
        case.concerns(offer.place for offer in offers)
        case.say(f"Avlösningen av {named_places(case, list(case.places))} avbryts")


class AcceptHandover(Command, frozen=True, kw_only=True):
    """The incoming dispatcher's half. `seen` is the last entry that they have read."""

    title = Text("Ta över", "Accept a handover")
    seen: EntryNumber

    def judge(self, case: Case) -> None:
        incoming = case.actor.signature
        offers = [offer for offer in case.state.all(Offer) if offer.incoming == incoming]
        case.confirm(
            "Jag har läst läget och kontrollerat spärråtgärder och påminnelser",
            "I have read the situation and checked the measures and reminders",
        )
        if not offers:
            case.refuse(HND_2, "Ingen avlösning är erbjuden dig", "No handover is offered to you")
            return
        if self.seen >= case.number:
            sv, en = f"Anteckning nr {self.seen} finns inte", f"There is no entry {self.seen}"
            case.refuse(GEN_4, sv, en)
        places = sorted(offer.place for offer in offers)
        _check_unchanged(case, places, self.seen)
        case.is_about(
            at=places[0],
            refers=max(offer.entry for offer in offers),
        )
        case.written_out = places
        changes, changed = [], []
        for offer in offers:
            if offer.mode not in (None, mode_of(case.state, offer.place)):
                changes.append(f". {case.name(offer.place)} är {MODE_WORDS[offer.mode or '']}")
                changed.append(offer.place)
            begin_duty(case, offer.place, incoming, offer.mode)
        for place in changed:
            sections = case.state.topology.ending_at(place)
            tell(case, place, (s.other(place) for s in sections if s.system == "M"))
        outgoing = listed(sorted({offer.outgoing for offer in offers}))
        where = named_places(case, places)
        case.say(f"{incoming} avlöser {outgoing} i {where}{''.join(sorted(changes))}")


def _check_unchanged(case: Case, places: list[str], seen: int) -> None:
    last = max(case.state.changed.get(place, 0) for place in places)
    if last <= seen:
        return
    events = map(case.world.past, range(last, max(seen, last - CHANGES_SEARCHED), -1))
    changes = [e for e in events if e and changes_situation(e) and e.books.keys() & places]
    shown = "; ".join(event.phrase for event in reversed(changes[:CHANGES_SHOWN]))
    case.refuse(
        HND_3,
        f"Läget har ändrats sedan du läste det: {shown}",
        f"The situation has changed since you read it: {shown}",
        *sorted({last, *(event.number for event in changes)}),
    )


def named_places(case: Case, places: list[str]) -> str:
    if len(places) > CHANGES_SHOWN:
        return f"{len(places)} driftplatser"
    return listed(map(case.name, places))
