"""The generated pages are current, and leave nothing out."""

import percotrace as pt
from checks import reference
from percotrace.processes import QUANTITIES


def test_the_pages_are_those_that_make_docs_writes():
    for path, text in reference.pages().items():
        assert path.read_text("utf-8") == text, "Run make docs."


def test_every_name_is_on_its_page():
    pages = {path.stem: text for path, text in reference.pages().items()}
    for name in pt.__all__:
        assert f"### `{name}`" in pages["functions"]
    for quantity in QUANTITIES.values():
        for column in (*quantity.axes, *quantity.results):
            assert f"| `{column.name}` |" in pages["parameters"]
    for words in ("## `check`", "--update", "--home-column", "--population"):
        assert words in pages["commands"]
