"""Sites, restrictions and plans, in words."""

from rulebook.layout import Layout
from rulebook.profile import PROFILES
from rulebook.records import PlannedWork, Restriction
from rulebook.state import State
from rulebook.text import Text, clock, kilometre, listed


def as_said(
    layout: Layout, km: float | None, place: str | None, toward: str | None, track: str
) -> str:
    parts = [] if km is None else [f"km {kilometre(km)}"]
    if place and toward:
        parts.append(f"mellan {layout.name_of(place)} och {layout.name_of(toward)}")
    elif place:
        parts.append(f"vid {layout.name_of(place)}")
    return ", ".join(parts + [f"spår {track}"] * bool(track))


def in_words(restriction: Restriction) -> str:
    speed = f"högst {restriction.speed} km/tim" if restriction.speed else ""
    where = f"vid km {'–'.join(map(kilometre, restriction.km))}" if restriction.km else ""
    return " ".join(filter(None, [speed, where]))


def plan_name(state: State, plan: PlannedWork) -> Text:
    name = PROFILES[state.layout.rules].kinds[plan.kind].name
    return Text(f"{name.sv} {plan.name}", f"{name.en} {plan.name}")


def plan_site(state: State, plan: PlannedWork) -> str:
    tracks = f" spår {listed(plan.tracks)}" if plan.tracks else ""
    return state.layout.span(plan.stretch) + tracks


def plan_time(state: State, plan: PlannedWork) -> str:
    zone, day = state.layout.zone, state.layout.day_of(plan.begins)
    last = state.layout.day_of(plan.until)
    until = "–" if last == day else f" till {last} klockan "
    return f"{day} klockan {clock(plan.begins, zone)}{until}{clock(plan.until, zone)}"
