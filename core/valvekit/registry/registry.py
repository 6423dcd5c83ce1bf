"""The registry: what the plugins and the user's catalogs supply, compiled once."""

import os
import warnings
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from typing import Any, Self, TypeVar

import numpy as np
from pydantic import BaseModel

from valvekit.model.errors import InputError, PluginError, PluginWarning, ValvekitError, suggest
from valvekit.model.hardware.actuator_catalog import ActuatorCatalog
from valvekit.model.hardware.catalog import Catalog, slug
from valvekit.model.hardware.ids import id_cure, plain_id
from valvekit.model.hardware.valve import Valve
from valvekit.model.units.arrays import Bools
from valvekit.model.validation import validate
from valvekit.registry.catalog_files import built_valves, gathering_broken, origin_of
from valvekit.registry.editions import LOCAL as LOCAL
from valvekit.registry.editions import Owned, clash, newest
from valvekit.registry.loading import (
    PluginSource,
    Supply,
    given_plugin,
    installed_plugins,
    supplies_of,
)
from valvekit.registry.models import Model, TrimDesign
from valvekit.registry.table import ValveTable

ModelT = TypeVar("ModelT", bound=Model)
#: Of a broken catalog's problems, in a warning. `plugin check` gives them all.
_MOST_LINES = 3


@dataclass(frozen=True)
class PluginInfo:
    """A plugin that was found, and what became of it."""

    name: str
    version: str
    #: The ids of its catalogs and the names of its models.
    supplies: tuple[str, ...] = ()
    #: Why it was left out, if it was.
    failure: str | None = None


def describe_failure(error: BaseException) -> str:
    """Put a plugin's exception into one clause."""
    text = str(error) if isinstance(error, ValvekitError) else f"{type(error).__name__}: {error}"
    return text.rstrip(".")


