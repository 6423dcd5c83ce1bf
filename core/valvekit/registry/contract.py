"""Calling a plugin's model and holding its answer to the contract."""

from dataclasses import fields

import numpy as np

from valvekit.model.errors import PluginError
from valvekit.model.results.findings import SEVERITIES, Flag
from valvekit.model.units.arrays import Array, Bools, Floats
from valvekit.registry.flow import Flow
from valvekit.registry.models import Check, LastStage, Noise, NoiseModel, Reading, TrimDesign


def _shaped(values: object, flow: Flow, what: str, kind: type, scalar: bool) -> Array:
    array: Array = np.asarray(values)
    if array.dtype.kind not in ("b" if kind is bool else "fiu"):
        raise PluginError(f"{what} holds {array.dtype} values, where {kind.__name__} are needed")
    if array.shape != (len(flow),) and not (scalar and array.ndim == 0):
        raise PluginError(f"{what} has the shape {array.shape}, for {len(flow)} elements")
    array = array.astype(kind, copy=False)
    return array if array.ndim else np.full(len(flow), array)


def _mask(values: object, flow: Flow, what: str) -> Bools:
    return _shaped(values, flow, what, bool, scalar=True)


def _finite(values: object, flow: Flow, what: str, needed: Bools, scalar: bool = False) -> Floats:
    array = _shaped(values, flow, what, float, scalar)
    if np.count_nonzero(needed & ~np.isfinite(array)):
        raise PluginError(f"{what} holds NaN or infinity")
    return array


def checked_noise(model: NoiseModel, flow: Flow) -> Noise:
    """Return a model's levels, NaN just where it is out of range and gives no rough one."""
    answer = model.noise(flow)
    if not isinstance(answer, Noise):
        answer = Noise(answer)
    in_range, reasons = np.ones(len(flow), dtype=bool), {}
    for reason, where in answer.out_of_range.items():
        reasons[str(reason)] = _mask(where, flow, f'the mask "{reason}"') & in_range
        in_range = in_range & ~reasons[str(reason)]
    level = _finite(answer.level, flow, "its level", in_range)
    rough = _mask(answer.rough, flow, "its rough mask") & ~in_range & np.isfinite(level)
    return Noise(np.where(in_range | rough, level, np.nan), reasons, rough)


def _checked_flag(flag: Flag, flow: Flow) -> Flag:
    code = flag.rule.code
    if flag.severity not in SEVERITIES:
        raise PluginError(f'"{code}" has the severity {flag.severity!r}. Use one of {SEVERITIES}')
    where = _mask(flag.where, flow, f'the mask of "{code}"')
    value, limit = (
        None if part is None else _finite(part, flow, f'a figure of "{code}"', where, scalar=True)
        for part in (flag.value, flag.limit)
    )
    return Flag(flag.rule, flag.severity, where, value, limit, str(flag.detail))


def checked_assessment(model: Check, flow: Flow) -> tuple[list[Flag], Floats | None]:
    """Return a model's flags, with full-length arrays, and its reading."""
    flags, reading = [], None
    answer = model.assess(flow)
    for item in [answer] if isinstance(answer, Flag | Reading) else answer:
        if isinstance(item, Flag):
            flags.append(_checked_flag(item, flow))
        elif isinstance(item, Reading):
            if reading is not None:
                raise PluginError("it yielded two readings, and a model has only one")
            where = _mask(item.where, flow, "the mask of its reading")
            reading = np.where(where, _finite(item.values, flow, "its reading", where), np.nan)
        else:
            raise PluginError(f"it yielded {item!r:.60}, where a Flag or a Reading is needed")
    return flags, reading


def checked_stage(design: TrimDesign, flow: Flow) -> LastStage:
    """Return a design's last stage. Its xFz is needed only for a liquid."""
    stage, everywhere = design.last_stage(flow), np.ones(len(flow), dtype=bool)
    figures = {}
    for name in (field.name for field in fields(LastStage)):
        needed = flow.liquid if name == "xfz" else everywhere
        figures[name] = _finite(getattr(stage, name), flow, f"its {name}", needed, scalar=True)
        if np.count_nonzero(needed & (figures[name] <= 0)):
            raise PluginError(f"its {name} is not above zero")
    if ((figures["p1"] <= flow.p2) | (figures["p1"] > flow.p1 * (1 + 1e-9))).any():
        raise PluginError("its p1 is not between the valve's inlet and outlet pressures")
    return LastStage(**figures)
