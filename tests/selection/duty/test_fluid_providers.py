"""The provider interface, with providers made for the purpose."""

import pytest

import valvekit
from support.duties import duty_of, problem_of
from valvekit.plugin import FluidError, FluidProvider, FluidState, Medium


class Syrup(Medium):
    label = "syrup"

    def __init__(self, answer):
        self.answer = answer

    def state(self, pressure, temperature):
        if isinstance(self.answer, Exception):
            raise self.answer
        return FluidState(
            pressure, temperature, 0.0, liquid_density=self.answer, vapor_pressure=2000.0
        )


class Kitchen(FluidProvider):
    def __init__(self, name, answer):
        self.name, self.answer = name, answer

    def find(self, name):
        return Syrup(self.answer) if name == "syrup" else None

    def names(self):
        return ["syrup"]


def registry_of(strict=False, **answers):
    class Plugin:
        @valvekit.hookimpl
        def valvekit_fluids(self):
            return [Kitchen(name, answer) for name, answer in answers.items()]

    return valvekit.Registry({"kitchen": Plugin()}, strict=strict)


def test_providers_are_asked_by_policy_then_by_name_unless_one_is_named():
    def density(fluid, **answers):
        return duty_of(fluid, registry=registry_of(**answers)).points[0].liquid_density

    assert density("syrup", b=1200.0, a=1100.0) == 1100
    assert density("syrup", a=1100.0, coolprop=1300.0) == 1300
    assert density({"name": "syrup", "provider": "b"}, b=1200.0, a=1100.0) == 1200


@pytest.mark.parametrize("fault", [KeyError("oops"), float("nan"), -5.0, "heavy"])
def test_a_broken_provider_is_named_and_the_next_is_tried(fault):
    with pytest.warns(valvekit.PluginWarning, match='provider "a" was left out'):
        duty = duty_of("syrup", registry=registry_of(a=fault, b=1200.0))
    assert duty.points[0].liquid_density == 1200
    assert duty.fluid == "syrup, from b"
    with pytest.raises(valvekit.PluginError):
        duty_of("syrup", registry=registry_of(strict=True, a=fault))


@pytest.mark.parametrize(
    ("fluid", "answer", "key", "words"),
    [
        ("syrup", FluidError("too cold to pour"), "temperature", "too cold to pour"),
        ("syrup", None, "density", "State density"),
        ("sirup", 1200.0, "name", 'Did you mean "syrup"?'),
        ({"name": "syrup", "provider": "z"}, 1200.0, "provider", 'no plugin supplies "z"'),
    ],
)
def test_what_a_provider_cannot_give_is_an_input_error(fluid, answer, key, words):
    problem = problem_of(fluid, registry=registry_of(a=answer))
    assert problem.path[-1] == key
    assert words in problem.message


def test_two_providers_that_the_policy_does_not_order_are_named():
    (finding,) = duty_of("syrup", registry=registry_of(b=1200.0, a=1100.0)).findings
    assert (finding.code, finding.severity) == ("two-providers", "caution")
    assert '"a" was used, and not "b"' in finding.message
    assert not duty_of("syrup", registry=registry_of(a=1100.0, coolprop=1300.0)).findings
    chosen = {"name": "syrup", "provider": "b"}
    assert not duty_of(chosen, registry=registry_of(b=1200.0, a=1100.0)).findings


def test_a_density_that_no_liquid_has_is_blamed_on_its_provider():
    registry = registry_of(a=1.3)
    problem = problem_of("syrup", registry=registry)
    assert (problem.path, 'provider "a"' in problem.message) == (("fluid", "name"), True)
    stated = duty_of({"name": "syrup", "density": "1300 kg/m3"}, registry=registry)
    assert stated.points[0].liquid_density == 1300
