"""TAM-15: two trains with one number."""

from rulebook.case import Case
from rulebook.chapters.trains.holds import bound_for, describe, holds_of, is_coming
from rulebook.chapters.trains.tracks import visits_at
from rulebook.gate import Entering
from rulebook.moments import on
from rulebook.records import Hold, Visit
from rulebook.rules import rule
from rulebook.runs import Run, journeys
from rulebook.state import State

TAM_15 = rule(
    "TAM-15",
    "product",
    "Ett tåg som är ute går ut på en annan sträcka bara om den börjar där den första slutar.",
    "A train that is out goes out on another section only if that one begins where the first ends.",
)


@on(Entering)
def _one_train_to_a_number(case: Case, entering: Entering) -> None:
    if not (entering.has_left or (entering.is_returning and entering.step == "leave")):
        return
    for other in holds_of(case.state, entering.train):
        is_here = entering.section is not None and other.address[0] == entering.section.key
        is_its_turn = entering.train == other.train or other.return_authority
        if other.is_out and is_its_turn and not is_here and bound_for(other)[1] != entering.origin:
            text = describe(case.state, other)
            case.refuse(
                TAM_15,
                f"{text.sv}. Har det kommit in: skriv det först. Är det här ett annat tåg: vänta "
                "tills det första är inne, eller låt tågledaren anordna det som extratåg med "
                "eget nummer",
                f"{text.en}. If it has come in, write that first. If this is another train, wait "
                "until the first is in, or have the controller run it as an extra train with "
                "its own number",
                other.out_entry,
            )


def _is_overtaken(state: State, run: Run, place: str) -> bool:
    for later in journeys(state, run.train) if run.stages else ():
        if later.place == place:
            return later.journey != run.journey and not later.stages[-1].is_last
    return False


@on(Entering)
def _which_of_the_two(case: Case, entering: Entering) -> None:
    """Whichever leaves is taken to be the later one, whose track is then free."""
    state, run = case.state, entering.run
    if entering.step != "leave" or run is None or not state.at(Visit, place := entering.origin):
        return
    own = [visit for visit in visits_at(state, place) if visit.train == run.train]
    is_on_its_way = any(h.is_out and bound_for(h) == (run.train, place) for h in state.all(Hold))
    earlier = [
        v for v in own if v.track and (v.is_earlier or (is_on_its_way and v.status == "standing"))
    ]
    if _is_overtaken(state, run, place) or (earlier and is_on_its_way and entering.has_left):
        name = case.name(place)
        case.refuse(
            TAM_15,
            f"Två tåg {run.train} finns i eller är på väg till {name}. Skriv att det senare har "
            "kommit in, eller låt det tidigare bli ett annat tåg",
            f"Two trains {run.train} are at or bound for {name}. Write that the later one has "
            "come in, or let the earlier one become another train",
        )
    elif earlier and len(own) > len(earlier):
        case.confirm(
            f"Det är inte det tidigare tåg {run.train}, på spår {earlier[0].track}, som går",
            f"It is not the earlier train {run.train}, on track {earlier[0].track}, that leaves",
        )


@on(Entering)
def _the_one_that_left(case: Case, entering: Entering) -> None:
    """It is judged by the orders of the train that is out, which another would not have."""
    run = entering.run
    if entering.step != "come_in" or run is None or not run.is_out:
        return
    place = entering.origin
    if run.stages[-1].path[0] == place and not is_coming(case.state, run.train, place):
        name = case.name(place)
        case.confirm(
            f"Det är det tåg {run.train} som har gått från {name}, och det kommer tillbaka",
            f"This is the train {run.train} that has left {name}, and it is coming back",
        )
