"""Hydrodynamic noise, after IEC 60534-8-4:2015. It holds for turbulent liquid with xF under 1.

Units are m, kg, s and Pa absolute, and the flow coefficient is Cv. Any argument may be an array.
"""

from typing import NamedTuple

import numpy as np

from valvekit.equations import acoustics
from valvekit.equations.acoustics import BANDS, HEARD
from valvekit.model.units.arrays import Floats, Values

#: Aη, the exponent of the acoustic efficiency, of a butterfly valve and of any other.
A_ETA_BUTTERFLY = -4.3
A_ETA = -4.6
#: cs ρs/(ca ρa), for steel of 7800 kg/m³ and air of 1.293.
_IMPEDANCE_RATIO = acoustics.STEEL_SOUND_SPEED * 7800 / (acoustics.AIR_SOUND_SPEED * 1.293)
_BANDS_1_5, _BANDS_3, _BANDS_4 = BANDS**1.5, BANDS**3, BANDS**4


def estimated_xfz(cv: Values, fl: Values, fd: Values) -> Floats:
    """xFz = 0.9/√(1 + 3 Fd √(C/(1.17 FL))), of an ordinary trim with a 6 bar inlet.

    >>> round(float(estimated_xfz(90, 0.92, 0.42)), 4)
    0.2543
    """
    return np.asarray(0.9 / np.sqrt(1 + 3 * fd * np.sqrt(cv / (1.17 * fl))))


def drilled_xfz(open_area: Values, fl: Values) -> Floats:
    """xFz = 1/√(4.5 + 1650 No dH²/FL), of No round holes. No dH² is 4/π of their total area.

    >>> round(float(drilled_xfz(100 * np.pi / 4 * 0.003**2, 0.9)), 3)
    0.403
    """
    return np.asarray(1 / np.sqrt(4.5 + 1650 * 4 / np.pi * open_area / fl))


def sliding_xfz(cv: Values) -> Floats:
    """xFz = 0.93 C^−0.21, from 0.2 to 0.55: a fit to makers' figures for globe valves.

    >>> round(float(sliding_xfz(100)), 2)
    0.35
    """
    return np.asarray(np.clip(0.93 * np.power(cv, -0.21), 0.2, 0.55))


def rotary_xfz(cv: Values, bore: Values, near_seat: Values) -> Floats:
    """xFz = z0 min(1, 1.08/√(1 + (C/18 d²)²)), with d in inches: a fit for a ball, disk or plug.

    ``near_seat`` is z0, the figure at small openings.

    >>> round(float(rotary_xfz(85, 0.0762, 0.293)), 2)
    0.28
    """
    load = cv / (18 * np.square(bore / 0.0254))
    return np.asarray(near_seat * np.minimum(1.0, 1.08 / np.sqrt(1 + load * load)))


def incipient_ratio(xfz: Values, p1: Values) -> Floats:
    """The xF at which cavitation starts at this inlet pressure: z = xFz (6 bar/p1)^0.125.

    >>> round(float(incipient_ratio(0.2543, 10e5)), 4)
    0.2386
    """
    return np.asarray(xfz * np.sqrt(np.sqrt(np.sqrt(6e5 / p1))))


class Jet(NamedTuple):
    """The source of sound. Efficiencies are given times the speed of sound, which cancels later."""

    #: Dj, m.
    diameter: Floats
    #: U at the vena contracta, m/s.
    velocity: Floats
    #: Wm, W.
    stream_power: Floats
    #: ηt·c, m/s.
    turbulent_efficiency: Floats
    #: ηc·c, m/s; zero where the liquid does not cavitate.
    cavitation_efficiency: Floats
    strouhal: Floats
    #: ft, Hz.
    turbulent_peak: Floats
    #: fc, Hz; it has no meaning where the liquid does not cavitate.
    cavitation_peak: Floats


