"""Small files written by hand, for what no spreadsheet library will write."""

import io
import zipfile

from grader.marking.files import read_book
from grader.reading.files import open_book

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
STRICT_MAIN = "http://purl.oclc.org/ooxml/spreadsheetml/main"
STRICT_RELATIONS = "http://purl.oclc.org/ooxml/officeDocument/relationships"


def zipped(parts):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def xlsx(rows, *, prolog="", strict=False, parts=None):
    """A workbook of one sheet, Lab, whose sheetData holds `rows`."""
    main, relations = (STRICT_MAIN, STRICT_RELATIONS) if strict else (MAIN, RELATIONS)

    def link(kind, target):
        return (
            '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
            f'<Relationship Id="r1" Type="{relations}/{kind}" Target="{target}"/></Relationships>'
        )

    return zipped(
        {
            "_rels/.rels": link("officeDocument", "xl/workbook.xml"),
            "xl/workbook.xml": f'<workbook xmlns="{main}" xmlns:r="{relations}">'
            '<sheets><sheet name="Lab" sheetId="1" r:id="r1"/></sheets></workbook>',
            "xl/_rels/workbook.xml.rels": link("worksheet", "/xl/sheet.xml"),
            "xl/sheet.xml": f'{prolog}<worksheet xmlns="{main}"><sheetData>{rows}</sheetData></worksheet>',
        }
        | (parts or {})
    )


def ods(rows, *, parts=None):
    """A spreadsheet of one sheet, Lab, whose table holds `rows`."""
    namespaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    content = (
        f"<office:document-content {namespaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Lab">{rows}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    return zipped(
        {"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content} | (parts or {})
    )


def ods_row(attributes="", *, down=1, across=1, after=0):
    """A row, repeated `down`, of one cell repeated `across` that comes `after` so many empty ones."""
    gap = f'<table:table-cell table:number-columns-repeated="{after}"/>' if after else ""
    return (
        f'<table:table-row table:number-rows-repeated="{down}">{gap}'
        f'<table:table-cell table:number-columns-repeated="{across}" {attributes}/></table:table-row>'
    )


def read(data, name, course, *more):
    return read_book(open_book(data, name), name, course, *more)
