"""Rules on capacity and travel."""

from collections.abc import Iterator

import numpy as np

from valvekit.equations import reynolds, sizing
from valvekit.model.results.findings import Flag, Rule
from valvekit.model.results.sources import WORKSHOP
from valvekit.selection.sizing.capacity import least_installed_cv
from valvekit.selection.sizing.sized import SizedValves, at_any_point

CAPACITY = Rule(
    "capacity",
    "At best it passes {value} of the flow.",
    "Use a larger valve, or allow more drop.",
    "IEC 60534-2-1",
    "share",
    scale=0.2,
)
REDUCERS = Rule(
    "reducers-limit",
    "No Cv passes this flow in this size: the reducers alone use up the drop.",
    "Use a valve nearer to the line size.",
    "IEC 60534-2-1",
)
HIGH_TRAVEL = Rule(
    "travel-high",
    "Travel is {value}, over {limit}, which leaves little in reserve.",
    "Use a larger valve or trim.",
    WORKSHOP,
    "share",
    scale=0.05,
)
LOW_TRAVEL = Rule(
    "travel-low",
    "Travel is {value}, under {limit}, where control is poor and the seat wears.",
    "Use a smaller or an equal-percentage trim.",
    WORKSHOP,
    "share",
    scale=0.03,
)
MINIMUM_CV = Rule(
    "minimum-cv",
    "The Cv needed, {value}, is under this trim's minimum throttling Cv of {limit}.",
    "Use a smaller trim, or a second valve for the low flows.",
    "the catalog",
)
RANGEABILITY = Rule(
    "rangeability",
    "The rated Cv is {value} times the Cv needed; with no minimum printed, {limit} is trusted.",
    MINIMUM_CV.cure,
    scale=100.0,
    question="Does it throttle steadily at 1/{value} of its rated Cv?",
)
VISCOUS_STEP = Rule(
    "viscous-step",
    "The answer lies on the Reynolds factor's step at a Reynolds number of 10, so Cv is uncertain.",
    "Leave room for half as much Cv again.",
    "IEC 60534-2-1, annex A",
)
VISCOUS = Rule(
    "viscous-flow",
    "The valve Reynolds number is {value}, under {limit}, so Cv includes the Reynolds factor.",
    "Allow a margin: the factor is less certain than turbulent sizing.",
    "IEC 60534-2-1, annex A",
)
VISCOUS_RANGE = Rule(
    "viscous-range",
    "Cv/d² is {value} per mm², and the Reynolds factor holds only up to {limit}.",
    "Use a larger valve.",
    "IEC 60534-2-1, annex A",
)
REYNOLDS_UNKNOWN = Rule(
    "reynolds-not-judged",
    "The viscosity is not known, so the flow is taken to be turbulent.",
    "State the viscosity.",
    "IEC 60534-2-1",
    judged=False,
)


def plainly_too_small(sized: SizedValves) -> Flag:
    """Reject, without sizing, valves that could not pass the flow even if they never choked."""
    flowing = sized.duties.fluid.flowing
    with np.errstate(divide="ignore", invalid="ignore"):
        needed = least_installed_cv(sized.duties.state).reshape(flowing.shape)
    most = sized.of_valve(lambda valve: max(valve.curves["cv"].value))
    installed = most * sizing.piping_factor(most, sized.body.reducers)
    return CAPACITY.flag("reject", installed < np.where(flowing, needed, 0).max(axis=0)[sized.case])


def travel_flags(sized: SizedValves) -> Iterator[Flag]:
    """Judge whether each valve passes and controls every flow."""
    share, travel, passing, cv = sized.capacity_share, sized.travel, sized.passing, sized.cv
    yield CAPACITY.flag("reject", share < 1, share, 1.0)
    least_cv = sized.of_valve(lambda v: v.min_cv)
    yield MINIMUM_CV.flag("reject", passing & (cv < least_cv), cv, least_cv)
    span, floor = sized.rated_cv / np.maximum(cv, 1e-30), sized.of_credit(lambda c: c.rangeability)
    trusted = np.minimum(floor, sized.limits.rangeability)
    unproven = np.isnan(least_cv) | (np.isfinite(floor) & (cv >= least_cv))
    yield RANGEABILITY.flag("caution", passing & unproven & (span > trusted), span, trusted)
    most, least = sized.limits.max_travel.si, sized.limits.min_travel.si
    yield HIGH_TRAVEL.flag("caution", passing & (travel > most), travel, most)
    yield LOW_TRAVEL.flag("caution", passing & (travel < least), travel, least)
    yield REYNOLDS_UNKNOWN.flag("info", at_any_point(passing & np.isnan(sized.viscosity)))
    if (viscous := sized.viscous & passing).any():
        density, limit = reynolds.cv_density(cv, sized.bore), reynolds.LARGEST_CV_DENSITY
        yield VISCOUS_RANGE.flag("reject", viscous & (density > limit), density, limit)
        yield VISCOUS_STEP.flag("caution", viscous & (np.abs(sized.reynolds[0] - 10) < 1e-4))


def sizing_notes(sized: SizedValves) -> Iterator[Flag]:
    """Explain the sizing. Nothing here bears on a verdict or a score."""
    yield REDUCERS.flag("info", np.isnan(sized.cv_required))
    number = sized.reynolds[0]
    yield VISCOUS.flag("info", sized.viscous & np.isfinite(number), number, reynolds.TURBULENT)
