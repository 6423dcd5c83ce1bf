"""Lists in the habits of real ones, each of which has one right reading or must be asked about."""

import datetime
from pathlib import Path

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

import valvekit
from support import bundled, case, codes, point, sized
from support.lists import binary_workbook, figures, only_case, open_document, read, workbook
from valvekit import InputError, parse_list

HEAD = "Tag,Fluid,Flow [m3/h],P1 [barg],P2 [barg],Temp [°C]"
ROW = "FV-1,water,50,6,4,20"
CELLS = [HEAD.split(","), ["FV-1", "water", 50, 6, 4, 20]]
GLOBE = {"size": "3 in", "style": "globe"}


def with_valve(duty, **valve):
    return valvekit.parse_case(duty.to_dict() | {"valve": GLOBE | valve})


def mass_flow(duty):
    return valvekit.size(with_valve(duty), registry=bundled()).conditions[0].mass_flow


def styled(style, *more):
    return parse_list(workbook({"List": [*CELLS, *more]}, style=style))


def test_megalitres():
    duty = case(point("9 ML/d", "5 barg", "3.5 barg", "14 degC"), fluid={"name": "water"})
    assert duty.points[0].flow.si * 3600 == pytest.approx(375)
    # Kv = 375 / √1.5, and Cv = Kv / 0.865.
    assert sized(with_valve(duty, size="8 in")).points[0].cv_required == pytest.approx(354, abs=1)


@pytest.mark.parametrize(
    "head",
    [
        [HEAD.replace("[m3/h]", "[norm m3/h]")],
        [HEAD.replace("[m3/h]", "(m³/h normal)")],
        ["Tag,Fluid,Flow,P1,P2,Temp", ",,Norm. m3/h,barg,barg,C"],
    ],
)
def test_normal_cubic_metres(head):
    duty = only_case(*head, "FV-1,air,500,6,4,20")
    assert mass_flow(duty) == pytest.approx(500 / 3600 * 1.292, rel=2e-3)


def test_norm_is_a_point_among_others_and_in_doubt_alone():
    head = HEAD.replace("Flow [m3/h]", "Flow [min m3/h],Flow [norm m3/h]")
    duty = only_case(head, "FV-1,air,5,9,6,4,20")
    assert [(p.name, p.flow.sense) for p in duty.points] == [
        ("min", "volume"),
        ("normal", "volume"),
    ]
    (entry,) = read(HEAD.replace("[m3/h]", "norm m3/h"), ROW).entries
    assert "If it is gas at 0 °C" in entry.warnings[0]


@pytest.mark.parametrize(
    ("flow", "sense", "per_hour"),
    [
        ("40 kNm3/h", "normal", 40_000),
        ("6 kbpd", "volume", 39.747),
        ("2 MGD", "volume", 315.45),
        ("900 m3/h(n)", "normal", 900),
        ("300 kgmole/h", "molar", 300),
        ("4000 barrel/day", "volume", 26.498),
    ],
)
def test_unit_spellings(flow, sense, per_hour):
    read_as = only_case(HEAD, ROW.replace("50", flow)).points[0].flow
    assert (read_as.sense, read_as.si * 3600) == (sense, pytest.approx(per_hour, rel=1e-4))


@pytest.mark.parametrize("unit", ["10³ m³/h", "1000 m3/h", "x1000 m3/h", "e3m3/h"])
def test_a_multiplier_in_a_heading(unit):
    assert only_case(HEAD.replace("m3/h", unit), ROW).points[0].flow.si == pytest.approx(50 / 3.6)


def test_a_remark_that_speaks_against_the_option():
    lines = ("All pressures are absolute", HEAD.replace("barg", "bar"), ROW)
    assert "taken as gauge" in read(*lines, pressures="gauge").entries[0].warnings[0]
    assert read(*lines, pressures="absolute").entries[0].warnings == ()


