"""The whole check of one plugin."""

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import fields
from pathlib import Path

import numpy as np

from valvekit.authoring.catalog_check import check_catalog
from valvekit.files.catalogs import AnyCatalog
from valvekit.model.duties.case import Case
from valvekit.model.errors import InputError, PluginError, PluginWarning, suggest
from valvekit.model.hardware.actuator_catalog import ActuatorCatalog
from valvekit.model.hardware.catalog import Catalog, slug
from valvekit.model.hardware.valve import Valve
from valvekit.registry.actuators import ActuatorModel, LoadLimits
from valvekit.registry.fluids import FluidProvider
from valvekit.registry.loading import (
    PluginSource,
    Supply,
    given_plugin,
    installed_plugins,
    supplies_of,
)
from valvekit.registry.materials import MaterialGuide
from valvekit.registry.models import Model
from valvekit.registry.registry import Registry
from valvekit.selection.request import Request
from valvekit.testing import scope
from valvekit.testing.actuators import try_actuators, try_kind, try_limits
from valvekit.testing.duties import ordinary_cases, sweeping_cases
from valvekit.testing.flow_models import FlowModel, Sweep, copied
from valvekit.testing.fluids import try_provider
from valvekit.testing.guides import makeups, try_guide
from valvekit.testing.report import Log, PluginReport, explain


def check_plugin(
    name: str,
    plugin: object | None = None,
    *,
    cases: Iterable[Case] = (),
    catalogs: Iterable[AnyCatalog] = (),
) -> PluginReport:
    """Hold a plugin to the contract, beside the other installed ones.

    :param plugin: its module or object; by default, the installed plugin of this name.
    :param cases: duties to try besides the samples.
    :param catalogs: valves or actuators to try its models on, if it supplies none itself.
    """
    installed = {source.name: source for source in installed_plugins()}
    source = _installed(name, installed) if plugin is None else given_plugin(name, plugin)
    left_out = {source.name} & installed.keys()
    log = Log()
    with warnings.catch_warnings():
        # The report names this plugin's failures, and those of others are not its business.
        warnings.simplefilter("ignore", PluginWarning)
        others = Registry.default(disable=left_out)
        # Before it is imported, in case the import itself changes something.
        before = scope.results_of(others, ordinary_cases())
        beside = [installed[other.name] for other in others.plugins]
        if registry := _load(source, beside, catalogs, log):
            _Check(source.name, registry, list(cases), log).run(others, before)
    errors = tuple(log.errors.values())
    return PluginReport(
        source.name, source.version, log.tried, errors, tuple(log.warnings), tuple(log.notes)
    )


def assert_plugin_ok(
    name: str,
    plugin: object | None = None,
    *,
    cases: Iterable[Case] = (),
    catalogs: Iterable[AnyCatalog] = (),
) -> None:
    """Run `check_plugin`, and raise an `AssertionError` with its report if the plugin fails."""
    __tracebackhide__ = True
    report = check_plugin(name, plugin, cases=cases, catalogs=catalogs)
    if not report.passed:
        raise AssertionError(str(report))


def _installed(name: str, installed: dict[str, PluginSource]) -> PluginSource:
    # The package's folder is as natural a thing to type as the plugin's name.
    folder = Path(name).resolve().name if name.startswith(".") else Path(name).name
    usual = slug(folder).replace("_", "-").removeprefix("valvekit-")
    if source := installed.get(name) or installed.get(usual):
        return source
    cure = suggest(name, installed, list_up_to=0) or "Install it first: pip install -e FOLDER."
    raise InputError(f'no plugin "{name}" is installed. {cure}')


def _load(
    source: PluginSource, beside: Iterable[PluginSource], catalogs: Iterable[AnyCatalog], log: Log
) -> Registry | None:
    broken: list[InputError] = []
    silent: list[str] = []
    try:
        # Alone first: a registry would keep the failure's words, but not its line.
        supplies_of(source, broken, silent)
    except (Exception, SystemExit) as error:
        log.breach("load", source.name, explain(broken[0] if broken else error))
        return None
    log.warnings += (
        f"{source.name}: warning: {hook} returned None, so it supplies nothing. "
        "Add its return, or return [] if that is meant."
        for hook in silent
    )
    if broken:
        log.breach("load", source.name, "\n".join(dict.fromkeys(map(str, broken))))
        return None
    try:
        return Registry({other.name: other for other in (*beside, source)}, catalogs=catalogs)
    except PluginError as clash:
        log.breach("load", source.name, str(clash))
        return None


def _state(valve: Valve) -> str:
    return repr([getattr(valve, field.name) for field in fields(valve)])


