"""How a trim of several stages splits its drop, and so what its last stage sees.

Pressures are Pa absolute; pn and Cn belong to the last stage. Any argument may be an array.
"""

import numpy as np

from valvekit.model.units.arrays import Floats, Values

#: Cv of a last stage for each m² of its passages (IEC 60534-8-3).
CV_PER_AREA = 4.89e4
#: Past this xF, a last stage takes too little of the drop for its noise to stand for the valve's.
LARGEST_STAGED_XF = 0.99


def _root(value: Values, stages: Values) -> Floats:
    """Most valves have one stage, and a power is slow."""
    root = np.array(value * np.ones_like(stages), dtype=float)
    np.power(root, 1 / stages, out=root, where=stages != 1)
    return root


def equal_ratio_inlet(p1: Values, p2: Values, stages: Values, floor: Values = 0.0) -> Floats:
    """pn = p0 + (p2 − p0) ((p1 − p0)/(p2 − p0))^(1/N).

    Every stage has the same xF if the floor p0 is the vapor pressure, and the same pressure ratio
    if it is zero.

    >>> round(float(equal_ratio_inlet(27e5, 1e5, 3)))
    300000
    """
    return np.asarray(floor + (p2 - floor) * _root((p1 - floor) / (p2 - floor), stages))


def equal_stage_ratio(ratio: Values, stages: Values) -> Floats:
    """The xF of each of N like stages that have this xF together: 1 − (1 − xF)^(1/N).

    >>> round(float(equal_stage_ratio(0.75, 2)), 3)
    0.5
    """
    return np.asarray(1 - _root(1 - ratio, stages))


def last_stage_ratio(ratio: Values, share: Values) -> Floats:
    """The xF of a last stage that takes a share s of the drop: s xF/(1 − xF + s xF).

    >>> round(float(last_stage_ratio(0.75, 1 / 3)), 3)
    0.5
    """
    return np.asarray(share * ratio / (1 - ratio + share * ratio))


def gas_drive(p1: Values, p2: Values) -> Floats:
    """What a gas flow is proportional to for each Cv: √(p1² − p2²), until p1 = 2 p2 chokes it.

    So C · drive(p1, p2) = Cn · drive(pn, p2).

    >>> round(float(gas_drive(5e5, 4e5))), round(float(gas_drive(5e5, 1e5)))
    (300000, 433013)
    """
    return np.asarray(np.sqrt(np.square(p1) - np.square(np.maximum(p2, p1 / 2))))


def gas_inlet(p1: Values, p2: Values, cv_ratio: Values) -> Floats:
    """pn of a gas from C/Cn: `gas_drive` solved for it.

    This gives the three equations of IEC 60534-8-3, whose 1.155 is 2/√3.

    >>> round(float(gas_inlet(70e5, 14e5, 81.5 / 315)) / 1e5)
    21
    """
    squared = np.square(cv_ratio * gas_drive(p1, p2))
    return np.asarray(np.sqrt(squared + np.maximum(np.square(p2), squared / 3)))