def test_sizes_that_can_be_misread():
    head = f"{HEAD},Line Size [in]"
    assert only_case(head, f"{ROW},11/2").pipe.size.inches == 1.5
    with pytest.raises(InputError, match='"Line Size In": no value under this heading has a unit'):
        read(f"{HEAD},Line Size In,Line Size Out", f"{ROW},50,DN50")
    pipe = only_case(f"{HEAD},Line size in/out [in]", f"{ROW},4/6").pipe
    assert (pipe.inlet_size.inches, pipe.outlet_size.inches) == (4, 6)
    assert "one size or two" in read(f"{HEAD},Line size in/out [in]", f"{ROW},3/4").entries[0].error


@pytest.mark.parametrize(
    ("cell", "typed"),
    [(datetime.date(2026, 3, 4), "3/4"), (datetime.date(2002, 1, 1), "1-1/2"), ("4-Mar", "3/4")],
)
def test_a_size_that_became_a_date(cell, typed):
    rows = [[*CELLS[0], "Line Size [in]"], [*CELLS[1], cell]]
    error = parse_list(workbook({"List": rows})).entries[0].error
    assert f"a date, which the spreadsheet made of something like {typed}" in error


def test_gauge_or_absolute_in_a_column_or_row_of_its_own_beats_the_option():
    head = "Tag,Fluid,Flow [m3/h],P1 [bar],,P2 [bar],,Temp [C]"
    in_columns = only_case(head, "FV-1,water,5,6,(a),4,(g),20", pressures="gauge")
    assert in_columns.pressures(0) == (6e5, 501325)
    rows = ("Tag,Fluid,Flow,P1,P2,Temp", ",,m3/h,bar,bar,C", ",,,abs,abs,", ROW)
    assert only_case(*rows, pressures="gauge").pressures(0) == (6e5, 4e5)


FLASHING = (
    "Tag,Fluid,{},Temperature [C],Inlet Pressure [bara],Outlet Pressure [bara],Mass Flow [kg/h]"
)


def test_a_vapor_fraction_is_two_phase_flow():
    duty = only_case(FLASHING.format("Vapour Fraction"), "LV-204,propane,0.20,30,10.8,7,15000")
    stated = case(
        point("15000 kg/h", "10.8 bara", "7 bara", None, quality=0.2), fluid={"name": "propane"}
    )
    read_as, meant = (sized(with_valve(one)).points[0].cv_required for one in (duty, stated))
    assert read_as == pytest.approx(meant) == pytest.approx(37.4, rel=0.02)


@pytest.mark.parametrize(
    ("heading", "fluid", "cell", "phase", "quality"),
    [
        ("Vap. Frac.", "water", "0", "liquid", None),
        ("Vapour / Phase Fraction", "LPG", "1", "gas", None),
        ("Vapor wt%", "LPG", "20", None, 0.2),
        ("Vapor mole fraction", "ammonia", "0.2", None, 0.2),
    ],
)
def test_other_vapor_fractions(heading, fluid, cell, phase, quality):
    (found,) = only_case(FLASHING.format(heading), f"LV-1,{fluid},{cell},30,10.8,7,900").points
    assert (found.phase, found.quality) == (phase, quality)


@pytest.mark.parametrize("fluid", ["LPG", "natural gas", "propane/butane", ""])
def test_the_vapor_fraction_of_a_mixture_is_asked_about(fluid):
    (entry,) = read(FLASHING.format("Vapour Fraction"), f"LV-1,{fluid},0.2,30,10.8,7,900").entries
    assert "may be molar" in entry.error


@pytest.mark.parametrize("columns", ["ABCDEF", "A", "CDEF"])
def test_a_struck_row_is_passed_over_with_a_note(columns):
    def strike(sheet):
        for column in columns:
            sheet[f"{column}3"].font = Font(strike=True)

    (entry,) = styled(strike, ["FV-1", "water", 300, 6, 4, 20]).entries
    assert figures(entry.case, "flow") == [("", 50)]
    assert "row 3 is struck through" in entry.notes[0]


