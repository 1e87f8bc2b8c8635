"""Small pieces of lab work whose right answers were found by hand."""

import io
import struct
import zlib

import xlsxwriter

# A lagged pipe, 0.5 m long: Q = 60 × 0.5 = 30 W, and
# k = 30 × ln(62.5 / 28) / (2π × 0.5 × (130 − 40)) = 24.089 / 282.74 = 0.08520 W/(m·K).
# With log₁₀ it is 0.08520 / 2.3026 = 0.03700.
PIPE = "lagged_pipe"
READINGS = {"V": 60, "I": 0.5} | {f"T{n + 1}": (130, 97, 58, 40)[n // 3] for n in range(12)}
RESULTS = {"Q": 30, "TA": 130, "TB": 97, "TC": 58, "TD": 40, "k": 0.0852}
K_BY_LOG10 = 0.037

_UNITS = {"V": "V", "I": "A", "Q": "W", "k": "W/mK"}


def pipe_workbook(student, k=RESULTS["k"], *, trials=1, last_k=None, k_heading="k (W/mK)", illustrated=False):
    """10 out of 10. With K_BY_LOG10 it is 6: k is worth 4, and its average is carried. k is in column T."""
    values = READINGS | RESULTS | {"k": k}
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Pipe")
        sheet.write_row(0, 0, ["Heat transfer through a lagged pipe"])
        sheet.write_row(1, 0, ["Name", f"Student {student:03}"])
        sheet.write_row(2, 0, ["ID", f"ME-{student:03}"])
        headings = [f"{name} ({_UNITS.get(name, '°C')})" for name in values]
        sheet.write_row(4, 0, [*headings[:-1], k_heading])
        for row in range(6, 6 + trials):
            sheet.write_row(f"A{row}", list(values.values()))
            sheet.write_formula(f"O{row}", f"=A{row}*B{row}", None, RESULTS["Q"])
        sheet.write(f"T{5 + trials}", last_k or k)
        sheet.write_row("A11", ["Average k (W/mK)", k])
        if illustrated:
            _illustrate(book, sheet)
    return stream.getvalue()


def _illustrate(book, sheet):
    sheet.write_comment("A6", "The needle <b>wobbled</b>.")
    sheet.insert_image("A14", "graph.png", {"image_data": io.BytesIO(png(120, 80))})
    chart = book.add_chart({"type": "line"})
    chart.add_series({"name": "Mean <b>temperature", "values": "=Pipe!$P$6:$S$6"})
    chart.set_title({"name": "Through the lagging"})
    sheet.insert_chart("F14", chart)


def png(width, height):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0))
    grey_rows = (b"\0" + b"\xc0" * width) * height
    return b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", zlib.compress(grey_rows)) + chunk(b"IEND", b"")
