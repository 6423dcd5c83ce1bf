"""The neutral noise models: the IEC methods, run on a trim's last stage."""

import numpy as np

from valvekit.equations import gas_noise, liquid_noise
from valvekit.equations.acoustics import jet_diameter
from valvekit.equations.staging import LARGEST_STAGED_XF
from valvekit.plugin import Flow, Noise, NoiseModel, Valve
from valvekit_standard.trims import drilled

NOT_TURBULENT = "the flow is not turbulent"
#: The liquid method's efficiency diverges, and its peak frequency vanishes, as xF nears 1.
LARGEST_STAGE_XF = 0.95

# Aη and St from the standard's table, and the outlet's contraction β, by kind of trim.
_GAS_KINDS = {
    "plug": (-4.2, 0.19, 0.93),
    "cage": (-3.8, 0.2, 0.93),
    "drilled, flow to open": (-4.8, 0.2, 0.93),
    "drilled, flow to close": (-4.4, 0.2, 0.93),
    "butterfly": (-4.2, 0.3, 0.7),
    "rotary-plug": (-3.6, 0.3, 0.7),
    "segment-ball": (-3.6, 0.3, 0.7),
    "full-ball": (-3.6, 0.3, 0.7),  # not in the table: as a segmented ball
}
_KIND = {name: index for index, name in enumerate(_GAS_KINDS)}
_GAS_CONSTANTS = np.array(list(_GAS_KINDS.values())).T.copy()


def _gas_trim(valve: Valve) -> int:
    """Return twice the kind, plus one if drilled, so that one pass over the valves gives both."""
    if valve.style in _KIND:
        return 2 * _KIND[valve.style] + drilled(valve)
    if drilled(valve):
        return 2 * _KIND[f"drilled, flow to {valve.flow_to or 'open'}"] + 1
    return 2 * _KIND["cage" if valve.passage == "cage" else "plug"]


class GasNoise(NoiseModel):
    """Aerodynamic noise: five regimes, the outlet expander and the pipe wall."""

    name = "iec-60534-8-3"
    services = ("gas",)
    source = "IEC 60534-8-3:2010"
    verification = "agrees with the standard's seven examples"

    def noise(self, flow: Flow) -> Noise:
        code = flow.per_valve(_gas_trim)
        kind, holes, staged = code >> 1, (code & 1).astype(bool), flow.stages > 1
        a_eta, strouhal, contraction = _GAS_CONSTANTS.take(kind, axis=1)
        if (single_path := staged & ~holes).any():
            correction = gas_noise.single_path_correction(flow.p1, flow.stage_p1, flow.stages)
            a_eta = a_eta + single_path * correction / 10
        recovery = np.where(staged, flow.stage_fl, flow.flp / flow.fp)
        # Catalogs give no passage length. The shortest makes the widest, and so loudest, jet.
        jet_recovery = np.where(holes & ~staged, gas_noise.passage_recovery(0.0), recovery)
        density_per_pressure = flow.density / flow.p1
        trim = gas_noise.jet(
            mass_flow=flow.mass_flow,
            p1=flow.stage_p1,
            p2=flow.p2,
            density=density_per_pressure * flow.stage_p1,
            gamma=flow.gamma,
            recovery=recovery,
            diameter=jet_diameter(flow.stage_cv, jet_recovery, flow.stage_fd),
            a_eta=a_eta,
            strouhal=strouhal,
        )
        speed = gas_noise.sound_speed(flow.gamma, flow.outlet_temperature, flow.molar_mass)
        if (unknown := np.isnan(speed)).any():
            speed = np.where(unknown, flow.outlet_speed_of_sound, speed)
        outlet = gas_noise.Outlet(
            flow.mass_flow, density_per_pressure * flow.p2, speed, flow.bore, flow.pipe_bore,
            flow.pipe_wall, flow.atmosphere,
        )  # fmt: skip
        expander_mach = np.where(
            holes | staged, gas_noise.EXPANDER_MACH_QUIET_TRIM, gas_noise.EXPANDER_MACH
        )
        wide_open = (kind == _KIND["full-ball"]) & (flow.fp * flow.cv > flow.rated_cv / 2)
        return Noise(
            gas_noise.sound_level(trim, outlet, expander_mach, contraction),
            {
                NOT_TURBULENT: flow.viscous,
                "the valve outlet is sonic": flow.outlet_mach >= 1,
                "a full-bore ball is past half its rated Cv": wide_open,
            },
            rough=~(flow.outlet_mach >= 1),
        )


class LiquidNoise(NoiseModel):
    """Hydrodynamic noise, turbulent or cavitating."""

    name = "iec-60534-8-4"
    services = ("liquid",)
    source = "IEC 60534-8-4:2015"
    verification = "intermediates agree with the 2005 edition's three examples; totals with fluids"

    def noise(self, flow: Flow) -> Noise:
        butterfly = flow.per_valve(lambda valve: valve.style == "butterfly")
        source = liquid_noise.jet(
            mass_flow=flow.mass_flow,
            p1=flow.stage_p1,
            p2=flow.p2,
            vapor_pressure=flow.vapor_pressure,
            density=flow.density,
            cv=flow.stage_cv,
            fl=flow.stage_fl,
            fd=flow.stage_fd,
            xfz=flow.stage_xfz,
            bore=flow.bore,
            port=flow.port,
            a_eta=np.where(butterfly, liquid_noise.A_ETA_BUTTERFLY, liquid_noise.A_ETA),
        )
        level = liquid_noise.sound_level(
            source, density=flow.density, pipe_bore=flow.pipe_bore, pipe_wall=flow.pipe_wall
        )
        near_flashing = (flow.stage_xf > LARGEST_STAGE_XF) | (flow.xf > LARGEST_STAGED_XF)
        reasons = {NOT_TURBULENT: flow.viscous, "xF is too near 1": near_flashing}
        return Noise(level, reasons, rough=~near_flashing)
