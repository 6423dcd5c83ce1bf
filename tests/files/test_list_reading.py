"""The three layouts of a valve list, their dirt, and what must not be misread."""

from pathlib import Path

import pytest

import valvekit
from support.lists import HEAD, MAX, MIN, OTHER, read, workbook
from valvekit import InputError, load_list, parse_list

EXAMPLES = Path(__file__).parents[2] / "examples" / "lists"
MILL_WATER = [("min", 80, 42, 10, 70), ("max", 550, 32, 12, 70)]


def check_mill_water(valves):
    entry = valves.entries[0]
    assert entry.error is None
    case = entry.case
    assert (case.tag, case.fluid.name, case.pipe.size.inches) == ("FV-101", "water", 6)
    figures = [
        (p.name.lower(), p.flow.number, p.p1.number, p.p2.number, p.temperature.number)
        for p in case.points
    ]
    assert figures == MILL_WATER
    for point in case.points:
        assert point.flow.si == pytest.approx(point.flow.number * 6.30902e-5)
        assert point.p1.si == pytest.approx(point.p1.number * 6894.757)
        assert point.p1.sense == point.p2.sense == "gauge"
        assert point.temperature.si == pytest.approx(294.261, abs=1e-3)


SAME_DUTY = {
    "plain": [HEAD, MIN, MAX],
    "title, gaps, banner, repeated header and footer": [
        *("Plant 7,,valve list", "", HEAD, ",,,", "Unit 100", MIN, HEAD, MAX, ""),
        *("Total,,,630", "Notes: all flows are preliminary"),
    ],
    "row of units": [
        "Tag No.,Case,Fluid,Flow Rate,Inlet Press.,Outlet Press.,Temp.,Line Size",
        "-,-,-,USgpm,(psig),[psig],DEG F,in",
        *(MIN, MAX),
    ],
    "units in the cells": [
        "tag,point,fluid,flow,p1,p2,temperature,pipe_size",
        'FV\u2011101 ,min,water,80 gpm,42psig,10 psi(g),70°F,6"',
        "fv-101,max,Water,550\xa0gpm,32 psig,12 psig,70 F,NPS 6",
    ],
    "columns of units": [
        "Unit,tag,point,fluid,flow,Unit,p1,p2,Pressure Units,temp,UOM,pipe_size [in]",
        "North,FV-101,min,water,80,gpm,42,10,psig,70,F,6",
        "North,FV-101,max,water,550,gpm,32,12,psig,70,F,6",
    ],
    "a bare cell under a gauge heading": [HEAD, MIN.replace("42", "42 psi"), MAX],
    "full-width digits": [HEAD, MIN.replace("80", "８０．０"), MAX],
    "continuation rows": [HEAD, MIN, ",max,,550,32,12,,"],
    "rows apart": [HEAD, MIN, OTHER, MAX],
    "a row for each tag": [
        "Tag,Fluid,Min Flow [gpm],Nor Flow [gpm],Max Flow [gpm],P1 max [psig],P1 min [psig],"
        "P2 min [psig],P2 max [psig],Temp [F],Line Size [in]",
        "FV-101,water,80,,550,32,42,10,12,70,6",
    ],
    "points under quantities, merged cells lost": [
        "Tag,Fluid,Flow,,Inlet Pressure,,Outlet Pressure,,Temp,Line Size",
        ",,MIN,MAX,MIN,MAX,MIN,MAX,,",
        ",,gpm,,psig,,psig,,degF,in",
        "FV-101,water,80,550,42,32,10,12,70,6",
    ],
    "quantities under points, merged cells lost": [
        ",,,,Minimum,,,Maximum,,",
        "Tag,Fluid,Temp [F],Line Size [in],Flow gpm,P1 psig,P2 psig,Flow gpm,P1 psig,P2 psig",
        "FV-101,water,70,6,80,42,10,550,32,12",
    ],
    "a data sheet with its units last": [
        *("Tag: FV-101", "Fluid,water", "Line size,6,in", "Case,Max,Min,Unit"),
        *("Flow,550,80,gpm", "P1,32,42,psig", "P2,12,10,psig", "Temperature,70,,degF"),
    ],
    "a data sheet with nothing beside the names of its points": [
        *("Tag,FV-101", "Fluid,water,water", ",MIN,MAX", "Flow [gpm],80,550", "P1 [psig],42,32"),
        *("P2 [psig],10,12", "Temp [F],70,70", "Line size,6 in"),
    ],
    "sides under one title": [
        *("Tag,Case,Fluid,Flow [gpm],Pressure [psig],,Temp In [F],Line Size [in]", ",,,,In,Out"),
        *(MIN, MAX),
    ],
    "a separator after every row": [HEAD, f"{MIN},", f"{MAX},"],
    "a data sheet with a line for each figure": [
        *("Tag,FV-101", "Fluid,water", "Line size [in],6", "Max flow,550 gpm", "Min flow,80 gpm"),
        *("P1 max,32 psig", "P1 min,42 psig", "P2 max,12 psig", "P2 min,10 psig", "Temp,70 F"),
    ],
}


