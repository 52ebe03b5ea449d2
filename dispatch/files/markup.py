"""XML as a tree that knows its lines, without namespaces."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from dispatch.files.source import Source

MAX_ELEMENTS = 1_000_000


@dataclass(slots=True)
class Node:
    tag: str
    line: int
    attributes: dict[str, str]
    children: list["Node"] = field(default_factory=list)
    text: str = ""

    def get(self, name: str) -> str:
        return self.attributes.get(name, "").strip()

    def all(self, *path: str) -> Iterator["Node"]:
        for child in self.children:
            if child.tag == path[0]:
                yield from child.all(*path[1:]) if path[1:] else (child,)

    def first(self, *path: str) -> "Node | None":
        return next(self.all(*path), None)


def root_name(text: str) -> str:
    found = re.search(r"<(?:[\w.-]+:)?([\w.-]+)", re.sub(r"(?s)<!--.*?-->", "", text[:20_000]))
    return found[1] if found else ""


def read_markup(source: Source, text: str) -> Node:
    # The text is already decoded, whatever its declaration says.
    parser, opened, count = expat.ParserCreate("utf-8"), [Node("", 0, {})], 0
    parser.buffer_text = True

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal count
        node = Node(tag.rpartition(":")[2], parser.CurrentLineNumber + blank_lines, attributes)
        if (count := count + 1) > MAX_ELEMENTS:
            raise source.error(
                node.line, f"Fler än {MAX_ELEMENTS} element", f"More than {MAX_ELEMENTS} elements"
            )
        opened[-1].children.append(node)
        opened.append(node)

    def add_text(part: str) -> None:
        if not opened[-1].children and len(opened[-1].text) < 1000:
            opened[-1].text += part

    def refuse_entity(*_: object) -> None:
        raise source.error(
            parser.CurrentLineNumber,
            "XML med egna entiteter läses inte",
            "XML that declares entities is not read",
        )

    parser.StartElementHandler, parser.CharacterDataHandler = start, add_text
    parser.EndElementHandler, parser.EntityDeclHandler = lambda _: opened.pop(), refuse_entity
    body = text.lstrip()
    blank_lines = text.count("\n", 0, len(text) - len(body))
    try:
        parser.Parse(body.encode(), True)
    except expat.ExpatError as error:
        raise source.error(
            error.lineno + blank_lines,
            "XML-filen är trasig här, eller slutar för tidigt",
            "The XML is broken here, or ends too soon",
        ) from None
    return opened[0].children[0]