class Registry:
    """Catalogs and models, by name. It never changes once built, and may be shared.

    ``Registry()`` holds just the ``plugins`` given, by name; `default` adds the installed ones.
    A plugin that fails, or a broken catalog file of one, is left out with a `PluginWarning`, or
    raises `PluginError` if ``strict``. Of two editions of a series, the newer is used.
    """

    def __init__(
        self,
        plugins: Mapping[str, object] | None = None,
        *,
        catalogs: Iterable[Catalog | ActuatorCatalog] = (),
        strict: bool = False,
    ) -> None:
        self.strict = strict
        self._supplies: list[tuple[str, Supply]] = []
        self._warnings: list[str] = []
        self.plugins: tuple[PluginInfo, ...] = tuple(
            self._load(plugin if isinstance(plugin, PluginSource) else given_plugin(name, plugin))
            for name, plugin in sorted((plugins or {}).items())
        )
        self._index(catalogs)

    @classmethod
    def default(
        cls,
        plugins: Mapping[str, object] | None = None,
        *,
        catalogs: Iterable[Catalog | ActuatorCatalog] = (),
        disable: Iterable[str] = (),
        strict: bool = False,
    ) -> Self:
        """Load every installed plugin, less those in ``disable`` or ``VALVEKIT_DISABLE``."""
        found: dict[str, object] = {}
        for source in installed_plugins():
            if source.name in found:
                raise PluginError(
                    f'two installed plugins are named "{source.name}". Uninstall one.'
                )
            found[source.name] = source
        found |= plugins or {}
        disabled = set(disable)
        for name in sorted(disabled - set(found)):
            raise InputError(f'there is no plugin "{name}" to disable. {suggest(name, found)}')
        disabled |= set(os.environ.get("VALVEKIT_DISABLE", "").replace(",", " ").split())
        enabled = {name: plugin for name, plugin in found.items() if name not in disabled}
        return cls(enabled, catalogs=catalogs, strict=strict)

    def with_catalogs(self, catalogs: Iterable[Catalog | ActuatorCatalog]) -> Self:
        """Return a registry that has these catalogs too."""
        other = type(self)(strict=self.strict)
        other.plugins, other._supplies = self.plugins, list(self._supplies)
        other._warnings = list(self._warnings)
        other._index(catalogs)
        return other

    def __getstate__(self) -> dict[str, Any]:
        # The table is quicker to compile again than to send.
        return {key: value for key, value in vars(self).items() if key != "table"}

    def __repr__(self) -> str:
        names = ", ".join(plugin.name for plugin in self.plugins if not plugin.failure)
        return f"<Registry of {len(self.valves)} valves; plugins: {names or 'none'}>"

    def _load(self, source: PluginSource) -> PluginInfo:
        broken: list[InputError] = []
        failure: BaseException | None = None
        try:
            supplies = supplies_of(source, broken)
        except (Exception, SystemExit) as error:
            supplies, failure = [], error
        if len(broken) == 1 and not (supplies or failure or source.name == LOCAL):
            failure = broken.pop()  # that file was all that it had
        self._leave_out_files(source.name, broken)
        if failure:
            self._leave_out(f'Plugin "{source.name}"', failure)
            return PluginInfo(source.name, source.version, failure=_briefly(failure))
        self._supplies += [(source.name, supply) for supply in supplies]
        names = (supply.name if isinstance(supply, Model) else supply.id for supply in supplies)
        return PluginInfo(source.name, source.version, tuple(dict.fromkeys(names)))

    def report(self, failure: str, cause: BaseException | None = None) -> None:
        """Warn of a plugin's failure, or raise it if strict."""
        if self.strict:
            raise PluginError(failure) from cause
        warnings.warn(failure, PluginWarning, stacklevel=2)

    def _leave_out(self, what: str, error: BaseException) -> None:
        if (warning := f"{what} was left out: {_briefly(error)}.") not in self._warnings:
            self.report(warning, error)
            self._warnings.append(warning)

    def _leave_out_files(self, owner: str, broken: list[InputError]) -> None:
        for error in broken:
            whose = "" if owner == LOCAL else f' of plugin "{owner}"'
            self._leave_out(f"A catalog{whose}", error)

    def _index(self, further: Iterable[Catalog | ActuatorCatalog]) -> None:
        self._models: dict[str, tuple[str, Model]] = {}
        self._by_kind: dict[type[Model], dict[str, Any]] = {}
        for owner, supply in self._supplies:
            if not isinstance(supply, Model):
                continue
            if (first := self._models.setdefault(supply.name, (owner, supply)))[1] is not supply:
                raise PluginError(
                    f'the model name "{supply.name}" belongs to both plugin "{first[0]}" and '
                    f'plugin "{owner}". Rename one model, or disable one plugin.'
                )
        self._supplies += [(LOCAL, catalog) for catalog in self._usable(further)]
        catalogs: dict[tuple[str, str], Catalog | ActuatorCatalog] = {}
        for owner, supply in self._supplies:
            if not isinstance(supply, Model):
                catalogs.setdefault((owner, supply.content_hash), supply)
        # The user's copy of a plugin's catalog is no clash, and the catalog stays the plugin's.
        copies = {(LOCAL, content) for owner, content in catalogs if owner != LOCAL}
        kept = [(key[0], catalog) for key, catalog in catalogs.items() if key not in copies]
        self._catalogs, notes = newest(sorted(kept, key=lambda c: (c[1].id, c[1].content_hash)))
        for note in (note for note in notes if note not in self._warnings):
            warnings.warn(note, PluginWarning, stacklevel=3)
            self._warnings.append(note)
        self._valves = self._index_valves()
        #: Every valve, in order of id.
        self.valves: tuple[Valve, ...] = tuple(self._valves[key][1] for key in sorted(self._valves))

    def _usable(
        self, further: Iterable[Catalog | ActuatorCatalog]
    ) -> list[Catalog | ActuatorCatalog]:
        """Read the caller's catalogs. In a folder, a broken one costs only itself."""
        broken: list[InputError] = []
        with gathering_broken(broken):
            catalogs = list(further if isinstance(further, Iterable) else [further])
        if not all(isinstance(catalog, Catalog | ActuatorCatalog) for catalog in catalogs):
            raise InputError("catalogs: pass what valvekit.load_catalogs(path) returns.")
        usable = []
        for catalog in catalogs:
            if not (error := _unknown_design(catalog, self.models(TrimDesign))):
                usable.append(catalog)
            elif origin_of(catalog).in_folder:
                broken.append(error)
            else:
                raise error
        self._leave_out_files(LOCAL, broken)
        return usable

    def _index_valves(self) -> dict[str, tuple[str, Valve]]:
        valves: dict[str, tuple[str, Valve]] = {}
        holders: dict[str, Owned] = {}
        for owner, catalog in self._catalogs:
            for valve in built_valves(catalog) if isinstance(catalog, Catalog) else ():
                if valve.id in valves:
                    raise clash(valve.id, holders[valve.id], (owner, catalog))
                valves[valve.id], holders[valve.id] = (owner, valve), (owner, catalog)
        return valves

    @property
    def catalogs(self) -> tuple[Catalog, ...]:
        """The valve catalogs, in order of id."""
        return tuple(c for _, c in self._catalogs if isinstance(c, Catalog))

    @property
    def actuator_catalogs(self) -> tuple[ActuatorCatalog, ...]:
        """The actuator catalogs, in order of id."""
        return tuple(c for _, c in self._catalogs if isinstance(c, ActuatorCatalog))

    @property
    def warnings(self) -> tuple[str, ...]:
        """A sentence for each plugin, catalog file or older edition that was left out."""
        return tuple(self._warnings)

    @cached_property
    def table(self) -> ValveTable:
        """The valves compiled into arrays."""
        return ValveTable(self.valves, self.models(TrimDesign))

    def models(self, kind: type[ModelT]) -> dict[str, ModelT]:
        """Return the models of one class, such as `NoiseModel`, by name and in order of name."""
        if kind not in self._by_kind:
            found = (self._models[name][1] for name in sorted(self._models))
            self._by_kind[kind] = {m.name: m for m in found if isinstance(m, kind)}
        return dict(self._by_kind[kind])

    def model(self, name: str) -> Model:
        """Return the model with this name."""
        return self._models[name][1]

    def owner(self, supply: Supply) -> str:
        """Return the name of the plugin that supplied a model or catalog."""
        if isinstance(supply, Model):
            return self._models[supply.name][0]
        return next(owner for owner, other in self._supplies if other is supply)

    def supplier(self, valve: Valve) -> str:
        """Return the name of the plugin whose catalog has this valve."""
        return self._valves[valve.id][0] if valve.id in self._valves else LOCAL

    def has_valve(self, valve_id: str) -> bool:
        """Whether there is a valve with this id."""
        return plain_id(valve_id) in self._valves

    def valve(self, valve_id: str) -> Valve:
        """Return the valve with this id, whose size may be written as a DN."""
        if (found := self._valves.get(valve_id) or self._valves.get(plain_id(valve_id))) is None:
            cure = id_cure(valve_id, self._valves)
            raise InputError(f'there is no valve "{valve_id}". {cure}')
        return found[1]

    def speaks_for(self, model: Model, valve: Valve) -> bool:
        """Whether a model is this valve's vendor's own.

        The name alone is not enough: a plugin cannot claim valves that another plugin supplies.
        """
        if model.vendor is None or slug(model.vendor) != valve.maker:
            return False
        return self.supplier(valve) in (LOCAL, self._models[model.name][0])

    def scope(self, model: Model, table: ValveTable, narrowed: bool = True) -> tuple[Bools, Bools]:
        """Return which valves a model covers, and which are its vendor's own.

        Unless ``narrowed``, its `Model.applies_to` is not asked.
        """

        def compute() -> tuple[Bools, Bools]:
            covered, own = np.ones(len(table), dtype=bool), np.zeros(len(table), dtype=bool)
            if model.vendor:
                covered = table.column(lambda valve: valve.maker) == slug(model.vendor)
                own[covered] = [self.speaks_for(model, v) for v in compress(table.valves, covered)]
            if narrowed:
                asked = compress(table.valves, covered.tolist())
                covered[covered.copy()] = [bool(model.applies_to(valve)) for valve in asked]
            return covered, own

        return table.cached(("scope", model.name, narrowed), compute)

    def parameters(self, model: Model, valve: Valve) -> BaseModel:
        """Return a valve's table for a model, validated by the model's own class."""
        kind = model.Parameters or BaseModel
        try:
            return validate(kind, valve.parameters.get(model.name, {}))
        except InputError as error:
            raise PluginError(f"{valve.id}, parameters, {model.name}, {error}") from None


def _briefly(error: BaseException) -> str:
    lines = describe_failure(error).splitlines()
    more = f" And {len(lines) - _MOST_LINES} more" if len(lines) > _MOST_LINES else ""
    return " ".join(lines[:_MOST_LINES]) + more


def _unknown_design(
    catalog: Catalog | ActuatorCatalog, designs: Collection[str]
) -> InputError | None:
    for valve in built_valves(catalog) if designs and isinstance(catalog, Catalog) else ():
        if valve.design not in designs:
            return InputError(
                f'{origin_of(catalog).file or catalog.id}, trim "{valve.trim}", design: '
                f'no plugin supplies "{valve.design}". {suggest(valve.design, designs)}'
            )
    return None
