"""AVS-14: in system H the far exit block signal is worked by request and confirmation."""

from rulebook.case import Case
from rulebook.chapters.blocks.sites import (
    block_at,
    causes_at,
    ends_of,
    find_cause,
    label,
    section_of,
    setting_of,
)
from rulebook.chapters.general.exchanges import own_end, sign_at, tell
from rulebook.chapters.general.rules import GEN_4
from rulebook.command import Command
from rulebook.fields import CauseId
from rulebook.records import Block, Site
from rulebook.rules import rule
from rulebook.staffed import is_external, is_open, waits_at
from rulebook.state import State
from rulebook.text import Text, capital

AVS_14 = rule(
    "AVS-14",
    "17 Avspärrning 3.1, 3.3",
    "Den bortre signalen begärs spärrad när avspärrningen är kvitterad, och spärren begärs "
    "borttagen när varje orsak är borta.",
    "The far signal is asked to be blocked once the block is acknowledged, and unblocked once "
    "every cause has gone.",
    laxer="A signal may be blocked or unblocked with no request in the book.",
)


def near_and_far(block: Block) -> tuple[str, str]:
    """The near end's dispatcher answers for the block."""
    first, second = block.site.ends
    return (second, first) if block.by == second else (first, second)


def _direction(state: State, site: Site, end: str) -> str:
    other = next(each for each in site.ends if each != end)
    return f"i riktning mot {state.layout.name_of(other)}"


def _track(site: Site) -> str:
    return f", spår {site.track}" if site.track else ""


def request_for(state: State, block: Block) -> str:
    site, far = block.site, near_and_far(block)[1]
    signal = f"utfartsblocksignalen vid {state.layout.name_of(far)} {_direction(state, site, far)}"
    return f"{'Ta bort spärren av' if block.asked == 'off' else 'Spärra'} {signal}{_track(site)}"


class RequestMeasure(Command, frozen=True, kw_only=True):
    """System H: ask the far end to block its exit block signal, or with `remove` to unblock it."""

    title = Text("Begär spärråtgärd", "Request a measure")
    cause: CauseId
    remove: bool = False

    def judge(self, case: Case) -> None:
        cause = find_cause(case, self.cause)
        if cause is None:
            return
        state, near = case.state, own_end(case, ends_of(cause))
        sites = [s for s in cause.sites if near in s.ends and setting_of(state, s) == "H"]
        sign_at(case, near, section_of(state, sites[0]) if len(sites) == 1 else None)
        requests = []
        for block in filter(None, (block_at(state, site) for site in sites)):
            self._check_its_own(case, block, near)
            block = case.update(block, by=near, asked="off" if self.remove else "on")
            self._check_its_turn(case, block)
            requests.append(request_for(state, block))
        if not requests:
            case.refuse(
                GEN_4,
                "Orsaken avspärrar ingen sträcka i system H härifrån",
                "The cause blocks no system H section from here",
            )
        case.say(". ".join(requests))

    def _check_its_own(self, case: Case, block: Block, near: str) -> None:
        state, by = case.state, block.by
        is_anothers = by in block.site.ends and by != near
        if by and is_anothers and is_open(state, by) and not is_external(state, by):
            name = case.name(by)
            case.refuse(
                AVS_14,
                f"Det begärs av {name}, som har avspärrat sträckan",
                f"This is asked for by {name}, which blocked the section",
                block.entries[0],
            )

    def _check_its_turn(self, case: Case, block: Block) -> None:
        state, far = case.state, near_and_far(block)[1]
        for cause in causes_at(state, block.site) if self.remove else ():
            if cause.is_open:
                text = label(state, cause)
                case.refuse(AVS_14, f"{text.sv} gäller ännu", f"{text.en} still holds", cause.entry)
        if not self.remove and waits_at(state, block.entries[0], far):
            name = case.name(far)
            case.refuse(
                AVS_14,
                f"{name} har inte kvitterat avspärrningen",
                f"{name} has not acknowledged the block",
                block.entries[0],
            )


def confirm_far_signal(case: Case, sites: list[Site], end: str, *, is_blocked: bool) -> None:
    """Either end says it in these words, and the near end signs for what the far end has done."""
    state, sentences = case.state, []
    for site in (site for site in sites if not site.is_place and setting_of(state, site) == "H"):
        signal = f"utfartsblocksignalen {_direction(state, site, end)}"
        done = f"{signal} är spärrad" if is_blocked else f"spärren av {signal} är borttagen"
        sentences.append(capital(done) + _track(site))
        block = block_at(state, site)
        if block and near_and_far(block)[1] == end:
            tell(case, end, near_and_far(block)[:1])
            if block.asked:
                case.update(block, asked=None)
    if sentences:
        case.say(". ".join([*sentences, case.phrase]))
