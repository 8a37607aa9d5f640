"""For generated frames and prose, every value appears in all three formats."""

import string

import nbformat
import pandas as pd
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from fishmemo.memo.prose import fill
from fishmemo.memo.tables import plain_table
from fishmemo.render.document import assemble
from fishmemo.render.exporter import MemoExporter
from fishmemo.render.memorandum import write
from support import Built, md, squeezed

TEXT = st.text(string.ascii_letters + string.digits + string.punctuation.replace("'", "") + " éµ", min_size=1, max_size=24)  # fmt: skip
WHOLE = st.integers(1, 10**12)
# Each kind of value, and what the page must show for one.
KINDS = [
    (TEXT, str),
    (WHOLE.map(str), str),
    (st.integers(3000, 10**9).map(lambda x: x + 0.25), "{:,}".format),
    (st.booleans(), str),
    (st.datetimes(pd.Timestamp(1900, 1, 1), pd.Timestamp(2100, 1, 1)).map(lambda x: x.replace(hour=6, microsecond=0)), "{0:%B} {0.day}, {0.year}, {0:%H:%M}".format),
    (st.lists(WHOLE, max_size=3), str),
]  # fmt: skip


@st.composite
def frames(draw):
    count, expected = draw(st.integers(1, 5)), []

    def column(kinds):
        values, shown = draw(st.sampled_from(kinds))
        drawn = draw(st.lists(values, min_size=count, max_size=count))
        expected.extend(map(shown, drawn))
        return drawn

    titles = draw(st.lists(TEXT, min_size=1, max_size=16, unique=True))
    levels = [column(KINDS[:5]) for _ in range(draw(st.integers(1, 2)))]
    frame = pd.DataFrame({title: column(KINDS) for title in titles})
    return frame.set_axis(levels if levels[1:] else levels[0]), expected + titles


@settings(max_examples=6, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
@given(st.lists(frames(), min_size=2, max_size=2), st.lists(TEXT, min_size=20, max_size=20))
def test_every_value_appears(tmp_path_factory, tables, words):
    forms = ["{{ x }}", "A {{ x }} b.", "- {{ x }}", "**b** {{ x }} $y$", "> {{ x }}"]
    cells = [md(fill(forms[n % 5], {"x": word})) for n, word in enumerate(words)]
    for frame, _ in tables:
        output = nbformat.v4.new_output("display_data", plain_table(frame))
        cells.append(nbformat.v4.new_code_cell(outputs=[output]))
    markdown, contents = MemoExporter().export(nbformat.v4.new_notebook(cells=cells))
    report = Built(tmp_path_factory.mktemp("any") / "memo")
    document = assemble(markdown, contents, "Values", "", bytes)
    for kind, content in write(document, ["html", "pdf", "docx"]).items():
        report.file(kind).write_bytes(content)
    expected = [*words, *(text for _, texts in tables for text in texts)]
    assert report.outside_margins() == []
    for text in report.texts():
        # The PDF's reader takes a hyphen at the end of a line for a soft one.
        text = text.replace("-", "")
        assert [x for x in expected if squeezed(x).replace("-", "") not in text] == []
