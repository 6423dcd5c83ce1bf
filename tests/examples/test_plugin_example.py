"""The outside example: each of the hooks has its effect on a selection."""

import math
import multiprocessing
import tomllib
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module

import pytest

import valvekit
from support import EXAMPLES, ROOT, case, codes, point
from valvekit.registry.flow import QUANTITIES
from valvekit.registry.loading import HOOKS
from valvekit.testing import check_plugin

FOLDER = EXAMPLES / "plugin"
SYRUP = valvekit.load_case(FOLDER / "syrup.toml")
VALVE = "example/d1/four-turn/2in"


@pytest.fixture(scope="module")
def example():
    project = tomllib.loads((FOLDER / "pyproject.toml").read_text())["project"]
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(FOLDER / "src")
        yield import_module(project["entry-points"]["valvekit"]["example"])


@pytest.fixture(scope="module")
def registry(example):
    return valvekit.Registry.default({"example": example}, disable=["coolprop"], strict=True)


@pytest.fixture(scope="module")
def selection(registry):
    return valvekit.select(SYRUP, registry)


def test_it_has_every_hook_and_keeps_the_contract(example):
    assert all(getattr(example, hook)() for hook in HOOKS)
    report = check_plugin("example", example, cases=[SYRUP])
    assert (report.errors, report.warnings) == ((), ())
    assert any("[not-published]" in note and "max_dp" in note for note in report.notes)


def test_the_manual_names_every_hook_and_quantity():
    page = (ROOT / "docs" / "plugins.md").read_text(encoding="utf-8")
    assert [name for name in (*HOOKS, *QUANTITIES) if f"`{name}`" not in page] == []


def test_valves_and_fluid(selection):
    assert selection.best_by_vendor()["Example"].id == VALVE
    # Kv = Q √(SG/Δp), with 1250 − 0.5 × 60 kg/m³.
    kv = 40 * math.sqrt(1220 / 999.1 / 10)
    line_size = selection.candidate("example/d1/four-turn/3in")
    assert line_size.points[0].kv_required == pytest.approx(kv, rel=1e-4)


def test_the_fluid_refuses_what_it_does_not_know(registry):
    hot = case(point(temperature="95 degC"), fluid={"name": "example syrup"})
    with pytest.raises(valvekit.InputError, match="known from 10 to 90"):
        valvekit.select(hot, registry)


def test_trim_design(selection):
    candidate = selection.candidate(VALVE)
    assert (candidate.design, candidate.stages) == ("example-disk-stack", 4)
    assert candidate.points[0].noise_dba is not None
    assert any("4 turns" in sentence for sentence in candidate.assumptions)


def test_the_owners_guide_decides_only_where_named(selection, registry):
    unnamed = selection.candidate("fisher/ed/linear/3in")
    assert "the syrup must" not in unnamed.body_reason
    named = valvekit.size(SYRUP, unnamed.id, registry, models="example-guide").candidates[0]
    assert (named.body_material, "the syrup must stay clear" in named.body_reason) == ("CF8M", True)


def test_actuator(selection):
    candidate = selection.candidate(VALVE)
    assert candidate.actuator.kind == "example-hydraulic"
    assert candidate.actuator.load_factor <= 0.8
    assert any("80 % at the seat" in sentence for sentence in candidate.assumptions)


def test_noise_model_reads_the_sizes_own_parameter(selection):
    for size, base in (("2in", 35), ("3in", 37)):
        (result,) = selection.candidate(f"example/d1/four-turn/{size}").points
        level = base + 10 * math.log10(result.cv_required) + 20 * math.log10(2.5)
        assert result.noise_by_model["example-noise"] == pytest.approx(level)


def test_damage_model(selection, registry):
    readings = selection.candidate(VALVE).points[0].damage_by_model
    assert readings["example-turn-drop"] == pytest.approx(2.5e5)
    harsh = valvekit.size(case(point(p1="81 bara", p2="40 bara")), VALVE, registry)
    assert "example-turn-drop" in codes(harsh.candidates[0], "reject")


def test_owners_standard_holds_for_every_vendor_but_only_where_named(selection, registry):
    stopped = [c for c in selection.candidates if "owner-size" in codes(c, "reject")]
    assert {c.size_in for c in stopped} == {1.25, 2.5, 5}
    assert "Fisher" in {c.vendor for c in stopped}
    unnamed = valvekit.select(SYRUP.model_copy(update={"policy": {}}), registry)
    assert "owner-size" not in codes(unnamed.candidate(stopped[0].id))


def test_it_runs_in_another_process(selection, registry):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        (result,) = valvekit.select_many([SYRUP], pool, registry=registry)
    assert result.candidate(VALVE) == selection.candidate(VALVE)
