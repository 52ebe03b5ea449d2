"""GEN: what holds for every entry."""

from datetime import datetime, timedelta

from rulebook.case import Case
from rulebook.records import Hold
from rulebook.rules import rule
from rulebook.text import Text, clock, listed

GEN_1 = rule(
    "GEN-1",
    "17 Bevakning 1.4; product",
    "Bara den som tjänstgör på en driftplats signerar för den, och var och en bara i sin roll.",
    "Only the dispatcher on duty signs for a place, and each person only within their role.",
    stricter="The text asks for a signature. Here it is a login, and only that of whoever is on "
    "duty.",
)
GEN_2 = rule(
    "GEN-2",
    "17 Bevakning 1.4; product",
    "En anmälan kvitteras en gång, av den som tjänstgör på den mottagande driftplatsen.",
    "An exchange is acknowledged once, by the dispatcher on duty at the receiving place.",
    stricter="An electronic exchange waits for the other end. The text leaves its form open.",
)
GEN_3 = rule(
    "GEN-3",
    "17 Tåganmälan 1; 17 Avspärrning 4; product",
    "En muntlig anmälan skrivs med motpartens signatur. Externa driftplatser nås bara så. "
    "Motparten kontrasignerar den, eller bestrider den, vilket är en avvikelse.",
    "An oral exchange is written with the other party's signature. "
    "External places are reached in no other way. "
    "The other party countersigns it, or disputes it, which is a deviation.",
    stricter="An oral exchange with a place that is on Tågbok is countersigned as well.",
)
GEN_4 = rule(
    "GEN-4",
    "product",
    "Sträckan, orsaken, ordern eller anteckningen som anges ska finnas och gå att åtgärda.",
    "The section, cause, order or entry that is named must exist and be open to the action.",
)
GEN_5 = rule(
    "GEN-5",
    "17 Bevakning 1.4; product",
    "En angiven tid är högst en minut framåt, och inte före tågets förra steg på sträckan. "
    "En rättelse lägger inte en ankomst eller ett avslut före sin början.",
    "A stated time is at most a minute ahead, and not before the train's last step on the section. "
    "A correction does not put an arrival or an end before its beginning.",
    stricter="The text asks only for the time.",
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
    "supervisor": Text("tillsyningsmannen med sin länk", "the supervisor, by their link"),
    "driver": Text("föraren med sin länk", "the driver, by their link"),
}


def check_role_and_time(case: Case) -> None:
    command = case.command
    if command.roles != case.actor.roles and set(command.roles).isdisjoint(case.actor.roles):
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
    if case.must_be_confirmed and not case.command.confirmed:
        case.refuse(
            GEN_8,
            "Bekräfta: " + "; ".join(text.sv for text in case.checklist),
            "Confirm: " + "; ".join(text.en for text in case.checklist),
        )


def check_corrected(case: Case, earliest: datetime | None, latest: datetime | None) -> None:
    """The times of the steps before and after the one that is being corrected."""
    zone = case.layout.zone
    if earliest and case.time < earliest:
        at = clock(earliest, zone)
        case.refuse(
            GEN_5,
            f"Tiden ligger före förra steget, klockan {at}",
            f"The time is before the previous step, at {at}",
        )
    if latest and case.time > latest + CLOCK_SLACK:
        at = clock(latest, zone)
        case.refuse(
            GEN_5,
            f"Tiden ligger efter nästa steg, klockan {at}",
            f"The time is after the next step, at {at}",
        )
