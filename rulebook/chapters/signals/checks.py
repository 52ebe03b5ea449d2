"""SIG: what the dispatcher must check in the interlocking's stead, by the kind of signal."""

from rulebook.case import Case
from rulebook.chapters.trains.holds import holds_on, holds_track
from rulebook.chapters.trains.tracks import visits_at
from rulebook.records import Site
from rulebook.staffed import mode_of
from rulebook.state import State
from rulebook.text import Text, listed


def ask_for_the_checks(
    case: Case, signal: str, site: Site, train: str | None, *, is_reserved: bool
) -> None:
    place = site.ends[0]
    if signal == "exit_block":
        case.confirm(
            "Den bortre utfartsblocksignalen är spärrad, om blockriktningen är motsatt",
            "The far exit block signal is blocked, if the block direction opposes",
        )
        _ask_about_the_line(case, _known_near(case.state, site, train))
    elif site.is_place and case.state.topology.posts[place].staffing == "unstaffed":
        name = case.name(place)
        case.confirm(
            f"{name} är obevakad, och ska inte vara bevakad för den här färden",
            f"{name} is unstaffed, and is not meant to be staffed for this movement",
        )
        return
    if is_reserved:
        return
    case.confirm(
        "Ingen väg går att reservera. Skyddssträckan hålls, 200 meter om längden är oklar",
        "No route can be reserved. The overlap is held, 200 metres if its length is unclear",
    )
    if site.is_place:
        _ask_about_the_place(case, signal, place, _known_near(case.state, site, train))
    elif signal == "exit":
        case.confirm(
            "Är utfartssignalen innerplacerad är kontrollerna för en mellansignal gjorda",
            "If the exit signal is an inner one, the checks for an intermediate signal are made",
        )


def _known_near(state: State, site: Site, own: str | None) -> Text:
    """The other trains that the book has at the site's ends, or on the sections that meet there."""
    sections = (section for end in site.ends for section in state.topology.ending_at(end))
    trains = [h.train for section in sections for h in holds_on(state, section) if holds_track(h)]
    trains += [visit.train for end in site.ends for visit in visits_at(state, end) if visit.track]
    others = sorted(set(trains) - {own})
    if not others:
        return Text("", "")
    return Text(f" (i boken: tåg {listed(others)})", f" (in the book: {listed(others, 'and')})")


def _ask_about_the_line(case: Case, near: Text) -> None:
    case.confirm(
        "Spåret från signalen till driftplatsgränsen är fritt",
        "The track from the signal to the place's boundary is free",
    )
    case.confirm(
        "Angränsande tågklarerare är tillfrågade om vilka tåg som är eller nyss var nära "
        f"sträckan, och tågens lägen är kontrollerade{near.sv}",
        "The bordering dispatchers have been asked which trains are or lately were near the "
        f"section, and those trains' positions are verified{near.en}",
    )


def _ask_about_the_place(case: Case, signal: str, place: str, near: Text) -> None:
    if mode_of(case.state, place) == "remote":
        case.confirm(
            "Det är kontrollerat vilka tåg som har körtillstånd från angränsande områden, "
            "och var de är",
            "It has been checked which trains have authority from bordering areas, "
            "and where they are",
        )
    if signal == "dwarf":
        case.confirm(
            "Motväxlarna är låsta i skyddande läge, om andra tåg eller spärrfärder finns "
            f"eller väntas{near.sv}",
            "The facing points are locked in the protecting position, if other trains or "
            f"spärrfärder are there or expected{near.en}",
        )
        return
    case.confirm(
        "Vid risk för konflikt är motväxlarna låsta i skyddande läge, eller kontrollbekräftade "
        f"av en annan tågväg{near.sv}",
        "Where there is a risk of conflict, the facing points are locked in the protecting "
        f"position, or proved by another route{near.en}",
    )
