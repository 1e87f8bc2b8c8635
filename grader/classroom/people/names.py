"""Comparing names and ids as people write them."""

import re
import unicodedata


def loose_id(id: str) -> str:
    """An id as it may be after a spreadsheet has dropped its leading zeros, or a student its hyphen."""
    return squashed(id).lstrip("0")


def squashed(name: str) -> str:
    return "".join(words_of(name))


def spellings(name: str) -> set[str]:
    """The name squashed, starting from each of its words, since the surname may come first or last."""
    words = words_of(name)[:12]
    return {"".join(words[start:] + words[:start]) for start in range(len(words))}


def agree(written: str, listed: str) -> bool:
    """Whether two forms of a name could be one person's, with a middle name more or less."""
    short, long = sorted((words_of(written), words_of(listed)), key=lambda words: len("".join(words)))
    if not short:
        return False
    # Canvas runs the words together.
    found = [word for word in short if word in "".join(long)]
    return (
        len(found) == len(short)
        or squashed(written) in spellings(listed)
        or (len(short) == 1 and sum(word in short[0] for word in long) >= 2)
    )


def words_of(name: str) -> list[str]:
    """Without case or Latin accents. Other scripts' marks are letters of the name, and stay."""
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name.casefold()))
    return "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in plain).split()


def several_ids(text: str) -> list[str]:
    """The ids in a list such as `ME-001, ME-002 & ME-003`; none unless they are several, and of one shape."""
    ids = list(dict.fromkeys(filter(None, re.split(r"(?i)[\s,;&+]+(?:and\s+)?", text))))
    if len(ids) == 1 and len(parts := text.split("/")) > 1 and len(set(map(len, parts))) == 1:
        ids = parts if re.search(r"[^\W\d]|\d{5}", parts[0]) else []  # 2021/0042 is one id.
    shapes = {re.sub(r"\d+", "0", squashed(id)) for id in ids}
    is_spaced = not re.search(r"(?i)[,;&+/]|\band\b", text) and min(map(len, ids), default=0) < 5  # 2021 0042
    return ids if len(ids) > 1 and len(shapes) == 1 and "0" in min(shapes) and not is_spaced else []
