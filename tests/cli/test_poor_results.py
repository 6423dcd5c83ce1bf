"""A poor winner is not offered as something to order."""

import pytest

import valvekit
from support import EXAMPLES, case, point, run

MILL = EXAMPLES / "mill-water.toml"


def test_a_poor_result_leads_with_its_faults_and_remedies(tmp_path):
    points = (point(f"{n} lb/h", "600 psig", "50 psig", "600 degF") for n in (5000, 40000))
    steam = case(*points, fluid={"name": "steam"}, pipe={"size": "4 in"})
    valvekit.save_case(steam, path := tmp_path / "steam.toml")
    brief, whole = run("select", path).stdout, run("select", path, "--details").stdout
    assert len(brief.splitlines()) <= 35
    for out in (brief, whole):
        assert "Order " not in out
        assert out.index("a poor fit") < out.index("Remedies") < out.index("Best as the duty")
        assert "noise-high" in out
    assert ("Actuator:" in brief, "Actuator:" in whole) == (False, True)


def test_the_policy_says_what_score_is_poor(tmp_path):
    (policy := tmp_path / "policy.toml").write_text("[limits]\npoor_score = 99.9\n")
    out = run("select", MILL, "--policy", policy).stdout
    assert "a poor fit: it scores under 99.9." in out
    assert "Order " not in out


@pytest.mark.parametrize("name", ["orifice-plate", "literature/once-through-recirculation"])
def test_further_remedies_and_a_plates_figures_wait_for_details(name):
    assert len(run("select", EXAMPLES / f"{name}.toml").stdout.splitlines()) <= 36
