"""A caller's options, turned into the valves that take part and each case's specification."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from valvekit.model.duties.case import Case
from valvekit.model.duties.policy import merged, policy_with
from valvekit.model.errors import InputError
from valvekit.model.hardware.ids import ADD_CATALOG, id_cure, plain_id
from valvekit.model.hardware.valve import inline_valve
from valvekit.model.units.display import UnitSystem
from valvekit.registry.models import TrimDesign
from valvekit.registry.registry import Registry
from valvekit.registry.table import ValveTable
from valvekit.selection.duty import resolve
from valvekit.selection.duty.specification import Specification, specify
from valvekit.selection.ranking.order import ValveRange

Names = str | Iterable[str]


@lru_cache(maxsize=1)
def _installed(*_environment: str | None) -> Registry:
    return Registry.default()


def or_default(registry: Registry | None) -> Registry:
    """Return the registry given, or else one of the installed plugins, built on first use."""
    return registry or _installed(*map(os.environ.get, ("VALVEKIT_CATALOGS", "VALVEKIT_DISABLE")))


def _listed(names: Names) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


@dataclass(frozen=True)
class Request:
    """What applies to every case of one call."""

    registry: Registry
    policy_changes: Mapping[str, Any]
    units: UnitSystem | None

    @classmethod
    def of(
        cls,
        registry: Registry | None,
        policy: Mapping[str, Any] | None = None,
        models: Names = (),
        units: UnitSystem | None = None,
    ) -> "Request":
        """Check a caller's options."""
        if units not in (None, "si", "us"):
            raise InputError(f'units: "{units}" is not a unit system. Use "si" or "us".')
        changes = dict(policy or {})
        if named := _listed(models):
            changes = merged(changes, {"models": {"decide": named}})
        policy_with(changes)
        return cls(or_default(registry), changes, units)

    def specify(self, case: Case) -> Specification:
        """Resolve a case. The caller's policy wins over the case's own."""
        policy = policy_with(case.policy, self.policy_changes)
        if policy.prices and not any(map(self.registry.has_valve, policy.prices)):
            raise InputError("prices: no id in the price list is that of a valve. Check the ids.")
        return specify(resolve(case, self.registry, policy, self.units), policy, self.registry)


def matching(registry: Registry, only: Names) -> list[int]:
    """Return the indices of the valves whose id starts with the parts of any of these prefixes."""
    ids = registry.table.cached("prefixes", lambda: [f"{v.id}/" for v in registry.valves])
    found: set[int] = set()
    for written in _listed(only):
        prefix = f"{plain_id(written)}/"
        if not (matches := [index for index, name in enumerate(ids) if name.startswith(prefix)]):
            cure = id_cure(written, registry.table.index)
            raise InputError(f'only: no valve\'s id starts with "{written}". {cure}')
        found.update(matches)
    return sorted(found)


def range_of(registry: Registry, only: Names, published_only: bool) -> ValveRange:
    """Return the valves that take part. Generic ones must be asked for, or wait as a fallback."""
    table = registry.table
    if not len(table):
        raise InputError(
            f"no valve catalog is loaded. Enable a plugin, or give one with {ADD_CATALOG}."
        )
    allowed = table.column(lambda v: v.basis["cv"] == "published") | (not published_only)
    generic, chosen = (
        table.column(lambda v: v.generic),
        np.array(matching(registry, only), dtype=np.intp),
    )
    if len(chosen):
        on_offer = ValveRange(chosen[allowed[chosen]])
    elif (allowed & ~generic).any():
        on_offer = ValveRange(np.flatnonzero(allowed & ~generic), np.flatnonzero(allowed & generic))
    else:
        on_offer = ValveRange(np.flatnonzero(allowed))
    if not len(on_offer.valves):
        raise InputError(
            "none of these valves has a published Cv curve. "
            "Drop --published-only (in Python, published_only=)."
        )
    return on_offer


def one_valve(case: Case, valve: str | None, registry: Registry) -> tuple[ValveTable, ValveRange]:
    """Return a catalog's valve, or the case's own, as the only entrant of a table."""
    if valve is not None:
        table, index = registry.table, registry.valves.index(registry.valve(valve))
    elif case.valve:
        table, index = ValveTable([inline_valve(case.valve)], registry.models(TrimDesign)), 0
    else:
        raise InputError(
            "no valve is named. Give its id with --valve (in Python, valve=), "
            "or describe it under [valve]."
        )
    return table, ValveRange(np.array([index]))
