"""One control for each field of a command, and the command that a filled-in form makes."""

import re
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any

from django.http import QueryDict
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from msgspec import inspect

from accounts import prepared
from journal.forms.times import read_moment
from journal.forms.wording import (
    AHEAD,
    ALSO_NEEDED,
    CHOICES,
    FOLDED,
    LABELS,
    NEEDED,
    NOT_OFFERED,
    UNFOLDED,
    UNUSED,
    WHEN,
)
from rulebook import Command, MalformedError, State, parse
from rulebook.chapters.blocks.measures import MEASURE_NAMES
from rulebook.chapters.field.planning import PlanWork
from rulebook.chapters.orders import telling
from rulebook.chapters.orders.issuing import next_number
from rulebook.chapters.orders.wording import KIND_NAMES, REASON_NAMES
from rulebook.command import fields_of
from rulebook.profile import PROFILES
from rulebook.records import WorkLink
from rulebook.text import Text, capital
from rulebook.typed import bare, literals, shape_of, title_of, typed

# When the link that opens a form gives one of these, it is settled and not asked for.
SUBJECTS = {
    "train",
    "from",
    "to",
    "place",
    "cause",
    "order",
    "entry",
    "at",
    "what",
    "annuls",
    "toward",
    "meets",
    "replaces",
}
# A section or a place: a form that is opened for one does not ask for the other.
EITHER = ({"from", "to", "limits", "one_way", "excluded"}, {"place", "tracks", "exempt_toward"})
# A plan that begins at most this long ago is not taken for tomorrow's.
JUST_BEGUN = timedelta(hours=3)
NEVER_ASKED = {"id", "confirmed", "deviation"}

_DISPATCHERS = """
    SELECT m.signature, p.name FROM accounts_membership m
    JOIN accounts_person p ON p.id = m.person_id AND p.is_active
    WHERE m.railway_id = %s AND 'dispatcher' = ANY(m.roles)
"""


@dataclass(slots=True)
class Control:
    name: str
    label: str
    widget: str
    required: bool
    values: list[str]
    choices: list[tuple[str, str]] = field(default_factory=list)
    when: tuple[str, str] | None = None
    folded: bool = False
    hint: str = ""
    # It must be filled in when the field that it hangs on has one of these values.
    needed_for: str = ""

    @property
    def value(self) -> str:
        return ", ".join(self.values)

    @property
    def pair(self) -> list[str]:
        return [*self.values, "", ""][:2]


def controls(kind: type[Command], railway_id: int, state: State, given: QueryDict) -> list[Control]:
    fields, common = fields_of(kind), fields_of(Command)
    names = [n for n in (*fields, *common) if n not in NEVER_ASKED]
    names = list(dict.fromkeys([n for n in names if n not in common] + names))
    settled = {name for name in SUBJECTS if given.get(name)} - set(given.getlist("ask"))
    left_out = set(given.getlist("skip"))
    if "from" in settled and "place" not in settled and "place" in fields:
        left_out |= set() if fields["place"].required else EITHER[1]
    if "place" in settled and "from" not in settled and "from" in fields:
        left_out |= EITHER[0] | ({"track"} if "tracks" in fields else set())
    section = state.topology.between(given.get("from", ""), given.get("to", ""))
    is_arrival = kind.is_fact and "onto_occupied" in fields
    is_of_the_place = "signal" in fields or (is_arrival and "place_track" not in fields)
    if section and section.tracks == ("",) and not is_of_the_place:
        left_out.add("track")
    if "from" in settled and not is_arrival:
        left_out.add("onto_occupied")
    tag = kind.__struct_config__.tag
    left_out |= {name for name in fields if f"{tag}.{name}" in UNUSED[state.layout.rules]}
    if tag == "end" and not state.named(WorkLink, given.get("cause")):
        left_out.add("code")
    if "dispatcher" not in kind.roles:
        left_out |= {"at", "oral"}
    made = [_control(kind, n, railway_id, state, given) for n in names if n not in left_out]
    for control in made:
        if control.name in settled:
            control.widget = "hidden"
        asked = control.name in given.getlist("ask")
        control.folded = control.folded and not control.values and not asked
        control.required |= asked and control.name == "oral"
    return made


