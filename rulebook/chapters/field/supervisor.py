"""FLT-2 and FLT-3: what a supervisor signs, and what the dispatcher may do only after it."""

from rulebook.case import Case
from rulebook.chapters.blocks.lifting import End, find_open_cause
from rulebook.chapters.blocks.sites import ends_of, label
from rulebook.chapters.blocks.starts import Start
from rulebook.chapters.blocks.works import AmendCause
from rulebook.chapters.field import end_code
from rulebook.chapters.field.positions import is_still_inside, position_in
from rulebook.chapters.field.restrictions import leave_restriction
from rulebook.chapters.field.rules import DBT_11, DBT_13, FLT_2, FLT_3
from rulebook.chapters.field.wording import as_said
from rulebook.chapters.general.exchanges import own_end, sign_at
from rulebook.chapters.general.rules import GEN_4
from rulebook.command import Command
from rulebook.fields import CauseId, Kilometre, Label, Moment, PlaceId, Prose, Speed, Track, TrainId
from rulebook.gate import Entering
from rulebook.moments import Restoring, on
from rulebook.records import Cause, WorkLink
from rulebook.runs import ONE_DAY
from rulebook.text import Text, dated_clock

OFF_THE_TRACK = (
    Text("All personal är ur spåret", "Everyone is off the track"),
    Text("Redskap och fordon är borta", "Tools and vehicles are gone"),
)


class BySupervisor(Command, frozen=True, kw_only=True):
    roles = ("supervisor",)
    cause: CauseId

    def judge(self, case: Case) -> None:
        cause, link = find_open_cause(case, self.cause), case.state.named(WorkLink, self.cause)
        if cause is None or link is None:
            return
        if link.hand_back_entry and not self.may_follow_hand_back:
            case.refuse(
                GEN_4,
                "Spåret är redan återlämnat",
                "The track has been handed back already",
                link.hand_back_entry,
            )
            return
        self.report(case, cause, link, f"Tillsyningsmannen för {label(case.state, cause).sv}")

    @property
    def may_follow_hand_back(self) -> bool:
        return False

    def report(self, case: Case, cause: Cause, link: WorkLink, who: str) -> None:
        raise NotImplementedError


class ConfirmSite(BySupervisor, frozen=True, kw_only=True):
    """Where the supervisor is: at a `km`, at or near a `place`, or on the line `toward` another.

    `after_train` is a train that they have seen pass. `seal` is the hash of their code.
    """

    title = Text("Bekräfta platsen", "Confirm the site")
    km: Kilometre | None = None
    place: PlaceId | None = None
    toward: PlaceId | None = None
    track: Track | None = None
    after_train: TrainId | None = None
    seal: Label | None = None

    def report(self, case: Case, cause: Cause, link: WorkLink, who: str) -> None:
        said = (self.km, self.place, self.toward, self.track or "")
        where = as_said(case.layout, *said)
        case.say(f"{who} anger sin plats: {where}")
        if self.after_train:
            case.add(f"Tåg {self.after_train} har passerat platsen")
        position = position_in(case.state, cause, *said)
        if self.km is None and not self.place:
            case.refuse(FLT_2, "Ange kilometertal eller plats", "Give a km or a place")
        elif position is None:
            # It does not say what is blocked, or the next answer would only repeat that.
            case.refuse(
                FLT_2,
                f"Platsen ({where}) ligger inte inom avspärrningen. Håll er ur spåret, och ring "
                "tågklareraren",
                f"The site ({where}) is not inside the block. Keep off the track, and ring the "
                "dispatcher",
            )
        seal = link.seal or (None if link.is_reopened else self.seal)
        case.update(
            link, position=position, site_entry=case.number, seal=seal, saw_pass=self.after_train
        )


class RequestTime(BySupervisor, frozen=True, kw_only=True):
    """The dispatcher grants it with `amend_cause`, or answers `decline_time`."""

    title = Text("Begär mer tid", "Ask for more time")
    until: Moment

    def report(self, case: Case, cause: Cause, link: WorkLink, who: str) -> None:
        until = dated_clock(self.until, case.layout.zone, case.layout.day_of(case.now))
        case.say(f"{who} begär tid till klockan {until}")
        earliest = max(case.now, cause.until or case.now)
        if not earliest < self.until <= earliest + ONE_DAY:
            case.refuse(
                GEN_4,
                "Ange en tid efter den som gäller, och högst ett dygn senare",
                "Give a time after the one that holds, and at most a day later",
            )
        case.update(link, asked_until=self.until, is_declined=False)


class HandBack(BySupervisor, frozen=True, kw_only=True):
    """Everyone is off the track. `speed` and `text` say what trains must heed there.

    Without `km_from` and `km_to`, that is at the site that was confirmed. Until the work is ended,
    it may be sent again to add a restriction.
    """

    title = Text("Lämna tillbaka spåret", "Hand the track back")
    speed: Speed | None = None
    text: Prose | None = None
    km_from: Kilometre | None = None
    km_to: Kilometre | None = None

    @property
    def may_follow_hand_back(self) -> bool:
        return bool(self.speed or self.text)

    def report(self, case: Case, cause: Cause, link: WorkLink, who: str) -> None:
        for item in OFF_THE_TRACK:
            case.confirm(*item)
        case.say(f"{who} lämnar tillbaka spåret klockan {case.clock}")
        km = tuple(sorted(km for km in (self.km_from, self.km_to) if km is not None))
        if self.speed or self.text:
            leave_restriction(case, cause, self.speed, self.text, km)
        elif km:
            case.refuse(
                GEN_4,
                "Ange vilken hastighet eller inskränkning som gäller där",
                "Say what speed or restriction holds there",
            )
        else:
            case.add("Inga inskränkningar")
        case.update(link, hand_back_entry=case.number, asked_until=None, is_declined=False)


