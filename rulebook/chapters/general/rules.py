"""GEN: what holds for every entry, and looking up what a command names."""

from datetime import timedelta
from typing import TypeVar

from rulebook.case import Case
from rulebook.event import Event
from rulebook.layout import Stretch, links_of
from rulebook.moments import Permitting, on
from rulebook.records import Deviation, Hold, Record
from rulebook.rules import rule
from rulebook.text import Text, clock, listed
from rulebook.topology import Section

R = TypeVar("R", bound=Record)

GEN_1 = rule(
    "GEN-1",
    "17 Bevakning 1.4; product",
    "Bara den som tjänstgör på en driftplats signerar för den, och var och en bara i sin roll.",
    "Only the dispatcher on duty signs for a place, and each person only within their role.",
)
GEN_2 = rule(
    "GEN-2",
    "17 Bevakning 1.4; product",
    "En anmälan kvitteras en gång, av den som tjänstgör på den mottagande driftplatsen.",
    "An exchange is acknowledged once, by the dispatcher on duty at the receiving place.",
)
GEN_3 = rule(
    "GEN-3",
    "17 Tåganmälan; 17 Avspärrning 4; product",
    "En muntlig anmälan skrivs med motpartens signatur. Externa driftplatser nås bara så.",
    "An oral exchange is written with the other party's signature. "
    "External places are reached in no other way.",
)
GEN_4 = rule(
    "GEN-4",
    "17 Tåganmälan 1",
    "Sträckan, orsaken, ordern eller anteckningen som anges ska finnas och gå att åtgärda.",
    "The section, cause, order or entry that is named must exist and be open to the action.",
)
GEN_5 = rule(
    "GEN-5",
    "17 Bevakning 1.4; product",
    "En angiven tid är högst en minut framåt, och inte före tågets förra steg på sträckan.",
    "A stated time is at most a minute ahead, and not before the train's last step on the section.",
)
GEN_6 = rule(
    "GEN-6",
    "product",
    "Inget raderas. En rättelse gäller tid eller anmärkning; en felaktig frigivning tas tillbaka.",
    "Nothing is erased. A correction changes a time or a note; a mistaken release is withdrawn.",
)
GEN_7 = rule(
    "GEN-7",
    "product",
    "Det som har hänt kan alltid skrivas som avvikelse. "
    "Sträckan får då inga tillstånd förrän tågledaren har avslutat avvikelsen.",
    "What has happened can always be written as a deviation. "
    "The section then takes no permission until the controller has resolved it.",
)
GEN_8 = rule(
    "GEN-8",
    "product",
    "Det som bara en människa kan kontrollera ska bekräftas, och listan sparas.",
    "What only a person can check must be confirmed, and the list is stored.",
)

CLOCK_SLACK = timedelta(minutes=1)

ROLE_NAMES = {
    "dispatcher": Text("tågklarerare", "a dispatcher"),
    "controller": Text("tågledare", "a controller"),
    "auditor": Text("granskare", "an auditor"),
    "administrator": Text("administratör", "an administrator"),
}


def check_role_and_time(case: Case) -> None:
    command = case.command
    if not any(role in case.actor.roles for role in command.roles):
        names = [ROLE_NAMES[role] for role in command.roles]
        case.refuse(
            GEN_1,
            f"Det här signeras av {listed((name.sv for name in names), 'eller')}",
            f"This is signed by {listed((name.en for name in names), 'or')}",
        )
    if command.time and command.time > case.now + CLOCK_SLACK:
        case.refuse(
            GEN_5, f"Klockan {case.clock} har inte varit än", f"{case.clock} is in the future"
        )


def check_sequence(case: Case, hold: Hold | None) -> None:
    if hold and case.command.time and case.command.time < hold.time:
        before = clock(hold.time, case.layout.zone)
        case.refuse(
            GEN_5,
            f"Tiden ligger före förra steget för tåg {hold.train}, klockan {before}",
            f"The time is before the last step of train {hold.train}, at {before}",
            hold.out_entry or hold.entry,
        )


def check_confirmed(case: Case) -> None:
    if case.checklist and not case.command.confirmed:
        case.refuse(
            GEN_8,
            "Bekräfta: " + "; ".join(text.sv for text in case.checklist),
            "Confirm: " + "; ".join(text.en for text in case.checklist),
        )


