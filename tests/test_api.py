"""The calls that a Python user would try first: each works, or says what to pass."""

import copy
import csv
import io
import subprocess
import sys
import tomllib

import numpy as np
import pandas as pd
import pytest
import tomli_w

import valvekit
from support import ACME, EXAMPLES, ROOT, WATER, point, run
from valvekit import Failure, InputError, report, results_table

KEYS = {"tag": "FV-1", "fluid": WATER, "point": [point()]}
CASE = valvekit.parse_case(KEYS)
VALVE = "acme/g1/linear/2in"
LIST = """Tag,Fluid,Flow [m3/h],p1 [bara],p2 [bara],Temperature [degC],Line size [in],Area,Remarks
101,water,50.125,6,5,20,4,North,
102,water,,6,5,20,,South,
103,water,30,8,5.5,40,,,sour service
104,water,900000,6,5,20,,East,
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {"case": KEYS, "acme": ACME, "policy": {"limits": {"max_travel": "70 %"}}}
    for name, keys in files.items():
        (tmp_path / f"{name}.toml").write_text(tomli_w.dumps(keys), encoding="utf-8")
    (tmp_path / "list.csv").write_text(LIST, encoding="utf-8")
    return tmp_path


def test_a_case_a_policy_and_a_catalog_are_taken_in_any_form(folder):
    catalogs, policy = valvekit.load_catalogs("acme.toml"), valvekit.load_policy("policy.toml")
    registry = valvekit.Registry.default(catalogs=catalogs)
    expected = valvekit.select(CASE, registry, only="acme", policy=policy)
    assert expected.policy.limits.max_travel.si == pytest.approx(0.7)
    for case, catalog, limits in (
        ("case.toml", "acme.toml", "policy.toml"),
        (folder / "case.toml", [folder / "acme.toml"], folder / "policy.toml"),
        (KEYS, catalogs, expected.policy),
        (CASE, catalogs[0], policy),
    ):
        result = valvekit.select(case, catalog, only="acme", policy=limits)
        assert (result.to_dict(), result.policy) == (expected.to_dict(), expected.policy)
    assert "acme" not in {name.partition("/")[0] for name, _ in valvekit.select(CASE).ranking}


def test_a_candidate_stands_for_its_valve(folder):
    best = valvekit.select("case.toml").best
    assert valvekit.size("case.toml", best).best.points == best.points
    assert valvekit.curves(KEYS, best).valve == best.id
    own = KEYS | {"valve": {"size": "3 in", "style": "globe"}}
    (inline,) = valvekit.size(own).candidates
    assert valvekit.size(own, inline).candidates[0] == inline


@pytest.mark.parametrize(("solve", "key", "value"), [("flow", "flow", None), ("p2", "p2_pa", 5e5)])
def test_what_rate_solves_for_may_be_left_out(folder, solve, key, value):
    sized = valvekit.size(CASE, VALVE, "acme.toml")
    keys = KEYS | {"point": [point(**{solve: None})]}
    before = copy.deepcopy(keys)
    (folder / "open.toml").write_text(tomli_w.dumps(keys), encoding="utf-8")
    options = {"travel": sized.candidates[0].points[0].travel_percent, "registry": "acme.toml"}
    for case in (keys, "open.toml"):
        (rated,) = valvekit.rate(case, sized.candidates[0], solve=solve, **options).points
        assert getattr(rated, key) == pytest.approx(value or 50 * 999, rel=1e-4)
    assert keys == before


def test_a_list_gives_a_result_for_every_tag_with_the_readers_doubts(folder):
    for given in (valvekit.load_list("list.csv"), "list.csv", pd.read_csv("list.csv")):
        results = valvekit.select_many(given)
        assert [result.tag for result in results] == ["101", "102", "103", "104"]
        assert isinstance(results[1], Failure)
        assert "row 3" in results[1].error
        assert "sour service" in " ".join(results[2].warnings)


def test_a_case_among_many_that_cannot_be_read_spoils_only_itself(folder):
    results = valvekit.select_many(iter([{"tag": "A"}, KEYS, "lost.toml", "case.toml", CASE]))
    assert [(r.tag, isinstance(r, Failure)) for r in results] == [
        ("A", True), ("FV-1", False), ("lost", True), ("FV-1", False), ("FV-1", False),
    ]  # fmt: skip


GERMAN = {"sep": ";", "skiprows": 1, "decimal": ",", "thousands": "."}
FRAMES = {
    "plain": {},
    "nullable": {"dtype_backend": "numpy_nullable"},
    "text": {"dtype": str},
    "no headings": {"header": None},
    "index": {"index_col": 0},
}


@pytest.mark.parametrize("options", FRAMES.values(), ids=FRAMES)
@pytest.mark.parametrize("name", ["by-point", "by-tag", "data-sheet"])
def test_a_dataframe_reads_as_the_file_that_it_came_from(name, options):
    path = EXAMPLES / "lists" / f"{name}.csv"
    frame = pd.read_csv(path, **options, **GERMAN if name == "by-tag" else {})
    framed, filed = valvekit.load_list(frame), valvekit.load_list(path)
    assert filed.cases
    assert [(e.tag, e.case) for e in framed.entries] == [(e.tag, e.case) for e in filed.entries]


def test_a_dataframes_own_kinds_of_cell():
    frame = pd.read_csv(io.StringIO(LIST)).set_index("Tag", drop=False)
    frame["p2 [bara]"] = np.array([5.1, 5, np.inf, 5], dtype=np.float32)
    frame["Issued"] = pd.to_datetime(["2024-05-01", None, None, None])
    first, _, third, fourth = valvekit.load_list(frame).entries
    assert first.case.points[0].p2.number == 5.1
    assert first.case.points[0].flow.number == 50.125
    assert (first.own["Issued"], fourth.own.get("Issued", "")) == ("2024-05-01", "")
    assert "inf" in third.error


def test_a_dataframes_stacked_and_repeated_headings():
    text = "Tag,Fluid,Flow,p1,p2,Temperature\n,,m3/h,bara,bara,degC\nA,water,5,6,5,20\n"
    stacked = valvekit.load_list(pd.read_csv(io.StringIO(text), header=[0, 1]))
    assert stacked.cases == valvekit.parse_list(text.encode()).cases != []
    twice = LIST.replace("Line size [in]", "Flow [m3/h]")
    framed = valvekit.load_list(pd.read_csv(io.StringIO(twice)))
    assert framed.entries == valvekit.parse_list(twice.encode()).entries


def test_the_flat_table_is_the_one_that_batch_writes(folder):
    run("batch", "list.csv", "-o", "out.csv")
    with (folder / "out.csv").open(encoding="utf-8-sig", newline="") as stream:
        written = list(csv.DictReader(stream))
    results = valvekit.select_many("list.csv")
    table = results_table(results, "list.csv")
    assert [list(row) for row in table] == [list(row) for row in written]
    for row, line in zip(table, written, strict=True):
        for key, value in row.items():
            if isinstance(value, int | float):
                assert value == float(line[key])
            else:
                assert (value or "").replace("\n", " | ") == line[key]
    assert [row["Area"] for row in results_table(results[::-3], "list.csv")] == ["East", "North"]
    assert list(pd.DataFrame(results_table(results))["Status"])[1::2] == ["error", "no fit"]


def test_rows_for_points_and_for_valves(folder):
    result = valvekit.select(EXAMPLES / "mill-water.toml")
    points = results_table([result, Failure("X", "bad")], rows="points")
    expected = [pytest.approx(p.cv_required, rel=1e-5) for p in result.best.points]
    assert [row["Cv"] for row in points] == [*expected, None]
    fitting = result.candidates[: result.accepted]
    assert [(row["Valve"], row["Status"]) for row in results_table(result, rows="valves")] == [
        (candidate.id, candidate.verdict) for candidate in fitting
    ]


def test_a_report_takes_a_selection_or_a_case_and_candidates(folder):
    result = valvekit.select(CASE, "acme.toml", only="acme")
    first, second = result.candidates[:2]
    study = report.Study(result, "acme.toml", valve=second, compare=first)
    assert [subject.candidate for subject, _ in study.compared] == [second, first]
    result = valvekit.select(CASE)
    report.save_report("case.toml", "sheet.xlsx")
    expected = report.xlsx_data_sheet(report.Study(result))
    assert (folder / "sheet.xlsx").read_bytes() == report.xlsx_data_sheet(result) == expected
    assert report.characteristic_plot(result).axes


MISTAKES = {
    "select_many": [
        lambda: valvekit.select("list.csv"),
        lambda: valvekit.select(EXAMPLES / "project" / "plant.toml"),
        lambda: valvekit.select([CASE]),
        lambda: valvekit.select(valvekit.load_list("list.csv")),
    ],
    "parse_case": [lambda: valvekit.select(tomli_w.dumps(KEYS))],
    "a list of cases": [lambda: valvekit.select_many(CASE), lambda: valvekit.select_many(KEYS)],
    "Pass Cases": [lambda: valvekit.select_many([None])],
    "registry=": [lambda: valvekit.select_many([CASE], valvekit.Registry())],
    "paths of catalog files": [lambda: valvekit.select(CASE, ACME)],
    "load_catalogs": [
        lambda: valvekit.Registry(catalogs=["acme.toml"]),
        lambda: valvekit.Registry().with_catalogs("acme.toml"),
        lambda: valvekit.Registry().with_catalogs(EXAMPLES),
    ],
    "result.best": [lambda: valvekit.size(CASE, valvekit.select(CASE))],
    "the same case and registry": [
        lambda: valvekit.size(CASE, valvekit.size(CASE, VALVE, "acme.toml").candidates[0])
    ],
    "policy file": [lambda: valvekit.select(CASE, policy=3)],
    "a number": [lambda: valvekit.rate(CASE, VALVE, travel="50 %", solve="flow")],
    "a path or a DataFrame": [lambda: valvekit.load_list([KEYS])],
    "select_many returns": [lambda: results_table(CASE)],
    '"points"': [lambda: results_table([], rows="cases")],
    "the list that these results are of": [lambda: results_table(Failure("X", ""), "list.csv")],
}


@pytest.mark.parametrize("cure", MISTAKES)
def test_a_mistake_says_what_to_pass(folder, cure):
    for call in MISTAKES[cure]:
        with pytest.raises(InputError, match=cure):
            call()


def test_a_fault_that_the_engine_finds_names_the_file(folder):
    keys = KEYS | {"fluid": {"name": "unobtainium"}}
    (folder / "odd.toml").write_text(tomli_w.dumps(keys), encoding="utf-8")
    with pytest.raises(InputError, match=r"^odd\.toml: fluid"):
        valvekit.select("odd.toml")


def test_a_result_prints_in_any_code_page():
    assert repr(valvekit.select(CASE)).isascii()


def test_the_version_is_the_projects():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert valvekit.__version__ == project["version"]


def test_pandas_is_not_needed(folder):
    script = (
        "import sys; sys.modules['pandas'] = None; import valvekit as v\n"
        "assert v.results_table(v.select_many(['case.toml']))[0]['Best valve']"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_a_candidate_prints_as_one_line():
    best = valvekit.select(CASE).best
    assert repr(best).startswith(f"<Candidate {best.id}: {best.verdict}, score {best.score:.1f}")
    assert len(repr(best)) < 200


@pytest.mark.parametrize("first", ["pass", "valvekit.Registry"])
def test_a_bare_import_reaches_the_equations(first):
    code = f"import valvekit; {first}; valvekit.equations.sizing.piping_factor; valvekit.report"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
