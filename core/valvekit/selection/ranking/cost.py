"""What a valve costs: a neutral index of its body, trim, bonnet and actuator, or its price."""

import numpy as np

from valvekit.model.duties.policy import Policy
from valvekit.model.hardware.evidence import is_special
from valvekit.model.hardware.ids import plain_id
from valvekit.model.hardware.valve import Valve
from valvekit.model.units.arrays import Floats
from valvekit.registry.table import ValveTable
from valvekit.selection.construction.bonnet import BONNETS
from valvekit.selection.construction.loads import neutral_work
from valvekit.selection.judging.assessment import Assessment

UNPRICED = "unpriced"
#: The work that `Cost.actuator` is the cost of, in J: 4 kN through 25 mm.
_SMALL_ACTUATOR = 100.0


def _index(valve: Valve, policy: Policy, liquid: bool) -> float:
    cost = policy.cost
    stages = cost.each_further_stage ** (valve.stages - 1)
    special = "attenuator" if valve.rotary else "anti-cavitation" if liquid else "low-noise"
    design = cost.design[special if is_special(valve) else "standard"]
    return float(cost.style[valve.style] * valve.size_in**cost.size_exponent * design * stages)


def _price_table(table: ValveTable, policy: Policy, liquid: bool) -> tuple[Floats, Floats, float]:
    """Return each valve's index and price, and the price that one unit of the index stands for."""
    index = np.array([_index(valve, policy, liquid) for valve in table.valves])
    prices = {plain_id(name): price for name, price in policy.prices.items()}
    price = np.array([prices.get(valve.id, np.nan) for valve in table.valves])
    known = np.isfinite(price)
    usual = index[known] + policy.cost.actuator
    return index, price, float(np.median(price[known] / usual)) if known.any() else 1.0


def cost_terms(assessment: Assessment) -> tuple[Floats, dict[str, Floats]]:
    """Return each row's cost, and the deductions that go with it."""
    sized, build, policy = assessment.sized, assessment.build, assessment.sized.duties.policy
    factors, liquid = policy.cost, sized.duties.has_liquid
    key = "prices", liquid, factors.model_dump_json(), tuple(policy.prices.items())
    index, price, rate = sized.table.cached(key, lambda: _price_table(sized.table, policy, liquid))
    bonnet = np.array([factors.bonnet[name] for name in BONNETS])[sized.pick(build.bonnet.option)]
    # A toxic fluid gets a bellows where one is listed, so a valve that lists none saves nothing.
    bonnet = np.maximum(bonnet, factors.bonnet["bellows"] * sized.has("toxic"))
    size = np.maximum(neutral_work(sized, build.seat) / _SMALL_ACTUATOR, 1.0)
    actuator = factors.actuator * size**factors.actuator_exponent
    estimate = rate * (index[sized.valve] * sized.pick(build.body.cost) * bonnet + actuator)
    unpriced = np.isnan(price[sized.valve])
    cost = np.where(unpriced, estimate, price[sized.valve])
    # Against the cheapest style at half the line size, so that scores of any size are alike.
    line = sized.inlet_size_in if sized.duties.has_line else 2.0
    cheapest = min(factors.style.values()) * (line / 2) ** factors.size_exponent + factors.actuator
    terms = {"cost": policy.weights.cost * np.log2(1 + cost / (rate * cheapest))}
    terms["overrated"] = policy.weights.overrated * np.log2(sized.pick(build.body.overrating))
    if np.isfinite(price).any():
        terms[UNPRICED] = policy.weights.unjudged * unpriced
    return cost, terms