def may_deviate(case: Case) -> bool:
    return (
        case.command.is_fact
        and bool(case.findings)
        and not any(finding.rule in (GEN_1, GEN_4) for finding in case.findings)
    )


def write_as_deviation(case: Case, reason: str) -> None:
    broken = tuple(dict.fromkeys(finding.rule.id for finding in case.findings))
    case.findings.clear()
    if not case.command.confirmed:
        case.checklist.clear()
    open_deviation(case, broken, reason)


def open_deviation(case: Case, broken: tuple[str, ...], reason: str) -> None:
    case.is_about(broken=broken)
    stretch = case.about["stretch"]
    case.put(Deviation(entry=case.number, stretch=stretch, rules=broken, reason=reason))


def overlaps(stretch: Stretch, section: Section) -> bool:
    return not section.links.isdisjoint(links_of(stretch))


@on(Permitting)
def _no_permission_under_deviation(case: Case, moment: Permitting) -> None:
    for deviation in case.state.all(Deviation):
        if overlaps(deviation.stretch, moment.section):
            case.refuse(
                GEN_7,
                f"Avvikelse nr {deviation.entry} är inte avslutad av tågledaren",
                f"Deviation {deviation.entry} has not been resolved by the controller",
                deviation.entry,
            )


def known_place(case: Case, place: str) -> bool:
    if place not in case.layout.places:
        case.refuse(GEN_4, f"Okänd plats: {place}", f"Unknown place: {place}")
    return place in case.layout.places


def find_section(case: Case, one: str, other: str, systems: str = "MHS") -> Section | None:
    section = case.state.topology.between(one, other)
    if section is None:
        span = case.layout.span((one, other))
        case.refuse(
            GEN_4,
            f"{span} är inte en bevakningssträcka just nu",
            f"{span} is not a section as things stand",
        )
        return None
    case.is_about(section.seen_from(one))
    case.concerns((one, other))
    if section.system not in systems:
        span, title = case.layout.span((one, other)), case.command.title
        case.refuse(
            GEN_4,
            f"{title.sv} finns inte i system {section.system}, som {span} tillhör",
            f"{title.en} does not exist in system {section.system}, which {span} belongs to",
        )
        return None
    return section


def find_track(case: Case, section: Section, origin: str, track: str | None) -> str:
    if track is None or (section.tracks == ("",) and track in section.lines[0].tracks):
        return section.normal_track(origin)
    if track not in section.tracks:
        span = case.layout.span(section.path)
        case.refuse(GEN_4, f"{span} har inget spår {track}", f"{span} has no track {track}")
    return track


def check_place_track(case: Case, place: str, track: str | None) -> None:
    """A place that lists no tracks accepts any name."""
    tracks = case.layout.places[place].tracks
    if track and tracks and track not in tracks:
        name = case.name(place)
        case.refuse(GEN_4, f"{name} har inget spår {track}", f"{name} has no track {track}")


def find_stretch(case: Case, start: str, goal: str) -> Stretch | None:
    stretch = case.layout.route(start, goal)
    if stretch is None:
        case.refuse(
            GEN_4,
            f"Ingen linje leder från {case.name(start)} till {case.name(goal)}",
            f"No line leads from {case.name(start)} to {case.name(goal)}",
        )
    return stretch


def find_past(case: Case, number: int) -> Event | None:
    event = case.world.past(number) if 0 < number < case.number else None
    if event is None:
        case.refuse(GEN_4, f"Anteckning nr {number} finns inte", f"There is no entry {number}")
        return None
    outcome = event.outcome
    case.is_about(
        outcome.stretch,
        refers=number,
        train=outcome.train,
        cause=outcome.cause,
        order=outcome.order,
    )
    return event


def find_open(case: Case, kind: type[R], number: int, what: Text) -> R | None:
    """The record that an earlier entry made, if it still stands."""
    record = case.state.named(kind, number)
    if find_past(case, number) and record is None:
        case.refuse(
            GEN_4,
            f"Anteckning nr {number} är inte {what.sv}",
            f"Entry {number} is not {what.en}",
            number,
        )
    return record
