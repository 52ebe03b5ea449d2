"""The supervisor's page. It shows what is blocked only once they have said where they are."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from django.utils.translation import gettext as _

from field.screen import Screen, Status, emergencies_on, phone_of
from journal.templatetags.book import clock, say
from rulebook import State
from rulebook.chapters.blocks.sites import ends_of, extent_of, kind_of, label
from rulebook.chapters.field.positions import blocked_for, is_still_inside, km_of
from rulebook.chapters.field.supervisor import OFF_THE_TRACK
from rulebook.chapters.field.wording import in_words
from rulebook.chapters.setup.restore import doubts_at
from rulebook.layout import Stretch
from rulebook.records import Cause, Deviation, Position, Restriction, WorkLink
from rulebook.text import capital, kilometre, listed


def work_screen(
    state: State, cause: Cause, link: WorkLink, code: str | None, now: datetime
) -> Screen:
    """`code` ends the work by telephone, if the book has its seal."""
    screen = Screen(capital(say(label(state, cause))), [], phone=phone_of(state, ends_of(cause)))
    ways = [way for way, _track in blocked_for(state, cause)]
    screen.context = {
        "ticks": OFF_THE_TRACK,
        "has_km": any(km_of(state.layout, way) for way in ways),
        "travels": kind_of(state, cause).travels,
    }
    if link.hand_back_entry:
        left = [filter(None, (in_words(r), r.text)) for r in state.at(Restriction, cause.name)]
        lines = tuple(": ".join(each) for each in left) or (_("Inga inskränkningar."),)
        screen.statuses = [Status("done", _("Spåret är återlämnat. Gå inte ut i spåret."), lines)]
        screen.template = "field/hand_back.html"
        screen.context["is_back"] = True
        return screen
    has_site = link.position is not None and is_still_inside(state, cause, link.position)
    alarms = list(_alarms(state, cause, link, ways)) if has_site else []
    if not has_site:
        said = _("Ange var du är. Innan dess visar sidan inget starttillstånd.")
        screen.statuses = [Status("stop", said) if cause.started else _no_start()]
    elif alarms:
        screen.statuses = alarms
    elif cause.started:
        screen.statuses = list(_under_way(state, cause, link, now))
    else:
        screen.statuses = [_no_start((_("Avspärrat: %s") % _blocked(state, cause),))]
    screen.template = "field/work.html"
    screen.context |= {
        "has_site": has_site,
        "position": link.position,
        "site": link.position and _site(state, link.position),
        "is_waiting": has_site and not cause.started and kind_of(state, cause).may_follow_train,
        "saw_pass": link.saw_pass,
        "code": code,
        "may_ask": has_site and cause.started,
        # A party that was given another's link must not free the track that they are on.
        "may_hand_back": has_site or not cause.started,
        **_questions(state, cause, ways),
    }
    return screen


def _no_start(lines: tuple[str, ...] = ()) -> Status:
    return Status("stop", _("Inget starttillstånd. Gå inte ut i spåret."), lines)


def _site(state: State, position: Position) -> str:
    where = (
        state.layout.span(position.way) if position.km is None else f"km {kilometre(position.km)}"
    )
    return f"{where}, {_('spår %s') % position.track}" if position.track else where


def _blocked(state: State, cause: Cause) -> str:
    span, tracks = state.layout.span, dict[str, list[str]]()
    on_line = [site.track for site in cause.sites if not site.is_place]
    for line in extent_of(state, cause):
        tracks[span(line)] = list(dict.fromkeys(filter(None, on_line)))
    for site in (site for site in cause.sites if site.is_place):
        tracks.setdefault(span(site.ends), []).extend(filter(None, [site.track]))
    return "; ".join(
        f"{where}, {_('spår %s') % listed(own)}" if own else where for where, own in tracks.items()
    )


def _alarms(state: State, cause: Cause, link: WorkLink, ways: list[Stretch]) -> Iterator[Status]:
    leave = _("Lita inte på skyddet. Gå ur spåret, och ring tågklareraren.")
    for emergency in () if cause.is_urgent else emergencies_on(state, ways):
        yield Status("stop", _("Nödmeddelande"), (emergency.phrase, leave))
    sections = [section for way in ways for section in state.topology.along(way)]
    if not cause.is_urgent and any(
        each.stretch in ways or any(section.overlaps(each.stretch) for section in sections)
        for each in state.all(Deviation)
    ):
        yield Status("stop", _("Något har hänt här mot reglerna."), (leave,))
    if doubts_at(state, ends_of(cause)):
        yield Status("stop", _("Boken vet inte säkert läget här."), (leave,))
    if link.is_reopened:
        yield Status("stop", _("Avslutet har tagits tillbaka."), (_("Ring tågklareraren."),))


def _under_way(state: State, cause: Cause, link: WorkLink, now: datetime) -> Iterator[Status]:
    lines = [_blocked(state, cause)]
    if cause.after_train:
        lines.append(_("Först när du har sett tåg %s passera.") % cause.after_train)
    if cause.until and cause.until < now:
        over = _("Tiden gick ut %s. Lämna tillbaka spåret, eller begär mer tid.")
        yield Status("wait", over % clock(cause.until))
    else:
        if cause.until:
            left = {
                "time": clock(cause.until),
                "minutes": (cause.until - now) // timedelta(minutes=1),
            }
            lines.append(_("Till %(time)s, om %(minutes)d min") % left)
        yield Status("go", _("Starttillstånd %s") % clock(cause.started), tuple(lines))
    if link.asked_until and link.is_declined:
        yield Status("wait", _("Du får inte tid till %s.") % clock(link.asked_until))
    elif link.asked_until:
        asked = _("Du har begärt tid till %s. Den är inte beviljad än.")
        yield Status("wait", asked % clock(link.asked_until))


def _questions(state: State, cause: Cause, ways: list[Stretch]) -> dict[str, object]:
    """No more is asked than it takes to tell this site from every other on the railway."""
    layout = state.layout
    lines = [way for way in ways if len(way) > 1]
    own = {each for way in lines for s in state.topology.along(way) for each in s.links}
    posts = [km for way in lines if (km := km_of(layout, way))]
    others = [km for each in layout.line_of.keys() - own if (km := km_of(layout, each))]
    is_ambiguous = any(
        max(min(one), min(other)) < min(max(one), max(other)) for one in posts for other in others
    )
    has_no_km = len(posts) < len(lines)
    return {
        "needs_km": bool(posts) and len(posts) == len(ways) and not kind_of(state, cause).travels,
        "asks_place": is_ambiguous or len(posts) < len(ways) or kind_of(state, cause).travels,
        "needs_place": is_ambiguous or not posts,
        "asks_toward": has_no_km,
        "needs_toward": has_no_km and len(lines) == len(ways) and not kind_of(state, cause).travels,
        "asks_track": any(site.track for site in cause.sites),
        "places": sorted((layout.name_of(place), place) for place in layout.adjacent),
    }