class _Check:
    """A plugin that has loaded, in a registry with the others."""

    def __init__(self, name: str, registry: Registry, cases: list[Case], log: Log) -> None:
        self.name, self.registry, self.cases, self.log = name, registry, cases, log
        every: list[Supply] = [*registry.catalogs, *registry.actuator_catalogs]
        every += registry.models(Model).values()
        self.supplies = [supply for supply in every if registry.owner(supply) == name]

    def run(self, others: Registry, before: scope.Results) -> None:
        registry, log = self.registry, self.log
        if not self.supplies:
            log.warnings.append(f"{self.name}: warning: its hooks supply nothing.")
        scope.check_claims(self.supplies, others, log)
        unchanged = [_state(valve) for valve in registry.valves]
        for supply in self.supplies:
            self._try(supply)
        if registry.valves:
            self._sweep([supply for supply in self.supplies if isinstance(supply, FlowModel)])
        self._try_guides([s for s in self.supplies if isinstance(s, MaterialGuide)])
        for valve, state in zip(registry.valves, unchanged, strict=True):
            if _state(valve) != state:
                log.breach("inputs", self.name, f"a model changed the valve {valve.id}")
        names = [supply.name for supply in self.supplies if isinstance(supply, Model)]
        if scope.decides_by_default(names):
            log.warnings.append(
                f"{self.name}: note: the default policy names its models, so other vendors' "
                "results were not compared with and without it."
            )
        else:
            after = scope.results_of(registry, ordinary_cases())
            scope.check_others(self.name, names, before, after, log)

    def _try(self, supply: Supply) -> None:
        if isinstance(supply, Model):
            copied(supply, self.log)
        else:
            self._examine(supply)
        if isinstance(supply, ActuatorCatalog):
            try_actuators(supply, supply.id, self.registry, self.log)
        elif isinstance(supply, ActuatorModel):
            try_kind(supply, self.registry, self.log)
        elif isinstance(supply, LoadLimits):
            try_limits(supply, self.registry, self.log)
        elif isinstance(supply, FluidProvider):
            try_provider(supply, self.cases, self.log)

    def _examine(self, catalog: AnyCatalog) -> None:
        report = check_catalog(catalog, self.registry)
        for issue in report.errors:
            self.log.breach("catalog", catalog.id, f"{issue.place}: {issue.message}")
        self.log.warnings += map(str, report.warnings)
        omitted = [note.key for note in report.notes if note.code == "not-published" and note.key]
        self.log.notes += (str(note) for note in report.notes if note.code != "not-published")
        if omitted:
            self.log.notes.append(
                f"{catalog.id}: note [not-published]: {', '.join(omitted)}. "
                "`catalog check` says when each matters."
            )
        self.log.tried[catalog.id] = f"{report.valves} valves"

    def _providers(self) -> list[FluidProvider]:
        """Return the plugin's own fluid providers."""
        return [supply for supply in self.supplies if isinstance(supply, FluidProvider)]

    def _given(self) -> list[Case]:
        # A case may need a provider just found broken, and its error would hide the report.
        if any(self.log.faulty(provider.name) for provider in self._providers()):
            return []
        # Each model is tried whether or not a case's policy names it.
        return [case.model_copy(update={"policy": {}}) for case in self.cases]

    def _try_guides(self, guides: Sequence[MaterialGuide]) -> None:
        if not guides:
            return
        specify = Request.of(self.registry).specify
        sound = [p for p in self._providers() if not self.log.faulty(p.name)]
        names = [name for provider in sound for name in provider.names()]
        fluids = [*makeups(map(specify, ordinary_cases()), names)]
        fluids += (specify(case).makeup for case in self._given())
        for guide in guides:
            try_guide(guide, fluids, self.log)

    def _sweep(self, models: Sequence[FlowModel]) -> None:
        registry, sweep = self.registry, Sweep(self.registry, models, self.log)
        series = [supply.id for supply in self.supplies if isinstance(supply, Catalog)]
        own = np.isin(registry.table.column(lambda v: v.catalog), series)
        valves = np.flatnonzero(np.any([own, *sweep.scopes.values()], axis=0))
        if len(valves):
            samples = sweeping_cases([registry.valves[index] for index in valves])
            cases = [*samples, *self._given()]
            sweep.run(map(Request.of(registry).specify, cases), valves)
        sweep.conclude()
        for valve in (registry.valves[index] for index in np.flatnonzero(own & ~sweep.reached)):
            if not self.log.faulty(valve.catalog):
                message = f'the design "{valve.design}" gave no last stage for {valve.id}'
                self.log.breach("untried", valve.catalog, f"{message}. Check its figures")
