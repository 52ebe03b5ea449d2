"""SIG: what must be free beyond a signal at stop, over and above what the gate asks of all."""

from rulebook.case import Case
from rulebook.chapters.blocks.company import started_in_the_way, trains_in_the_way
from rulebook.chapters.blocks.sites import is_secured, kind_of, label
from rulebook.chapters.blocks.starts import ends_to_secure
from rulebook.chapters.signals.rules import SIG_1, SIG_2, SIG_3, SIG_5
from rulebook.chapters.trains.holds import holds_of, holds_on, holds_track, refuse_for
from rulebook.chapters.trains.tracks import coming_in, tracks_held, visits_at
from rulebook.gate import Entering
from rulebook.identifiers import may_be_same_track
from rulebook.moments import on
from rulebook.records import Passage, Site
from rulebook.topology import Section


@on(Entering)
def _free_beyond_the_signal(case: Case, entering: Entering) -> None:
    section = entering.section
    if section is None:
        _check_held(case, entering)
    if entering.signal is None:
        return
    if section is None:
        _check_trains_at_place(case, entering)
    elif entering.run:
        _check_trains_ahead(case, entering, section)
    else:
        _check_work_on_line(case, entering, section)
    if entering.run is None:
        _check_other_work(case, entering)


def _check_trains_ahead(case: Case, entering: Entering, section: Section) -> None:
    holds = [hold for hold in holds_on(case.state, section, entering.track) if holds_track(hold)]
    own = next((hold for hold in holds if entering.train in (hold.train, hold.return_train)), None)
    mine = own.out_entry if own and own.out_entry else case.number
    for hold in (hold for hold in holds if hold is not own and hold.condition != "waiting"):
        is_behind = hold.origin == entering.origin and (hold.out_entry or case.number) > mine
        if entering.signal == "intermediate_block" and not is_behind:
            refuse_for(case, SIG_3, hold)
        elif entering.signal not in ("exit", "intermediate_block"):
            refuse_for(case, SIG_1, hold)


def _check_work_on_line(case: Case, entering: Entering, section: Section) -> None:
    state, cause = case.state, entering.cause
    site = Site((entering.origin, entering.target), entering.track)
    may_move = cause is not None and (kind_of(state, cause).travels or cause.kind == "shunting")
    is_started = may_move and cause is not None and cause.is_under_way and cause.covers(site)
    # Shunting within an unstaffed place has no cause.
    if not is_started and (cause or entering.signal != "all"):
        case.refuse(
            SIG_2,
            "Bara spärrfärd eller växling med starttillstånd för spåret får gå ut",
            "Only a spärrfärd or shunting with its start for that track may go out on the line",
        )
    for hold in trains_in_the_way(case, entering, section):
        refuse_for(case, SIG_3 if entering.signal == "intermediate_block" else SIG_2, hold)
    for end in ends_to_secure(state, site) if entering.signal == "exit_block" else ():
        if not is_secured(state, site, end):
            name = case.name(end)
            case.refuse(SIG_2, f"Spärråtgärd saknas i {name}", f"{name} has no measure in place")


def _check_other_work(case: Case, entering: Entering) -> None:
    own = entering.cause
    for other in started_in_the_way(case.state, entering):
        shares = own is not None and any(map(other.covers, own.sites))
        if not (entering.consulted or (own and shares and (own.consulted or other.consulted))):
            text = label(case.state, other)
            case.refuse(
                SIG_2,
                f"{text.sv} har spåret bortom signalen",
                f"{text.en} has the track beyond the signal",
                other.entry,
            )


def _check_trains_at_place(case: Case, entering: Entering) -> None:
    state, place = case.state, entering.origin
    own = coming_in(state, entering.train, place, case.time)
    # Work may be meant to go up to a train that stands, to couple or to help.
    may_approach = entering.run is None and (entering.consulted or entering.is_urgent)
    for visit in visits_at(state, place):
        tracks = tracks_held(visit) or [""] * (visit.status == "admitted")
        may_move = visit.status != "standing" or any(
            hold.origin == place and hold.authority == "given" and not hold.out_entry
            for hold in holds_of(state, visit.train)
        )
        if visit is own or (may_approach and not may_move):
            continue
        if any(may_be_same_track(track, entering.track) for track in tracks):
            case.refuse(
                SIG_1 if entering.run else SIG_2,
                f"Tåg {visit.train} har spåret bortom signalen",
                f"Train {visit.train} has the track beyond the signal",
                visit.entry,
            )


def _check_held(case: Case, entering: Entering) -> None:
    """A track at a place, by an earlier permission to pass a signal."""
    mover = (entering.train or None, entering.cause.name if entering.cause else None)
    for passage in case.state.all(Passage):
        is_there = passage.site.ends == entering.way and may_be_same_track(
            entering.track, passage.site.track
        )
        is_agreed = entering.step == "start" and (entering.consulted or passage.train)
        if not is_there or is_agreed or (passage.train, passage.cause) == mover:
            continue
        broken = [SIG_5] * (entering.step != "pass") + [SIG_1 if entering.run else SIG_2] * bool(
            entering.signal
        )
        for each in broken:
            case.refuse(
                each,
                f"Spåret hålls för medgivandet att passera signal {passage.signal}",
                f"The track is held for the permission to pass signal {passage.signal}",
                passage.entry,
            )