def _control(
    kind: type[Command], name: str, railway_id: int, state: State, given: QueryDict
) -> Control:
    info, key = fields_of(kind)[name], f"{kind.__struct_config__.tag}.{name}"
    control = Control(
        name=name,
        label=str(LABELS.get(key) or LABELS[name]),
        widget="text",
        required=info.required or NEEDED.get(key) == "",
        needed_for=NEEDED.get(key, ""),
        values=[value for value in given.getlist(name) if value],
        when=WHEN.get(key),
        folded=name in FOLDED and key not in UNFOLDED and not info.required,
    )
    if needed := ALSO_NEEDED.get((state.layout.rules, key)):
        (control.when, control.needed_for), control.folded = needed, False
    shape = shape_of(info.type)
    plain = bare(shape)
    if isinstance(plain, inspect.BoolType):
        control.widget = "checkbox"
    elif isinstance(plain, inspect.LiteralType):
        control.widget, control.choices = "select", _choices(kind, name, state)
        control.required = info.required or info.default is not None
        control.values = control.values or ([info.default] if isinstance(info.default, str) else [])
    elif name == "places":
        control.widget, control.choices = "several", _places(state, name, given)
    elif isinstance(plain, inspect.TupleType) or title_of(shape) == "place":
        control.widget = "pair" if isinstance(plain, inspect.TupleType) else "select"
        control.choices = _places(state, name, given)
    elif title_of(shape) == "signature" and name == "to":
        control.widget, control.choices = "select", dispatchers(railway_id)
    elif name == "order" and kind.issues_order:
        control.values = control.values or [next_number(state)]
    elif name == "timetable":
        control.widget, control.hint = "textarea", _("En rad per plats: Alvik 10.52 10.54")
    elif title_of(shape) == "prose":
        control.widget = "textarea"
    elif isinstance(plain, inspect.DateTimeType):
        control.hint = _("10.52 eller 2027-03-01 10.52")
    elif isinstance(plain, inspect.DateType):
        control.widget = "date"
    elif isinstance(plain, inspect.VarTupleType):
        control.hint = _("Flera skiljs med komma")
    return control


def _choices(kind: type[Command], name: str, state: State) -> list[tuple[str, str]]:
    profile = PROFILES[state.layout.rules]
    annotation = fields_of(kind)[name].type
    values = literals(annotation)
    named: dict[str, Text] = REASON_NAMES
    if name == "kind" and "sparrfard" in values:
        named = {key: cause.name for key, cause in profile.kinds.items()}
        values = [key for key in named if key in values]
    elif name == "kind":
        named = KIND_NAMES if "speed" in values else MEASURE_NAMES
    elif name == "subject":
        named = {key: subject.name for key, subject in telling.SUBJECTS.items()}
    left_out = (*profile.not_offered, *NOT_OFFERED.get(f"{kind.__struct_config__.tag}.{name}", ()))
    values = [value for value in values if value not in left_out]
    texts = (named[v].into(get_language()) if v in named else str(CHOICES[v]) for v in values)
    return [(v, capital(profile.words(text))) for v, text in zip(values, texts, strict=True)]


def _places(state: State, name: str, given: QueryDict) -> list[tuple[str, str]]:
    layout = state.layout
    places = list(layout.adjacent)
    section = state.topology.between(given.get("from", ""), given.get("to", ""))
    if section and name not in ("from", "to", "place"):
        places = list(section.ends if name == "at" else section.path)
    if name == "places":
        places = [place for place in places if layout.places[place].type == "driftplats"]
    return [(place, layout.name_of(place)) for place in places]


def dispatchers(railway_id: int) -> list[tuple[str, str]]:
    members = prepared.rows(_DISPATCHERS, [railway_id])
    return sorted((signature, f"{signature} · {name}".strip(" ·")) for signature, name in members)


def command_from(kind: type[Command], posted: QueryDict, state: State, now: datetime) -> Command:
    """Raises MalformedError with every field that is wrong."""
    data: dict[str, Any] = {"type": kind.__struct_config__.tag}
    errors: dict[str, Text] = {}
    for name, info in fields_of(kind).items():
        values = [value.strip() for value in posted.getlist(name) if value.strip()]
        if not values:
            continue
        shape = bare(shape_of(info.type))
        if isinstance(shape, inspect.DateTimeType):
            try:
                is_ahead = bool({name, f"{data['type']}.{name}"} & AHEAD)
                # Planned work ends after it has begun, however far off that is.
                begun = data.get("begins") if name == "until" and kind is PlanWork else None
                since = datetime.fromisoformat(begun) if begun else now
                since -= JUST_BEGUN if is_ahead and name == "begins" else timedelta()
                moment = read_moment(values[0], state.layout.zone, since, ahead=is_ahead)
                data[name] = moment.isoformat()
            except ValueError as error:
                errors[name] = Text(str(error), str(error))
        elif name == "timetable":
            data[name] = _calls(values[0], state)
        elif isinstance(shape, inspect.TupleType):
            data[name] = values
        elif isinstance(shape, inspect.VarTupleType):
            data[name] = [part for value in values for part in re.split(r" *, *", value) if part]
        else:
            data[name] = typed(values[0], shape)
    try:
        command = parse(data)
    except MalformedError as error:
        raise MalformedError(error.fields | errors) from None
    if errors:
        raise MalformedError(errors)
    return command


def _calls(text: str, state: State) -> list[dict[str, str]]:
    """A place by name or signature, then its arrival and departure; one time is both."""
    keys = {place.name.casefold(): key for key, place in state.layout.places.items()}
    keys |= {key.casefold(): key for key in state.layout.places}
    calls = []
    for line in filter(str.strip, text.splitlines()):
        name, *times = re.split(r"[\s,;]+(?=\d+[:.]\d)", line.strip())
        call = {"place": keys.get(name.casefold(), name)}
        if times:
            # A third time is left in, for validation to refuse.
            call |= {"arrival": times[0], "departure": " ".join(times[1:] or times)}
        calls.append(call)
    return calls
