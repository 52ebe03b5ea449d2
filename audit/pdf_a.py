"""What makes a PDF conform to PDF/A-2b, given that its fonts are embedded."""

from datetime import UTC, datetime
from functools import cache
from typing import Any
from xml.sax.saxutils import escape

from PIL import ImageCms
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName, PDFStream, PDFString
from reportlab.pdfgen.canvas import Canvas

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


def conform(canvas: Canvas, title: str, author: str, made: datetime) -> None:
    """ReportLab has no call for these, so they go straight into its document."""
    document: Any = canvas._doc  # type: ignore[attr-defined]
    made = made.astimezone(UTC).replace(microsecond=0)
    title, author = ("".join(filter(str.isprintable, text)) for text in (title, author))
    # The document's own dictionary must say the same as the metadata.
    info = {"Title": title, "Author": author, "Creator": PROGRAM, "Producer": PROGRAM}
    info |= dict.fromkeys(("CreationDate", "ModDate"), f"D:{made:%Y%m%d%H%M%S}+00'00'")
    described = PDFDictionary({name: PDFString(text) for name, text in info.items()})
    document.info.format = described.format
    metadata = _XMP.format(
        title=escape(title), author=escape(author), program=PROGRAM, time=made.isoformat()
    )
    kind = PDFDictionary({"Type": PDFName("Metadata"), "Subtype": PDFName("XML")})
    intent = {
        "Type": PDFName("OutputIntent"),
        "S": PDFName("GTS_PDFA1"),
        "OutputConditionIdentifier": PDFString("sRGB"),
        "DestOutputProfile": document.Reference(PDFStream(PDFDictionary({"N": 3}), _srgb())),
    }
    catalogue = document.Catalog
    catalogue.Metadata = document.Reference(PDFStream(kind, metadata.encode(), filters=[]))
    catalogue.OutputIntents = PDFArray([PDFDictionary(intent)])
    catalogue.__NoDefault__ = [*catalogue.__NoDefault__, "OutputIntents"]
