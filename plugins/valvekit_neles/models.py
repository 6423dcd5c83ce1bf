"""Noise and cavitation damage as Neles has published them. This is not the maker's program."""

from collections.abc import Iterator

import numpy as np

from valvekit.equations import vdma
from valvekit.equations.liquid_noise import estimated_xfz
from valvekit.equations.noise_path import wall_attenuation
from valvekit.equations.staging import equal_stage_ratio
from valvekit.plugin import (
    Bools,
    DamageModel,
    Flag,
    Floats,
    Flow,
    Noise,
    NoiseModel,
    Reading,
    Rule,
    Valve,
)

SOURCE = "Neles practice, from the Final Control Elements workshop notes"
RESTATED = "restates published material and is not the maker's program"

#: What Q-Trim takes off cavitation noise, dB. It takes nothing off the noise of turbulence.
Q_TRIM_CAVITATION = 10.0
#: The valve sizes in inches at which the damage limit steps up, and the limits in dBA.
_SIZE_STEPS = np.array([4.0, 8.0, 16.0])
_DAMAGE_LEVELS = np.array([80.0, 85.0, 90.0, 95.0])

LOUD = Rule(
    "neles-cavitation-noise",
    "Neles expects cavitation damage: the VDMA level on schedule 40 pipe is {value}, over {limit} "
    "for this size.",
    "Use Q-Trim or a larger valve, or raise the back pressure.",
    SOURCE,
    "sound level",
    scale=10.0,
)
CHOKED = Rule(
    "neles-cavitation-choked",
    "Neles expects cavitation damage: the drop of {value} is past the choked drop of {limit}.",
    "Use a valve that recovers less pressure, or raise the back pressure.",
    SOURCE,
    "pressure difference",
)
NOT_JUDGED = Rule(
    "neles-cavitation-not-judged",
    "The liquid cavitates, but Neles's noise limit cannot be applied, as {detail}.",
    source=SOURCE,
    judged=False,
)


def _has_q_trim(valve: Valve) -> bool:
    return valve.trim.startswith("q-trim")


def _q_trim_gas(valve: Valve) -> float:
    """Return the low end of the published 8 to 12 dB (segment) or 10 to 15 dB (ball, plug)."""
    if not _has_q_trim(valve):
        return 0.0
    return 8.0 if valve.style == "segment-ball" else 10.0


def _liquid(flow: Flow) -> tuple[Floats, Bools]:
    """Return the VDMA level, and where it is of cavitation. Its z has no pressure correction."""
    z = flow.xfz
    if (q_trim := flow.per_valve(_has_q_trim)).any():
        # The credit is on the plain valve's level. The staged xFz would count the plates twice.
        z = np.where(q_trim, equal_stage_ratio(z, flow.stages), z)
    if (unknown := np.isnan(z)).any():
        z = np.where(unknown, estimated_xfz(flow.cv, flow.fl, flow.fd), z)
    duty = flow.cv, flow.p1 - flow.vapor_pressure, flow.density, flow.xf, z
    level = vdma.liquid_level(*duty)
    if q_trim.any():
        level -= q_trim * np.clip(level - vdma.turbulent_level(*duty), 0.0, Q_TRIM_CAVITATION)
    return level, flow.xf > z


def _out_of_range(flow: Flow) -> dict[str, Bools]:
    least, most = vdma.CV_RANGE
    return {
        "Kv is outside 1 to 6000": (flow.cv <= least) | (flow.cv >= most),
        "the outlet is faster than 10 m/s or Mach 0.3": np.where(
            flow.gas,
            flow.outlet_mach > vdma.FASTEST_MACH,
            flow.outlet_velocity > vdma.FASTEST_LIQUID,
        ),
        "the flow is not turbulent": flow.viscous,
    }


class VdmaNoise(NoiseModel):
    """VDMA 24422, less the published attenuation of Q-Trim."""

    name = "neles-vdma"
    vendor = "Neles"
    source = f"VDMA 24422; {SOURCE}"
    verification = f"{RESTATED}; no independent example; the gas figure is an unverified estimate"

    def noise(self, flow: Flow) -> Noise:
        level = np.empty(len(flow))
        if flow.gas.any():
            gas = flow.where(flow.gas)
            level[flow.gas] = vdma.gas_level(
                gas.cv, gas.p1, gas.p2, gas.temperature, gas.molar_mass
            ) - gas.per_valve(_q_trim_gas)
        if not flow.gas.all():
            level[~flow.gas] = _liquid(flow.where(~flow.gas))[0]
        ratio = np.where(flow.gas, flow.dp / flow.p1, flow.xf)
        reasons = _out_of_range(flow) | {
            "the drop is too small": (ratio < vdma.LEAST_RATIO) | (level < vdma.LEAST_LEVEL),
            "the molar mass is not known": flow.gas & np.isnan(flow.molar_mass),
        }
        return Noise(level - wall_attenuation(flow.pipe_wall, flow.pipe_wall_40), reasons)


class CavitationDamage(DamageModel):
    """Damage where cavitation is too loud for the valve's size, or where the flow chokes.

    The maker's program warns of either, so these are cautions.
    """

    name = "neles-cavitation"
    vendor = "Neles"
    services = ("liquid",)
    source = SOURCE
    verification = f"{RESTATED}; the limits are the maker's, from a study of installed valves"
    rules = (LOUD, CHOKED, NOT_JUDGED)
    reading = "VDMA level on schedule 40"
    quantity = "sound level"

    def assess(self, flow: Flow) -> Iterator[Flag | Reading]:
        level, cavitating = _liquid(flow)
        limit = _DAMAGE_LEVELS[np.searchsorted(_SIZE_STEPS, flow.size_in, side="right")]
        in_range = np.ones(len(flow), dtype=bool)
        for reason, outside in _out_of_range(flow).items():
            yield NOT_JUDGED.flag("info", cavitating & in_range & outside, detail=reason)
            in_range = in_range & ~outside
        yield Reading(level, in_range & (level >= vdma.LEAST_LEVEL))
        yield LOUD.flag("caution", cavitating & in_range & (level > limit), level, limit)
        yield CHOKED.flag("caution", flow.choked, flow.dp, flow.choked_dp)
