"""What is kept of an assessment: compact arrays, from which candidates are built on demand."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from valvekit.model.arrays import Bools, Floats, Ints
from valvekit.model.findings import SEVERITIES, Flag
from valvekit.selection.assessment import Assessment
from valvekit.selection.rules.gain import reserve_and_turndown
from valvekit.selection.rules.noise import path_attenuation
from valvekit.selection.scoring import Scores
from valvekit.selection.sheet import Sheet

REGIMES = ("two-phase", "flashing", "viscous", "gas", "cavitating", "turbulent")


class Columns(NamedTuple):
    """Named figures, stacked so that one index reads all those of a row."""

    names: tuple[str, ...]
    #: Shaped (rows, names) or (rows, points, names).
    values: Floats


def _stacked(figures: dict[str, Floats], shape: tuple[int, ...]) -> Columns:
    values = np.empty((len(figures), *shape))
    for index, figure in enumerate(figures.values()):
        values[index] = figure
    values[np.isinf(values)] = np.nan
    return Columns(tuple(figures), np.ascontiguousarray(values.T))


@dataclass(frozen=True)
class Record:
    """Everything that the candidates of one sheet need, and nothing of its block."""

    valve: Ints
    rows: Columns
    terms: Columns
    points: Columns
    noise: Columns
    readings: Columns
    #: For each model, the rows that it was shown.
    shown: dict[str, Bools]
    #: Worst first, each with the model that raised it.
    flags: tuple[tuple[Flag, str | None], ...]
    #: Shaped (rows, flags).
    raised: Bools


def _point_figures(sheet: Sheet) -> dict[str, Floats]:
    def where(mask: Bools, figure: Floats) -> Floats:
        return np.where(mask, figure, np.nan)

    def whole_valve(of_stage: Floats) -> Floats:
        # The last stage's limit, as the whole valve's xF at which equal stages would reach it.
        return np.asarray(1 - (1 - np.minimum(of_stage, 1.0)) ** sheet["stages"])

    flowing, passing, liquid = sheet["flowing"], sheet["passing"], sheet["liquid"]
    number, factor = sheet.reynolds
    cavitating = sheet["cavitating"] | (sheet["service:liquid"] & sheet["choked"])
    tests = sheet["mixed"], sheet["service:flashing"] & flowing, sheet["viscous"]
    return {
        "regime": np.select([*tests, sheet["gas"], cavitating], np.arange(5.0), 5.0),
        "choked": sheet["choked"],
        "cv_required": sheet["cv_required"],
        "travel_percent": where(passing | ~flowing, 100 * sheet["travel"]),
        "noise_dba": sheet["noise"] - path_attenuation(sheet),
        "outlet_velocity_m_s": np.where(flowing, sheet["outlet_velocity"], 0.0),
        "outlet_mach": sheet["outlet_mach"],
        "outlet_temperature_k": where(flowing, sheet["outlet_temperature"]),
        "outlet_vapor_fraction": where(
            flowing & (sheet["gas_fraction"] < 1), sheet["outlet_gas_fraction"]
        ),
        "choked_dp_pa": where(flowing, sheet["choked_dp"]),
        "fl": where(flowing, sheet["fl"]),
        "xt": where(flowing, sheet["xt"]),
        "fd": where(flowing, np.where(sheet["staged"], sheet["stage_fd"], sheet["fd"])),
        "fp": where(flowing, sheet["fp"]),
        "xf": where(flowing, sheet["xf"]),
        "xfz": whole_valve(sheet["stage_onset"]),
        "kc": where(flowing & liquid, whole_valve(sheet["kc"])),
        "sigma": where(flowing, sheet["sigma"]),
        "reynolds": number,
        "reynolds_factor": np.where(sheet["viscous"], factor, where(np.isfinite(number), factor)),
    }


def record_of(assessment: Assessment, scores: Scores) -> Record:
    """Keep what is needed of a full assessment."""
    sheet, fit = assessment.sheet, assessment.fit
    reserve, turndown = reserve_and_turndown(sheet)
    rows = {
        "score": np.where(assessment.rejected, np.nan, scores.score),
        "cost": scores.cost,
        "stages": sheet["stages"],
        "body": np.where(sheet.pick(fit.body.holds), sheet.pick(fit.body.option), np.nan),
        "seat": sheet.pick(fit.seat.option),
        "gain_min": sheet["gain_min"],
        "gain_max": sheet["gain_max"],
        "reserve": reserve,
        "turndown": turndown,
    }
    raised = sorted(assessment.raised, key=lambda r: -SEVERITIES.index(r.flag.severity))
    return Record(
        valve=sheet.valve,
        rows=_stacked(rows, sheet.shape[1:]),
        terms=_stacked(scores.terms, sheet.shape[1:]),
        points=_stacked(_point_figures(sheet), sheet.shape),
        noise=_stacked(assessment.noise_levels, sheet.shape),
        readings=_stacked(dict(sorted(assessment.readings.items())), sheet.shape),
        shown=assessment.shown,
        flags=tuple((r.flag, r.model) for r in raised),
        raised=np.array([r.rows for r in raised], dtype=bool).reshape(-1, sheet.shape[1]).T,
    )
