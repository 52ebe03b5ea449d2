"""Zip files, which is what XLSX, ODS and GTFS all are."""

import io
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from zipfile import BadZipFile, ZipFile

from dispatch.files.source import InputError, Source

MAX_UNPACKED_BYTES = 150 * 2**20
MAX_MEMBERS = 2000

# What zip, XML and spreadsheet libraries raise on a file that is not what it claims to be.
DAMAGE = (
    *(BadZipFile, zlib.error, EOFError, OSError, RuntimeError, SyntaxError),
    *(ValueError, LookupError, TypeError, AttributeError, ArithmeticError),
)


def is_archive(source: Source) -> bool:
    return source.content.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_old_workbook(source: Source) -> bool:
    return source.content.startswith(b"\xd0\xcf\x11\xe0")


def damaged(source: Source) -> InputError:
    return source.error(
        None,
        "Filen är skadad eller låst. Spara eller hämta den på nytt.",
        "The file is damaged or locked. Save or fetch it again.",
    )


@contextmanager
def opened(source: Source) -> Iterator[ZipFile]:
    """A member never unpacks to more than the size that it states, so the sum is a true limit."""
    source.check_size()
    try:
        with ZipFile(io.BytesIO(source.content)) as archive:
            members = archive.infolist()
            if len(members) > MAX_MEMBERS or sum(m.file_size for m in members) > MAX_UNPACKED_BYTES:
                size = f"{MAX_UNPACKED_BYTES // 2**20} MB"
                raise source.error(
                    None,
                    f"Uppackad är filen större än {size}, eller har fler än {MAX_MEMBERS} delar",
                    f"Unpacked, the file is larger than {size}, or has over {MAX_MEMBERS} parts",
                )
            yield archive
    except DAMAGE:
        raise damaged(source) from None
