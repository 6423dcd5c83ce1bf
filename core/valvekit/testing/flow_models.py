"""Trying the models that take a `Flow`: trim designs, noise and damage models, and checks."""

import pickle
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
from numpy.typing import NDArray

from valvekit.model.units.arrays import Bools, Floats, Ints
from valvekit.registry.contract import checked_assessment, checked_noise, checked_stage
from valvekit.registry.flow import QUANTITIES, Flow
from valvekit.registry.models import Check, Model, NoiseModel, TrimDesign
from valvekit.registry.registry import Registry
from valvekit.selection.duty.specification import Specification
from valvekit.selection.judging.models import PluginModels
from valvekit.selection.judging.rules.noise import noise_flags
from valvekit.selection.ranking.order import ValveRange
from valvekit.selection.ranking.ranker import Ranker
from valvekit.selection.sizing.duties import groups
from valvekit.selection.sizing.sized import SizedValves
from valvekit.testing.report import Log, explain

FlowModel = TrimDesign | NoiseModel | Check
#: Everything that a model said, by name. Each is NaN where it said nothing.
Answer = dict[str, Floats]
_ALONE = 4
#: In dBA. No valve comes near it, even on the hardest sample.
_LOUDEST = 250.0


def _answer(model: FlowModel, flow: Flow) -> Answer:
    with np.errstate(all="ignore"):
        if isinstance(model, TrimDesign):
            stage = asdict(checked_stage(model, flow))
            return stage | {"xfz": np.where(flow.liquid, stage["xfz"], np.nan)}
        if isinstance(model, NoiseModel):
            return {"level": checked_noise(model, flow).level}
        flags, reading = checked_assessment(model, flow)
    answer = {} if reading is None else {"reading": reading}
    for flag in flags:
        parts = {flag.severity: 1.0, "value": flag.value, "limit": flag.limit}
        for part, values in parts.items():
            if values is not None:
                key = f'{part} of "{flag.rule.code}"'
                answer[key] = np.where(flag.where, values, answer.get(key, np.nan))
    return answer


def _difference(whole: Answer, part: Answer, places: Ints) -> str | None:
    """Return the name of a figure that differs between an answer and one for some elements."""
    for key in sorted(whole.keys() | part.keys()):
        expected = whole[key][places] if key in whole else np.nan
        if not np.allclose(part.get(key, np.nan), expected, rtol=1e-7, atol=0, equal_nan=True):
            return key
    return None


def _same(first: NDArray[Any], second: object) -> bool:
    return isinstance(second, np.ndarray) and np.array_equal(first, second, equal_nan=True)


class _ModelTrial:
    """One model on some elements of the sized valves."""

    def __init__(
        self, model: FlowModel, plugins: PluginModels, sized: SizedValves, log: Log
    ) -> None:
        self.model, self.plugins, self.sized, self.log = model, plugins, sized, log

    def _flow(self, elements: Ints) -> Flow:
        return self.plugins.flow(self.model, self.sized, elements)

    def _fails(self, elements: Ints) -> bool:
        try:
            _answer(self.model, self._flow(elements))
        except (Exception, SystemExit):
            return True
        return False

    def _place(self, elements: Ints) -> str:
        """Halve the elements down to one that fails alone, and say which that is."""
        while len(elements) > 1:
            halves = (half for half in np.array_split(elements, 2) if self._fails(half))
            if (half := next(halves, None)) is None:
                return "It fails only on several at once: work on arrays, or use pointwise"
            elements = half
        point, row = divmod(int(elements[0]), self.sized.shape[1])
        duty = self.sized.duties.specs[self.sized.case[row]].duty
        valve = self.sized.valves[self.sized.valve[row]]
        return f'It fails for {valve.id} on "{duty.case.tag}", at {duty.points[point].name}'

    def run(self, elements: Ints) -> None:
        name, flow = self.model.name, self._flow(elements)
        try:
            answer = _answer(self.model, flow)
        except (Exception, SystemExit) as error:
            self.log.breach("answer", name, f"{explain(error)}. {self._place(elements)}")
            return
        if (answer.get("level", np.zeros(1)) > _LOUDEST).any():
            warning = f"{name}: warning: it gives over {_LOUDEST:g} dBA. Check its units."
            self.log.warnings += [warning] * (warning not in self.log.warnings)
        fresh = self._flow(elements)
        for key in vars(flow).keys() & set(QUANTITIES):
            if not _same(getattr(fresh, key), getattr(flow, key)):
                self.log.breach("inputs", name, f"it changed flow.{key}. Work on a copy")
        try:
            self._repeat(answer, elements)
        except (Exception, SystemExit) as error:
            self.log.breach("answer", name, f"on a later call, {explain(error)}")

    def _repeat(self, answer: Answer, elements: Ints) -> None:
        model, every = self.model, np.arange(len(elements))

        def differs(model: FlowModel, places: Ints) -> str | None:
            return _difference(answer, _answer(model, self._flow(elements[places])), places)

        if key := differs(model, every):
            self.log.breach("determinism", model.name, f"its {key} differs from call to call")
            return
        shuffled = np.random.default_rng(0).permutation(every)
        for places in (shuffled, *np.array_split(every, 3), *shuffled[:_ALONE, None]):
            if len(places) and (key := differs(model, places)):
                message = (
                    f"its {key} depends on which other elements are in the call. Take no mean, "
                    "maximum or first element of an array: one flow spans many valves and cases"
                )
                self.log.breach("independence", model.name, message)
                return
        if (copy := copied(model, self.log)) and (key := differs(copy, every)):
            self.log.breach("pickle", model.name, f"its {key} differs once it is unpickled")


