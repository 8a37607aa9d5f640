import pytest

from fishmemo.errors import NotebookError
from fishmemo.render.contents import Contents
from fishmemo.render.document import assemble
from fishmemo.render.memorandum import write
from fishmemo.render.nodes import plain_text
from fishmemo.render.spoken_math import spoken
from fishmemo.render.word import _portable

WORKS = "@book{ricker, author={Ricker, W. E.}, year={1975}, title={Computation}}"


def document(markdown):
    return assemble(markdown, Contents(), "Name", WORKS, lambda _: b"")


def test_sections_are_numbered_and_references_come_before_the_appendices():
    text = "# T\n\n## Summary\n\nFound.\n\n## A\n\n### B {#sec-b}\n\n@Sec-b, @sec-z, @ricker\n\n## Z {#sec-z .appendix}"
    result = document(text)
    headings = [plain_text(b["c"][2]).split() for b in result.blocks if b["t"] == "Header"]
    assert list(map(" ".join, headings)) == [
        "Summary",
        "Contents",
        "1 A",
        "1.1 B",
        "References",
        "Appendix A. Z",
    ]
    assert "Section\xa01.1, Appendix\xa0A" in plain_text(result.blocks)
    assert (result.title, result.headline) == ("T", "Found.")
    assert b"Ricker, W. E. 1975" in write(result, ["html"])["html"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("markdown", "message"),
    [
        ("@riker", 'Did you mean "ricker"'),
        ("$$a$$ {#eq-a}\n\n$$b$$ {#eq-a}", "used twice"),
        ("![a](https://example.org/a.png)", "not a file"),
        (r"$\nonsense{x}$", "Could not convert TeX"),
    ],
)
def test_what_cannot_be_printed_properly_is_an_error(markdown, message):
    with pytest.raises(NotebookError, match=message):
        write(document(markdown), ["pdf"])


def test_math_is_put_in_words():
    assert spoken(r"F_{j} = \frac{C_{j}}{\sum_g C}") == (
        "F sub j equals fraction C sub j over sum sub g C end fraction"
    )


def test_word_gets_equations_in_forms_that_libreoffice_reads():
    assert _portable("F^{*} + (a - b)^2") == r"F^{\text{*}} + \left(a - b\right)^2"
    assert _portable(r"\left( a \right)^2 + f(x)") == r"\left( a \right)^2 + f(x)"
