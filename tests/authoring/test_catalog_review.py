import json

import pytest
import tomli_w

import valvekit
import valvekit_standard
from support import ACME, ROOT, bundled, case, catalog, point, run
from valvekit.authoring.catalog_review.contests import _ALSO_RESTS_ON, ANSWERED_BY
from valvekit.authoring.catalog_review.duties import plant_duties
from valvekit.authoring.catalog_review.review import review
from valvekit.model.hardware.catalog import TrimSize

LINE = {"size": "4 in"}
EASY = case(pipe=LINE, tag="easy")
HIGH = case(pipe=LINE, tag="high", require={"design_pressure": "45 barg", "shutoff_dp": "45 bar"})
HUGE = case(point(flow="900 m3/h"), pipe=LINE, tag="huge")


def against(own, other, *cases):
    both = valvekit.Registry({"standard": valvekit_standard}, catalogs=[own, other])
    return review([own.id], cases, both).to_dict()


def test_a_twin_is_level_and_the_figure_that_it_states_is_what_would_help():
    found = against(catalog(), catalog(vendor="Twin", max_dp="60 bar"), EASY, HIGH, HUGE)
    assert [one["result"] for one in found["results"]] == ["level", "behind", "no fit"]
    assert {(row["reason"], row["duties"]) for row in found["losses"]} == {
        ("drop-unconfirmed", 1),
        ("capacity", 1),
    }
    high, drop = found["results"][1], {row["key"]: row for row in found["missing"]}["max_dp"]
    assert (drop["wins"], found["beaten_by"]) == (0, {"twin/g1": 1})
    assert drop["points"] == pytest.approx(high["rival_score"] - high["score"], abs=0.06)


def test_the_wins_that_a_figure_is_said_to_bring_are_those_that_it_brings():
    twin = catalog(vendor="Twin")
    silent = against(catalog(), twin, EASY, HIGH)
    stated = against(catalog(max_dp="60 bar"), twin, EASY, HIGH)
    assert (silent["wins"], silent["missing"][0]["wins"], stated["wins"]) == (0, 1, 1)
    assert "max_dp" not in [row["key"] for row in stated["missing"]]


def test_the_seeded_duties_repeat_suit_the_sizes_and_can_all_be_sized():
    duties = plant_duties([2, 4], 48, seed=3)
    assert duties == plant_duties([2, 4], 48, seed=3) != plant_duties([2, 4], 48, seed=4)
    assert {duty.pipe.size.inches for duty in duties} == {2, 3, 4, 6}
    results = valvekit.select_many(duties, registry=bundled(), top=1)
    assert all(result.best for result in results)
    for duty, result in zip(duties, results, strict=True):
        liquid = duty.service.endswith(("water", "let-down", "oil"))
        assert {state.phase == "liquid" for state in result.conditions} == {liquid}


def test_every_code_and_key_that_the_review_names_exists():
    findings = (ROOT / "docs/_generated/findings.md").read_text("utf-8")
    codes = {*ANSWERED_BY, *(code for own in _ALSO_RESTS_ON.values() for code in own)} - {"basis"}
    assert [code for code in codes if f"`{code}`" not in findings] == []
    assert set(ANSWERED_BY.values()) <= set(TrimSize.model_fields)


def test_the_command_takes_a_list_and_names_what_it_leaves_out(tmp_path):
    (tmp_path / "g1.toml").write_text(tomli_w.dumps(ACME))
    (tmp_path / "list.csv").write_text(
        "tag,fluid,flow [m3/h],p1 [bara],p2 [bara],temperature [degC]\n"
        "FV-1,water,50,6,5,20\nFV-2,water,50,6,7,20\n"
    )
    result = run("catalog", "review", tmp_path, "--duties", tmp_path / "list.csv", "--json")
    found = json.loads(result.stdout)
    assert (found["catalogs"], found["duties"], found["fits"]) == (["acme/g1"], 1, 1)
    assert ("acme" in found["rivals"], "FV-2" in result.stderr) == (False, True)
    text = run("catalog", "review", tmp_path / "g1.toml", "--count", 8).stdout
    assert all(words in text for words in ("8 duties", "Where it wins", "cooling water"))
    assert run("catalog", "review", tmp_path / "absent.toml").exit_code == 2


def test_the_command_takes_several_catalogs(tmp_path):
    for series in ("G1", "G2"):
        (tmp_path / f"{series}.toml").write_text(tomli_w.dumps(ACME | {"series": series}))
    result = run("catalog", "review", *tmp_path.iterdir(), "--count", 2, "--json")
    assert sorted(json.loads(result.stdout)["catalogs"]) == ["acme/g1", "acme/g2"]


def test_a_table_is_not_taken_for_a_catalog(tmp_path):
    table, other = ROOT / "examples/catalogs/acme-k2.csv", tmp_path / "prices.XLSX"
    other.write_bytes(b"PK\x03\x04\xff")
    for command, status in ("check", 1), ("review", 2):
        for file in table, other:
            result = run("catalog", command, file)
            assert (result.exit_code, "catalog import" in result.output) == (status, True)
    assert run("catalog", "import", table, "-o", other, "--force").exit_code == 2
    assert other.read_bytes() == b"PK\x03\x04\xff"
