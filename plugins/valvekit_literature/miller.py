"""Miller and Stratton's limits on the kinetic energy of the fluid that leaves a trim."""

from collections.abc import Iterator

import numpy as np

from valvekit.equations.kinetic_energy import gas_energy, liquid_energy
from valvekit.plugin import DamageModel, Flag, Floats, Flow, Reading, Rule

SOURCE = "Miller and Stratton, Control Components Inc., table 2"

KINETIC_ENERGY = Rule(
    "kinetic-energy",
    "The fluid leaves the trim with a kinetic energy of {value}, over Miller's {limit} for this "
    "service.",
    "Use a trim with more stages.",
    SOURCE,
    "kinetic energy",
)


class Miller(DamageModel):
    """ρV²/2 at the exit of the last stage, against a limit for the service."""

    name = "miller"
    source = SOURCE
    verification = "within 2 % of the paper's two single-stage plugs; an upper bound for two phases"
    rules = (KINETIC_ENERGY,)
    reading = "trim exit kinetic energy"
    quantity = "kinetic energy"

    def assess(self, flow: Flow) -> Iterator[Flag | Reading]:
        # A mixture only gets lighter as it expands, so the liquid's figure is a bound on its own.
        enters_liquid = flow.liquid & (flow.stage_p1 >= flow.ff * flow.vapor_pressure)
        choking_pressure = np.where(enters_liquid, flow.ff * flow.vapor_pressure, 0.0)
        energy = np.where(
            flow.gas,
            gas_energy(
                flow.mass_flow, flow.stage_area, flow.outlet_density, flow.outlet_speed_of_sound
            ),
            liquid_energy(flow.stage_p1, flow.p2, flow.stage_fl, choking_pressure),
        )
        limit = _limit(flow)
        yield Reading(energy)
        yield KINETIC_ENERGY.flag("reject", energy > limit, energy, limit)


def _limit(flow: Flow) -> Floats:
    solids = flow.has("dirty") | flow.has("slurry") | flow.has("pulp")
    multiphase = flow.cavitating | flow.flashing | ~(flow.liquid | flow.gas) | solids
    limits = flow.limits
    return np.select(
        [flow.has("vibration-sensitive"), multiphase, flow.has("intermittent")],
        [
            limits.kinetic_energy_vibration.si,
            limits.kinetic_energy_multiphase.si,
            limits.kinetic_energy_intermittent.si,
        ],
        limits.kinetic_energy.si,
    )