def test_the_rows_of_a_struck_tag_do_not_join_the_tag_above():
    def strike(sheet):
        sheet["A3"].font = Font(strike=True)

    valves = styled(strike, ["FV-2", "water", 300, 6, 4, 20], [None, None, 400, 6, 4, 20])
    assert figures(valves.entries[0].case, "flow") == [("", 50)]
    assert valves.notes[1].startswith("FV-2: ")


def test_what_is_hidden_draws_a_warning():
    def hide_row(sheet):
        sheet.row_dimensions[3].hidden = True

    (entry,) = styled(hide_row, ["FV-1", "water", 300, 6, 4, 20]).entries
    assert "row 3 is hidden" in entry.warnings[0]
    assert "Row 3 is joined to row 2" in entry.notes[1]

    def hide_old_flow(sheet):
        sheet["G1"], sheet["G2"] = "Flow rate [m3/h]", 70
        sheet.column_dimensions["C"].hidden = True

    (entry,) = styled(hide_old_flow).entries
    assert figures(entry.case, "flow") == [("", 70)]
    assert "column C is hidden" in entry.warnings[0]


@pytest.mark.parametrize("rest", [" 150", "\n150"])
def test_struck_text_in_a_cell(rest):
    def revise(sheet):
        sheet["C2"] = CellRichText(TextBlock(InlineFont(strike=True), "120"), rest)

    (entry,) = styled(revise).entries
    assert figures(entry.case, "flow") == [("", 150)]
    assert '"120" is struck through' in entry.notes[0]


def test_two_values_in_a_cell_are_not_one_number():
    assert "two values" in read(HEAD, 'FV-1,water,"80\n100",6,4,20').entries[0].error


def test_a_raised_footnote_mark_is_no_digit():
    def mark(sheet):
        sheet["C2"] = CellRichText("15", TextBlock(InlineFont(vertAlign="superscript"), "2"))

    (entry,) = styled(mark).entries
    assert figures(entry.case, "flow") == [("", 15)]
    assert "points to a note" in entry.warnings[0]


def test_a_unit_in_a_number_format_is_the_cells_own():
    def show_units(sheet):
        sheet["C2"].number_format, sheet["D3"].number_format = '0" kg/h"', '0.0" psig"'

    first, second = styled(show_units, ["FV-2", "water", 50, 90, 4, 20]).cases
    assert (str(first.points[0].flow), str(first.points[0].p1)) == ("50 kg/h", "6 barg")
    assert (str(second.points[0].flow), str(second.points[0].p1)) == ("50 m3/h", "90 psig")


@pytest.mark.parametrize("tag", ["TBD", "t.b.a.", "FV-XXX", "New", "?", "N/A"])
def test_valves_with_no_tag_yet_stay_apart(tag):
    valves = read(HEAD, ROW, f"{tag},water,80,6,4,20", f"{tag},water,300,9,4,20")
    assert [figures(duty, "flow") for duty in valves.cases] == [[("", n)] for n in (50, 80, 300)]


def test_named_points_of_a_valve_with_no_tag_yet():
    rows = [f"TBD,water,{flow},6,4,20,{name}" for flow, name in enumerate(["min", "max"] * 2, 1)]
    assert [len(duty.points) for duty in read(f"{HEAD},Case", *rows).cases] == [2, 2]


@pytest.mark.parametrize(
    ("kind", "content"),
    [
        (".xls", (Path(__file__).parent / "samples" / "list.xls").read_bytes()),
        (".ods", open_document(CELLS)),
        (".xlsb", binary_workbook({y: dict(enumerate(row)) for y, row in enumerate(CELLS)})),
    ],
    ids=["xls", "ods", "xlsb"],
)
def test_other_workbooks(kind, content):
    (entry,) = parse_list(content).entries
    assert entry.case == only_case(HEAD, ROW)
    assert f"Formatting is not seen in {kind} files" in entry.notes[0]


