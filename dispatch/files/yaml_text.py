"""YAML read as text only, with the line of every value."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, get_type_hints

import msgspec
import yaml

from dispatch.files.source import InputError, Source
from rulebook.command import explain

MAX_YAML_BYTES = 2 * 2**20
MAX_NODES = 200_000
MAX_DEPTH = 12

Path = tuple[str | int, ...]
_NOTHING = ("", "~", "null")


@dataclass(slots=True)
class Document:
    source: Source
    value: Any = None
    lines: dict[Path, int] = field(default_factory=dict)
    # What a table calls the fields in Swedish.
    headings: dict[str, str] = field(default_factory=dict)

    def line(self, path: Path) -> int:
        while path and path not in self.lines:
            path = path[:-1]
        return self.lines.get(path, 1)

    def error(self, path: Path, sv: str, en: str) -> InputError:
        return self.source.error(self.line(path), sv, en)

    def invalid(
        self, error: msgspec.ValidationError, within: Path = (), kind: type | None = None
    ) -> InputError:
        """`kind` is the struct whose field it is, for the values that the field may have."""
        message, _, where = str(error).partition(" - at `")
        steps = re.findall(r"\.(\w+)|\[(\d+)\]", where)
        path: Path = (*within, *(name or int(index) for name, index in steps))
        name = next((step for step in reversed(path) if isinstance(step, str)), "")
        fields = get_type_hints(kind) if kind else {}
        cause = explain(msgspec.ValidationError(message), fields.get(name))
        if unknown := re.search(r"unknown field `(.*)`", message):
            return self.error((*path, unknown[1]), *cause)
        sv, en = (f"{each}: " if name else "" for each in (self.headings.get(name, name), name))
        return self.error(path, sv + cause.sv, en + cause.en)


def documents(source: Source) -> Iterator[Document]:
    source.check_size(MAX_YAML_BYTES)
    try:
        for node in yaml.compose_all(source.text(), Loader=yaml.BaseLoader):
            document = Document(source)
            document.value = _value(document, node, ())
            if document.value is not None:
                yield document
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        line = mark.line + 1 if mark else None
        raise source.error(
            line,
            "Ogiltig YAML. Se över indrag (blanksteg, inte tabb), kolon, parenteser och "
            "citattecken här och på raden före.",
            "Invalid YAML. Check the indentation (spaces, not tabs), colons, brackets and "
            "quotation marks, here and on the line before.",
        ) from None
    except RecursionError:
        raise source.error(None, "För djupt nästlat", "Nested too deeply") from None


def _value(document: Document, node: yaml.Node, path: Path) -> Any:
    document.lines[path] = node.start_mark.line + 1
    # Aliases can make a small file expand without end.
    if len(path) > MAX_DEPTH or len(document.lines) > MAX_NODES:
        raise document.error(path, "För stort eller djupt nästlat", "Too large or deeply nested")
    if isinstance(node, yaml.SequenceNode):
        return [_value(document, item, (*path, n)) for n, item in enumerate(node.value)]
    if isinstance(node, yaml.ScalarNode):
        is_item = bool(path) and isinstance(path[-1], int)
        is_nothing = node.style is None and node.value in _NOTHING and not is_item
        return None if is_nothing else node.value.strip()
    mapping = {}
    for key, item in node.value:
        line = key.start_mark.line + 1
        if not isinstance(key, yaml.ScalarNode):
            raise document.source.error(line, "En nyckel ska vara text", "A key must be text")
        if key.value in mapping:
            name = key.value
            raise document.source.error(line, f"{name} står två gånger", f"{name} is given twice")
        mapping[key.value] = _value(document, item, (*path, key.value))
        document.lines[*path, key.value] = line
    return mapping
