"""SET-3: after a restore, the book may know less than the line does."""

from collections.abc import Sequence
from datetime import datetime

from msgspec.structs import replace

from rulebook.case import Case
from rulebook.chapters.duty.handover import named_places
from rulebook.chapters.general.exchanges import sign_at_each
from rulebook.chapters.general.rules import GEN_4
from rulebook.chapters.setup.outage import refuse_after_outage
from rulebook.chapters.staffing.restaffing import Staff
from rulebook.command import Command
from rulebook.fields import EntryNumber, Moment, PlaceId, Places
from rulebook.gate import Entering
from rulebook.moments import LeavingPost, on
from rulebook.records import Doubt
from rulebook.rules import rule
from rulebook.staffed import is_external, is_staffed
from rulebook.state import State
from rulebook.text import Text

SET_3 = rule(
    "SET-3",
    "product",
    "Efter en återställning lämnas inga tillstånd förrän tågklarerarna har bekräftat läget.",
    "After a restore, no permission is given until the dispatchers have confirmed the situation.",
)


def doubts_at(state: State, places: Sequence[str]) -> list[Doubt]:
    """A closed place confirms when it reopens. Until then a staffed one answers for it."""
    found = [doubt for place in places if (doubt := state.named(Doubt, place))]
    if found and any(is_staffed(state, p) and not is_external(state, p) for p in places):
        return [doubt for doubt in found if is_staffed(state, doubt.place)]
    return found


class RecordRestore(Command, frozen=True, kw_only=True):
    """Written by `tagbok restore`. `lost_up_to` is the last entry known to have existed."""

    title = Text("Återställning", "Restore")
    roles = ("administrator",)
    backup_time: Moment
    lost_up_to: EntryNumber | None = None

    def judge(self, case: Case) -> None:
        when = f"{self.backup_time.astimezone(case.layout.zone):%Y-%m-%d %H.%M}"
        lost = f". Boken hade nått minst nr {self.lost_up_to}" if self.lost_up_to else ""
        case.say(f"Boken är återställd till {when}, och senare anteckningar saknas{lost}")
        for place in case.layout.adjacent:
            is_kept = case.state.topology.posts[place].staffing != "unstaffed"
            if is_kept and not is_external(case.state, place):
                case.put(Doubt(place=place, entry=case.number))
                case.concerns([place])


class ConfirmSituation(Command, frozen=True, kw_only=True):
    """The book agrees with the line again, on every section of `place` and of any `places`."""

    title = Text("Bekräfta läget", "Confirm the situation")
    place: PlaceId
    places: Places = ()

    def judge(self, case: Case) -> None:
        places = list(dict.fromkeys([self.place, *self.places]))
        sign_at_each(case, places)
        names, its = named_places(case, places), "deras" if places[1:] else "dess"
        case.say(f"Läget i {names} och på {its} sträckor är bekräftat efter återställningen")
        case.confirm(
            "Jag har stämt av tåg, avspärrningar, order och bevakning med grannarna och tågledaren",
            "I have checked trains, blocks, orders and staffing with neighbours and controller",
        )
        case.confirm(
            "Allt som gäller, och som saknades i boken, är infört",
            "All that is in force, and was missing from the book, has been entered",
        )
        for place in places:
            name, doubt = case.name(place), case.state.named(Doubt, place)
            if doubt is None or doubt.since:
                sv, en = f"{name} har inget att bekräfta", f"{name} has nothing to confirm"
                case.refuse(GEN_4, sv, en)
                continue
            case.drop(doubt)
            case.is_about(refers=doubt.entry)
            case.concerns(s.other(place) for s in case.state.topology.ending_at(place))


def _refuse_in_doubt(case: Case, places: Sequence[str], stated: datetime | None = None) -> None:
    for doubt in doubts_at(case.state, places):
        name = case.name(doubt.place)
        if doubt.since is None:
            case.refuse(
                SET_3,
                f"Boken är återställd, och {name} har inte bekräftat läget",
                f"The book has been restored, and {name} has not confirmed the situation",
                doubt.entry,
            )
        elif not (stated and doubt.until and stated <= doubt.until):
            refuse_after_outage(case, doubt)


@on(Entering, if_any=Doubt)
def _no_permission_in_doubt(case: Case, entering: Entering) -> None:
    topology, places = case.state.topology, entering.way
    if entering.section:
        places = entering.section.path
    elif topology.posts[entering.origin].staffing == "unstaffed":
        places = tuple(topology.ends_around(entering.way))
    # What is entered from paper states a time before contact came back.
    _refuse_in_doubt(case, places, case.command.time)


@on(LeavingPost)
def _nobody_leaves_without_confirming(case: Case, moment: LeavingPost) -> None:
    _refuse_in_doubt(case, [moment.place])


@on(Staff)
def _a_new_end_inherits_the_doubt(case: Case, command: Staff) -> None:
    before, place = case.before, command.place
    was_unstaffed = (
        place in before.layout.adjacent and before.topology.posts[place].staffing == "unstaffed"
    )
    if was_unstaffed and not is_external(before, place):
        doubts = doubts_at(before, before.topology.ends_around((place,)))
        for doubt in sorted(doubts, key=lambda doubt: doubt.since is not None)[:1]:
            case.put(replace(doubt, place=place))
