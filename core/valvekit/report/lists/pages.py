"""Worksheets formatted for reading, in which text is always stored as text."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from itertools import starmap
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Any, NamedTuple

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from valvekit.files.cells import Percent
from valvekit.model.errors import InputError
from valvekit.model.units.display import UnitSystem
from valvekit.report.lists.quick_sheet import QuickSheet
from valvekit.report.lists.rows import Field, Value
from valvekit.report.writing import write_text_cell

_LAST_ROW = 1_048_575
#: What fits on both A4 and Letter at full size: characters across, and points down.
_LANDSCAPE, _PORTRAIT = (137, 500), (100, 695)
#: At which 11 pt text prints as 8 pt.
_LEAST_SCALE = 0.73
PAPER = {"si": 9, "us": 1}  # A4 and Letter
#: In points: a row, and a line of wrapped text.
_ROW, _LINE = 15, 14.5
_CELL = {"align": "center", "valign": "top", "bottom": 1, "bottom_color": "#D9DEE4"}
_TEXT = _CELL | {"text_wrap": True, "align": "left", "indent": 1}
_HEADING = {"bold": True, "text_wrap": True, "align": "center", "valign": "vcenter"}
_STYLES = {
    "title": {"bold": True, "font_size": 13, "font_color": "#1F3A5F"},
    "remark": {"italic": True, "font_color": "#555555"},
    "plain": {"text_wrap": True, "valign": "top"},
    "key": {"bold": True, "valign": "top"},
    "note": {"text_wrap": True, "valign": "top", "font_color": "#555555"},
    "band": {"bold": True, "text_wrap": True, "bg_color": "#E4EAF1", "valign": "vcenter"},
    "heading": _HEADING | {"font_color": "white", "bg_color": "#1F3A5F"},
    "to fill": _HEADING | {"bg_color": "#F2C94C", "border": 1, "border_color": "#B9A66B"},
    "blank": _TEXT | {"bg_color": "#FFFBE6", "border": 1, "border_color": "#B9A66B"},
    "label": _TEXT | {"font_color": "#566574"},
    "strong": _TEXT | {"bold": True},
    "money": _CELL | {"num_format": "#,##0.00", "align": "right", "indent": 1},
    "text": _TEXT,
    "general": _CELL,
    "percent": _CELL | {"num_format": 'General"%"'},
    "tenths": _CELL | {"num_format": "#,##0.0"},
    "small": _CELL | {"num_format": "0.000"},
    "ok": _TEXT | {"bg_color": "#DDF0DD"},
    "caution": _TEXT | {"bg_color": "#FFF2CC"},
    "no fit": _TEXT | {"bg_color": "#F8D7D4"},
    "rejected": _TEXT | {"bg_color": "#F8D7D4"},
    "error": _TEXT | {"bg_color": "#F8D7D4", "bold": True},
}  # fmt: skip
#: Computed figures, which are shown rounded. Other numbers are shown as they are.
_FIGURES = (
    "Cv",
    "Kv",
    "Travel",
    "Noise",
    "Actuator",
    "Score",
    "Mean",
    "Outlet",
    "p1",
    "Drop",
    "Inlet",
)


class Styled(NamedTuple):
    """A cell in a style of its own."""

    value: Value
    style: str


class Page:
    """A worksheet, written from top to bottom."""

    def __init__(self, sheet: Any, styles: dict[str, Any]) -> None:
        self.sheet, self._styles = sheet, styles
        self.row = 0
        self._top = 0
        #: In points: what tall rows add to the depth, and the depth at the last page break.
        self._taller = self._page_top = 0.0
        self._breaks: list[int] = []
        self._paper = _LANDSCAPE
        #: The width of each column, as the last table to use it left it.
        self._columns: dict[int, int] = {}
        self._widths: list[int] = []
        #: How many columns are printed, if not all.
        self.printed: int | None = None
        self._figures: set[int] = set()
        self._statuses: set[int] = set()
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_margins(0.4, 0.4, 0.7, 0.6)
        sheet.set_footer("&L&A&RPage &P of &N")

    def line(self, text: str, style: str = "remark") -> None:
        """Write a line that runs across the columns."""
        self._write(0, Styled(text, style))
        self.row += 1

    def paragraph(self, text: str, style: str = "plain", *, label: str = "") -> None:
        """Write text that wraps across the columns, whose widths must be set, after any label."""
        first = 1 if label else 0
        self._set_height(_lines(text, sum(self._widths[first:])), 4)
        if label:
            self._write(0, Styled(label, "key"))
        self.sheet.merge_range(self.row, first, self.row, len(self._widths) - 1, "")
        self._write(first, Styled(text, style))
        self.row += 1

    def _set_height(self, lines: int, padding: int) -> None:
        self.sheet.set_row(self.row, height := min(_LINE * lines + padding, 409))
        self._taller += height - _ROW

    def upright(self) -> None:
        """Print in portrait."""
        self._paper = _PORTRAIT
        self.sheet.set_portrait()

    def start_page(self) -> None:
        """Print what follows on a page of its own."""
        self._break_at(self.row, self._depth)

    @property
    def _depth(self) -> float:
        return self.row * _ROW + self._taller

    def _break_at(self, row: int, depth: float) -> None:
        if depth > self._page_top:
            self._breaks.append(row)
            self._page_top = depth

    @contextmanager
    def together(self) -> Iterator[None]:
        """Keep the rows that the block writes on one printed page, if they fit on one."""
        row, depth = self.row, self._depth
        yield
        shrink = min(1.0, self._paper[0] / sum(self._columns.values()))
        if (self._depth - self._page_top) * shrink > self._paper[1]:
            self._break_at(row, depth)

    def columns(self, widths: Sequence[int]) -> None:
        """Set the columns' widths, in characters."""
        self._widths = list(widths)
        for column, width in enumerate(widths):
            self._columns[column] = width + 2
            self.sheet.set_column(column, column, width + 2)

    def table(
        self, fields: Sequence[Field], *, own_from: int | None = None, fill_from: int | None = None
    ) -> None:
        """Start a table. At the top of a sheet, its headings stay in view and are reprinted.

        The columns from ``fill_from`` on are marked for the reader to fill in.
        """
        self.columns([field.width for field in fields])
        lines = max(_lines(field.heading, field.width) for field in fields)
        self._set_height(lines, 6)
        for column, field in enumerate(fields):
            to_fill = fill_from is not None and column >= fill_from
            self._write(column, Styled(field.heading, "to fill" if to_fill else "heading"))
        ours = [field.heading for field in fields[:own_from]]
        self._figures = {n for n, heading in enumerate(ours) if heading.startswith(_FIGURES)}
        self._statuses = {n for n, heading in enumerate(ours) if heading in ("Status", "Verdict")}
        if not self.row:
            self.sheet.freeze_panes(1, 1)
            self.sheet.repeat_rows(0)
        self._top = self.row
        self.row += 1

    def add(self, rows: Iterable[Sequence[Value | Styled]]) -> None:
        """Add rows to the table."""
        for row in rows:
            if self.row > _LAST_ROW:
                raise InputError(
                    "the results have more rows than a worksheet. Write .json or .csv."
                )
            # Not every program fits a row to its wrapped text on opening.
            if (lines := max(map(_lines, row, self._widths))) > 1:
                self._set_height(lines, 2)
            if not self.sheet.write_plain_row(self.row, [*starmap(self._styled, enumerate(row))]):
                for column, value in enumerate(row):
                    self._write(column, value)
            self.row += 1

    def add_filter(self) -> None:
        """Let the reader sort and filter the table, once it is complete."""
        self.sheet.autofilter(self._top, 0, self.row - 1, len(self._widths) - 1)

    def fit_paper(self) -> None:
        """Print on as many pages across as keep the text legible, each with the first column."""
        widths = [width for _, width in sorted(self._columns.items())][: self.printed] or [0]
        across, used = 1, widths[0]
        for width in widths[1:]:
            if (used := used + width) > self._paper[0] / _LEAST_SCALE:
                across, used = across + 1, widths[0] + width
        self.sheet.fit_to_pages(across, 0)
        self.sheet.set_h_pagebreaks(self._breaks)
        if across > 1:
            self.sheet.repeat_columns(0)
            self.sheet.print_across()
        if self.printed:
            self.sheet.print_area(0, 0, self.row - 1, self.printed - 1)

    def _styled(self, column: int, cell: Value | Styled) -> tuple[Value, Any]:
        value, name = cell if isinstance(cell, Styled) else (cell, "")
        if value is None or value == "":
            return None, self._styles[name or "general"]
        if isinstance(value, str):
            return value, self._styles[name or (value if column in self._statuses else "text")]
        if not name and column in self._figures:
            name = "small" if 0 < abs(value) < 1 else "tenths"
        return value, self._styles[name or ("percent" if isinstance(value, Percent) else "general")]

    def _write(self, column: int, cell: Value | Styled) -> None:
        value, style = self._styled(column, cell)
        if value is None:
            self.sheet.write_blank(self.row, column, None, style)
        elif isinstance(value, str):
            write_text_cell(self.sheet, self.row, column, value, style)
        else:
            self.sheet.write_number(self.row, column, value, style)