@pytest.mark.parametrize("lines", SAME_DUTY.values(), ids=SAME_DUTY)
def test_one_duty_however_it_is_laid_out(lines):
    valves = read(*lines)
    check_mill_water(valves)
    assert not any(entry.error for entry in valves.entries)


def test_merged_cells_in_a_workbook():
    rows = [
        ["Control valves"],
        ["Tag", "Case", "Fluid", "Process data", None, None, None, "Line Size [in]"],
        [None, None, None, "Flow [gpm]", "P1 [psig]", "P2 [psig]", "Temp [°F]"],
        ["Area 1"],
        ["FV-101", "MIN", "water", 80, "42 ", 10, 70, 6],
        [None, "MAX", None, "550", 32, 12],
    ]
    ranges = "A1:H1 A2:A3 B2:B3 C2:C3 D2:G2 H2:H3 A4:H4 A5:A6 C5:C6 G5:G6 H5:H6"
    valves = parse_list(workbook({"List": rows}, [("List", cells) for cells in ranges.split()]))
    check_mill_water(valves)
    assert len(valves.entries) == 1


def form(tag, max_flow=550):
    return [
        ["CONTROL VALVE DATA SHEET"],
        [None, "Project", "Mill", None, "Tag No.", tag, None, "Rev", "B"],
        [1, "Fluid", "water", None, None, "Crit. Press. PC", "3206 psia"],
        [None, "SERVICE CONDITIONS", "Units", "Max Flow", "Norm Flow", "Min Flow", "Shut-Off"],
        [2, "Flow Rate", "gpm", max_flow, None, 80, "-"],
        [3, "Inlet Pressure", "psig", 32, None, 42, 50],
        [4, "Outlet Pressure", "psig", 12, None, 10, 0],
        [5, "Inlet Temperature", "°F", 70],
        [6, "Viscosity", "cP", 0, 0, 0],
        [7, "Required Cv", "-", "*", "*", "*"],
        [8, "Line Size", None, '6" Sch 40', None, None, None, 21, "Fail Position", "FO"],
    ]


def test_data_sheets_among_cover_sheets():
    sheets = {
        "Cover": [["Control valves"], ["Project", "Mill"], ["Pressure safety is not covered"]],
        "Index": [["Tag", "Service", "Fluid", "Sheet"], ["FV-101", "Mill water", "water", 3]],
        "A": form("FV-101"),
        "FV-102": form(None),
        "B": form("FV-103", "See Notes"),
        "Old": form("FV-101", 400),
    }
    valves = parse_list(workbook(sheets, [("A", "D8:F8")], hidden=["Old"]))
    check_mill_water(valves)
    first, second, third = valves.entries
    assert first.case.require.shutoff_dp.si == pytest.approx(50 * 6894.757, rel=1e-5)
    assert (first.case.require.fail_action, first.case.pipe.schedule) == ("open", "40")
    assert first.case.points[0].critical_pressure.number == 3206
    assert first.case.points[0].viscosity is None
    assert (first.own["Project"], first.own["Rev"]) == ("Mill", "B")
    assert second.case.tag == "FV-102"
    assert third.error.startswith('sheet "B", row 5, column D "Flow Rate": "See Notes" is not')
    assert [note.split('"')[1] for note in valves.notes[1:]] == ["Cover", "Index", "Old"]


def test_a_tag_on_two_sheets_is_sized_from_neither():
    valves = parse_list(workbook({"A": form("FV-101"), "B": form("FV-101", 400)}))
    assert ["is also on sheet" in entry.error for entry in valves.entries] == [True, True]


