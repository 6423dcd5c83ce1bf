"""`plugin check` passes sound plugins, and finds each kind of breach."""

import importlib
import itertools
import json
import subprocess
import sys
from functools import partial

import numpy as np
import pytest
import tomli_w

from support import bundled, case, catalog, point, run
from support import plugins as plugin_support
from support.plugins import (
    OBJECTION,
    Judge,
    Level,
    Tap,
    acme,
    objecting,
    plugin,
    raising,
    silent,
)
from valvekit.files.catalogs import parse_catalog
from valvekit.plugin import (
    ActuatorModel,
    Advice,
    InputModel,
    LoadLimits,
    MaterialGuide,
    Output,
    Reading,
    TrimDesign,
    pointwise,
)
from valvekit.registry.loading import PluginSource
from valvekit.testing import assert_plugin_ok, check_plugin, scope
from valvekit.testing.report import Log

COUNTER = itertools.count(1)


@pytest.fixture
def install(monkeypatch):
    plugin_support.install(monkeypatch)
    return partial(plugin_support.install, monkeypatch)


@pytest.mark.parametrize("name", [found.name for found in bundled().plugins])
def test_the_bundled_plugins_pass(name):
    assert_plugin_ok(name)


def nan_on_gas(flow):
    return 60 + flow.xf


def nan_on_the_smallest(flow):
    return np.where((flow.size_in == 2) & (flow.travel > 0.3), np.nan, 60.0)


def one_at_a_time(flow):
    return flow.cv if flow.dp > 1e5 else flow.fl


def drifting(flow):
    return silent(flow) + next(COUNTER)


def relative_to_the_mean(flow):
    return flow.dp / flow.dp.mean()


def flags_the_worst(flow):
    return [OBJECTION.flag("caution", flow.dp == flow.dp.max())]


def unlocking(flow):
    flow.p1.flags.writeable = True
    flow.p1[:] = 1.0
    return silent(flow)


def annotating(flow):
    flow.per_valve(lambda valve: valve.parameters.setdefault("seen", {}) is None)
    return silent(flow)


def nan_if_dirty(flow):
    return [Reading(np.where(flow.has("dirty"), np.nan, 1.0))]


def nan_on_two_phases(flow):
    return [Reading(np.where(flow.liquid | flow.gas, 1.0, np.nan))]


def nan_on_flashing(flow):
    return [Reading(np.where(flow.flashing, np.nan, 1.0))]


def nan_if_viscous(flow):
    return np.where(flow.viscous, np.nan, 1.0)


def by_point(flow):
    return pointwise(lambda point: point.dp / 1e5 + point.valve.size_in, flow)


def too_early(flow):
    return flow.noise


def nan_density(pressure):
    return np.nan


def drifting_density(pressure):
    return 999.0 + next(COUNTER)


class Tuned(Level):
    class Parameters(InputModel):
        gain: float


class Untabled(Tuned):
    def applies_to(self, valve):
        return self.name in valve.parameters


class Guide(MaterialGuide):
    name = "site"

    def __init__(self, function):
        self.function = function

    def advise(self, makeup):
        return self.function(makeup)


def for_syrup(makeup):
    return [Advice("syrup", ("316",), "suits", "it stays clear")] * ("syrup" in makeup.words)


def first_constituent(makeup):
    return [Advice(makeup.constituents[0].name, ("316",), "suits", "it is stainless")]


def bare_material(makeup):
    return [Advice("", "316", "suits", "it is stainless")]


def drifting_advice(makeup):
    return [Advice("", ("316",), "suits", f"reason {next(COUNTER)}")]


def in_g_per_cm3(pressure):
    return 0.999


class Unstaged(TrimDesign):
    name = "acme-stack"

    def last_stage(self, flow):
        return flow.stage_p1


class Greedy(Tap):
    def find(self, name):
        return self


class Ram(ActuatorModel):
    name = "ram"

    def __init__(self, thrust):
        self.thrust = thrust

    def outputs(self, actuator, drive):
        thrust = self.thrust or next(COUNTER)
        yield Output(thrust, thrust)


class Negative(LoadLimits):
    name, vendor, seating = "acme-limits", "Acme", -1.0


def rams(kind="ram"):
    keys = {"format": 1, "vendor": "Acme", "series": "R", "kind": kind, "motion": "linear"}
    keys |= {"source": "a test", "basis": "typical", "actuator": [{"size": "1"}]}
    return parse_catalog(tomli_w.dumps(keys))


def noisy(function, **keys):
    return acme(noise_models=[Level(function, **keys)])


def judging(function, **keys):
    return acme(damage_models=[Judge(function, **keys)])


