"""A worksheet that writes a row of plain cells at once, as cell by cell is slow.

It overrides one method that is not public. With a version that lacks it, the same file is written
the slow way.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from valvekit.report.lists.rows import Value

_COLUMNS = [xl_col_to_name(column) for column in range(100)]
_LONGEST_PLAIN = 10_000


@lru_cache(maxsize=4096)
def _text_cell(text: str) -> str | None:
    """Return the end of a cell's element; ``None`` if the text needs more than XML's escapes."""
    printable = text.replace("\n", "").isprintable() and text == text.strip()
    if not printable or "_x" in text or len(text) > _LONGEST_PLAIN:
        return None
    escaped = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return f' t="inlineStr"><is><t>{escaped}</t></is></c>' if text else "/>"


class QuickSheet(Worksheet):  # type: ignore[misc]
    """For a workbook in constant-memory mode, which writes each row as the next is begun."""

    _ready = -1, ""

    def write_plain_row(self, row: int, cells: Sequence[tuple[Value, Any]]) -> bool:
        """Write the whole of a row, each value in its style, or else return false."""
        if not 0 < len(cells) <= len(_COLUMNS) or not hasattr(Worksheet, "_write_cell"):
            return False
        elements, number = [], str(row + 1)
        for column, (value, style) in zip(_COLUMNS, cells, strict=False):
            if value is None or isinstance(value, str):
                end = _text_cell(value or "")
            else:
                end = f"><v>{value:.16G}</v></c>" if math.isfinite(value) else None
            # A style has no number until XlsxWriter has written a cell in it.
            if not end or not style.xf_index:
                return False
            elements.append(f'<c r="{column}{number}" s="{style.xf_index}"{end}')
        # These stand in for the row, and tell the sheet how far it reaches.
        for place in (0, len(cells) - 1):
            self.write_blank(row, place, None, cells[place][1])
        self._ready = row, "".join(elements)
        return True

    def _write_cell(self, row: int, column: int, cell: Any) -> None:
        if row != self._ready[0]:
            super()._write_cell(row, column, cell)
        elif column == 0:
            self.fh.write(self._ready[1])
