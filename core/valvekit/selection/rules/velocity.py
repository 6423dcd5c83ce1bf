"""Rules on outlet velocity, choking and flashing."""

from collections.abc import Iterator

import numpy as np

from valvekit.model.findings import Flag, Rule
from valvekit.model.sources import KIESBAUER, SOURCEBOOK, WORKSHOP
from valvekit.selection.sheet import Sheet

_MORE_AREA = "Use a larger body, or more back pressure."
LIQUID_VELOCITY = Rule(
    "liquid-velocity",
    "The liquid leaves the body at {value}, over {limit}, which erodes and shakes it.",
    "Use a larger body.",
    WORKSHOP,
    "velocity",
    scale=3.0,
)
MACH = Rule(
    "outlet-mach",
    "The gas leaves the body at Mach {value}, over {limit}.",
    _MORE_AREA,
    WORKSHOP,
    scale=0.15,
)
SONIC = Rule(
    "outlet-sonic",
    "The gas would have to leave the body at Mach {value}, so the outlet itself chokes.",
    _MORE_AREA,
    WORKSHOP,
)
MIXTURE_VELOCITY = Rule(
    "mixture-velocity",
    "Liquid and vapor leave the body at {value}, over {limit}, so droplets erode it.",
    "Use a larger body with a reduced trim, or more back pressure.",
    KIESBAUER,
    "velocity",
)
VELOCITY_UNKNOWN = Rule(
    "velocity-not-judged",
    "The outlet velocity is not judged: the outlet state is not known.",
    "Name the fluid, or state its properties at the outlet.",
    WORKSHOP,
    judged=False,
)
CHOKED_LIQUID = Rule(
    "choked-liquid",
    "The drop, {value}, is past the {limit} at which the liquid chokes, so it cavitates hard.",
    "Use a style with a higher FL, more stages, or more back pressure.",
    KIESBAUER,
    "pressure difference",
)
CHOKED_GAS = Rule(
    "choked-gas",
    "The flow is choked: the drop is {value}, and more than {limit} passes no more.",
    None,
    "IEC 60534-2-1",
    "pressure difference",
)
FLASHING = Rule(
    "flashing",
    "The outlet pressure, {value}, is not above the vapor pressure of {limit}, so liquid flashes.",
    "Use hardened trim and an alloy body, close to the receiving vessel; or more back pressure.",
    KIESBAUER,
    "pressure",
)
FLASHING_TRIM = Rule(
    "flashing-trim",
    "The catalog does not list hardened trim as standard, and flashing cuts soft trim.",
    "Order hard facing.",
    KIESBAUER,
)
NEAR_FLASHING = Rule(
    "near-flashing",
    "xF is only {value}: a little loss in the downstream pipe turns this flashing to cavitation.",
    "Check the pressure at the valve's own outlet, and size for both.",
    f"{SOURCEBOOK}, ch. 9A",
)


def _liquid(sheet: Sheet) -> Iterator[Flag]:
    limits, velocity = sheet.limits, sheet["outlet_velocity"]
    liquid, brief = sheet["passing"] & sheet["service:liquid"], sheet["condition:intermittent"]
    most = np.where(
        sheet.of_valve("butterfly", lambda valve: valve.style == "butterfly"),
        np.where(brief, limits.butterfly_velocity_intermittent.si, limits.butterfly_velocity.si),
        np.where(brief, limits.liquid_velocity_intermittent.si, limits.liquid_velocity.si),
    )
    yield LIQUID_VELOCITY.flag("caution", liquid & (velocity > most), velocity, most)
    yield CHOKED_LIQUID.flag("caution", liquid & sheet["choked"], sheet["dp"], sheet["choked_dp"])


def _mixture(sheet: Sheet) -> Iterator[Flag]:
    mixed = sheet["passing"] & (sheet["mixed"] | sheet["flashing"])
    if not mixed.any():
        return
    limits, velocity = sheet.limits, sheet["outlet_velocity"]
    most = limits.flashing_velocity.si
    fast, wet_gas = mixed & (velocity > most), sheet["gas"]
    yield MIXTURE_VELOCITY.flag("reject", fast & ~wet_gas, velocity, most)
    yield MIXTURE_VELOCITY.flag("caution", fast & wet_gas, velocity, most)
    flashing = mixed & sheet["flashing"]
    yield FLASHING.flag("caution", flashing, sheet["p2"], sheet["vapor_pressure"])
    yield FLASHING_TRIM.flag("caution", flashing.any(axis=0) & ~sheet.of_valve("hardened"))
    near = flashing & (sheet["xf"] < 1 / limits.near_flashing)
    yield NEAR_FLASHING.flag("caution", near, sheet["xf"])


def _gas(sheet: Sheet) -> Iterator[Flag]:
    gas, mach = sheet["passing"] & sheet["gas"], sheet["outlet_mach"]
    most = np.where(
        sheet["condition:intermittent"], sheet.limits.mach_intermittent, sheet.limits.mach
    )
    yield SONIC.flag("reject", gas & (mach >= 1), mach, 1.0)
    yield MACH.flag("caution", gas & (mach > most) & (mach < 1), mach, most)
    yield VELOCITY_UNKNOWN.flag(
        "caution", gas & np.isnan(mach) & ~np.isnan(sheet["outlet_velocity"])
    )
    yield CHOKED_GAS.flag("info", gas & sheet["choked"], sheet["dp"], sheet["choked_dp"])


def velocity_flags(sheet: Sheet) -> Iterator[Flag]:
    """Judge what happens at each valve's outlet."""
    yield VELOCITY_UNKNOWN.flag("caution", sheet["passing"] & np.isnan(sheet["outlet_velocity"]))
    if sheet.block.has_liquid:
        yield from _liquid(sheet)
        yield from _mixture(sheet)
    if sheet.block.has_gas:
        yield from _gas(sheet)