BREACHES = [
    (noisy(raising), "answer", "no licence (plugins.py, line"),
    (noisy(nan_on_gas), "answer", '"air at a low drop"'),
    (noisy(nan_on_the_smallest), "answer", "fails for acme/g1/linear/2in"),
    (noisy(nan_if_viscous), "answer", "NaN"),
    (noisy(one_at_a_time), "answer", "use pointwise"),
    (noisy(too_early), "answer", '"noise" is not known yet'),
    (judging(nan_on_flashing), "answer", "flashing water"),
    (judging(nan_on_two_phases), "answer", "water with air"),
    (judging(nan_if_dirty), "answer", "NaN"),
    (noisy(drifting), "determinism", "level"),
    (noisy(relative_to_the_mean), "independence", "level"),
    (judging(flags_the_worst), "independence", "objection"),
    (noisy(unlocking), "inputs", "flow.p1"),
    (noisy(annotating), "inputs", "acme/g1/linear/2in"),
    (noisy(lambda flow: silent(flow)), "pickle", "lambda"),
    (noisy(silent, vendor="Rival"), "scope", 'plugin "rival"'),
    (plugin(valves=[catalog(vendor="Rival", series="X")]), "scope", 'plugin "rival"'),
    (noisy(silent, vendor="Acne"), "untried", "Check its vendor"),
    (noisy(silent, name="baumann"), "load", 'plugin "literature"'),
    (acme(valves=[catalog(trim={"design": "stack"})]), "catalog", 'no plugin supplies "stack"'),
    (
        acme(
            valves=[catalog(parameters={"acme-noise": {"gian": 1}})], noise_models=[Tuned(silent)]
        ),
        "catalog",
        'Did you mean "gain"',
    ),
    (
        acme(valves=[catalog(trim={"stages": 2, "last_stage_area": "0 mm2"})]),
        "untried",
        "no last stage",
    ),
    (
        acme(valves=[catalog(trim={"design": "acme-stack"})], trims=[Unstaged()]),
        "answer",
        '"stage_p1" is not known yet',
    ),
    (acme(actuators=[Ram(np.nan), rams()]), "answer", "not a finite number"),
    (acme(actuators=[Ram(None), rams()]), "determinism", "acme/r"),
    (acme(actuators=[Ram(1e4)]), "untried", "no actuator catalog"),
    (acme(actuators=[rams("diaphragm")]), "answer", "needs area"),
    (acme(actuators=[Negative()]), "answer", "above zero"),
    (plugin(fluids=[Tap(nan_density)]), "answer", "liquid_density"),
    (plugin(fluids=[Tap(drifting_density)]), "determinism", "tap water"),
    (plugin(fluids=[Greedy()]), "scope", "does not exist"),
    (plugin(fluids=[Tap(in_g_per_cm3)]), "answer", "Give it in kg/m³"),
    (acme(noise_models=[Untabled(silent)]), "untried", "[parameters.acme-noise]"),
    (plugin(materials=[Guide(first_constituent)]), "answer", "fails for a nameless fluid"),
    (plugin(materials=[Guide(bare_material)]), "answer", "a tuple of materials"),
    (plugin(materials=[Guide(drifting_advice)]), "determinism", "its advice"),
]


@pytest.mark.parametrize(("faulty", "code", "words"), BREACHES, ids=[b[2] for b in BREACHES])
def test_a_breach_is_found(faulty, code, words, install):
    report = check_plugin("acme", faulty)
    assert not report.passed
    assert any(error.code == code and words in error.message for error in report.errors), report


@pytest.mark.parametrize(
    "sound",
    [
        noisy(by_point),
        judging(objecting("reject")),
        judging(objecting("reject"), vendor=None),
        acme(actuators=[Ram(1e4), rams()], fluids=[Tap()]),
    ],
)
def test_a_sound_plugin_passes(sound, install):
    assert_plugin_ok("acme", sound)


def test_the_samples_reach_every_valve_however_small_or_large(install):
    sizes = [
        {"size": size, "cv": [cv * n / 5 for n in range(1, 6)]}
        for size, cv in (("0.5 in", 0.001), ("36 in", 14000))
    ]
    report = check_plugin("acme", acme(valves=[catalog(sizes)], noise_models=[Level(silent)]))
    assert report.passed
    assert report.tried["acme-noise"].endswith("of 2 valves")


def test_a_plugin_that_changes_a_neutral_model_on_import_is_caught(install, monkeypatch):
    def load():
        neutral = type(bundled().model("iec-60534-8-4"))
        monkeypatch.setattr(neutral, "noise", lambda self, flow: silent(flow) + 50)
        return acme()

    install(acme=PluginSource("acme", "1", load))
    (error,) = check_plugin("acme").errors
    assert error.code == "scope"
    assert "rival/g1" in error.message


def nan_at_77_bar(flow):
    return np.where(flow.p1 == 77e5, np.nan, 60.0)


