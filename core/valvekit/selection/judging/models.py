"""Running plugin models over the sized valves, so that one model's failure is only its own."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import fields, replace
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from pydantic import BaseModel

from valvekit.equations.liquid_noise import incipient_ratio
from valvekit.model.hardware.evidence import Credit
from valvekit.model.hardware.valve import Valve
from valvekit.model.results.findings import Flag, Rule
from valvekit.model.units.arrays import Array, Bools, Floats, Ints
from valvekit.registry.contract import checked_assessment, checked_noise, checked_stage
from valvekit.registry.flow import Flow
from valvekit.registry.models import Check, LastStage, Model, Noise, NoiseModel, TrimDesign
from valvekit.registry.registry import Registry, describe_failure
from valvekit.selection.judging.rules.services import suited_services
from valvekit.selection.sizing.sized import SizedValves, at_any_point

if TYPE_CHECKING:
    from valvekit.selection.judging.screening import Screen

T = TypeVar("T")
ModelT = TypeVar("ModelT", bound=Model)

#: The design by which every trim is scored, from its geometry alone.
NEUTRAL_DESIGN = "standard"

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

OWN_DESIGN_UNKNOWN = Rule(
    "trim-not-judged",
    'The trim design "{detail}" failed or is not installed, so the trim is judged by its geometry.',
    DESIGN_UNKNOWN.cure,
    judged=False,
)


def _has_design(valve: Valve, name: str) -> bool:
    return valve.design == name


def _differs(credit: Credit) -> bool:
    judged = credit.judged
    return bool(judged.design != NEUTRAL_DESIGN or credit.discounted)


def _spread(values: Any, where: Bools, blank: float | bool = np.nan) -> Array:
    whole = np.full(where.shape, blank)
    whole[where] = values
    return whole


class PluginModels:
    """Calls models on the valves of one group, and remembers where they failed."""

    def __init__(self, registry: Registry, screen: "Screen | None" = None) -> None:
        self.registry, self._screen = registry, screen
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

    def flow(self, model: Model, sized: SizedValves, elements: Ints) -> Flow:
        """Return what a model sees of some elements, given as flat indices."""

        def parameters(valve: Valve) -> BaseModel:
            read = partial(self.registry.parameters, model, valve)
            return sized.table.cached(("parameters", model.name, valve.id), read)

        if model.vendor and not isinstance(model, TrimDesign):
            sized = self._as_stated(sized)
        return Flow(sized, elements, parameters if model.Parameters else None)

    def _lots(self, sized: SizedValves) -> Ints:
        """Number the rows by their duty and their vendor together.

        Those that the screen drops are lots apart, as a model is not always shown them.
        """
        lots = sized.case * len(sized.table) + sized.table.maker_number[sized.valve]
        return np.asarray(2 * lots + (self._screen.drops(sized) if self._screen else 0))

    def failed(self, model: Model, sized: SizedValves) -> Bools:
        """Return the rows that a model has failed on."""
        if not self._failed[model.name]:
            return np.zeros(sized.shape[1], dtype=bool)
        return np.isin(self._lots(sized), self._failed[model.name])

    def _give_up(self, model: Model, lots: Ints) -> None:
        self._failed[model.name] += np.unique(lots).tolist()

    def _call(
        self, checked: Callable[[ModelT, Flow], T], model: ModelT, sized: SizedValves, where: Bools
    ) -> tuple[T | None, Bools]:
        """Return a model's answer, and the elements that it is for.

        A failure is narrowed down to the duties and vendors that cause it, so that one odd
        catalog or case costs no other its figures.
        """

        def attempt(mask: Bools) -> T | None:
            flow = self.flow(model, sized, np.flatnonzero(mask))
            return self.guarded(model, partial(checked, model, flow)) if len(flow) else None

        if self._failed[model.name]:
            where = where & ~self.failed(model, sized)
        if (found := attempt(where)) is not None:
            return found, where
        if not where.any():
            return None, where
        lots = self._lots(sized)
        for lot in np.unique(lots[where.any(axis=0)]):
            if attempt(where & (lots == lot)) is None:
                self._give_up(model, lot)
        where = where & ~self.failed(model, sized)
        if (found := attempt(where)) is None:
            self._give_up(model, lots[where.any(axis=0)])
        return found, where & (found is not None)

    def _scope(self, model: Model, sized: SizedValves) -> tuple[Bools, Bools]:
        scope = partial(self.registry.scope, model, sized.table)
        if found := self.guarded(model, scope):
            return found
        # It cannot say which valves it covers, so all that it might cover say that it failed.
        self._give_up(model, self._lots(sized))
        return scope(narrowed=False)

    def owns(self, model: Model, sized: SizedValves) -> Bools:
        """Return the rows whose valve has this model as its vendor's own."""
        return self._scope(model, sized)[1].take(sized.valve)

    def covers(self, model: Model, sized: SizedValves) -> Bools:
        """Return the elements that a model may be shown."""
        in_scope: Bools = self._scope(model, sized)[0][sized.valve]
        staged: Bools = sized.staged
        return self.serves(model, sized) & staged & in_scope

    def serves(self, model: Model, sized: SizedValves) -> Bools:
        """Return the elements that are in one of a model's services."""
        served = np.zeros(sized.duties.fluid.p1.shape, dtype=bool)
        for service in model.services:
            served |= sized.duties.fluid.service[service]
        return served.take(sized.case, axis=1)

    def stage(self, sized: SizedValves, deciding: Iterable[TrimDesign] = ()) -> Iterator[Flag]:
        """Work out each trim's last stage by the neutral design, or by its own if that decides."""
        table = sized.table
        served = (
            where.take(sized.case, axis=1) & suited_services(table)[service].take(sized.valve)
            for service, where in sized.duties.fluid.service.items()
            if np.count_nonzero(where)
        )
        sized.suited = sized.passing & np.logical_or.reduce(list(served))
        sized.stages = sized.of_credit(lambda credit: credit.judged.stages).astype(float)
        stage = {field.name: np.full(sized.shape, np.nan) for field in fields(LastStage)}
        if neutral := table.designs.get(NEUTRAL_DESIGN):
            self._last_stage(neutral, sized, sized.suited, stage)
        self._put_stage(sized, stage)
        for design in deciding:
            claimed, own = self.claimed(sized), sized.of_valve(_has_design, design.name)
            sized.stages = np.where(own, claimed.stages, sized.stages)
            stage = {k: np.where(own, getattr(claimed.last_stage, k), v) for k, v in stage.items()}
            self._put_stage(sized, stage)
        yield DESIGN_UNKNOWN.flag(
            "caution", at_any_point(sized.suited & ~sized.staged), detail=NEUTRAL_DESIGN
        )

    def claimed(self, sized: SizedValves) -> SizedValves:
        """Return the valves as their catalogs and designs have them; failing that, as judged."""
        return self._as_stated(sized).with_last_stage()

    def _as_stated(self, sized: SizedValves) -> SizedValves:
        """Return the same, but leave the last stage until it is read. Few vendors' models do."""
        if sized.is_claimed:
            return sized
        if sized.claimed is None:
            sized.claimed = claimed = sized.as_stated()
            claimed.stages = sized.of_valve(lambda valve: valve.stages).astype(float)
            own = []
            for name, design in sized.table.designs.items():
                # A plain trim with nothing left out of account has the stage that it was judged on.
                rows = sized.of_valve(_has_design, name) & sized.of_credit(_differs)
                if np.count_nonzero(rows) and self._count_stages(design, claimed, rows):
                    own.append((design, sized.suited & rows))
            claimed.stage_later = partial(self._restage, sized.last_stage, own)
        if hasattr(sized, "noise"):
            sized.claimed.noise = sized.noise
        return sized.claimed

    def _restage(
        self, judged: LastStage, own: list[tuple[TrimDesign, Bools]], claimed: SizedValves
    ) -> None:
        stage = {name: values.copy() for name, values in vars(judged).items()}
        for design, where in own:
            self._last_stage(design, claimed, where, stage)
        self._put_stage(claimed, stage)

    def design_failures(self, sized: SizedValves) -> Iterator[Flag]:
        """Flag the valves whose own design failed or is not installed."""
        self.claimed(sized)
        for name in sized.table.cached("designs", lambda: sorted({v.design for v in sized.valves})):
            rows, design = sized.of_valve(_has_design, name), sized.table.designs.get(name)
            if name != NEUTRAL_DESIGN:
                failed = rows & self.failed(design, sized) if design else rows
                yield OWN_DESIGN_UNKNOWN.flag("caution", failed, detail=name)

    def _last_stage(
        self, design: TrimDesign, sized: SizedValves, where: Bools, stage: dict[str, Floats]
    ) -> None:
        found, answered = self._call(checked_stage, design, sized, where)
        for key in stage if found else ():
            stage[key][answered] = getattr(found, key)

    def _count_stages(self, design: TrimDesign, sized: SizedValves, rows: Bools) -> bool:
        def counts() -> Ints:
            own = (design.stages(v) if v.design == design.name else 0 for v in sized.valves)
            return np.array([max(int(stages), 1) for stages in own])

        counted = self.guarded(design, lambda: sized.table.cached(("stages", design.name), counts))
        if counted is None:
            self._give_up(design, self._lots(sized))
        else:
            sized.stages = np.where(rows, counted[sized.valve], sized.stages)
        return counted is not None

    def _put_stage(self, sized: SizedValves, stage: dict[str, Floats]) -> None:
        sized.last_stage, sized.staged = LastStage(**stage), np.isfinite(stage["p1"])
        p1, liquid = sized.last_stage.p1, sized.liquid
        with np.errstate(divide="ignore", invalid="ignore"):
            ratio = (p1 - sized.p2) / np.maximum(p1 - sized.vapor_pressure, 0.0)
        sized.stage_xf = np.where(liquid, ratio, np.nan)
        sized.stage_onset = np.full(sized.shape, np.nan)
        if sized.duties.has_liquid:
            sized.stage_onset = np.where(liquid, incipient_ratio(sized.last_stage.xfz, p1), np.nan)
        sized.cavitating = sized.liquid_service & (ratio > sized.stage_onset)

    def noise(
        self, model: NoiseModel, sized: SizedValves, where: Bools
    ) -> tuple[Floats, dict[str, Bools]]:
        """Return a model's levels on some elements, and by reason those where it gives none."""
        found, answered = self._call(checked_noise, model, sized, where)
        if found is None:
            found = Noise(np.empty(0))
        reasons = {why: _spread(mask, answered, False) for why, mask in found.out_of_range.items()}
        reasons[f"the model {model.name} failed"] = where & ~answered
        reasons = {why: mask for why, mask in reasons.items() if np.count_nonzero(mask)}
        return _spread(found.level, answered), reasons

    def assess(
        self, model: Check, sized: SizedValves, where: Bools
    ) -> tuple[list[Flag], Floats | None]:
        """Return a model's flags and its reading on some elements."""
        found, answered = self._call(checked_assessment, model, sized, where)
        raised, reading = found or ([], None)
        flags = [
            replace(
                flag,
                where=_spread(flag.where, answered, False),
                value=None if flag.value is None else _spread(flag.value, answered),
                limit=None if flag.limit is None else _spread(flag.limit, answered),
            )
            for flag in raised
            if np.count_nonzero(flag.where)
        ]
        if np.count_nonzero(left := where & ~answered):
            flags.append(
                MODEL_FAILED.flag("caution", np.asarray(left.any(axis=0)), detail=model.name)
            )
        return flags, None if reading is None else _spread(reading, answered)
