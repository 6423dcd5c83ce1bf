"""Calling one plugin's hooks, so that its failure is its own."""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import partial
from importlib import metadata
from typing import Any

import pluggy
from pydantic import BaseModel

from valvekit.model.errors import InputError, PluginError, suggest
from valvekit.model.hardware.actuator_catalog import ActuatorCatalog
from valvekit.model.hardware.catalog import Catalog, slug
from valvekit.model.hardware.catalog_faults import catalog_faults
from valvekit.model.units.display import stored_unit
from valvekit.registry import hookspecs
from valvekit.registry.actuators import ActuatorModel, LoadLimits
from valvekit.registry.catalog_files import gathering_broken, origin_of
from valvekit.registry.fluids import FluidProvider
from valvekit.registry.materials import MaterialGuide, MaterialTable
from valvekit.registry.models import Check, DamageModel, Model, NoiseModel, TrimDesign

Supply = Catalog | ActuatorCatalog | Model

HOOKS: dict[str, tuple[type, ...]] = {
    "valvekit_valves": (Catalog, ActuatorCatalog),
    "valvekit_trims": (TrimDesign,),
    "valvekit_actuators": (ActuatorCatalog, ActuatorModel, LoadLimits),
    "valvekit_fluids": (FluidProvider,),
    "valvekit_noise_models": (NoiseModel,),
    "valvekit_damage_models": (DamageModel,),
    "valvekit_materials": (MaterialTable, MaterialGuide),
    "valvekit_checks": (Check,),
}
_SERVICES = frozenset(Model.services)


@dataclass(frozen=True)
class PluginSource:
    """A plugin that has yet to be imported."""

    name: str
    version: str
    load: Callable[[], object]


def installed_plugins() -> Iterator[PluginSource]:
    """Yield the plugins of the ``valvekit`` entry-point group."""
    entries = metadata.entry_points(group="valvekit")
    versions = {dist: dist.version for dist in {entry.dist for entry in entries} if dist}
    for entry in entries:
        version = versions[entry.dist] if entry.dist else "unknown"
        yield PluginSource(entry.name, version, entry.load)


def given_plugin(name: str, plugin: object) -> PluginSource:
    """Describe a plugin that a program passes in as a module or an object."""
    return PluginSource(
        name, str(getattr(plugin, "__version__", "unknown")), partial(_same, plugin)
    )


def _same(plugin: object) -> object:
    return plugin


def supplies_of(
    source: PluginSource, broken: list[InputError], silent: list[str] | None = None
) -> list[Supply]:
    """Import a plugin and collect what it supplies.

    The errors of its catalog files are added to ``broken``, and the names of hooks that return
    ``None`` to ``silent``. Whatever else goes wrong is raised.
    """
    plugin = source.load()
    needed = getattr(plugin, "VALVEKIT_API", hookspecs.API_VERSION)
    if needed > hookspecs.API_VERSION:
        raise PluginError(
            f"it needs version {needed} of the plugin API, and this valvekit has "
            f"{hookspecs.API_VERSION}. Upgrade valvekit"
        )
    manager = pluggy.PluginManager("valvekit")
    manager.add_hookspecs(hookspecs)
    _check_hook_names(manager, plugin)
    manager.register(plugin, source.name)
    if not manager.get_hookcallers(plugin):
        raise PluginError("it has no hooks. Name the module that has the @valvekit.hookimpl marks")
    supplies: list[Any] = []
    with gathering_broken(broken):
        for hook, kinds in HOOKS.items():
            caller = getattr(manager.hook, hook)
            results = caller()
            if silent is not None and caller.get_hookimpls() and not results:
                silent.append(hook)
            for result in results:
                for supply in [result] if isinstance(result, kinds) else result:
                    _check_supply(hook, supply)
                    supplies.append(supply)
    return supplies


def _check_hook_names(manager: pluggy.PluginManager, plugin: object) -> None:
    for attribute in dir(plugin):
        options = manager.parse_hookimpl_opts(plugin, attribute)
        if options is None:
            if attribute.startswith("valvekit_") and callable(getattr(plugin, attribute)):
                raise PluginError(f"{attribute} is not marked. Put @valvekit.hookimpl above it")
        elif (name := options.get("specname") or attribute) not in HOOKS:
            raise PluginError(f'there is no hook "{name}". {suggest(name, HOOKS)}')


def _check_supply(hook: str, supply: Any) -> None:
    if not isinstance(supply, HOOKS[hook]):
        wanted = " or ".join(kind.__name__ for kind in HOOKS[hook])
        raise PluginError(f"{hook} returned {supply!r:.60}. Return instances of {wanted}")
    # One that was read from a file has been checked.
    if isinstance(supply, Catalog) and not origin_of(supply).file:
        for fault in catalog_faults(supply):
            raise PluginError(f"catalog {supply.id}, {'.'.join(map(str, fault.path))}: {fault}")
    if isinstance(supply, Model):
        _check_model(supply)


def _check_model(model: Model) -> None:
    """Refuse what would otherwise break a result later, far from its cause."""
    kind = type(model).__name__
    name = getattr(model, "name", None)
    if not (isinstance(name, str) and re.fullmatch(r"[a-z0-9][a-z0-9._-]*", name)):
        raise PluginError(f'{kind} needs a name in lower case, such as name = "acme-noise"')
    if not (isinstance(model.services, Collection) and _SERVICES.issuperset(model.services)):
        raise PluginError(f"the services of {kind} must be a tuple from {Model.services}")
    if model.vendor is not None and not (isinstance(model.vendor, str) and slug(model.vendor)):
        raise PluginError(f"the vendor of {kind} must be a name as in the catalogs, or None")
    for key in ("source", "verification", "reading"):
        if not isinstance(getattr(model, key, ""), str):
            raise PluginError(f"the {key} of {kind} must be text")
    table = model.Parameters
    if table is not None and not (isinstance(table, type) and issubclass(table, BaseModel)):
        raise PluginError(f"the Parameters of {kind} must extend valvekit.plugin.InputModel")
    try:
        stored_unit(getattr(model, "quantity", "number"))
    except KeyError as error:
        cure = 'Use one such as "number", "velocity" or "pressure difference"'
        raise PluginError(f"the quantity of {kind}, {error}, is unknown. {cure}") from None