def test_a_plugin_is_tried_on_the_cases_and_catalogs_given(install):
    bare = plugin(noise_models=[Level(nan_at_77_bar)])
    assert_plugin_ok("acme", bare, catalogs=[catalog()])
    own = case(point(p1="77 bara", p2="76 bara"), tag="FV-77")
    with pytest.raises(AssertionError, match="FV-77"):
        assert_plugin_ok("acme", bare, catalogs=[catalog()], cases=[own])


def test_a_broken_provider_is_reported_even_if_a_case_needs_it(install):
    own = case(fluid={"name": "tap water"})
    report = check_plugin("acme", acme(fluids=[Tap(nan_density)]), cases=[own])
    assert [(error.code, error.subject) for error in report.errors] == [("answer", "tap")]


def test_the_command_exits_by_the_result_and_prints_one_document(install):
    def talkative():
        print("hello")
        return noisy(raising)

    install(good=plugin(fluids=[Tap()]), acme=PluginSource("acme", "2.1", talkative))
    assert run("plugin", "check", "good").exit_code == 0
    failed = run("plugin", "check", "Acme", "--json")
    document = json.loads(failed.stdout)
    assert (failed.exit_code, document["passed"], document["version"]) == (1, False, "2.1")
    assert [(e["code"], e["subject"]) for e in document["errors"]] == [("answer", "acme-noise")]
    absent = run("plugin", "check", "zenith")
    assert (absent.exit_code, "Install it first" in absent.stderr) == (2, True)


def test_a_plugin_that_cannot_be_imported_fails_the_check(install):
    install(acme=PluginSource("acme", "1", lambda: __import__("nowhere")))
    result = run("plugin", "check", "acme")
    assert (result.exit_code, "error [load]: ModuleNotFoundError" in result.stdout) == (1, True)


def test_the_helpers_do_not_import_pytest():
    script = "import sys, valvekit.testing; sys.exit('pytest' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_a_change_to_any_valves_rank_is_caught():
    before = scope.Results({(0, "a/g/t/1in"): True, (0, "a/g/t/2in"): True})
    for fits, sound in [
        ({(0, "a/g/t/1in"): True, (0, "own/g/t/1in"): True, (0, "a/g/t/2in"): True}, True),
        ({(0, "a/g/t/2in"): True, (0, "a/g/t/1in"): True}, False),
        ({(0, "a/g/t/1in"): True, (0, "a/g/t/2in"): False}, False),
    ]:
        log = Log()
        scope.check_others("own", (), before, scope.Results(fits), log)
        assert log.faulty("other vendors") != sound


def test_a_guide_that_is_silent_draws_a_warning_until_a_case_names_its_fluid(install):
    owners = plugin(materials=[Guide(for_syrup)])
    report = check_plugin("acme", owners)
    assert report.passed
    assert "gave no advice" in report.warnings[0]
    fluid = {"name": "syrup", "density": "1300 kg/m3", "vapor_pressure": "2 kPa"}
    own = case(fluid=fluid | {"critical_pressure": "220 bara"})
    report = check_plugin("acme", owners, cases=[own])
    assert (report.warnings, report.tried["site"]) == ((), "advice on 1 fluid")


def in_pascal(flow):
    return flow.dp


def test_a_level_that_no_valve_makes_draws_one_warning(install):
    (warning,) = check_plugin("acme", noisy(in_pascal)).warnings
    assert "units" in warning


def test_what_a_catalog_leaves_out_takes_one_line(install):
    (note,) = check_plugin("acme", acme()).notes
    assert all(key in note for key in ("acme/g1", "max_dp", "seats"))


@pytest.mark.parametrize(
    "text", ["\n1 / 0\n", "import valvekit\nvalvekit_valves = valvekit.hookimpl(lambda: 1 / 0)\n"]
)
def test_a_failure_to_load_names_the_plugins_own_line(text, install, tmp_path, monkeypatch):
    (tmp_path / "own_line.py").write_text(text)
    monkeypatch.syspath_prepend(tmp_path)
    install(acme=PluginSource("acme", "1", partial(importlib.import_module, "own_line")))
    (error,) = check_plugin("acme").errors
    sys.modules.pop("own_line", None)
    assert "(own_line.py, line 2)" in error.message


def test_the_packages_folder_names_the_plugin(install, tmp_path, monkeypatch):
    install(acme=acme())
    (folder := tmp_path / "valvekit-acme").mkdir()
    assert check_plugin(str(folder)).plugin == "acme"
    monkeypatch.chdir(folder)
    assert check_plugin(".").plugin == "acme"


def test_a_hook_that_forgets_its_return_loads_with_a_warning(install):
    report = check_plugin("acme", plugin(valves=[catalog()], checks=None, trims=[]))
    assert report.passed
    (warning,) = (text for text in report.warnings if "returned None" in text)
    assert "valvekit_checks" in warning
