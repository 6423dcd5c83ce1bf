"""Rows written the quick way are those that XlsxWriter itself writes."""

import io
import zipfile
from unittest import mock

from hypothesis import example, given
from hypothesis import strategies as st

from valvekit.report.lists.pages import pages
from valvekit.report.lists.quick_sheet import QuickSheet
from valvekit.report.lists.rows import Field

CELLS = (
    st.none()
    | st.integers(-(10**9), 10**9)
    | st.floats(allow_nan=False, allow_infinity=False)
    | st.text("ab &<>\"'=\n\t\x07_x0é😀", max_size=8)
)


def worksheet(rows):
    stream = io.BytesIO()
    with pages(stream, "Sheet") as (page,):
        page.table([Field("Tag"), Field("Cv"), Field("Note")])
        page.add(rows)
        page.line("The end")
    return zipfile.ZipFile(stream).read("xl/worksheets/sheet1.xml")


@given(st.lists(st.lists(CELLS, min_size=1, max_size=3), max_size=6))
@example([["<r>a & b</r>", 0.5, "_x0041_"], [" a", 1e21, "é" * 40_000]])
def test_the_file_is_the_same(rows):
    # The second time round, every style has its number.
    quick = worksheet(rows * 2)
    with mock.patch.object(QuickSheet, "write_plain_row", return_value=False):
        assert quick == worksheet(rows * 2)


def test_plain_rows_do_go_the_quick_way():
    with mock.patch.object(QuickSheet, "write_number", autospec=True) as slow:
        slow.side_effect = QuickSheet.__base__.write_number
        assert worksheet([["FV-1", 12.5, None]] * 50).count(b"<v>12.5</v>") == 50
    assert slow.call_count <= 2
