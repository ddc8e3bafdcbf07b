"""A Schedule's description template, such as "Vol. $V, no. $I ($Y)"."""

import re
from collections.abc import Iterable, Mapping

_MARK = re.compile(r"\$([YVIPND])")
# Only these have a caption of their own before them.
_CAPTION = dict.fromkeys("VIP", r"(?:(?<![$\w])[^\W\d_]+\.?\s*|#\s*)?")
_TIDYING = [
    (r"([(\[])[\s,:;/-]+", r"\1"),
    (r"[\s,:;/-]+([)\]])", r"\1"),
    (r"\(\)|\[\]", ""),
    (r"\s*([,:;/])(?:\s*[,:;/])+", r"\1"),
    (r"[,:;]\s+(?=[(\[])", " "),
    (r"\s+(?=,)", ""),
    (r"\s{2,}", " "),
]


def filled_in(template: str, words: Mapping[str, str]) -> str:
    template = without(template, [mark for mark in _MARK.findall(template) if not words[mark]])
    return _MARK.sub(lambda mark: words[mark[1]], template).strip()


def without(template: str, marks: Iterable[str]) -> str:
    """Take these marks out, with their captions and the punctuation that they would leave."""
    text = template
    for mark in marks:
        text = re.sub(rf"{_CAPTION.get(mark, '')}\${mark}", "", text)
    if text == template:
        return template
    for pattern, replacement in _TIDYING:
        text = re.sub(pattern, replacement, text)
    text = re.sub(r"^\(([^()]*)\)$", r"\1", text.strip(" ,:;/-."))
    return text[:1].upper() + text[1:] if template[:1].isupper() else text