class DeclineTime(Command, frozen=True, kw_only=True):
    """The supervisor does not get the time that they have asked for."""

    title = Text("Neka mer tid", "Decline more time")
    cause: CauseId
    reason: Prose | None = None

    def judge(self, case: Case) -> None:
        cause, link = find_open_cause(case, self.cause), case.state.named(WorkLink, self.cause)
        if cause is None:
            return
        sign_at(case, own_end(case, ends_of(cause)))
        text = label(case.state, cause)
        case.say(f"{text.sv} får inte mer tid", self.reason)
        if link and link.asked_until and not link.is_declined:
            case.update(link, is_declined=True)
        else:
            case.refuse(
                GEN_4,
                f"{text.sv} har inte begärt mer tid",
                f"{text.en} has not asked for more time",
            )


@on(AmendCause)
def _the_request_is_answered(case: Case, command: AmendCause) -> None:
    link = case.state.named(WorkLink, command.cause)
    if link and link.asked_until and command.until:
        case.update(link, asked_until=None, is_declined=False)


@on(Entering, if_any=WorkLink)
def _where_the_supervisor_is(case: Case, entering: Entering) -> None:
    cause = entering.cause
    link = case.state.named(WorkLink, cause.name) if cause else None
    if cause is None or link is None:
        return
    text = label(case.state, cause)
    if link.hand_back_entry:
        case.refuse(
            FLT_2,
            f"Tillsyningsmannen för {text.sv} har lämnat tillbaka spåret",
            f"The supervisor of {text.en} has handed the track back",
            link.hand_back_entry,
        )
    elif not cause.started and not (
        not link.is_void and link.position and is_still_inside(case.state, cause, link.position)
    ):
        case.refuse(
            FLT_2,
            f"Tillsyningsmannen för {text.sv} har inte angett en plats inom avspärrningen",
            f"The supervisor of {text.en} has given no site inside the block",
            link.entry,
        )


@on(Start)
def _seen_to_pass(case: Case, command: Start) -> None:
    link, train = case.state.named(WorkLink, command.cause), command.after_train
    if link and train and link.saw_pass != train:
        case.doubt(
            DBT_11,
            f"Tillsyningsmannen har inte angett att tåg {train} har passerat platsen. Har det det?",
            f"The supervisor has not stated that train {train} has passed the site. Has it?",
            link.entry,
        )


@on(End)
def _only_on_the_supervisors_word(case: Case, command: End) -> None:
    cause, link = case.before.named(Cause, command.cause), case.state.named(WorkLink, command.cause)
    if cause is None:
        return
    text = label(case.state, cause)
    if command.code and not (link and link.seal and end_code.opens(command.code, link.seal)):
        case.refuse(
            FLT_3,
            f"Koden hör inte till {text.sv}. Be tillsyningsmannen läsa upp den igen",
            f"The code is not that of {text.en}. Ask the supervisor to read it out again",
        )
    elif command.code:
        case.add("Tillsyningsmannen har läst upp avslutskoden")
        if not command.speed:
            case.confirm(
                "Tillsyningsmannen har sagt att tåg kan gå med full hastighet",
                "The supervisor has said that trains can run at full speed",
            )
    elif link and not link.hand_back_entry:
        case.refuse(
            FLT_3,
            f"Tillsyningsmannen för {text.sv} har inte lämnat tillbaka spåret. Utan täckning: be "
            "om avslutskoden, eller om tågledarens undantag",
            f"The supervisor of {text.en} has not handed the track back. With no coverage, ask "
            "for the code, or for the controller's waiver",
            link.entry,
        )
    elif link and cause.started and link.position is None:
        case.doubt(
            DBT_13,
            f"{link.name} har lämnat tillbaka spåret utan att ange sin plats. Är det rätt lag?",
            f"{link.name} has handed the track back without giving a site. Is it the right party?",
            link.hand_back_entry,
        )
    if link:
        # So that the entry has it, should the end be withdrawn when the block is gone.
        case.put(link)
    if command.speed:
        leave_restriction(case, cause, command.speed, None, ())


@on(Restoring)
def _hand_it_back_anew(case: Case, moment: Restoring) -> None:
    """The code has been heard, so it no longer shows who is speaking."""
    for was in (r for r in moment.release.outcome.put if isinstance(r, WorkLink)):
        if link := case.state.named(WorkLink, was.cause):
            seal = None if "code" in moment.release.command else link.seal
            case.update(link, hand_back_entry=None, seal=seal, is_reopened=True)
        else:
            case.put(WorkLink(cause=was.cause, entry=was.entry, name=was.name, is_void=True))