@pytest.mark.parametrize(
    ("heading", "cell", "key", "meant"),
    [
        ("Close-off pressure [bar]", "12", "shutoff_dp", "12 bar"),
        ("Tightness", "Class V", "leakage_class", "V"),
        ("Position on air failure", "Close", "fail_action", "closed"),
        ("Fail action", "☐ Open ☒ Closed", "fail_action", "closed"),
        ("Flange rating", "PN16", "pressure_class", "PN 16"),
        ("Valve type", "Eccentric plug", "style", ["rotary-plug"]),
        ("Body style", "Ball / globe", "style", ["segment-ball", "full-ball", "globe"]),
        ("Seat material", "PTFE", "seat", "soft"),
        ("NACE (Y/N)", "Yes", "conditions", ["sour"]),
        ("Toxic?", "x", "conditions", ["toxic"]),
        ("Special service", "Corrosive; NACE MR0175", "conditions", ["corrosive", "sour"]),
        ("Design pressure [barg]", "FV", "design_pressure", "FV"),
        ("Design pressure [barg]", "FV/10", "design_pressure", "10 barg / FV"),
        ("MDMT [C]", "-46", "lowest_design_temperature", "-46 C"),
        ("Min. design temp. [C]", "-46", "lowest_design_temperature", "-46 C"),
    ],
)
def test_requirements_in_an_engineers_words(heading, cell, key, meant):
    (entry,) = read(f"{HEAD},{heading}", f"{ROW},{cell}").entries
    assert (entry.case.to_dict()["require"], entry.warnings) == ({key: meant}, ())


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Solids [%]", "5"),
        ("Gas volume fraction", "0.3"),
        ("Density at 15 °C [kg/m3]", "850"),
        ("Cp/Cv at 15 °C", "1.3"),
        ("Stroke time [s]", "2"),
        ("Pump shut-in head", "12 barg"),
        ("Remarks", "Tight shut-off required"),
        ("Valve type", "Gate"),
        ("H2S [mol%]", "1"),
    ],
)
def test_what_may_matter_and_is_not_read_draws_a_warning(heading, cell):
    filled, empty = read(f"{HEAD},{heading}", f"{ROW},{cell}", "FV-2,water,9,6,4,20,-").entries
    assert filled.case.fluid.name == "water"
    assert filled.notes == (f"Warning: {filled.warnings[0]}",)
    assert empty.notes == ()


@pytest.mark.parametrize(
    "heading",
    ["Area", "Required Cv", "Predicted noise [dBA]", "Outlet temp [C]", "Valve size [in]"],
)
def test_what_cannot_matter_draws_none(heading):
    assert read(f"{HEAD},{heading}", f"{ROW},4").entries[0].notes == ()


def test_lines_above_a_table_hold_for_every_tag():
    above = ("Atmospheric pressure:,0.85 bara", "All valves shall be to NACE MR0175")
    (entry,) = read(*above, HEAD, ROW).entries
    assert entry.case.pressures(0) == (6.85e5, 4.85e5)
    assert "NACE" in entry.warnings[0]


def test_one_flow_in_two_measures():
    head = f"{HEAD},Mass flow [t/h],Density [kg/m3]"
    assert str(only_case(head, f"{ROW},49.9,998").points[0].flow) == "49.9 t/h"
    assert "disagrees" in read(head, f"{ROW},30,998").entries[0].error
    assert figures(only_case(f"{HEAD},P1 [psig]", f"{ROW},87"), "p1") == [("", 6)]


@pytest.mark.parametrize(
    ("flow", "size", "code"),
    [
        ("120150 m3/h", "4 in", "line-too-fast"),
        ("9 l/d", "10 in", "line-too-slow"),
        ("25 m3/h", "50 in", "line-too-slow"),
        ("5 l/h", "1/2 in", None),
        ("50 m3/h", "4 in", None),
    ],
)
def test_a_flow_that_is_absurd_for_its_line(flow, size, code):
    found = codes(sized(case(point(flow), pipe={"size": size}, valve=GLOBE | {"size": size})))
    assert {c for c in found if c.startswith("line-too")} == {code} - {None}
