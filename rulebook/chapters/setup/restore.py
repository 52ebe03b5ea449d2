"""SET-3: after a restore, the book may know less than the line does."""

from collections.abc import Iterable

from rulebook.case import Case
from rulebook.chapters.general.exchanges import sign_at
from rulebook.chapters.general.rules import GEN_4, known_place
from rulebook.command import Command
from rulebook.fields import EntryNumber, Moment, PlaceId
from rulebook.moments import Admitting, LeavingPost, Permitting, Starting, on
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


def doubts_at(state: State, places: Iterable[str]) -> list[Doubt]:
    return [doubt for place in places if (doubt := state.named(Doubt, place))]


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
            if is_staffed(case.state, place) and not is_external(case.state, place):
                case.put(Doubt(place=place, entry=case.number))
                case.concerns([place])


class ConfirmSituation(Command, frozen=True, kw_only=True):
    """The book agrees with the line again, on every section of the place."""

    title = Text("Bekräfta läget", "Confirm the situation")
    place: PlaceId

    def judge(self, case: Case) -> None:
        known_place(case, self.place)
        sign_at(case, self.place)
        name, doubt = case.name(self.place), case.state.named(Doubt, self.place)
        case.say(f"Läget i {name} och på dess sträckor är bekräftat efter återställningen")
        case.confirm(
            "Jag har stämt av tåg, avspärrningar, order och bevakning med grannarna och tågledaren",
            "I have checked trains, blocks, orders and staffing with neighbours and controller",
        )
        case.confirm(
            "Allt som gäller, och som saknades i boken, är infört",
            "All that is in force, and was missing from the book, has been entered",
        )
        if doubt is None:
            case.refuse(GEN_4, f"{name} har inget att bekräfta", f"{name} has nothing to confirm")
            return
        case.drop(doubt)
        case.is_about(refers=doubt.entry)
        case.concerns(s.other(self.place) for s in case.state.topology.ending_at(self.place))


def _refuse_in_doubt(case: Case, places: Iterable[str]) -> None:
    for doubt in doubts_at(case.state, places):
        name = case.name(doubt.place)
        case.refuse(
            SET_3,
            f"Boken är återställd, och {name} har inte bekräftat läget",
            f"The book has been restored, and {name} has not confirmed the situation",
            doubt.entry,
        )


@on(Permitting)
def _no_permission_in_doubt(case: Case, moment: Permitting) -> None:
    _refuse_in_doubt(case, moment.section.path)


@on(Admitting)
def _nor_in_to_the_place(case: Case, moment: Admitting) -> None:
    _refuse_in_doubt(case, [moment.place])


@on(LeavingPost)
def _nobody_leaves_without_confirming(case: Case, moment: LeavingPost) -> None:
    _refuse_in_doubt(case, [moment.place])


@on(Starting)
def _nor_a_start(case: Case, moment: Starting) -> None:
    _refuse_in_doubt(case, (site.ends[0] for site in moment.cause.sites if site.is_place))
