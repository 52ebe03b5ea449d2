"""Zip files, which is what XLSX, ODS and GTFS all are."""

import io
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from zipfile import BadZipFile, ZipFile

from dispatch.files.source import Source

MAX_UNPACKED_BYTES = 150 * 2**20
MAX_MEMBERS = 2000

# What zip, XML and spreadsheet libraries raise on a file that is not what it claims to be.
_DAMAGE = (
    *(BadZipFile, zlib.error, EOFError, OSError, RuntimeError, SyntaxError),
    *(ValueError, LookupError, TypeError, AttributeError, ArithmeticError),
)


def is_archive(source: Source) -> bool:
    if source.content.startswith(b"\xd0\xcf\x11\xe0"):
        raise source.error(
            None,
            "Gamla Excel-filer (.xls) och låsta arbetsböcker går inte att läsa. Spara som XLSX.",
            "Old Excel files (.xls) and locked workbooks cannot be read. Save it as XLSX.",
        )
    return source.content.startswith((b"PK\x03\x04", b"PK\x05\x06"))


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
    except _DAMAGE as error:
        cause = str(error)[:120]
        raise source.error(
            None, f"Filen är skadad ({cause})", f"The file is damaged ({cause})"
        ) from None
