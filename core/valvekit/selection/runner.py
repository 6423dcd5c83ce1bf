"""Running plugin models over a sheet, so that one model's failure is only its own."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import fields, replace
from functools import partial
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel

from valvekit.equations.liquid_noise import incipient_ratio
from valvekit.model.arrays import Bools, Floats, Ints
from valvekit.model.findings import Flag, Rule
from valvekit.model.valve import Valve
from valvekit.registry.contract import checked_assessment, checked_noise, checked_stage
from valvekit.registry.flow import Flow
from valvekit.registry.models import Check, LastStage, Model, Noise, NoiseModel, TrimDesign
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


def _has_design(name: str, valve: Valve) -> bool:
    return valve.design == name


def _spread(values: Any, where: Bools, blank: float | bool = np.nan) -> NDArray[Any]:
    whole = np.full(where.shape, blank)
    whole[where] = values
    return whole


def _lots(sheet: Sheet) -> Ints:
    """Number the rows by their duty and their vendor together."""
    makers = sheet.table.column("maker")
    numbers = sheet.table.cached("maker_numbers", lambda: np.unique(makers, return_inverse=True)[1])
    return np.asarray(sheet.case * len(makers) + numbers[sheet.valve])


class Runner:
    """Calls models on the sheets of one block, and remembers where they failed."""

    def __init__(self, registry: Registry) -> None:
        self.registry = registry
        self.warnings: dict[str, str] = {}
        #: For each model, the `_lots` that it failed on. It is not shown them again.
        self._failed: dict[str, list[int]] = defaultdict(list)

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

    def flow(self, model: Model, sheet: Sheet, elements: Ints) -> Flow:
        """Return what a model sees of some elements, given as flat indices."""

        def parameters(valve: Valve) -> BaseModel:
            read = partial(self.registry.parameters, model, valve)
            return sheet.table.cached(("parameters", model.name, valve.id), read)

        return Flow(sheet, elements, parameters if model.Parameters else None)

    def failed(self, model: Model, sheet: Sheet) -> Bools:
        """Return the rows that a model has failed on."""
        if not self._failed[model.name]:
            return np.zeros(sheet.shape[1], dtype=bool)
        return np.isin(_lots(sheet), self._failed[model.name])

    def _give_up(self, model: Model, lots: Ints) -> None:
        self._failed[model.name] += np.unique(lots).tolist()

    def _call(
        self, checked: Callable[[ModelT, Flow], T], model: ModelT, sheet: Sheet, where: Bools
    ) -> tuple[T | None, Bools]:
        """Return a model's answer, and the elements that it is for.

        A failure is narrowed down to the duties and vendors that cause it, so that one odd
        catalog or case costs no other its figures.
        """

        def attempt(mask: Bools) -> T | None:
            flow = self.flow(model, sheet, np.flatnonzero(mask))
            return self.guarded(model, partial(checked, model, flow)) if len(flow) else None

        where = where & ~self.failed(model, sheet)
        if (found := attempt(where)) is not None:
            return found, where
        lots = _lots(sheet)
        for lot in np.unique(lots[where.any(axis=0)]):
            if attempt(where & (lots == lot)) is None:
                self._give_up(model, lot)
        where = where & ~self.failed(model, sheet)
        if (found := attempt(where)) is None:
            self._give_up(model, lots[where.any(axis=0)])
        return found, where & (found is not None)

    def _scope(self, model: Model, sheet: Sheet) -> tuple[Bools, Bools]:
        scope = partial(self.registry.scope, model, sheet.table)
        if found := self.guarded(model, scope):
            return found
        # It cannot say which valves it covers, so all that it might cover say that it failed.
        self._give_up(model, _lots(sheet))
        return scope(narrowed=False)

    def owns(self, model: Model, sheet: Sheet) -> Bools:
        """Return the rows whose valve has this model as its vendor's own."""
        return self._scope(model, sheet)[1].take(sheet.valve)

    def covers(self, model: Model, sheet: Sheet) -> Bools:
        """Return the elements that a model may be shown."""
        in_scope: Bools = self._scope(model, sheet)[0][sheet.valve]
        staged: Bools = sheet["staged"]
        return self.serves(model, sheet) & staged & in_scope

    def serves(self, model: Model, sheet: Sheet) -> Bools:
        """Return the elements that are in one of a model's services."""
        served = np.zeros(sheet.block.fluid["p1"].shape, dtype=bool)
        for service in model.services:
            served |= sheet.block.fluid[f"service:{service}"]
        return served.take(sheet.case, axis=1)

    def stage(self, sheet: Sheet) -> Iterator[Flag]:
        """Put each trim's last stage on the sheet, by its design."""
        names = [field.name for field in fields(LastStage)]
        stage = {name: np.full(sheet.shape, np.nan) for name in names}
        sheet["stages"] = sheet.of_valve("stages").astype(float)
        suited = np.zeros(sheet.shape, dtype=bool)
        for name in sheet.table.cached("designs", lambda: sorted({v.design for v in sheet.valves})):
            design = sheet.table.designs.get(name)
            of_design = sheet.of_valve(f"design:{name}", partial(_has_design, name))
            where = sheet["passing"] & of_design & (self.serves(design, sheet) if design else True)
            suited |= where
            if design and self._count_stages(design, sheet, of_design) and where.any():
                found, answered = self._call(checked_stage, design, sheet, where)
                for key in names if found else ():
                    stage[key][answered] = getattr(found, key)
                where = where & ~answered
            if where.any():
                yield DESIGN_UNKNOWN.flag("caution", where.any(axis=0), detail=name)
        for key in names:
            sheet[f"stage_{key}"] = stage[key]
        sheet["suited"], sheet["staged"] = suited, np.isfinite(stage["p1"])
        self._cavitation(sheet)

    def _count_stages(self, design: TrimDesign, sheet: Sheet, rows: Bools) -> bool:
        def count(valve: Valve) -> int:
            return max(int(design.stages(valve)), 1) if valve.design == design.name else 0

        counted = self.guarded(design, partial(sheet.of_valve, f"stages:{design.name}", count))
        if counted is not None:
            sheet["stages"] = np.where(rows, counted, sheet["stages"])
        return counted is not None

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
        found, answered = self._call(checked_noise, model, sheet, where)
        if found is None:
            found = Noise(np.empty(0))
        reasons = {why: _spread(mask, answered, False) for why, mask in found.out_of_range.items()}
        reasons[f"the model {model.name} failed"] = where & ~answered
        return _spread(found.level, answered), {why: m for why, m in reasons.items() if m.any()}

    def assess(self, model: Check, sheet: Sheet, where: Bools) -> tuple[list[Flag], Floats | None]:
        """Return a model's flags and its reading on some elements."""
        found, answered = self._call(checked_assessment, model, sheet, where)
        raised, reading = found or ([], None)
        flags = [
            replace(
                flag,
                where=_spread(flag.where, answered, False),
                value=None if flag.value is None else _spread(flag.value, answered),
                limit=None if flag.limit is None else _spread(flag.limit, answered),
            )
            for flag in raised
            if np.any(flag.where)
        ]
        if (left := where & ~answered).any():
            flags.append(
                MODEL_FAILED.flag("caution", np.asarray(left.any(axis=0)), detail=model.name)
            )
        return flags, None if reading is None else _spread(reading, answered)
