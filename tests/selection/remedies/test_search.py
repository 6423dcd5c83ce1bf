import pickle
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import valvekit
from support import AIR, WATER, bundled, case, codes, example, point
from valvekit.selection.remedies import search


def select(duty, **options):
    return valvekit.select(duty, bundled(), **options)


def changed(duty, change):
    data = duty.to_dict()
    tables = {k: data.get(k, {}) | v for k, v in change.items() if isinstance(v, dict)}
    return valvekit.parse_case(data | change | tables)


@st.composite
def hard_duties(draw):
    gas, line = draw(st.booleans()), draw(st.sampled_from([2, 3, 4, 6]))
    p1, left = draw(st.integers(15, 120)), draw(st.sampled_from([0.05, 0.15, 0.4]))
    flow = line**2 * draw(st.sampled_from([0.5, 1, 2])) * (0.015 * p1 if gas else 3)
    shares = 1 / draw(st.sampled_from([2, 6, 150])), 1
    points = [point(f"{flow * q:.4g} t/h", f"{p1} bara", f"{p1 * left:.3g} bara") for q in shares]
    require = draw(st.sampled_from([{}, {"noise": "85 dBA"}, {"leakage_class": "V"}]))
    return case(*points, fluid=AIR if gas else WATER, pipe={"size": f"{line} in"}, require=require)


@settings(max_examples=10)
@given(hard_duties())
def test_each_remedy_gives_what_it_says_and_relaxes_nothing(duty):
    remedies = select(duty).remedies
    assert len(remedies) <= 3
    for remedy in remedies:
        after = changed(duty, remedy.change)
        best = select(after).best
        assert (best.id, best.verdict, best.score) == (remedy.valve, remedy.verdict, remedy.score)
        assert after.require == duty.require
        if not remedy.cases:
            assert after.points == duty.points
        for written in remedy.cases:
            assert select(valvekit.parse_case(written)).best.id in remedy.message


def test_noise_is_cured_by_the_least_change_which_says_what_it_leaves():
    first = select(example("condensate-recirculation")).remedies[0]
    assert "vibration or erosion" in first.message
    after = select(changed(example("condensate-recirculation"), first.change))
    assert "noise-high" not in codes(after.best)


def test_a_sonic_outlet_is_cured_by_a_larger_line_and_not_by_insulation():
    duty = case(point("9 t/h", "20 bara", "1.2 bara"), fluid=AIR, pipe={"size": "2 in"})
    result = select(duty)
    assert result.best is None
    assert result.remedies
    assert all("outlet_size" in remedy.change["pipe"] for remedy in result.remedies)


def test_a_range_that_no_valve_spans_is_split():
    flows = [point(f"{flow} m3/h", name=str(flow)) for flow in (0.15, 150)]
    (remedy,) = select(case(*flows, pipe={"size": "6 in"})).remedies
    large, small = (select(valvekit.parse_case(written)) for written in remedy.cases)
    assert small.best.rated_cv < large.best.rated_cv / 5
    assert max(p.mass_flow for p in small.conditions) > min(p.mass_flow for p in large.conditions)
    assert "travel-low" not in codes(small.best) | codes(large.best)


def test_a_drop_that_no_valve_takes_is_shared():
    duty = case(point("40 m3/h", "48 bara", "6 bara"), require={"seat": "metal"})
    (remedy,) = select(duty, only="fisher/ez").remedies
    first, second = (valvekit.parse_case(written).points[0] for written in remedy.cases)
    assert (first.p1, first.p2, second.p2) == (duty.points[0].p1, second.p1, duty.points[0].p2)


def test_a_good_result_pays_nothing(monkeypatch):
    monkeypatch.setattr(search, "rank_together", lambda *_: pytest.fail("it searched"))
    assert select(example("mill-water")).to_dict()["remedies"] == []


def test_a_batch_finds_them_on_request():
    duty = example("condensate-recirculation")
    (without,) = valvekit.select_many([duty], registry=bundled())
    (asked,) = valvekit.select_many([duty], registry=bundled(), remedies=True)
    assert not without.remedies
    assert list(asked.remedies) == list(select(duty).remedies) != []
    assert pickle.loads(pickle.dumps(asked)).remedies == tuple(asked.remedies)


def test_a_remedy_names_cautions_in_words():
    points = (point(flow, "600 psig", "50 psig", "750 degF") for flow in ("2 t/h", "18 t/h"))
    poor = select(case(*points, fluid={"name": "steam"}, pipe={"size": "4 in"}))
    assert "high noise" in poor.remedies[0].message
    for remedy in poor.remedies:
        words = re.sub(r"\S+/\S+", "", remedy.message)
        assert not re.search(r"[a-z]-[a-z]", words)


def test_no_remedy_is_built_on_a_flow_that_the_line_cannot_carry():
    slip = select(case(point("6000 m3/h", "4.5 barg", "3 barg"), pipe={"size": "4 in"}))
    assert (slip.best, list(slip.remedies)) == (None, [])
