"""Running plugin models over a sheet, so that one model's failure is only its own."""

from collections.abc import Callable, Iterator
from dataclasses import fields, replace
from functools import partial
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel

from valvekit.equations.liquid_noise import incipient_ratio
from valvekit.model.arrays import Bools, Floats
from valvekit.model.findings import Flag, Rule
from valvekit.model.valve import Valve
from valvekit.registry.contract import checked_assessment, checked_noise, checked_stage
from valvekit.registry.flow import Flow
from valvekit.registry.models import Check, LastStage, Model, NoiseModel
from valvekit.registry.registry import Registry, describe_failure
from valvekit.selection.sheet import Sheet

T = TypeVar("T")
ModelT = TypeVar("ModelT", bound=Model)

MODEL_FAILED = Rule(
    "model-failed",
    "The model {detail} failed, so what it judges is not judged.",
    "See the warning, and tell the plugin's author.",
    judged=False,
)
DESIGN_UNKNOWN = Rule(
    "trim-not-judged",
    'The trim design "{detail}" failed or is not installed, so noise and damage are not judged.',
    "Install or mend the plugin that supplies it.",
    judged=False,
)


def _spread(values: Any, where: Bools, blank: float | bool = np.nan) -> NDArray[Any]:
    whole = np.full(where.shape, blank)
    whole[where] = values
    return whole


class Runner:
    """Calls models, and remembers which of them failed."""

    def __init__(self, registry: Registry) -> None:
        self.registry = registry
        self.warnings: dict[str, str] = {}

    def guarded(self, model: Model, call: Callable[[], T]) -> T | None:
        """Run some of a model's code; if it fails, report that once and return ``None``."""
        try:
            with np.errstate(all="ignore"):
                return call()
        except (Exception, SystemExit) as error:
            if model.name not in self.warnings:
                owner, why = self.registry.owner(model), describe_failure(error)
                failure = f'Model "{model.name}" of plugin "{owner}" failed: {why}.'
                self.registry.report(failure, error)
                self.warnings[model.name] = failure
            return None

    def _call(
        self, checked: Callable[[ModelT, Flow], T], model: ModelT, sheet: Sheet, where: Bools
    ) -> T | None:
        def parameters(valve: Valve) -> BaseModel:
            read = partial(self.registry.parameters, model, valve)
            return sheet.table.cached(("parameters", model.name, valve.id), read)

        flow = Flow(sheet, np.flatnonzero(where), parameters if model.Parameters else None)
        return self.guarded(model, partial(checked, model, flow))

    def _scope(self, model: Model, sheet: Sheet) -> tuple[Bools, Bools]:
        nothing = np.zeros(len(sheet.table), dtype=bool)
        scope = self.guarded(model, partial(self.registry.scope, model, sheet.table))
        return scope or (nothing, nothing)

    def owns(self, model: Model, sheet: Sheet) -> Bools:
        """Return the rows whose valve has this model as its vendor's own."""
        return self._scope(model, sheet)[1].take(sheet.valve)

    def covers(self, model: Model, sheet: Sheet) -> Bools:
        """Return the elements that a model may be shown."""
        return (
            self._serves(model, sheet) & sheet["staged"] & self._scope(model, sheet)[0][sheet.valve]
        )

    def _serves(self, model: Model, sheet: Sheet) -> Bools:
        served = np.zeros(sheet.block.fluid["p1"].shape, dtype=bool)
        for service in model.services:
            served |= sheet.block.fluid[f"service:{service}"]
        return served.take(sheet.case, axis=1)

    def stage(self, sheet: Sheet) -> Iterator[Flag]:
        """Put each trim's last stage on the sheet, by its design."""
        names = [field.name for field in fields(LastStage)]
        stage = {name: np.full(sheet.shape, np.nan) for name in names}
        sheet["stages"] = sheet.of_valve("counted_stages", partial(self._stages, sheet))
        suited = np.zeros(sheet.shape, dtype=bool)
        for name in sheet.table.cached("designs", lambda: sorted({v.design for v in sheet.valves})):
            design = sheet.table.designs.get(name)
            of_design = sheet.of_valve(f"design:{name}", lambda v, name=name: v.design == name)  # type: ignore[misc]
            where = sheet["passing"] & of_design & (self._serves(design, sheet) if design else True)
            if not where.any():
                continue
            suited |= where
            if found := design and self._call(checked_stage, design, sheet, where):
                for key in names:
                    stage[key][where] = getattr(found, key)
            else:
                yield DESIGN_UNKNOWN.flag("caution", where.any(axis=0), detail=name)
        for key in names:
            sheet[f"stage_{key}"] = stage[key]
        sheet["suited"], sheet["staged"] = suited, np.isfinite(stage["p1"])
        self._cavitation(sheet)

    def _stages(self, sheet: Sheet, valve: Valve) -> float:
        design = sheet.table.designs.get(valve.design)
        counted = design and self.guarded(design, lambda: max(int(design.stages(valve)), 1))
        return float(counted or valve.stages)

    def _cavitation(self, sheet: Sheet) -> None:
        p1, liquid = sheet["stage_p1"], sheet["liquid"]
        with np.errstate(divide="ignore", invalid="ignore"):
            ratio = (p1 - sheet["p2"]) / np.maximum(p1 - sheet["vapor_pressure"], 0.0)
        sheet["stage_xf"] = np.where(liquid, ratio, np.nan)
        sheet["stage_onset"] = np.full(sheet.shape, np.nan)
        if sheet.block.has_liquid:
            sheet["stage_onset"] = np.where(liquid, incipient_ratio(sheet["stage_xfz"], p1), np.nan)
        sheet["cavitating"] = sheet["service:liquid"] & (ratio > sheet["stage_onset"])

    def noise(
        self, model: NoiseModel, sheet: Sheet, where: Bools
    ) -> tuple[Floats, dict[str, Bools]]:
        """Return a model's levels on some elements, and by reason those where it gives none."""
        found = self._call(checked_noise, model, sheet, where)
        if found is None:
            return np.full(sheet.shape, np.nan), {f"the model {model.name} failed": where}
        reasons = {
            why: _spread(m, where, False) for why, m in found.out_of_range.items() if m.any()
        }
        return _spread(found.level, where), reasons

    def assess(self, model: Check, sheet: Sheet, where: Bools) -> tuple[list[Flag], Floats | None]:
        """Return a model's flags and its reading on some elements."""
        found = self._call(checked_assessment, model, sheet, where)
        if found is None:
            return [MODEL_FAILED.flag("caution", where.any(axis=0), detail=model.name)], None
        flags = [
            replace(
                flag,
                where=_spread(flag.where, where, False),
                value=None if flag.value is None else _spread(flag.value, where),
                limit=None if flag.limit is None else _spread(flag.limit, where),
            )
            for flag in found[0]
            if np.any(flag.where)
        ]
        return flags, None if found[1] is None else _spread(found[1], where)