def _lines(cell: Value | Styled, width: int) -> int:
    value = cell.value if isinstance(cell, Styled) else cell
    return _wrapped(value, width) if isinstance(value, str) else 1


@lru_cache(maxsize=4096)
def _wrapped(text: str, width: int) -> int:
    # Width is counted in digits, and most letters are narrower.
    room = int(1.1 * width) + 1
    return sum(
        len(textwrap.wrap(line, room))
        if room < len(line) < 40
        else 1 + (len(line) - 1) // room or 1
        for line in text.split("\n")
    )


@contextmanager
def pages(
    path: Path | IO[bytes], *names: str, title: str = "", units: UnitSystem = "si"
) -> Iterator[list[Page]]:
    """Yield the sheets of a new workbook, which is saved if the block ends well.

    ``title`` heads each printed page, and ``units`` choose between A4 and Letter.
    """
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        book = xlsxwriter.Workbook(path, {"constant_memory": True, "tmpdir": folder})
        styles = {name: book.add_format(style) for name, style in _STYLES.items()}
        sheets = [Page(book.add_worksheet(name, QuickSheet), styles) for name in names]
        try:
            yield sheets
            for page in sheets:
                page.fit_paper()
                page.sheet.set_paper(PAPER[units])
                page.sheet.set_header(title and "&L" + _printable(title)[:120].replace("&", "&&"))
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None
        finally:
            for page in sheets:
                page.sheet.row_data_fh.close()


def _printable(text: str) -> str:
    """In a page's header, square brackets would make a field of the word after an ampersand."""
    return "".join(c for c in text.replace("&[", "& [") if c.isprintable())
