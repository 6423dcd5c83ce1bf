import csv
import json
import tomllib

import jsonschema
import openpyxl
import pytest

import valvekit
from support import EXAMPLES, bundled, run
from valvekit import InputError
from valvekit.authoring.schemas import schema
from valvekit.files.projects import parse_project
from valvekit.report import Study
from valvekit.report.lists.back import write_list
from valvekit.report.project_file import project_data, project_toml
from valvekit.report.revision import compare

PLANT = EXAMPLES / "project" / "plant.toml"
ROUGH = """tag,point,fluid,flow,p1 [barg],p2 [barg],temperature [degC],Area,P&ID no.,selected,remark
A-1,min,ethanol,5 m3/h,6,4,-20,Süd,007,fisher/ed/linear/2in,"Sour, says ""Ops""."
A-1,max,ethanol,30 m3/h,6,4,-20,Süd,007,,
A-2,max,water,TBD,6,4,20,North,008,,On hold
A-3,max,water,10 m3/h,4,6,20,North,009,,
A-4,max,water,10 m3/h,6,4,20,North,010,,,stray
A-5,max,water,10 m3/h,6,4,20,,,yes,
""".encode()
LISTS = [ROUGH, *(path.read_bytes() for path in sorted((EXAMPLES / "lists").glob("*.csv")))]


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("content", LISTS, ids=range(len(LISTS)))
def test_list_to_project_to_list_loses_nothing(content, suffix, tmp_path):
    first = valvekit.parse_list(content)
    text = project_toml(first)
    jsonschema.validate(tomllib.loads(text), schema("project"))
    write_list(tmp_path / f"back.{suffix}", valvekit.parse_list(text.encode()))
    last = valvekit.load_list(tmp_path / f"back.{suffix}")
    assert last.cases == first.cases
    assert project_data(last) == project_data(first)


def test_an_unread_row_keeps_its_cells_and_is_not_sized_until_mended():
    data = project_data(valvekit.parse_list(ROUGH))
    held, shifted = data["case"][1], data["case"][3]
    assert (held["point"][0]["flow"], held["columns"]["Area"]) == ("TBD", "North")
    assert "stray" in shifted["columns"].values()
    assert [case.tag for case in parse_project(data).cases] == ["A-1", "A-5"]
    held["point"][0]["flow"] = "10 m3/h"
    del held["unread"]
    assert parse_project(data).cases[1].remark == "On hold"


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.stem)
def test_every_key_of_a_case_comes_back_from_a_list(path, tmp_path):
    valves = parse_project(
        {k: v for k, v in tomllib.loads(path.read_text("utf-8")).items() if k != "policy"}
    )
    write_list(tmp_path / "back.xlsx", valves)
    assert compare(valves, valvekit.load_list(tmp_path / "back.xlsx"), bundled()).tags == ()


def test_the_policy_holds_for_every_tag_under_its_own():
    data = tomllib.loads(PLANT.read_text("utf-8")) | {"policy": {"limits": {"max_travel": "70 %"}}}
    data["case"][1]["policy"] = {"limits": {"max_travel": "90 %"}}
    valves = parse_project(data)
    assert [case.policy["limits"]["max_travel"] for case in valves.cases[:2]] == ["70 %", "90 %"]
    assert project_data(valves) == data


@pytest.mark.parametrize(
    "bad", [{"point": 5}, {"tag": "pv-211"}, {"tag": ""}, {"columns": 3}, {"x": 1}]
)
def test_a_bad_case_spoils_only_itself(bad):
    data = tomllib.loads(PLANT.read_text("utf-8"))
    data["case"][0] |= bad
    valves = parse_project(data)
    assert valves.entries[0].error.startswith("case 1")
    assert all(entry.case for entry in valves.entries[2:])
    assert tomllib.loads(project_toml(valves))["case"][0] == data["case"][0]


@pytest.mark.parametrize(
    "text", ["", "format = 2", "[projekt]", "case = 3", "[[case]\n", "[policy]\nx = 1"]
)
def test_a_bad_file_is_named(text):
    with pytest.raises(InputError, match=r"^p\.toml: "):
        valvekit.parse_list(text.encode(), "p.toml")


def test_a_revised_list_keeps_the_projects_work(tmp_path):
    (plant := tmp_path / "plant.toml").write_bytes(PLANT.read_bytes())
    result = run("batch", PLANT.with_name("list-rev-b.csv"), "-o", plant, "--only", "fisher/ed")
    valves = valvekit.load_list(plant)
    first = valves.cases[0]
    assert (valves.project.number, str(first.points[1].flow)) == ("P-2041", "150 m3/h")
    assert first.selected
    assert first.remark
    assert (result.exit_code, "selected: TV-210" in result.output) == (1, True)


