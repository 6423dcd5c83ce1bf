"""Baumann's pocket-calculator method for liquid noise."""

import numpy as np

from valvekit.equations import baumann
from valvekit.equations.noise_path import wall_attenuation
from valvekit.equations.staging import LARGEST_STAGED_XF
from valvekit.plugin import Flow, Noise, NoiseModel

INCH = 0.0254


class Baumann(NoiseModel):
    """A + B + C, on the last stage."""

    name = "baumann"
    services = ("liquid",)
    source = "Baumann and Monsen, Valve World, December 2019"
    verification = "agrees with the article's one example"

    def noise(self, flow: Flow) -> Noise:
        rotary = flow.per_valve(lambda valve: valve.rotary)
        level = baumann.sound_level(
            p1=flow.stage_p1,
            xf=flow.stage_xf,
            cv=flow.stage_cv,
            fl=flow.stage_fl,
            xfz=flow.stage_xfz,
            pipe_diameter=flow.pipe_size_in * INCH,
            modifier=np.where(rotary, 0.0, baumann.GLOBE_MODIFIER),
        )
        return Noise(
            level - wall_attenuation(flow.pipe_wall, flow.pipe_wall_40),
            {
                "the flow is not turbulent": flow.viscous,
                "xF is too near 1": (flow.stages > 1) & (flow.xf > LARGEST_STAGED_XF),
            },
        )
