"""The index has none of the memoranda's tables, so it must not seem to."""

import pytest

from fishmemo.render.index import _apart_from_exhibits


@pytest.mark.parametrize(
    ("headline", "shown"),
    [
        ("It is 5 (Table 1; Figure 2.1).", "It is 5."),
        ("Table 1 and Table 2.1 give it.", "Table 1 and Table 2.1 of the memorandum give it."),
        ("See Table 12.", "See Table 12 of the memorandum."),
        ("See Table 31 of SEDAR 73, or Table 3a.", "See Table 31 of SEDAR 73, or Table 3a."),
    ],
)
def test_a_table_is_left_out_or_said_to_be_the_memorandum_s(headline, shown):
    assert _apart_from_exhibits(headline) == shown
