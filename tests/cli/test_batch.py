"""The batch command, and the files that it writes."""

import csv
import json

import openpyxl
import pytest

import valvekit
from support import bundled, run
from support.lists import workbook
from valvekit.cli import batch
from valvekit.selection import many

HEAD = (
    "tag,point,service,flow [gpm],p1 [psig],p2 [psig],temperature [degF],specific_gravity,"
    "vapor_pressure [psia],critical_pressure [psia],viscosity [cP],phase,pipe_size [in],Area"
)
WATER = "70,1,0.36,3200,1,liquid"
GOOD = [
    f"FV-101,min,Mill water,80,42,10,{WATER},6,North",
    f"FV-101,max,Mill water,550,32,12,{WATER},6,North",
    f"FV-102,max,Cooling,100,60,44,{WATER},3,007",
]
BAD = f"FV-103,max,Drain,See Notes,60,44,{WATER},3,South"
TOO_MUCH = f"FV-104,max,Flood,900000,60,59,{WATER},3,South"


@pytest.fixture
def listed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(batch.o.Plugins, "registry", bundled())

    def write(*rows, head=HEAD):
        (tmp_path / "list.csv").write_text("\n".join([head, *rows]), encoding="utf-8")
        return "list.csv"

    return write


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def sheet_rows(path, name):
    headings, *rows = openpyxl.load_workbook(path)[name].values
    return [dict(zip(headings, row, strict=True)) for row in rows]


def test_csv_has_the_best_valve_the_others_and_the_users_columns(listed, tmp_path):
    result = run("batch", listed(*GOOD), "-o", "out.csv", "--only", "neles/re/plain")
    assert result.exit_code == 0
    assert "Ignored, and kept in the results: Area" in result.stdout
    assert "Sizing" not in result.stderr  # no progress bar off a terminal
    mill, cooling = csv_rows(tmp_path / "out.csv")
    # The maker's program prints Cv 14.15 and 132.07, and chooses the 3 in valve.
    assert mill["Best valve"] == mill["Best of neles"] == "neles/re/plain/3in"
    assert float(mill["Cv min"]) == pytest.approx(14.15, rel=0.01)
    assert float(mill["Cv max"]) == pytest.approx(132.07, rel=0.01)
    assert "neles/re/plain/4in" in mill["Runners-up"]
    assert mill["Actuator"]
    assert (mill["Area"], cooling["Area"]) == ("North", "007")


def test_bad_rows_and_tags_with_no_fit_leave_the_rest_sized(listed, tmp_path):
    result = run("batch", listed(BAD, *GOOD, TOO_MUCH), "-o", "out.csv")
    assert result.exit_code == 1
    assert 'FV-103: row 2, column D "flow [gpm]"' in result.stderr
    rows = csv_rows(tmp_path / "out.csv")
    assert [row["Tag"] for row in rows] == ["FV-103", "FV-101", "FV-102", "FV-104"]
    assert [bool(row["Best valve"]) for row in rows] == [False, True, True, False]
    assert (rows[0]["Status"], rows[3]["Status"]) == ("error", "no fit")
    assert "nearest miss" in rows[3]["Findings"]
    assert run("batch", listed(TOO_MUCH), "-o", "out.csv").exit_code == 1


def test_a_case_that_the_engine_refuses_names_its_sheet_and_row(listed, tmp_path):
    rows = [["tag", "fluid", "flow [gpm]", "p1 [psig]", "dp [psi]"], ["A1", None, 5, 30, 5]]
    (tmp_path / "list.xlsx").write_bytes(workbook({"Unit 1": rows}))
    (failure,) = json.loads(run("batch", "list.xlsx", "--json").stdout)["results"]
    assert failure["error"].startswith('sheet "Unit 1", row 2: ')


def test_json_is_the_same_on_standard_output_in_the_file_and_for_one_case(listed, tmp_path):
    result = run("batch", listed(*GOOD, BAD), "-o", "out.json", "--json")
    document = json.loads(result.stdout)
    assert document == json.loads((tmp_path / "out.json").read_text())
    assert document["format"] == 1
    mill, _, bad = document["results"]
    assert (bad["tag"], "See Notes" in bad["error"]) == ("FV-103", True)
    alone = valvekit.select(valvekit.load_list("list.csv").cases[0], bundled())
    assert mill["columns"] == {"Area": "North"}
    assert mill["candidates"][0]["id"] == alone.best.id
    assert mill["candidates"][0]["score"] == pytest.approx(alone.best.score)
    assert mill["best_by_vendor"] == {v: c.id for v, c in alone.best_by_vendor().items()}


def test_chunks_and_jobs_change_nothing(listed, monkeypatch):
    name = listed(BAD, *GOOD, TOO_MUCH)
    whole = run("batch", name, "--json").stdout
    monkeypatch.setattr("valvekit.cli.jobs._CHUNK", 1)
    assert run("batch", name, "--json", "--jobs", "2").stdout == whole


def test_tables_are_the_same_from_workers_and_beside_the_whole_document(listed, tmp_path):
    name = listed(BAD, *GOOD, TOO_MUCH)
    for suffix in ("csv", "xlsx"):
        run("batch", name, "-o", f"whole.{suffix}", "--json", "--jobs", "1")
        run("batch", name, "-o", f"quick.{suffix}", "--jobs", "2")
    assert csv_rows(tmp_path / "quick.csv") == csv_rows(tmp_path / "whole.csv")
    for sheet in ("Results", "Points", "Findings", "Vendors"):
        quick, whole = (sheet_rows(tmp_path / f"{n}.xlsx", sheet) for n in ("quick", "whole"))
        assert quick == whole != []


