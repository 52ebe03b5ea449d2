"""What makes a PDF conform to PDF/A-2b, given that its fonts are embedded."""

import io
from datetime import UTC, datetime
from functools import cache
from xml.sax.saxutils import escape

from PIL import ImageCms
from pypdf import PdfWriter
from pypdf.generic import (
    ArrayObject,
    DictionaryObject,
    NameObject,
    NumberObject,
    PdfObject,
    StreamObject,
    TextStringObject,
)

PROGRAM = "Tågbok"

_XMP = """<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/">
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/"
 xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:xmp="http://ns.adobe.com/xap/1.0/"
 xmlns:pdf="http://ns.adobe.com/pdf/1.3/">
<pdfaid:part>2</pdfaid:part>
<pdfaid:conformance>B</pdfaid:conformance>
<dc:title><rdf:Alt><rdf:li xml:lang="x-default">{title}</rdf:li></rdf:Alt></dc:title>
<dc:creator><rdf:Seq><rdf:li>{author}</rdf:li></rdf:Seq></dc:creator>
<xmp:CreatorTool>{program}</xmp:CreatorTool>
<xmp:CreateDate>{time}</xmp:CreateDate>
<xmp:ModifyDate>{time}</xmp:ModifyDate>
<pdf:Producer>{program}</pdf:Producer>
</rdf:Description>
</rdf:RDF>
</x:xmpmeta>
<?xpacket end="w"?>"""


@cache
def _srgb() -> bytes:
    return ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()


def _named(**values: PdfObject) -> dict[NameObject, PdfObject]:
    return {NameObject(f"/{name}"): value for name, value in values.items()}


def _stream(writer: PdfWriter, content: bytes, **values: PdfObject) -> PdfObject:
    stream = StreamObject()
    stream.set_data(content)
    stream.update(_named(**values))
    # A stream must be an object of its own, and pypdf has no public call that adds one.
    return writer._add_object(stream)


def as_pdf_a(content: bytes, title: str, author: str, made: datetime) -> bytes:
    """Written anew, since ReportLab also leaves out the line end that must close each stream."""
    writer = PdfWriter(clone_from=io.BytesIO(content))
    made = made.astimezone(UTC).replace(microsecond=0)
    title, author = ("".join(filter(str.isprintable, text)) for text in (title, author))
    # The document's own dictionary must say the same as the metadata.
    info = {"/Title": title, "/Author": author, "/Creator": PROGRAM, "/Producer": PROGRAM}
    writer.metadata = info | dict.fromkeys(
        ("/CreationDate", "/ModDate"), f"D:{made:%Y%m%d%H%M%S}+00'00'"
    )
    xmp = _XMP.format(
        title=escape(title), author=escape(author), program=PROGRAM, time=made.isoformat()
    )
    intent = _named(
        Type=NameObject("/OutputIntent"),
        S=NameObject("/GTS_PDFA1"),
        OutputConditionIdentifier=TextStringObject("sRGB"),
        DestOutputProfile=_stream(writer, _srgb(), N=NumberObject(3)),
    )
    metadata = _stream(
        writer, xmp.encode(), Type=NameObject("/Metadata"), Subtype=NameObject("/XML")
    )
    intents = ArrayObject([DictionaryObject(intent)])
    writer.root_object.update(_named(Metadata=metadata, OutputIntents=intents))
    writer.generate_file_identifiers()
    output = io.BytesIO()
    writer.write(output)
    return output.getvalue()