def jet(
    *,
    mass_flow: Values,
    p1: Values,
    p2: Values,
    vapor_pressure: Values,
    density: Values,
    cv: Values,
    fl: Values,
    fd: Values,
    xfz: Values,
    bore: Values,
    port: Values,
    a_eta: Values = A_ETA,
) -> Jet:
    """Return the power and peak frequencies of a valve's jet; NaN where the liquid flashes.

    With Δpc = min(Δp, FL² (p1 − pv)) and z from `incipient_ratio`::

        U = √(2 Δpc/ρ)/FL      Wm = W U² FL²/2      ηt = 10^Aη U/c
        ηc = 0.32 ηt √(Δp/(Δpc z)) exp(5z) √((1 − z)/(1 − xF)) (xF/z)⁵ (xF − z)^1.5
        St = 0.036 FL² C Fd^0.75/(1.17 z^1.5 d do) (p1 − pv)^−0.57
        ft = St U/Dj           fc = 6 ft ((1 − xF)/(1 − z))² (z/xF)^2.5

    >>> source = jet(mass_flow=40, p1=10e5, p2=6.5e5, vapor_pressure=2320, density=997, cv=90,
    ...              fl=0.92, fd=0.42, xfz=0.2543, bore=0.1, port=0.1)
    >>> round(float(source.stream_power)), round(float(source.cavitation_peak))
    (14042, 1089)
    """
    dp = np.where(p2 > vapor_pressure, p1 - p2, np.nan)
    subcooling = dp + (p2 - vapor_pressure)
    xf = dp / subcooling
    effective_dp = np.minimum(dp, fl * fl * subcooling)
    velocity = np.sqrt(2 * effective_dp / density) / fl
    diameter = acoustics.jet_diameter(cv, fl, fd)
    incipient = incipient_ratio(xfz, p1)
    fd_0_75 = np.sqrt(fd * np.sqrt(fd))
    strouhal = (0.036 / 1.17 * fl * fl * cv * fd_0_75 * np.power(subcooling, -0.57)) / (
        incipient * np.sqrt(incipient) * bore * port
    )
    turbulent = np.exp(np.log(10) * a_eta) * velocity
    turbulent_peak = strouhal * velocity / diameter

    z = np.minimum(incipient, xf)  # so that ηc is zero short of cavitation
    excess, left, ratio = xf - z, (1 - xf) / (1 - z), xf / z
    ratio_2_5 = ratio * ratio * np.sqrt(ratio)
    cavitation = 0.32 * turbulent * np.exp(5 * z) * ratio_2_5 * ratio_2_5 * excess
    cavitation *= np.sqrt(dp * excess / (effective_dp * z * left))
    return Jet(
        diameter=diameter,
        velocity=velocity,
        stream_power=mass_flow * effective_dp / density,
        turbulent_efficiency=turbulent,
        cavitation_efficiency=cavitation,
        strouhal=strouhal,
        turbulent_peak=turbulent_peak,
        cavitation_peak=6 * turbulent_peak * left * left / ratio_2_5,
    )


def ring_transmission(pipe_bore: Values, pipe_wall: Values) -> Floats:
    """10^(TLfr/10), where TLfr = −10 − 10 lg(cs ρs t/(ca ρa Di)).

    >>> round(float(acoustics.decibels(ring_transmission(0.1071, 0.0036))), 2)
    -44.71
    """
    return np.asarray(0.1 / _IMPEDANCE_RATIO * pipe_bore / pipe_wall)


def band_transmission(pipe_bore: Values) -> Floats:
    """10^(ΔTL/10) in each band (rows) for each pipe, where ΔTL = −20 lg(fr/f + (f/fr)^1.5)."""
    relative = BANDS / acoustics.ring_frequency(pipe_bore)
    return np.asarray(1 / np.square(1 / relative + relative * np.sqrt(relative)))


def sound_level(source: Jet, *, density: Values, pipe_bore: Values, pipe_wall: Values) -> Floats:
    """Return the level in dBA, 1 m downstream of the valve and 1 m from the pipe.

    The internal level 3.2e9 η Wm ρc/Di² of each efficiency is spread over the bands by::

        Pt(f) = 10^−0.8/((f/ft)³/4 + ft/f)      Pc(f) = 10^−0.9/((f/fc)^1.5/4 + (fc/f)^1.5)

    and then passes the wall, spreads to 1 m and is A weighted.

    >>> source = jet(mass_flow=40, p1=10e5, p2=6.5e5, vapor_pressure=2320, density=997, cv=90,
    ...              fl=0.92, fd=0.42, xfz=0.2543, bore=0.1, port=0.1)
    >>> round(float(sound_level(source, density=997, pipe_bore=0.1071, pipe_wall=0.0036)), 1)
    81.6
    """
    scale = acoustics.internal_energy(source.stream_power, density, pipe_bore)
    scale = scale * ring_transmission(pipe_bore, pipe_wall)
    shape, (scale, bore, turbulent, ft, cavitation, fc) = acoustics.flattened(
        scale * acoustics.spreading(pipe_bore, pipe_wall),
        pipe_bore,
        source.turbulent_efficiency,
        source.turbulent_peak,
        source.cavitation_efficiency,
        source.cavitation_peak,
    )
    first, run = acoustics.runs(bore)
    weights = band_transmission(bore[first]) * HEARD

    cubed = 4 * ft * ft * ft
    heard = acoustics.band_sum(weights * BANDS, run, (_BANDS_4, cubed * ft))
    heard *= 10**-0.8 * turbulent * cubed
    if len(where := np.flatnonzero(cavitation > 0)):
        fc_1_5 = fc[where] * np.sqrt(fc[where])
        bands = acoustics.band_sum(weights * _BANDS_1_5, run[where], (_BANDS_3, 4 * fc_1_5**2))
        heard[where] += 4 * 10**-0.9 * cavitation[where] * fc_1_5 * bands
    return acoustics.decibels(scale * heard).reshape(shape)
