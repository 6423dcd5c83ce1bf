"""Which noise level counts, and the rules on it."""

from collections.abc import Iterator

import numpy as np

from valvekit.equations.noise_path import attenuation
from valvekit.model.arrays import Bools, Floats
from valvekit.model.findings import Flag, Rule
from valvekit.model.sources import SOURCEBOOK, WORKSHOP
from valvekit.registry.models import NoiseModel
from valvekit.selection.brief import Brief
from valvekit.selection.runner import Runner
from valvekit.selection.sheet import Sheet

_QUIETER = "Use a noise-reducing or staged trim, more back pressure, heavier pipe or insulation."
#: What the sources say of any flashing valve.
_FLASHING_NOISE = 85.0

NOISE_HIGH = Rule(
    "noise-high", "Noise is {value}, over {limit}.", _QUIETER, WORKSHOP, "sound level", 12.0
)
NOISE_LIMIT = Rule(
    "noise-limit",
    "Noise is {value}, over the required {limit}.",
    _QUIETER,
    "the case",
    "sound level",
    scale=10.0,
)
NOISE_DAMAGE = Rule(
    "noise-damage",
    "On bare schedule 40 pipe the noise would be {value}, over {limit}, which shakes parts loose.",
    "Use a noise-reducing trim or a diffuser. Insulation and heavier pipe do not help.",
    WORKSHOP,
    "sound level",
    scale=10.0,
)
NOISE_UNKNOWN = Rule(
    "noise-not-judged",
    "Noise is not predicted: {detail}.",
    "Ask the maker for a figure.",
    judged=False,
)
FLASHING_NOISE = Rule(
    "noise-flashing",
    "No method predicts the noise of flashing. By experience it stays under 85 dBA.",
    None,
    f"{SOURCEBOOK}, ch. 6",
    judged=False,
)
TWO_PHASE_NOISE = Rule(
    "noise-two-phase",
    "No method predicts the noise of a two-phase inlet.",
    "Size the gas alone for a cautious figure, or ask the maker.",
    judged=False,
)
ESTIMATED_XFZ = Rule(
    "xfz-estimated",
    "Liquid noise rests on an estimated xFz, which is pessimistic, above all for rotary valves.",
    "Ask the maker for a measured xFz.",
    "IEC 60534-8-4",
)


def _attenuation(brief: Brief) -> float:
    pipe = brief.duty.case.pipe
    if not pipe or not (pipe.insulation or pipe.distance):
        return 0.0
    thickness = pipe.insulation.si if pipe.insulation else 0.0
    distance = pipe.distance.si if pipe.distance else 1.0
    return float(attenuation(thickness, pipe.insulation_kind == "acoustic", distance))


def path_attenuation(sheet: Sheet) -> Floats:
    """Return the dB that insulation and distance take off each row's noise."""
    return sheet.of_case("attenuation", _attenuation)


def _deciding_level(
    sheet: Sheet, runner: Runner, models: list[NoiseModel], where: Bools
) -> tuple[Floats, dict[str, Bools]]:
    """Let the first model that covers an element speak for it. Also return why there is none."""
    level, left = np.full(sheet.shape, np.nan), where
    reasons: dict[str, Bools] = {}
    for model in models:
        if (covered := left & runner.covers(model, sheet)).any():
            own, why = runner.noise(model, sheet, covered)
            sheet[f"noise:{model.name}"], sheet[f"heard:{model.name}"] = own, covered
            level, left = np.where(covered, own, level), left & ~covered
            for reason, mask in why.items():
                reasons[reason] = reasons.get(reason, np.False_) | mask
    uncovered = left & ~sheet["service:two-phase"] & ~sheet["service:flashing"]
    reasons["no noise model in use covers this valve and service"] = uncovered
    return level, reasons


def level_by(model: NoiseModel, sheet: Sheet, runner: Runner, where: Bools) -> Floats:
    """Return one model's levels, without running it again if it decided on these elements."""
    if f"heard:{model.name}" in sheet and np.array_equal(sheet[f"heard:{model.name}"], where):
        return sheet[f"noise:{model.name}"]
    return runner.noise(model, sheet, where)[0]


def _damage(sheet: Sheet, runner: Runner, models: list[NoiseModel]) -> Flag:
    level, limit = sheet["noise"], sheet.limits.gas_noise_damage.si
    wall, standard = sheet["pipe_wall"], sheet["pipe_wall_40"]
    # No wall law gains more than this from thickness, so quieter valves need no second look.
    could_exceed = level + 40 * np.log10(np.maximum(wall / standard, 1.0)) > limit
    if (again := sheet["gas"] & could_exceed & ~np.isclose(wall, standard)).any():
        bore = sheet["pipe_bore"] + 2 * (wall - standard)
        on_standard = sheet.changed(pipe_wall=standard, pipe_bore=bore)
        level = np.where(again, _deciding_level(on_standard, runner, models, again)[0], level)
    return NOISE_DAMAGE.flag("reject", sheet["gas"] & (level > limit), level, limit)


def noise_flags(sheet: Sheet, runner: Runner, models: list[NoiseModel]) -> Iterator[Flag]:
    """Put the deciding level on the sheet, and judge it."""
    sheet["noise"], reasons = _deciding_level(sheet, runner, models, sheet["suited"])
    heard, limit = sheet["noise"] - path_attenuation(sheet), sheet.of_case("design.noise_limit_dba")
    stated = sheet.of_case("noise_stated", lambda brief: bool(brief.duty.case.require.noise))
    yield NOISE_LIMIT.flag("reject", (heard > limit) & stated, heard, limit)
    yield NOISE_HIGH.flag("caution", (heard > limit) & ~stated, heard, limit)
    if sheet.block.has_gas:
        yield _damage(sheet, runner, models)
    for reason, where in reasons.items():
        # Flow too slow to be turbulent is quiet, so there a missing figure is no worry.
        yield NOISE_UNKNOWN.flag("caution", where & ~sheet["viscous"], detail=reason)
        yield NOISE_UNKNOWN.flag("info", where & sheet["viscous"], detail=reason)
    if sheet.block.has_liquid:
        mixed = sheet["suited"] & sheet["service:two-phase"] & np.isnan(heard)
        yield TWO_PHASE_NOISE.flag("caution", mixed)
        flashing = sheet["suited"] & sheet["service:flashing"] & np.isnan(heard)
        in_doubt = limit < _FLASHING_NOISE - path_attenuation(sheet)
        yield FLASHING_NOISE.flag("info", flashing & ~in_doubt)
        yield FLASHING_NOISE.flag("caution", flashing & in_doubt)
        guessed = sheet.of_valve("no_xfz", lambda v: v.basis.get("xfz", "typical") == "typical")
        yield ESTIMATED_XFZ.flag(
            "info", guessed & (sheet["liquid"] & np.isfinite(heard)).any(axis=0)
        )
