import pytest
from bs4 import BeautifulSoup

from fishmemo.compare.marks import mark


def marked(old, new):
    before, after = (BeautifulSoup(f"<main>{x}</main>", "html.parser").main for x in (old, new))
    mark(before, after)
    return after


def changes(old, new):
    return [(x.name, x.get_text(" ", strip=True)) for x in marked(old, new).select("ins, del")]


def table(header, *rows):
    head = "".join(f"<th>{x}</th>" for x in header.split())
    lines = (
        f"<tr><th>{stub}</th>{''.join(f'<td>{x}</td>' for x in cells)}</tr>"
        for stub, *cells in (row.split(" ") for row in rows)
    )
    return f"<table><thead><tr>{head}</tr></thead><tbody>{''.join(lines)}</tbody></table>"


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (
            "<p>It is <em>1,234.5</em> lb.</p>",
            "<p>It is <em>1,234.6</em> lb.</p>",
            [("del", "1,234.5"), ("ins", "1,234.6")],
        ),
        ("<p>It is not met.</p>", "<p>It is met.</p>", [("del", "not")]),
        (
            '<p>See <a href="#tbl-a">Table 1</a>.</p>',
            '<p>See <a href="#tbl-a">Table 2</a>.</p>',
            [],
        ),
        ("<p>a &lt;b&gt;</p>", "<p>a &lt;i&gt;</p>", [("del", "<b>"), ("ins", "<i>")]),
        (
            "<p>Stays.</p><p>Goes.</p>",
            "<h2>Comes</h2><p>Stays.</p>",
            [("ins", "Comes"), ("del", "Goes.")],
        ),
        (
            "<p>It was one. This sentence moves.</p><p>The end is far off.</p>",
            "<p>It was two.</p><p>This sentence moves. The end is far off.</p>",
            [("del", "one."), ("ins", "two.")],
        ),
        ("<p>First one. Second one.</p>", "<p>First one.</p><p>Second one.</p>", []),
        ("<p>First one.</p><p>Second one.</p>", "<p>First one. Second one.</p>", []),
        ("<ul><li>One</li><li>Two</li></ul>", "<ul><li>One</li></ul>", [("del", "Two")]),
        (
            table("y a", "1 5", "2 6"),
            table("y a", "0 4", "1 5", "2 7"),
            [("ins", "0"), ("ins", "4"), ("del", "6"), ("ins", "7")],
        ),
        (
            table("y a", "1 5", "2 6"),
            table("y b a", "2 9 6"),
            [("ins", "b"), ("del", "1"), ("del", ""), ("del", "5"), ("ins", "9")],
        ),
        (table("y a b", "1 5 6"), table("y b", "1 6"), [("del", "a"), ("del", "5")]),
        (table("y lb", "1 5"), table("y kg", "1 5"), [("del", "lb"), ("ins", "kg")]),
        (table("y a", "1 <strong>5</strong>"), table("y a", "1 5"), [("ins", "no longer bold")]),
        (
            table("y a b", "Slot,\xa0Apr\xa01 5 6", "Bag,\xa0Apr\xa01 7 8"),
            table("y a b", "Bag,\xa0Jun\xa015 7 9"),
            [
                *(("del", text) for text in ("Slot,\xa0Apr\xa01", "5", "6", "Bag,\xa0Apr\xa01")),
                *[("ins", "Bag,\xa0Jun\xa015"), ("del", "8"), ("ins", "9")],
            ],
        ),
        ("<h2>Appendix\xa0A. Inputs</h2>", "<h2>Appendix\xa0B. Inputs</h2>", []),
    ],
)
def test_only_what_changed_is_marked(old, new, expected):
    assert changes(old, new) == expected


def test_a_figure_is_followed_when_it_moves_and_both_drawings_are_shown():
    figure = '<figure id="fig-a"><img src="{}"><figcaption>Same.</figcaption></figure>'
    page = marked(figure.format("old") + "<p>Text.</p>", "<p>Text.</p>" + figure.format("new"))
    assert [(x.parent.name, x["src"]) for x in page.select("img")] == [
        ("del", "old"),
        ("ins", "new"),
    ]
    assert len(page.select("ins, del")) == 2


def test_tables_that_swap_their_numbers_stay_under_their_own_words():
    def page(gulf, atlantic):
        first, second = (table("Year Quota", f"2026 {x}") for x in (gulf, atlantic))
        return f"<p>Gulf</p>{first}<p>Atlantic</p>{second}"

    swapped = [("del", "500"), ("ins", "900"), ("del", "900"), ("ins", "500")]
    assert changes(page(500, 900), page(900, 500)) == swapped


def test_a_row_that_changes_its_place_is_marked():
    old, new = table("Name X", "a 1", "b 2", "c 3"), table("Name X", "c 3", "a 1", "b 2")
    assert [x.get_text(" ") for x in marked(old, new).select("tbody th")] == ["c moved", "a", "b"]
