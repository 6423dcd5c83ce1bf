"""An owner's materials and guide, through the hook ``valvekit_materials``."""

import pytest

import valvekit
from support import codes
from support.construction import built, judged, liquid, neutral, offering
from support.plugins import plugin
from valvekit.plugin import Advice, MaterialGuide, load_materials

HEAD = 'format = 1\nname = "owner"\nsource = "made up"\n'
GUIDE = f"""{HEAD}
[[body]]
name = "EX-12"
kind = "stainless-steel"
family = "EX-12"
lowest = "-40 degC"
highest = "300 degC"
table.source = "made up"
table.temperature = [38, 300]
table.pressure = {{ 150 = [10, 5], 300 = [47, 30] }}

[[rule]]
fluid = ["cooling water"]
suits = ["316"]
out = ["all"]
reason = "the site's water is brackish"
source = "ES-4"

[[rule]]
fluid = ["Zorbex"]
up_to = "90 degC"
suits = ["A351 CF8M"]
out = ["all"]
reason = "it must stay clear"
"""
NAMED = {"models": {"decide": ["owner"]}}


def loaded(tmp_path, text):
    (tmp_path / "guide.toml").write_text(text, encoding="utf-8")
    return load_materials(tmp_path / "guide.toml")


@pytest.fixture(scope="module")
def owner(tmp_path_factory):
    return neutral(owner=plugin(materials=loaded(tmp_path_factory.mktemp("owner"), GUIDE)))


@pytest.mark.parametrize("models", [{"decide": ["owner"]}, {"materials": ["owner"]}])
def test_a_guide_decides_only_where_the_policy_names_it(owner, models):
    registry = offering(owner)
    assert built(liquid("cooling water"), registry).score == built(liquid("cooling water")).score
    valve = built(liquid("cooling water", policy={"models": models}), registry)
    assert valve.body_material == "CF8M"
    assert "the site's water is brackish (ES-4)" in valve.body_reason


def test_the_bundled_guide_answers_what_the_owner_s_does_not(owner):
    registry = offering(owner)
    assert built(liquid("sea water", policy=NAMED), registry).body_material == "CD3MN"
    assert built(liquid("boiler water", policy=NAMED), registry).body_material == "cast iron"


def test_a_guide_can_know_a_fluid_of_its_own_within_its_limits(owner):
    registry = offering(owner)
    cool, hot = (built(liquid("Zorbex", t, policy=NAMED), registry) for t in (80, 100))
    assert cool.body_material == "CF8M"
    assert "corrosion-not-judged" not in codes(cool)
    assert "corrosion-not-judged" in codes(hot)


def test_a_plugin_s_material_is_rated_by_its_own_table(owner):
    registry = offering(owner, body_materials=["EX-12"])
    low, high = (built(liquid("diesel", p1=barg), registry) for barg in (8, 12))
    assert (low.pressure_rating, high.pressure_rating) == ("class 150", "class 300")
    assert "rating-not-judged" not in codes(low) | codes(high)


def test_a_policy_that_names_no_such_guide_is_an_error():
    with pytest.raises(valvekit.InputError, match='no material guide "ownr"'):
        built(liquid("water", policy={"models": {"materials": ["ownr"]}}))


class Broken(MaterialGuide):
    name = "owner"

    def advise(self, makeup):
        yield Advice("water", ("all",), "perhaps", "no reason")


@pytest.mark.filterwarnings("ignore::valvekit.PluginWarning")
def test_a_guide_that_fails_passes_nothing():
    registry = offering(neutral(owner=plugin(materials=[Broken()])))
    result = judged(liquid("water", policy=NAMED), registry)
    assert "material-not-judged" in codes(result.candidates[0], "caution")
    assert any('Model "owner"' in warning for warning in result.warnings)


BODY = '[[body]]\nkind = "other"\nlowest = "0 degC"\nhighest = "90 degC"\n'
RULE = '[[rule]]\nreason = "why"\n'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (RULE + 'suits = ["stainles"]', "is no material"),
        (RULE + 'up_to = "90"', "up_to"),
        (RULE + 'suit = ["316"]', "suit"),
        (RULE + 'percent = [50, 10]\nout = ["all"]', "the least"),
        (RULE + 'fluid = ["water"]', "suits, confirm or out"),
        (BODY + 'name = "A216 WCB"', "built in"),
        (BODY + 'name = "X"\ntable = "9.9"', "no such table"),
    ],
)
def test_a_faulty_guide_is_refused_with_its_place(tmp_path, text, message):
    with pytest.raises(valvekit.InputError, match=message) as caught:
        loaded(tmp_path, HEAD + text)
    assert "guide.toml" in str(caught.value)


@pytest.mark.parametrize(
    ("written", "meant"), [("carbon steal", "carbon-steel"), ("CF8N", "CF8"), ("EX-13", "EX-12")]
)
def test_a_misspelt_material_gets_the_nearest_name(tmp_path, written, meant):
    with pytest.raises(valvekit.InputError, match=f'Did you mean "{meant}'):
        loaded(tmp_path, GUIDE.replace('["316"]', f'["{written}"]'))
