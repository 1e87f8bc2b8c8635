"""From bytes to text, for a file that does not say how it is encoded."""

import codecs
import re

# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# What Excel writes in Western Europe and the Americas, then on a Mac, for MS-DOS and in other regions.
_CODE_PAGES = (
    *("cp1252", "mac_roman", "cp850", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256"),
    *("cp932", "gb18030", "cp949", "cp950"),
)
_LAB_SIGNS = re.compile(r"°\s?[CFС]|℃|m[²³]")
_NOT_WESTERN = re.compile(r"[^\x00-\x7f°²³µ·×–\xa0]{3}|[ƒ„†‡ˆ‹›¤¦¨¬¯¸]")
_STRAY_BYTES = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)}
_SAMPLE = 64_000


def decode(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    if wide := _unmarked_wide_encoding(data[:_SAMPLE]):
        return data.decode(wide, "replace")
    text = data.decode("utf-8", "surrogateescape")
    strays = len(text) - len(text.encode("utf-8", "ignore").decode())
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    # Bytes in a code page seldom form valid UTF-8, so this is UTF-8 with a little pasted in from elsewhere.
    if strays <= beyond_ascii / 2:
        return text.translate(_STRAY_BYTES) if strays else text
    return data.decode(_code_page(data), "replace")


def _unmarked_wide_encoding(sample: bytes) -> str | None:
    """A table is mostly digits and separators, whose other bytes in UTF-16 or UTF-32 are zero."""
    zeros = tuple(sample[offset::4].count(0) > len(sample) / 8 for offset in range(4))
    return {
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
    }.get((zeros[0], zeros[1], zeros[2], zeros[3]))


def _code_page(data: bytes) -> str:
    """A lab sheet has too little prose for statistics, so first see which pages make sense of its units."""
    lines = [line for line in data[:_SAMPLE].splitlines() if not line.isascii()]
    sample = b"\n".join(lines)
    texts = {page: sample.decode(page, "replace") for page in _CODE_PAGES}
    scores = {page: len(_LAB_SIGNS.findall(text)) - text.count("\ufffd") for page, text in texts.items()}
    best = [page for page in texts if scores[page] == max(scores.values())]
    if len(best) == 1 or not _NOT_WESTERN.search(texts[best[0]]):
        return best[0]

    from charset_normalizer import from_bytes  # slow to import, and seldom needed

    guess = from_bytes(sample, cp_isolation=best).best()
    return guess.encoding if guess else best[0]
