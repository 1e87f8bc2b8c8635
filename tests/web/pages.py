"""Reading a page, with a browser and without."""

import base64
import html
import re

_DROP = """([bytes, name]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([Uint8Array.from(atob(bytes), (byte) => byte.charCodeAt())], name));
    document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
}"""


def text_of(page):
    """What a person would read in the HTML."""
    body = page.partition("<body>")[2]
    return " ".join(html.unescape(re.sub(r"<[^>]+>", "", body)).split())


def fits_the_window(tab):
    return tab.evaluate("document.documentElement.scrollWidth <= innerWidth")


def drop(tab, content, name="dropped.xlsx"):
    tab.evaluate(_DROP, [base64.b64encode(content).decode(), name])


def tab_to(tab, selector):
    """Reach it with the Tab key alone."""
    for _ in range(150):
        if tab.evaluate("selector => document.activeElement.matches(selector)", selector):
            return
        tab.keyboard.press("Tab")
    raise AssertionError(f"Tab does not reach {selector}")
