"""A file that someone gave us, and the error that says what is wrong with it."""

import codecs
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from rulebook.text import Text

MAX_FILE_BYTES = 20 * 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile("[\x00-\x08\x0b\x0e-\x1f]")
_SWEDISH_IN_UTF8 = re.compile(b"\xc3[\xa5\xa4\xb6\x85\x84\x96]")
# What å, ä and ö from the Mac and DOS code pages turn into when read as Windows-1252.
_SWEDISH_MISREAD = re.compile(r"[Œ†„™]|(?<=\w)[Šš”…€](?=\w)|(?<!\w)[…€](?=[a-z])")


class InputError(Exception):
    def __init__(self, file: str, line: int | None, sv: str, en: str) -> None:
        self.file, self.line, self.cause = file, line, Text(sv, en)
        super().__init__(self.message("en"))

    def message(self, language: str) -> str:
        where = Text(f", rad {self.line}", f", line {self.line}").into(language)
        return f"{self.file}{where if self.line else ''}: {self.cause.into(language)}"


@dataclass(frozen=True, slots=True)
class Source:
    name: str
    content: bytes

    @classmethod
    def at(cls, path: Path) -> "Source":
        try:
            with path.open("rb") as file:
                return cls(str(path), file.read(MAX_FILE_BYTES + 1))
        except OSError as error:
            cause = error.strerror or "cannot be read"
            raise InputError(str(path), None, f"Går inte att läsa: {cause}", cause) from None

    def error(self, line: int | None, sv: str, en: str) -> InputError:
        return InputError(self.name, line, sv, en)

    def check_size(self, limit: int = MAX_FILE_BYTES) -> None:
        if len(self.content) > limit:
            size = f"{limit // 2**20} MB"
            raise self.error(None, f"Filen är större än {size}", f"The file is larger than {size}")

    def text(self) -> str:
        """UTF-8 or UTF-16, with or without a mark, or else Windows-1252."""
        encoding = self._encoding()
        try:
            text = self.content.decode(encoding)
        except UnicodeDecodeError as error:
            raise self._undecodable(self.content[: error.start].count(b"\n") + 1) from None
        text = text.rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
        odd = _CONTROL.search(text) or (encoding == "cp1252" and _SWEDISH_MISREAD.search(text))
        if odd:
            raise self._undecodable(text[: odd.start()].count("\n") + 1)
        return unicodedata.normalize("NFC", text.replace("\ufeff", ""))

    def _encoding(self) -> str:
        content = self.content
        for mark, encoding in _MARKS:
            if content.startswith(mark):
                return encoding
        start = content[:400]
        if start.count(0) > len(start) // 3:
            return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
        try:
            content.decode()
        except UnicodeDecodeError:
            # A file in two encodings cannot be read rightly as either.
            return "utf-8" if _SWEDISH_IN_UTF8.search(content) else "cp1252"
        return "utf-8"

    def _undecodable(self, line: int) -> InputError:
        return self.error(
            line,
            "Detta är inte text i UTF-8, UTF-16 eller Windows-1252. Spara filen som UTF-8.",
            "This is not text in UTF-8, UTF-16 or Windows-1252. Save the file as UTF-8.",
        )
