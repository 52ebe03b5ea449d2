"""What Enter alone must never sign: the end of work, and a lifting. Each asks for its own word."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from journal.templatetags.book import say
from rulebook import Command, Event, State
from rulebook.chapters.blocks.sites import kind_of, label
from rulebook.identifiers import normal
from rulebook.records import Block, Cause, Watch


class Guard(NamedTuple):
    question: str
    # Any one of them will do.
    words: tuple[str, ...]

    def is_met_by(self, typed: str) -> bool:
        return normal(typed).casefold() in (normal(word).casefold() for word in self.words)


def guard_for(state: State, command: Command, event: Event) -> Guard | None:
    if command.type == "lift" or any(b.lift_entry == event.outcome.refers for b in _lifting(state)):
        word = _("ja")
        question = _("Är spåret fritt från alla arbeten och fordon? Skriv då %s.") % word.upper()
        return Guard(question, (word,)) if command.type in ("lift", "acknowledge") else None
    if command.type not in ("end", "end_work"):
        return None
    name = event.command["cause"]
    cause, watch = state.named(Cause, name), state.named(Watch, name)
    work = cause or watch
    names = {
        "work": say(label(state, cause)) if cause else f"{watch.kind if watch else ''} {name}",
        "who": " ".join(filter(None, [_("tillsyningsmannen"), work.supervisor if work else ""])),
    }
    words = (name, names["work"])
    if cause and not kind_of(state, cause).is_activity:
        return Guard(_("Har orsaken %(work)s fallit bort? Skriv då beteckningen.") % names, words)
    return Guard(_("Har %(who)s anmält avslut för %(work)s? Skriv då beteckningen.") % names, words)


def _lifting(state: State) -> list[Block]:
    return [block for block in state.all(Block) if block.lift_entry]