def test_the_examples():
    by_tag = load_list(EXAMPLES / "by-tag.csv")
    assert [[p.flow.number for p in case.points] for case in by_tag.cases] == [
        [18.5, 60, 85],
        [300, 900, 1250],
        [1800, 2400],
    ]
    assert by_tag.entries[2].notes == ('Point "min" has no flow, and is left out.',)
    assert by_tag.entries[2].own == {"Area": "South"}
    (sheet,) = load_list(EXAMPLES / "data-sheet.csv").cases
    assert [(p.name, p.flow.number) for p in sheet.points] == [
        ("min", 15),
        ("normal", 48),
        ("max", 62),
    ]
    assert (sheet.require.leakage_class, sheet.require.noise.si) == ("IV", 85)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("FV-101,max,water,See Notes,32,12,70,6", 'row 3, column D "flow [gpm]": "See Notes"'),
        ("FV-101,max,water,550,#DIV/0!,12,70,6", "the error #DIV/0!"),
        ("FV-101,max,TBD,550,32,12,70,6", '"TBD" is not a value'),
        ("FV-101,max,water,500-550,32,12,70,6", "row 3, column D"),
        ("FV-101,max,water,N/A,32,12,70,6", 'row 3: point "max" has no flow'),
        ("FV-101,max,water,550,,12,70,6", 'row 3: the inlet pressure p1 of point "max" is empty'),
        ("FV-101,max,water,550,32,,70,6", "outlet pressure is missing"),
        ("FV-101,max,water,550,32,52,70,6", 'row 3, column F "p2 [psig]": the outlet pressure'),
        ("FV-101,max,water,-550,32,12,70,6", "negative"),
        ("FV-101,max,air,550,32,12,70,6", '"air" disagrees with "water" at row 2'),
        ("FV-101,max,water,550,32,12,70,8", '"8 in" disagrees with "6 in" at row 2'),
        ("FV-101,max,water,550,32,12,70,2024-03-04", "row 3, column H"),
        ("FV-101,min,water,550,32,12,70,6", "row 3, point"),
        ('FV-101,max,water,"1,250",32,12,70,6', "could be 1250 or 1.250"),
        ("FV-101,max,water,1,250,32,12,70,6", "more cells than there are headings"),
    ],
)
def test_a_bad_row_spoils_only_its_own_tag(row, message):
    bad, good = read(HEAD, MIN, row, OTHER).entries
    assert bad.case is None
    assert message in bad.error
    assert good.case.points[0].flow.number == 200


def test_a_comma_that_shifts_a_row_into_an_empty_last_column():
    rows = (f"{MIN},", "FV-101,max,water,1,250,32,12,70,6,", f"{OTHER},")
    assert "more cells than" in read(f"{HEAD},Remarks", *rows).entries[0].error


def test_another_flow_column_is_ignored_aloud_until_it_is_named():
    lines = ("tag,Max Flow [gpm],Winter Flow [gpm],p1 [psig],dp [psi]", "A1,5,9,30,5")
    assert "one more point" in read(*lines).columns[2].doubt
    case = read(*lines, columns={"Winter Flow": "flow @ winter"}).cases[0]
    assert [(point.name, point.flow.number) for point in case.points] == [("max", 5), ("winter", 9)]


def test_rows_with_no_tag_or_no_data():
    entries = read(HEAD, MIN, MAX, MIN.replace("FV-101", ""), ",max,,9,8,7,70,", "FV-9").entries
    assert [(entry.tag, entry.place, bool(entry.case)) for entry in entries] == [
        ("FV-101", "row 2", True),
        ("", "row 4", False),
        ("FV-9", "row 6", False),
    ]


def test_unnamed_points_must_be_adjacent():
    head, a, b = "tag,fluid,flow [gpm],p1 [psig],dp [psi]", "A1,water,1,9,2", "B1,water,1,9,2"
    assert len(read(head, a, a, b).cases[0].points) == 2
    assert "A1 is also in row 2" in read(head, a, b, a).entries[0].error


def test_a_point_with_pressures_of_its_own_needs_a_flow():
    head = "tag,fluid,flow min [gpm],flow max [gpm],p1 min [psig],p1 max [psig],dp [psi]"
    assert 'point "max" has no flow' in read(head, "A1,water,80,,42,32,5").entries[0].error


def test_bare_pressures_are_one_error_for_the_whole_list():
    lines = [HEAD.replace("psig", "psi"), MIN, MAX, OTHER]
    with pytest.raises(InputError, match="--pressures gauge") as caught:
        read(*lines)
    assert len(caught.value.problems) == 1
    assert read(*lines, pressures="absolute").cases[0].pressures(0)[0] == pytest.approx(289579.8)
    assert read(*lines, pressures="gauge").cases[0].pressures(0)[0] == pytest.approx(390904.8)


@pytest.mark.parametrize(
    ("old", "new", "message", "meaning"),
    [
        ("flow [gpm]", "flow", "no value under this heading has a unit", "flow [gpm]"),
        ("flow [gpm]", "Durchfluss (gpm)", 'not understood: "Durchfluss', "flow"),
        ("p1 [psig]", "Pressure [psig]", "no column gives p1", "p1"),
        ("pipe_size [in]", "Size", "it may be pipe_size", "pipe_size [in]"),
        ("[degF]", "[Grad F]", "it may be temperature", "temperature [degF]"),
        ("temperature [degF]", "Max Temp [F]", 'no flow column is for a point "max"', "temp"),
    ],
)
def test_a_doubtful_heading_stops_the_run_until_it_is_corrected(old, new, message, meaning):
    head = HEAD.replace(old, new)
    with pytest.raises(InputError, match=message):
        read(head, MIN, MAX)
    heading = next(heading for heading in head.split(",") if heading not in HEAD.split(","))
    check_mill_water(read(head, MIN, MAX, columns={heading: meaning}))


