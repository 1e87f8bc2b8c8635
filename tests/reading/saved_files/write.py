"""Writes sample.xlsx, .xls and .ods here, as LibreOffice saves them. The contents are made up."""

import io
import subprocess
import tempfile
from datetime import datetime, time
from pathlib import Path

import xlsxwriter

ONE_PIXEL_PNG = bytes.fromhex(
    "89504e470d0a1a0a0000000d4948445200000001000000010802000000907753de"
    "0000000c49444154789c63f8cfc0000003010100c9fe92ef0000000049454e44ae426082"
)


def write_source(path):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Pin fin")
        book.add_worksheet("Rig").write("B2", 0.5)
        book.worksheets()[1].hide()
        sheet.merge_range("B2:D3", "Étudiant 002", book.add_format())
        sheet.write_rich_string("B4", "h (W/m", book.add_format({"font_script": 1}), "2", "K)")
        sheet.write_row("B5", [60, 60, 0.125])
        sheet.write("D5", 0.125, book.add_format({"num_format": "0.0%"}))
        sheet.write_datetime("B6", time(0, 1, 30), book.add_format({"num_format": "mm:ss"}))
        sheet.write_datetime("C6", datetime(2026, 1, 31), book.add_format({"num_format": "dd/mm/yyyy"}))
        # An empty saved value makes LibreOffice calculate the formula.
        sheet.write_formula("B7", "=SUM(B5:C5,1)*Rig!$B$2", None, "")
        sheet.write_formula("C7", "=B5/(B5-C5)", None, "")
        sheet.write_formula("D7", "=B5-C5", None, "")
        sheet.write_comment("B5", "Meter flickered")
        sheet.insert_image(
            "F2", "graph.png", {"image_data": io.BytesIO(ONE_PIXEL_PNG), "x_offset": 5, "y_offset": 5}
        )
        chart = book.add_chart({"type": "scatter"})
        chart.add_series({"categories": "='Pin fin'!$B$5:$C$5", "values": "='Pin fin'!$B$7:$C$7"})
        chart.set_title({"name": "Along the fin"})
        chart.set_x_axis({"name": "x (mm)"})
        sheet.insert_chart("F10", chart, {"x_offset": 5, "y_offset": 5})


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch, "sample.xlsx")
        write_source(source)
        profile = f"-env:UserInstallation={Path(scratch, 'profile').as_uri()}"
        for kind in ("xlsx", "xls", "ods"):
            convert = ["--headless", "--convert-to", kind, "--outdir", Path(__file__).parent]
            subprocess.run(["soffice", profile, *convert, source], check=True)
