import pytest

from fishmemo.errors import UserError
from fishmemo.inputs.yaml_file import parse_mapping, read_mapping

BOMB = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(12)
)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_as_windows_saves_it(encoding):
    text = "name: Peña\r\nsmall: 1e-6\r\nrate: 7.5%\r\nday: 2024-03-01\r\ntime: 12:30\r\nnone:\r\n"
    assert parse_mapping(text.encode(encoding), "p") == {
        "name": "Peña",
        "small": 1e-6,
        "rate": 0.075,
        "day": "2024-03-01",
        "time": "12:30",
        "none": None,
    }


def test_aliases_and_merges_work():
    assert parse_mapping(b"a: &a {x: 1, y: 2}\nb: {<<: *a, y: 3}", "p")["b"] == {"x": 1, "y": 3}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: {1: x, 1.0: y}", "is repeated"),
        (BOMB, "more than 100,000 values"),
        ("a: " + "[" * 5000, "nested more than 30"),
        ("a: &a [*a]", "refers to itself"),
        ("a: !!python/object:os.system x", "line 1"),
        ("a:\n\tb: 1", "line 2: a tab"),
        ("- a", "name: value"),
        ("a: " + "x" * 2**20, "over the limit of 1 MB"),
    ],
    ids=range(8),
)
def test_refusals(tmp_path, text, message):
    (tmp_path / "p.yaml").write_text(text)
    with pytest.raises(UserError, match=message):
        read_mapping(tmp_path / "p.yaml")
