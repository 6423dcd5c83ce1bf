"""The report, its plots and the data sheet. Importing this imports Jinja2 and Matplotlib."""

from valvekit.report.drawing import to_svg
from valvekit.report.html import html_report
from valvekit.report.plots import (
    cavitation_plot,
    characteristic_plot,
    gain_plot,
    noise_plot,
    pressure_plot,
)
from valvekit.report.saving import save_report
from valvekit.report.study import Study
from valvekit.report.workbook import xlsx_data_sheet

__all__ = [
    "Study",
    "cavitation_plot",
    "characteristic_plot",
    "gain_plot",
    "html_report",
    "noise_plot",
    "pressure_plot",
    "save_report",
    "to_svg",
    "xlsx_data_sheet",
]
