"""Limits and attenuations as Fisher has published them. This is not the maker's program."""

from collections.abc import Iterator

import numpy as np
from pydantic import Field

from valvekit.equations import gas_noise
from valvekit.equations.acoustics import jet_diameter
from valvekit.plugin import (
    DamageModel,
    Flag,
    Floats,
    Flow,
    InputModel,
    Noise,
    NoiseModel,
    PressureDifference,
    Reading,
    Rule,
    Valve,
)

SOURCE = "Fisher Control Valve Sourcebook, Power & Severe Service, 4th ed., 2004"
RESTATED = "restates published material and is not the maker's program"

APPARENT_FLASHING = Rule(
    "fisher-application-ratio",
    "Fisher's application ratio is {value}, which reads as flashing. Where pipe friction, height "
    "or a sparger adds back pressure, Fisher treats such a duty as cavitating.",
    "Work out the pressure at the valve's own outlet.",
    SOURCE,
)
CAVITROL_DROP = Rule(
    "fisher-cavitrol-drop",
    "The drop of {value} is over the {limit} that Fisher allows this Cavitrol trim.",
    "Use a Cavitrol trim with more stages, or raise the back pressure.",
    SOURCE,
    "pressure difference",
)
WHISPER_RATIO = Rule(
    "fisher-whisper-ratio",
    "Δp/p1 is {value}, over the {limit} that Fisher allows this Whisper trim.",
    "Use a Whisper trim for higher ratios, or give part of the drop to a diffuser.",
    "Fisher, as the catalog records it",
)
WHISPER_MACH = Rule(
    "fisher-whisper-mach",
    "The outlet is at Mach {value}, over the {limit} that Fisher advises for this Whisper trim.",
    "Use a larger body.",
    SOURCE,
)


class ApplicationRatio(DamageModel):
    """Ar = Δp/(p1 − pv). The sourcebook gives no Kc to hold it against."""

    name = "fisher-application-ratio"
    vendor = "Fisher"
    services = ("liquid", "flashing")
    source = SOURCE
    verification = RESTATED
    rules = (APPARENT_FLASHING,)
    reading = "application ratio"

    def assess(self, flow: Flow) -> Iterator[Flag | Reading]:
        subcooled = np.isfinite(flow.xf) & (flow.p1 > flow.vapor_pressure)
        yield Reading(flow.xf, subcooled)
        yield APPARENT_FLASHING.flag("info", flow.flashing & subcooled, flow.xf, 1.0)


class _TrimLimits(DamageModel):
    """Holds a trim to the limits in its catalog's table of the model's name."""

    vendor = "Fisher"
    source = SOURCE
    verification = RESTATED

    def applies_to(self, valve: Valve) -> bool:
        return self.name in valve.parameters


class CavitrolLimits(InputModel):
    """The limit of one Cavitrol trim."""

    max_dp: PressureDifference
    """Highest flowing drop."""


class Cavitrol(_TrimLimits):
    """The highest drop of Cavitrol III and IV."""

    name = "fisher-cavitrol"
    services = ("liquid",)
    Parameters = CavitrolLimits
    rules = (CAVITROL_DROP,)
    reading = "share of the allowed drop"
    quantity = "share"

    def assess(self, flow: Flow) -> Iterator[Flag | Reading]:
        limit = flow.parameter("max_dp")
        yield Reading(flow.dp / limit)
        yield CAVITROL_DROP.flag("reject", flow.dp > limit, flow.dp, limit)


class WhisperLimits(InputModel):
    """The limits of one Whisper trim."""

    max_dp_ratio: float | None = Field(None, gt=0, le=1)
    """Highest Δp/p1."""
    max_mach: float | None = Field(None, gt=0, le=1)
    """Highest advised Mach number at the outlet."""


class Whisper(_TrimLimits):
    """The highest pressure drop ratio and outlet Mach number of Whisper Trim I and III."""

    name = "fisher-whisper"
    services = ("gas",)
    Parameters = WhisperLimits
    rules = (WHISPER_RATIO, WHISPER_MACH)
    reading = "pressure drop ratio"

    def assess(self, flow: Flow) -> Iterator[Flag | Reading]:
        ratio, max_ratio = flow.dp / flow.p1, flow.parameter("max_dp_ratio")
        max_mach = flow.parameter("max_mach")
        yield Reading(ratio)
        yield WHISPER_RATIO.flag("reject", ratio > max_ratio, ratio, max_ratio)
        yield WHISPER_MACH.flag("caution", flow.outlet_mach > max_mach, flow.outlet_mach, max_mach)


class WhisperNoise(NoiseModel):
    """A ported cage's IEC level, less an attenuation held within the sourcebook's bounds.

    The bounds are 15 to 20 dB for a slotted cage, and at most 40 dB for any. Within them the
    attenuation is the IEC method's for the holes. It leaves the outlet's own noise alone.
    """

    name = "fisher-whisper-noise"
    vendor = "Fisher"
    services = ("gas",)
    source = f"{SOURCE}, ch. 5"
    verification = f"{RESTATED}; an estimate, as the maker gives only bounds"

    def applies_to(self, valve: Valve) -> bool:
        return valve.trim.startswith(("whisper-1", "whisper-3"))

    def noise(self, flow: Flow) -> Noise:
        outlet = gas_noise.Outlet(
            flow.mass_flow, flow.outlet_density, flow.outlet_speed_of_sound, flow.bore,
            flow.pipe_bore, flow.pipe_wall, flow.atmosphere,
        )  # fmt: skip
        # Fd and Aη of a cage with four ports, and Aη of a drilled one, from the IEC tables.
        ported, holes = _jet(flow, 0.41, -3.8), _jet(flow, flow.stage_fd, -4.8)
        plain, quiet = (gas_noise.sound_level(jet, outlet, np.inf) for jet in (ported, holes))
        slotted = flow.per_valve(lambda valve: valve.trim.startswith("whisper-1"))
        credit = np.where(slotted, np.clip(plain - quiet, 15, 20), np.clip(plain - quiet, 0, 40))
        trim = ported._replace(efficiency=ported.efficiency / 10 ** (credit / 10))
        return Noise(
            gas_noise.sound_level(trim, outlet, gas_noise.EXPANDER_MACH_QUIET_TRIM),
            {
                "the flow is not turbulent": flow.viscous,
                "the valve outlet is sonic": flow.outlet_mach >= 1,
            },
        )


def _jet(flow: Flow, fd: Floats | float, a_eta: float) -> gas_noise.Source:
    recovery = flow.flp / flow.fp
    return gas_noise.jet(
        mass_flow=flow.mass_flow, p1=flow.p1, p2=flow.p2, density=flow.density, gamma=flow.gamma,
        recovery=recovery, diameter=jet_diameter(flow.cv, recovery, fd), a_eta=a_eta, strouhal=0.2,
    )  # fmt: skip
