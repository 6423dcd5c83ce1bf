import numpy as np
import pytest

import valvekit
from support import AIR, WATER, bundled, case, codes, example, point, sized
from support.printed.sizing import pump_a, pump_b, pump_c, wrong_pump

LINEAR = {"size": "4 in", "style": "globe", "rated_cv": 100, "characteristic": "linear", "xt": 0.7}
GAIN_CODES = {"gain-high", "gain-low", "gain-ratio"}


def test_the_three_inch_segment_beats_the_four_and_the_six():
    result = valvekit.select(example("mill-water"), bundled(), only="neles/re/plain")
    assert [c.size_in for c in result.candidates[:3]] == [3, 4, 6]
    assert "gain-high" in codes(result.candidate("neles/re/plain/6in"))


@pytest.mark.parametrize("duty", [wrong_pump, pump_a])
def test_a_collapsing_drop_is_the_systems_fault(duty):
    found = sized(duty(), "neles/re/plain/6in")
    assert found.gain.min < 0.5
    assert found.gain.ratio > 4
    assert found.gain.reserve_percent < 11  # the workshop: over 90 % of the open valve's flow
    assert "system-drop-collapses" in codes(valvekit.select(duty(), bundled()))


@pytest.mark.parametrize("duty", [pump_b, pump_c])
def test_better_pumps_pass(duty):
    assert not codes(sized(duty(), "neles/re/plain/3in")) & GAIN_CODES
    assert not valvekit.select(duty(), bundled()).findings


@pytest.mark.parametrize(("fluid", "p2"), [(None, "5 bara"), (None, "0.3 bara"), (AIR, "1 bara")])
def test_a_linear_valve_at_constant_pressures_has_constant_gain(fluid, p2):
    tonnes = 1 if fluid else 20
    points = [point(f"{n * tonnes} t/h", p2=p2) for n in (1, 2, 3)]
    found = sized(case(*points, valve=LINEAR, **({"fluid": fluid} if fluid else {})))
    full = 100 / found.points[-1].travel_percent
    gain = found.gain
    assert (gain.min, gain.max, gain.flow_error_percent) == pytest.approx((full,) * 3, rel=1e-4)
    assert (gain.reserve_percent, gain.turndown) == pytest.approx((100 * (full - 1), 10), rel=1e-4)


def test_turndown_of_a_tiny_trim_is_that_of_rating_it_nearly_shut():
    """Its least flow is laminar, and so small that the pressures are those of no flow."""
    fluid, valve = WATER | {"viscosity": "5 cP"}, "fisher/baumann-24000sb/177/0.75in"
    duty = case(point("6.5 l/h", "8.25 bara"), point("13 l/h", "7.5 bara"), fluid=fluid)
    found, idle = sized(duty, valve), case(point(p1="8.5 bara"), fluid=fluid)
    least = valvekit.rate(idle, valve, bundled(), travel=10, solve="flow").points[0].mass_flow_kg_s
    most = valvekit.size(duty, valve, bundled()).conditions[1].mass_flow
    most *= 1 + found.gain.reserve_percent / 100
    assert found.gain.turndown == pytest.approx(most / least, rel=1e-2)


def test_one_point_and_an_authority_follow_the_closed_form():
    authority = 0.3
    found = sized(case(point("60 m3/h"), valve=LINEAR, system={"authority": authority}))
    slope = 100 / found.points[0].cv_required
    # q = φ/√(a + (1 − a) φ²), so the gain is a·φ'/(a + (1 − a) φ²)^1.5.
    low = np.sqrt(authority * 0.2**2 / (1 - (1 - authority) * 0.2**2))
    expected = [
        authority * slope / (authority + (1 - authority) * phi**2) ** 1.5 for phi in (1, low)
    ]
    assert [found.gain.min, found.gain.max] == pytest.approx(expected, rel=0.02)


def test_gas_gain_agrees_with_sizing_along_the_system_curve():
    def at(share):
        return point(f"{4 * share} t/h", f"{12 - 4 * share**2} bara", f"{2 + 4.5 * share**2} bara")

    valve, shares = "fisher/ed/equal-percentage/3in", np.linspace(0.25, 1, 61)
    swept = sized(case(*map(at, shares), fluid=AIR), valve)
    assert swept.points[0].choked != swept.points[-1].choked
    gains = np.diff(shares) / np.diff([p.travel_percent / 100 for p in swept.points])
    found = sized(case(at(0.25), at(1), fluid=AIR), valve).gain
    assert (found.min, found.max) == pytest.approx((gains.min(), gains.max()), rel=0.05)


@pytest.mark.parametrize(
    "points",
    [
        [point()],
        [point("50 m3/h", p2="5 bara"), point("50 m3/h", p2="3 bara")],
        [point("20 m3/h", p2="5.5 bara"), point("60 m3/h", p2="3 bara")],
        [
            point("20 m3/h", p2="4 bara"),
            point("40 m3/h", p2="2 bara"),
            point("60 m3/h", p2="5 bara"),
        ],
    ],
    ids=["one point", "one flow", "drop rises", "off the curve"],
)
def test_gain_is_not_judged_without_one_system(points):
    found = sized(case(*points, valve=LINEAR))
    assert found.gain is None
    assert "gain-not-judged" in codes(found)


def test_curves_pass_through_the_points_and_show_the_gain_that_was_judged():
    duty, valve = example("mill-water"), "neles/re/plain/3in"
    result = valvekit.size(duty, valve, bundled())
    found, curves = result.candidates[0], valvekit.curves(duty, valve, bundled())
    flows = np.interp(
        [p.travel_percent for p in found.points], curves.travel_percent, curves.mass_flow_kg_s
    )
    assert flows == pytest.approx([p.mass_flow for p in result.conditions], rel=1e-3)
    assert (min(curves.gain), max(curves.gain)) == pytest.approx(
        (found.gain.min, found.gain.max), rel=1e-3
    )
