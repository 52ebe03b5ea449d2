"""VND-5 and VND-6: changes of staffing while a train turns back."""

from rulebook.case import Case
from rulebook.chapters.trains.holds import describe, holds_on, refuse_for
from rulebook.chapters.trains.stages import cut_short, stage_on
from rulebook.chapters.trains.turnback import VND_5, VND_6, distant_end
from rulebook.moments import LeavingPost, on
from rulebook.records import Note
from rulebook.staffed import distance_place
from rulebook.topology import Section


def check_staffing_during_turnback(
    case: Case, place: str, section: Section, position: str | None, *, is_driver_told: bool
) -> bool:
    """True if this chapter, and not BEV-8, decides what becomes of the trains."""
    trains, end = holds_on(case.before, section), distant_end(case.before, section)
    if not end and not any(hold.turnback for hold in trains):
        return False
    for hold in trains:
        stands_here = hold.reported_at == place and not hold.return_authority and hold.is_out
        if not (end and stands_here and position in (None, "at")):
            refuse_for(case, VND_5, hold)
            if not end:
                refuse_for(case, VND_6, hold)
            continue
        name = case.name(place)
        if is_driver_told:
            case.confirm(
                f"Föraren har fått order om att {name} är bevakad",
                f"The driver has the order that {name} is staffed",
            )
        else:
            _keep_it_from_leaving(case, hold.return_train or hold.train, place)
        if stage_on(case.state, hold.return_train or "", hold) and hold.return_train:
            case.confirm(
                f"Tåg {hold.return_train} står kvar i {name}",
                f"Train {hold.return_train} is still at {name}",
            )
            case.drop(stage_on(case.state, hold.return_train, hold))
        if hold.k16 and is_driver_told:
            case.confirm(f"K16-nyckel {hold.k16} är mottagen", f"K16 key {hold.k16} is collected")
        if hold.return_train:
            case.say(f"{case.phrase}. Klartanmälan för tåg {hold.return_train} återkallas")
        cut_short(case, hold, place)
        distant = distance_place(case.before, end)
        case.update(
            hold,
            target=place,
            passed=None,
            turnback=None,
            return_train=None,
            reported_at=None,
            report_to=distant,
        )
    return True


def _keep_it_from_leaving(case: Case, train: str, place: str) -> None:
    case.confirm(
        f"Utfartssignalen visar stopp, eller en hindertavla står mellan tåg {train} och "
        "driftplatsgränsen",
        f"The exit signal shows stop, or an obstruction board stands between train {train} and "
        "the place's boundary",
    )
    owed = f"Föraren av tåg {train} saknar order om att {case.name(place)} är bevakad"
    case.add(owed)
    case.put(Note(place=place, entry=case.number, text=owed))


@on(LeavingPost)
def _stay_for_the_turnback(case: Case, moment: LeavingPost) -> None:
    state = case.state
    for section in moment.sections:
        end = distant_end(state, section)
        for hold in holds_on(state, section):
            parked = end and hold.reported_at and not hold.return_authority
            if (hold.turnback or end) and not (parked and moment.becomes == "closed"):
                refuse_for(case, VND_6, hold)
    if (
        len(moment.sections) < len(state.topology.ending_at(moment.place))
        and moment.becomes == "closed"
    ):
        return
    kept = (end for end in case.layout.distant_ends if distance_place(state, end) == moment.place)
    for end in kept:
        for hold in (h for s in state.topology.ending_at(end) for h in holds_on(state, s)):
            name, text = case.name(end), describe(state, hold)
            case.refuse(
                VND_6,
                f"Du är distanstågklarerare för {name}, och {text.sv}",
                f"You are the distance dispatcher for {name}, and {text.en}",
                hold.entry,
            )
