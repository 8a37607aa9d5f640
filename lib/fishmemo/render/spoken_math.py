"""TeX in words, as the alt text that PDF/UA asks of each formula."""

import re

_GROUP = r"\{([^{}]*)\}"
_LAYOUT = (
    r"\\(?:left|right|big+[lr]?|q?quad|displaystyle|limits)\b|\\[,;:! ]|\\(?:begin|end)\{\w+\}|&"
)
_WORDS = {
    r"\cdot": "times",
    r"\times": "times",
    r"\prod": "product",
    r"\le": "is at most",
    r"\leq": "is at most",
    r"\ge": "is at least",
    r"\geq": "is at least",
    r"\infty": "infinity",
    r"\pm": "plus or minus",
    r"\lfloor": "floor of",
    r"\rfloor": "end floor",
    r"\sqrt": "square root of",
    "\\\\": ";",
    "=": "equals",
    "-": "minus",
    "+": "plus",
    "<": "is less than",
    ">": "is greater than",
    "/": "over",
    "*": "star",
    "_": "sub",
    "^": "super",
}


def spoken(tex: str) -> str:
    """A formula as a screen reader might say it."""
    text = re.sub(_LAYOUT, " ", tex)
    text = re.sub(r"\\(?:math[a-z]+|text[a-z]*|operatorname)\b", "", text)
    while "{" in text:
        said = re.sub(
            rf"\\[dt]?frac\s*{_GROUP}\s*{_GROUP}", r" fraction \1 over \2 end fraction ", text
        )
        if said == text:
            # Open one group that is not part of a fraction, to reach those around it.
            said = re.sub(rf"(?<!frac)(?<!\}}){_GROUP}", r" \1 ", text)
        if said == text:
            break
        text = said
    text = re.sub(
        r"\\[a-zA-Z]+|\\\\|[-=+<>/*_^{}]",
        lambda match: f" {_WORDS.get(match[0], match[0].strip(chr(92) + '{}'))} ",
        text,
    )
    return " ".join(text.split()) or "formula"
