"""From each section of the regulations to the rules that cite it and the commands that serve it."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

import yaml

from rulebook import RULES
from rulebook.rules import PRODUCT, Rule


class Section(NamedTuple):
    part: str
    number: str
    subject: str
    commands: list[str]
    # What is only prompted, noted or left out, and why.
    remark: str


@cache
def sections() -> list[Section]:
    parts = yaml.load(Path(__file__).with_name("sections.yaml").read_text(), yaml.BaseLoader)
    return [
        Section(part, number, subject, commands.split(), remark)
        for part, own in parts.items()
        for number, row in own.items()
        for subject, commands, remark in [[*row, "", ""][:3]]
    ]


def cited_by(rule: Rule) -> list[Section]:
    """Raises LookupError for a citation that leads nowhere."""
    found = []
    for citation in (each for each in rule.source.split("; ") if each != PRODUCT):
        own = [s for s in sections() if citation.startswith(f"{s.part} ")]
        numbers = [section.number for section in own]
        for cited in citation.removeprefix(own[0].part).split(",") if own else [citation]:
            # Säo is listed by paragraph, and cited by its clauses too.
            ends = [re.sub(r":\d+$", "", end.strip(" §")) for end in cited.split("–")]
            if not set(ends) <= set(numbers):
                raise LookupError(f"{rule.id} cites {citation}, which is not in sections.yaml")
            found += own[numbers.index(ends[0]) : numbers.index(ends[-1]) + 1]
    return found


def coverage_page() -> Iterator[str]:
    yield "Each section of [the documents](rules.md) that bears on the dispatcher or controller,"
    yield "with the rules that cite it and the [commands](commands.md) that serve it. A rule"
    yield "refuses or doubts. A *check* is ticked by the signer and stored with the entry, and a"
    yield "*to-do* waits on the desk until it is done. Sections that only define words, or bind"
    yield "others, are left out."
    yield from ("", "| Section | Subject | Rules | Commands | Otherwise |", "|---|---|---|---|---|")
    citing = {rule.id: cited_by(rule) for rule in RULES.values()}
    for section in sections():
        own = [rule for rule, cited in citing.items() if section in cited]
        rules = sorted(own, key=lambda rule: (rule.split("-")[0], int(rule.split("-")[1])))
        number = f"§ {section.number}" if section.part == "Säo" else section.number
        commands = ", ".join(f"`{name}`" for name in section.commands)
        cells = (f"{section.part} {number}", section.subject, ", ".join(rules), commands)
        yield f"| {' | '.join(cells)} | {section.remark} |"
