"""Scores: 100 less deductions that depend only on the valve itself and the duty."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from valvekit.model.hardware.evidence import is_special
from valvekit.model.units.arrays import Bools, Floats, Ints, Values
from valvekit.model.units.quantities import LEAKAGE_CLASSES
from valvekit.selection.construction.seat import Seats
from valvekit.selection.duty.specification import Specification
from valvekit.selection.judging.assessment import Assessment, Raised
from valvekit.selection.judging.rules.construction import LARGER_THAN_LINE
from valvekit.selection.judging.rules.limits import TYPICAL_DATA
from valvekit.selection.judging.rules.noise import NOISE_HIGH
from valvekit.selection.judging.rules.services import NOT_MADE_FOR, STYLE, WRONG_SERVICE
from valvekit.selection.judging.rules.travel import CAPACITY
from valvekit.selection.ranking.cost import cost_terms
from valvekit.selection.sizing.sized import SizedValves

#: Up to this excess a caution's deduction grows in step; beyond it, only as its logarithm.
_STEADY_EXCESS = 8.0
#: Rejections that leave the other checks undone, or that no option on the valve can mend.
_FAR_MISSES = {CAPACITY.code: 2.0, LARGER_THAN_LINE.code: 2.0}
_FAR_MISSES |= {rule.code: 6.0 for rule in (WRONG_SERVICE, NOT_MADE_FOR, STYLE)}
#: Deductions count in full up to this sum. Beyond it they shrink, so that no score is below zero.
_IN_FULL = 50.0
#: Gain is judged by its cautions once it is this many times off 1.
_WORST_GAIN = 8.0


@dataclass(frozen=True)
class Scores:
    """One element for each row."""

    #: Deductions by name: a finding's code, or a term of the policy's weights.
    terms: dict[str, Floats]
    score: Floats
    cost: Floats
    #: How far a rejected valve is from fitting; zero if it fits.
    miss: Floats
    #: Whether a caution costs it points.
    cautioned: Bools

    def level_with(self, rows: Ints, margin: float) -> Ints:
        """Of some rows in order, return those that the data cannot tell from the first."""
        first, others = rows[0], rows[1:]
        close = self.score[others] >= self.score[first] - margin
        return others.compress(close & (self.cautioned[others] == self.cautioned[first]))

    def order(self, sized: SizedValves) -> Ints:
        """Return the rows by duty, then best first. Ties go by id, as valves are in its order."""
        return np.lexsort((sized.valve, -self.score, self.miss, sized.case))


def _severity(raised: Raised, curb: Callable[[Floats], Floats]) -> Floats:
    """Return 0 where a flag is down, 1 at its limit, and more the further past it."""
    flag = raised.flag
    if flag.value is None or flag.limit is None:
        return raised.rows.astype(float)
    where = np.asarray(flag.where)
    up = where.ravel().nonzero()[0]
    value, limit = (_at(figure, up, where) for figure in (flag.value, flag.limit))
    scale = flag.rule.scale or np.maximum(np.abs(limit), 1e-12)
    severity = np.zeros(where.shape)
    severity.put(up, 1 + curb(np.abs(value - limit) / scale))
    return np.maximum.reduce(severity) if where.ndim == 2 else severity


def _at(figure: Values, elements: Ints, where: Bools) -> Values:
    """Return a figure of the valve, of the point or of neither, at some flat indices of a mask."""
    if not isinstance(figure, np.ndarray) or not figure.ndim:
        return figure
    return figure.take(elements if figure.shape == where.shape else elements % where.shape[-1])


def _damped(excess: Floats) -> Floats:
    beyond = np.log(np.maximum(excess / _STEADY_EXCESS, 1.0))
    return np.asarray(np.minimum(excess, _STEADY_EXCESS) + beyond)


def _control_terms(sized: SizedValves) -> dict[str, Floats]:
    weights, limits, flowing = sized.duties.policy.weights, sized.limits, sized.flowing
    most, least = sized.travel.max(axis=0), np.where(flowing, sized.travel, 1.0).min(axis=0)
    low, high = (share.si for share in limits.best_max_travel)
    outside = np.maximum(np.maximum(low - most, most - high), 0.0) * flowing.any(axis=0)
    below = np.maximum(limits.best_min_travel.si - least, 0.0)
    worst_gain = np.maximum(sized.gain_max, 1 / np.maximum(sized.gain_min, 0.01))
    return {
        "max_travel": weights.max_travel * 100 * outside,
        "min_travel": weights.min_travel * 100 * below,
        "gain": weights.gain * np.log2(np.fmax(worst_gain, 1.0).clip(max=_WORST_GAIN)),
    }


def _any_leakage(spec: Specification) -> bool:
    return spec.duty.case.require.leakage_class is None


def _style_terms(sized: SizedValves) -> dict[str, Floats]:
    """Return what counts against a body style outside the duties that it is usual for."""
    weights, limits, fluid = sized.duties.policy.weights, sized.limits, sized.duties.fluid
    drop = np.maximum(fluid.dp.max(axis=0).take(sized.case) / limits.rotary_dp.si, 1)
    shutoff = np.maximum(sized.shutoff_dp / limits.rotary_shutoff_dp.si, 1)
    solids = sized.has("slurry") | sized.has("pulp") | sized.has("dirty")
    erosive = solids | fluid.flashing.any(axis=0).take(sized.case)
    rotary = sized.of_valve(lambda valve: valve.rotary)
    small = np.maximum(limits.smallest_rotary.inches / sized.size_in, 1)
    return {
        "high_drop": weights.high_drop * rotary * np.log2(drop * shutoff),
        "small_rotary": weights.small_rotary * rotary * ~solids * np.log2(small),
        "toxic_rotary": weights.toxic_rotary * rotary * sized.has("toxic"),
        "angle_body": weights.angle_body * sized.of_valve(lambda v: v.style == "angle") * ~erosive,
    }


def _trim_terms(sized: SizedValves, seats: Seats, loud: Bools) -> dict[str, Floats]:
    weights = sized.duties.policy.weights
    derived = sized.of_valve(lambda valve: valve.basis["cv"] == "derived")
    typical = sized.of_valve(lambda valve: valve.basis["cv"] == "typical")
    loose = sized.pick(seats.tightness) < LEAKAGE_CLASSES.index("IV")
    further = sized.of_valve(lambda valve: 0 if valve.rotary else valve.stages - 1)
    return {
        "loose_seat": weights.loose_seat * loose * sized.of_duty(_any_leakage),
        "soft_in_dirt": weights.soft_in_dirt * sized.pick(seats.scored),
        "basis": weights.derived * derived + weights.typical * typical,
        # A plain trim earns nothing for being simple unless it is quiet enough.
        "special_trim": weights.special_trim * (sized.of_valve(is_special) | loud)
        + weights.further_stage * further,
    }


def _shrink(deducted: Floats) -> Floats:
    beyond = np.maximum(deducted, _IN_FULL)
    return (100 - (100 - _IN_FULL) * _IN_FULL / beyond) / beyond


def score_without(total: float, points: float) -> float:
    """Return what a score would be without some of its terms. The others then shrink less."""
    deducted = 100 - total if total >= 100 - _IN_FULL else (100 - _IN_FULL) * _IN_FULL / total
    left = np.asarray(deducted - points / _shrink(np.asarray(deducted)))
    return float(100 - left * _shrink(left))


def score(assessment: Assessment) -> Scores:
    """Score every row of an assessment."""
    sized, weights = assessment.sized, assessment.sized.duties.policy.weights
    found: dict[str, Floats] = {}
    misses: dict[str, Floats] = {}
    cautioned = np.zeros(sized.shape[1], dtype=bool)
    for raised in assessment.raised:
        rule, severity = raised.flag.rule, raised.flag.severity
        if severity == "reject":
            far = _FAR_MISSES.get(rule.code, 0.0) * raised.rows + _severity(raised, np.log1p)
            misses[rule.code] = np.maximum(misses.get(rule.code, 0.0), far)
        elif raised.scored and (severity == "caution" or not rule.judged):
            weight = weights.cautions.get(rule.code, weights.caution)
            points = (weight if severity == "caution" else weights.unjudged) * _severity(
                raised, _damped
            )
            cautioned |= raised.rows & (severity == "caution")
            found[rule.code] = np.maximum(found.get(rule.code, 0.0), points)
    cost, of_cost = cost_terms(assessment)
    nothing = np.zeros(sized.shape[1])
    terms = (
        dict(sorted(found.items()))
        | _control_terms(sized)
        | _style_terms(sized)
        | _trim_terms(sized, assessment.build.seat, found.get(NOISE_HIGH.code, nothing) > 0)
        | of_cost
    )
    deducted = sum(terms.values(), nothing)
    shrink = _shrink(deducted)
    terms = {name: points * shrink for name, points in terms.items()}
    # Rounding lets valves that differ only in the last bits tie, and go by id.
    total = np.round(100 - deducted * shrink, 4)
    return Scores(terms, total, cost, np.round(sum(misses.values(), nothing), 6), cautioned)


def highest_scores(assessment: Assessment) -> Floats:
    """Return scores that generic valves cannot pass, from what is known before they are sized."""
    sized, weights = assessment.sized, assessment.sized.duties.policy.weights
    terms = cost_terms(assessment)[1] | _style_terms(sized)
    terms |= _trim_terms(sized, assessment.build.seat, np.zeros(sized.shape[1], dtype=bool))
    typical = sized.of_valve(lambda valve: valve.basis["cv"] == "typical")
    deducted = sum(
        terms.values(), typical * weights.cautions.get(TYPICAL_DATA.code, weights.caution)
    )
    return np.asarray(100.001 - deducted * _shrink(deducted))