def test_the_selected_valve_is_on_every_document(tmp_path):
    (plant := tmp_path / "plant.toml").write_text(
        PLANT.read_text("utf-8").replace("ed/equal-percentage/3in", "ed/linear/4in"), "utf-8"
    )
    run("batch", plant, "-o", tmp_path / "r.csv")
    row = next(csv.DictReader((tmp_path / "r.csv").read_text("utf-8-sig").splitlines()))
    assert row["Best valve"] != row["Selected valve"] == "fisher/ed/linear/4in"
    assert row["Verdict"] in ("ok", "caution")
    for name in ("s.xlsx", "s.html"):
        run("report", plant, "--tag", "tv-210", "-o", tmp_path / name)
    sheet = str(list(openpyxl.load_workbook(tmp_path / "s.xlsx").active.values))
    for text in (sheet, (tmp_path / "s.html").read_text("utf-8")):
        assert all(w in text for w in ("P-2041", "Rev. A", "common spares", "fisher/ed/linear/4in"))
    assert "--tag" in run("report", plant, "-o", tmp_path / "s.html").output


def test_diff_tells_a_change_of_duty_from_one_of_spelling(tmp_path):
    text = PLANT.read_text("utf-8")
    for old, new in (
        ('"85 m3/h"', '"150 m3/h"'),
        ('"36 m3/h"', '"600 l/min"'),
        ('p2 = "2.6 barg"', 'p2 = "3.61325 bara"'),
        ('"100 mm"', '"4 in"'),
        ("FV-214", "FV-215"),
        ("Nitrogen header", "Header"),
        ('revision = "A"', 'revision = "B"'),
    ):
        assert old in text
        text = text.replace(old, new)
    (new := tmp_path / "b.toml").write_text(text, "utf-8")
    result = run("diff", PLANT, new, "--json")
    found = json.loads(result.stdout)
    lists = [found[key] for key in ("changed", "added", "removed", "no_longer_fit")]
    assert (result.exit_code, lists) == (1, [["TV-210"], ["FV-215"], ["FV-214"], ["TV-210"]])
    assert found["tags"][0]["changes"] == [
        {"key": 'point "max", flow', "old": "85 m3/h", "new": "150 m3/h"}
    ]
    assert found["project"] == [{"key": "project, revision", "old": "A", "new": "B"}]
    assert run("diff", PLANT, PLANT.with_name("list.csv")).exit_code == 0


def test_a_mistyped_choice_does_not_stop_a_report():
    case = valvekit.load_list(PLANT).cases[0].model_copy(update={"selected": "no/such/valve/1in"})
    selection = valvekit.select(case, bundled(), only="fisher/ed")
    assert Study(selection, bundled()).subject.candidate.id == selection.best.id
    assert "no/such/valve" in str(selection.findings)


@pytest.mark.parametrize(("sense", "p1"), [("gauge", 7.01325e5), ("absolute", 6e5)])
def test_an_unread_tag_keeps_how_its_pressures_are_read(sense, p1, tmp_path):
    (listed := tmp_path / "list.csv").write_text(
        "tag,fluid,flow,p1 [bar],p2 [bar],temperature [degC]\nA-1,water,TBA,6,4,20\n"
    )
    run("batch", listed, "-o", project := tmp_path / "plant.toml", "--pressures", sense)
    data = tomllib.loads(project.read_text("utf-8"))
    data["case"][0]["point"][0]["flow"] = "10 m3/h"
    del data["case"][0]["unread"]
    assert parse_project(data).cases[0].pressures(0)[0] == pytest.approx(p1)


def test_results_say_why_the_body_and_why_a_check_did_not_run(tmp_path):
    (listed := tmp_path / "list.csv").write_text(
        "tag,fluid,flow,p1 [barg],p2 [barg],temperature [degC]\n"
        "A-1,32 % hydrochloric acid,8 m3/h,4,2,25\n"
    )
    run("batch", listed, "-o", results := tmp_path / "results.csv")
    (row,) = csv.DictReader(results.read_text("utf-8-sig").splitlines())
    best = valvekit.select_many(listed)[0].best
    assert "acid" in best.body_reason
    assert row["Why this body"] == f"{best.body_material}, {best.body_reason}"
    assert "only one flowing point" in row["Findings"]