@pytest.mark.parametrize(
    ("options", "drop", "expected"),
    [((), "Drop [psi]", 16), (("--units", "si"), "Drop [bar]", 1.10316)],
)
def test_workbook(listed, tmp_path, options, drop, expected):
    assert run("batch", listed(*GOOD, TOO_MUCH, BAD), "-o", "out.xlsx", *options).exit_code == 1
    path = tmp_path / "out.xlsx"
    results, points = sheet_rows(path, "Results"), sheet_rows(path, "Points")
    assert [row["Area"] for row in results] == ["North", "007", "South", "South"]
    assert [row["Point"] for row in points] == ["min", "max", "max"]
    assert points[2][drop] == pytest.approx(expected)
    assert points[2]["Cv"] == pytest.approx(100 / 16**0.5, rel=0.1)  # reducers add a little
    assert "assumed" in {row["Kind"] for row in sheet_rows(path, "Findings")}
    rows = list(openpyxl.load_workbook(path)["Vendors"].values)
    totals = [row for row in rows if isinstance(row[1], int)]
    assert {"Fisher", "Neles"} <= {row[0] for row in totals}
    assert sum(row[1] for row in totals) == 2
    assert all(row[2] + row[4] == 3 for row in totals)


TEXTS = ["=1+1", "+SUM(A1)", "-cmd", "@A1", "{=A1}", "http://example.org", "<r>a</r>"]


def test_text_stays_text(listed, tmp_path):
    rows = [f"{text},max,{text},100,60,44,{WATER},3,{text}" for text in [*TEXTS, "-5", "a;=B2"]]
    name = listed(*rows, head=HEAD.replace("Area", "=Area"))
    run("batch", name, "-o", "out.csv")
    written = csv_rows(tmp_path / "out.csv")
    expected = [*(f"'{text}" for text in TEXTS[:4]), *TEXTS[4:], "-5", "a;'=B2"]
    assert [row["'=Area"] for row in written] == [row["Tag"] for row in written] == expected
    run("batch", name, "-o", "out.xlsx")
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)
    assert [cell.value for cell in book["Results"]["A"][1:8]] == TEXTS


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx", "out.json"])
def test_an_interrupted_run_leaves_the_earlier_output_whole(listed, tmp_path, monkeypatch, name):
    (tmp_path / name).write_text("earlier")

    def interrupted(cases, **options):
        if cases[0].tag == "FV-102":
            raise KeyboardInterrupt
        return many.select_many(cases, **options)

    monkeypatch.setattr("valvekit.cli.jobs._CHUNK", 1)
    monkeypatch.setattr("valvekit.cli.batch.select_many", interrupted)
    result = run("batch", listed(*GOOD), "-o", name, "--json")
    assert (result.exit_code, result.stdout) == (130, "")
    assert (tmp_path / name).read_text() == "earlier"
    assert {path.name for path in tmp_path.iterdir()} == {"list.csv", name}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("-o", "./list.csv"), "the list itself"),
        (("-o", "out.xls"), ".csv or .xlsx or .json"),
        (("-o", "nowhere/out.xlsx"), "cannot be written"),
        ((), "a file for its results"),
        (("-o", "out.csv", "--jobs", "-1"), "--jobs"),
        (("-o", "out.csv", "--column", "Area"), "--column"),
        (("-o", "out.csv", "--column", "p1 [psig]=p1 [psi]"), "--pressures"),
        (("--template",), "this file exists"),
    ],
)
def test_bad_input(listed, tmp_path, arguments, message):
    name = listed(*GOOD)
    before = (tmp_path / name).read_bytes()
    result = run("batch", name, *arguments)
    assert result.exit_code == 2
    assert message in result.stderr
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [before]


@pytest.mark.parametrize("name", ["new.csv", "new.xlsx"])
def test_a_template_filled_in_is_read_with_no_column_ignored(listed, tmp_path, name):
    assert run("batch", "--template", "-o", name, "--units", "us").exit_code == 0
    row = ["FV-1", "max", "", "water", 80, 42, 10, 70, 6]
    if name.endswith(".csv"):
        with (tmp_path / name).open("a") as stream:
            stream.write(",".join(map(str, row)))
    else:
        book = openpyxl.load_workbook(name)
        book["List"].append(row)
        book.save(name)
    valves = valvekit.load_list(name)
    assert all(column.key for column in valves.columns)
    (entry,) = valves.entries
    assert (str(entry.case.points[0].p1), entry.case.pipe.size.inches) == ("42 psig", 6)


def test_remedies_are_found_on_request(tmp_path):
    path = tmp_path / "loud.csv"
    path.write_text(
        "tag,fluid,flow [t/h],p1 [bara],p2 [bara],temperature [degC],pipe_size [in]\n"
        "PV-1,air,9,20,1.2,20,2\n"
    )
    for options, expected in (((), False), (("--remedies",), True)):
        run("batch", path, "-o", tmp_path / "out.csv", *options)
        assert ("Remedy: With" in (tmp_path / "out.csv").read_text("utf-8")) == expected


def test_only_headings_that_are_read_as_something_else_are_listed(tmp_path):
    (path := tmp_path / "list.csv").write_text(
        "Tag,Medium,flow [m3/h],p1 [barg],p2 [barg],temperature [degC]\nA,water,20,5,4,20\n"
    )
    out = run("batch", path, "-o", tmp_path / "results.csv").stdout
    assert "Medium" in out
    assert "p1 [barg]" not in out
    assert "5 other headings are read as written." in out