def copied(model: Model, log: Log) -> Any:
    """Return a model as another process would get it, or ``None`` if it does not pickle."""
    try:
        return pickle.loads(pickle.dumps(model))
    except Exception as error:
        cure = "Define the class at the top of a module, and keep no lambda or open file on it"
        log.breach("pickle", model.name, f"it cannot go to other processes: {error}. {cure}")
        return None


def _valves_for(model: FlowModel, registry: Registry, log: Log) -> Bools:
    if isinstance(model, TrimDesign):
        own: Bools = registry.table.column(lambda v: v.design) == model.name
        try:
            for index in np.flatnonzero(own):
                int(model.stages(registry.valves[index]))
                list(model.assumptions(registry.valves[index]))
        except (Exception, SystemExit) as error:
            log.breach("answer", model.name, explain(error))
        return own
    try:
        return registry.scope(model, registry.table)[0]
    except (Exception, SystemExit) as error:
        log.breach("answer", model.name, f"applies_to failed: {explain(error)}")
        return np.zeros(len(registry.valves), dtype=bool)


class Sweep:
    """Runs duties as the engine does, and stops to try each model where the engine calls it."""

    def __init__(self, registry: Registry, models: Sequence[FlowModel], log: Log) -> None:
        self.registry, self.models, self.log = registry, models, log
        self.scopes = {model.name: _valves_for(model, registry, log) for model in models}
        #: The valves whose last stage was worked out on some duty.
        self.reached = np.zeros(len(registry.valves), dtype=bool)
        self._shown: dict[str, list[int]] = defaultdict(list)

    def run(self, specs: Iterable[Specification], valves: Ints) -> None:
        """Try these valves on every duty."""
        registry, by_number = self.registry, dict(enumerate(specs))
        for group in groups(by_number, len(valves)):
            ranker = Ranker(
                [by_number[n] for n in group], registry.table, registry, ValveRange(valves)
            )
            sized = SizedValves(ranker.duties, *ranker.all_pairs(np.arange(len(group)), valves))
            plugins = ranker.plugins
            list(plugins.stage(sized))
            self.reached[sized.valve[sized.staged.any(axis=0)]] = True
            # A design must not see the last stage, nor a noise model the noise.
            before = sized.as_stated()
            before.stages = plugins.claimed(sized).stages
            self._try(TrimDesign, plugins, before, sized.passing)
            self._try(NoiseModel, plugins, sized, sized.staged)
            if any(isinstance(model, Check) for model in self.models):
                list(noise_flags(sized, plugins, ranker.roles.noise))
                self._try(Check, plugins, sized, sized.staged)

    def _try(self, kind: type, plugins: PluginModels, sized: SizedValves, allowed: Bools) -> None:
        for model in self.models:
            if isinstance(model, kind) and not self.log.faulty(model.name):
                where = (
                    allowed & plugins.serves(model, sized) & self.scopes[model.name][sized.valve]
                )
                if where.any():
                    _ModelTrial(model, plugins, sized, self.log).run(np.flatnonzero(where))
                    self._shown[model.name] += sized.valve[where.nonzero()[1]].tolist()

    def conclude(self) -> None:
        """Say what each model was tried on. One that never ran has not passed."""
        for model in self.models:
            if shown := self._shown[model.name]:
                self.log.tried[model.name] = f"{len(shown)} points of {len(set(shown))} valves"
            elif not self.log.faulty(model.name):
                message = f"no valve is in its scope, so it never ran. {self._cure(model)}"
                self.log.breach("untried", model.name, message)

    def _cure(self, model: FlowModel) -> str:
        covered, _ = self.registry.scope(model, self.registry.table, narrowed=False)
        valves = [self.registry.valves[index] for index in np.flatnonzero(covered)]
        if model.Parameters and valves and not any(model.name in v.parameters for v in valves):
            return f"Add the table [parameters.{model.name}] to a catalog, or remove the model"
        return "Check its vendor, services and applies_to, or give it valves with --catalog"