def test_two_columns_for_one_key():
    head = f"{HEAD},Flow [kg/h]"
    either = read(head, f"{MIN},", "FV-101,max,water,,32,12,70,6,9000")
    assert [str(point.flow) for point in either.cases[0].points] == ["80 gpm", "9000 kg/h"]
    both = (head, f"{MIN},9000", f"{MAX},9000")
    assert "Both are read as flow" in read(*both).entries[0].error
    check_mill_water(read(*both, columns={"column I": "ignore"}))


def test_a_near_miss_is_ignored_aloud():
    column = read(f"{HEAD},Viscocity [cP]", f"{MIN},300").columns[-1]
    assert column.key is None
    assert "it may be viscosity" in column.doubt


@pytest.mark.parametrize(
    ("columns", "message"),
    [({"flw [gpm]": "flow"}, 'Did you mean "flow'), ({"fluid": "flud"}, 'Did you mean "fluid"')],
)
def test_a_wrong_correction(columns, message):
    with pytest.raises(InputError, match=message):
        read(HEAD, MIN, columns=columns)


def test_separate_columns_for_liquid_and_gas():
    valves = read(
        "tag,Liquid Flow [m3/h],Gas Flow [Nm3/h],p1 [barg],dp [bar],Liquid SG,Gas SG,gas_name",
        *("L1,10,0,5,1,0.8,0.6,", "G1,-,900,5,1,0.8,0.6,", "B1,10,50,5,1,0.8,,air"),
        "X1,10,50,5,1,0.8,,",
    )
    liquid, gas, both = (case.points[0] for case in valves.cases)
    assert (liquid.phase, liquid.flow.number, liquid.specific_gravity) == ("liquid", 10, 0.8)
    assert (gas.phase, gas.flow.number, gas.specific_gravity) == ("gas", 900, 0.6)
    assert (both.flow.number, both.gas_flow.number) == (10, 50)
    assert valves.cases[2].fluid.gas.name == "air"
    assert "not which gas" in valves.entries[3].error


def test_compositions_qualities_and_requirements():
    first, second, third = read(
        "tag;flow [kg/h];p1 [barg];dp [bar];composition;ethane [mol%];composition.propane;quality;"
        "conditions;Rating;spray.water_pressure;Line Size DN",
        "A1;9,5;5;1;methane 0,9, ethane=0,1;;;;Dirty, low emission;300#;;80",
        "B1;9;5;1;;75;25;;;;;",
        "C1;9;5;1;;;;95 %;;;;",
    ).cases
    assert first.fluid.composition == {"methane": 0.9, "ethane": 0.1}
    assert first.require.conditions == ("dirty", "low-emission")
    assert (first.require.pressure_class, first.pipe.size.inches) == (300, 3)
    assert second.fluid.composition == {"ethane": 75, "propane": 25}
    assert third.points[0].quality == 0.95


@pytest.mark.parametrize(("mark", "flow"), [("point", 1250), ("comma", 1.25)])
def test_the_decimal_option(mark, flow):
    valves = read(HEAD, 'A1,max,water,"1,250",32,12,70,6', decimal=mark)
    assert valves.cases[0].points[0].flow.number == flow


@pytest.mark.parametrize(
    ("lines", "message"),
    [([""], "no valve list"), (["a,b", "1,2"], "no valve list"), ([HEAD], "no valves")],
)
def test_files_with_no_valves(lines, message):
    with pytest.raises(InputError, match=f"list.csv: .*{message}"):
        read(*lines)


@pytest.mark.parametrize(
    ("written", "rating"), [("150.0", 150), ("1500.00", 1500), ("300,0", 300), ("PN 40.0", "PN 40")]
)
def test_a_class_may_be_written_as_a_float(tmp_path, written, rating):
    (path := tmp_path / "list.csv").write_text(
        "tag,fluid,flow [m3/h],p1 [barg],p2 [barg],pressure_class,leakage_class,schedule\n"
        f'A,water,20,5,4,"{written}",4.0,40.0\n'
    )
    (case,) = valvekit.load_list(path).cases
    assert (case.require.pressure_class, case.require.leakage_class) == (rating, "IV")
    assert case.pipe.schedule == "40"
