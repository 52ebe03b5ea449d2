"""Keeps the catalogues in step with the pages, whose source language is Swedish.

The English one is written by hand, in locale/en. The Säo one is derived from the profile's words.
"""

import io
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path

from babel.messages import Catalog, extract, mofile, pofile
from django.conf import settings
from django.utils.translation import templatize

from rulebook.profile import PROFILES

ROOT = Path(__file__).parent.parent
ENGLISH = ROOT / "locale/en/LC_MESSAGES/django.po"
PACKAGES = ("accounts", "audit", "dispatch", "field", "journal", "orders", "tagbok")
KEYWORDS = {"_": None, "gettext": None, "gettext_lazy": None}
# Fixed, so that the same messages always give the same bytes.
EPOCH = datetime(2000, 1, 1, tzinfo=UTC)


def messages() -> list[str]:
    if not settings.configured:
        settings.configure()
    sources = [p.read_text() for package in PACKAGES for p in (ROOT / package).rglob("*.py")]
    for template in (ROOT / "templates").rglob("*.html"):
        sources += [
            line.strip() for line in templatize(template.read_text()).splitlines() if "(" in line
        ]
    found = (extract.extract("python", io.BytesIO(s.encode()), KEYWORDS) for s in sources)
    panels = (
        extract.extract(
            "jinja2.ext:babel_extract",
            io.BytesIO(path.read_bytes()),
            KEYWORDS,
            options={"silent": "false"},
        )
        for path in (ROOT / "templates").rglob("*.jinja")
    )
    texts = (text for each in (*found, *panels) for _, text, _, _ in each)
    return sorted({text for text in texts if isinstance(text, str)})


def _catalogue(locale: str, translations: dict[str, str]) -> Catalog:
    catalogue = Catalog(
        locale,
        project="Tågbok",
        creation_date=EPOCH,
        revision_date=EPOCH,
        fuzzy=False,
        header_comment="",
    )
    for text, translation in translations.items():
        catalogue.add(text, translation)
    return catalogue


def english() -> dict[str, str]:
    with ENGLISH.open("rb") as file:
        return {str(m.id): str(m.string) for m in pofile.read_po(file) if m.id}


def files() -> Iterator[tuple[Path, bytes]]:
    texts, known = messages(), english()
    catalogues = {"en": _catalogue("en", {text: known.get(text, "") for text in texts})}
    for name, profile in PROFILES.items():
        changed = {text: profile.words(text) for text in texts if profile.words(text) != text}
        if changed:
            catalogues[f"sv_{name.title()}"] = _catalogue("sv", changed)
    source = io.BytesIO()
    pofile.write_po(source, catalogues["en"], no_location=True, width=0)
    yield ENGLISH, source.getvalue()
    for folder, catalogue in catalogues.items():
        compiled = io.BytesIO()
        mofile.write_mo(compiled, catalogue)
        yield ROOT / "locale" / folder / "LC_MESSAGES/django.mo", compiled.getvalue()


if __name__ == "__main__":
    for path, content in list(files()):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
