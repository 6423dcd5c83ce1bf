"""Which models decide, by the names in the policy, and which are only shown."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import compress

import numpy as np

from valvekit.model.duties.policy import Policy, policy_with
from valvekit.model.errors import InputError, suggest
from valvekit.model.hardware.catalog import slug
from valvekit.model.results.selection import ModelInfo
from valvekit.model.units.arrays import Ints
from valvekit.registry.materials import MaterialGuide
from valvekit.registry.models import Check, DamageModel, Model, NoiseModel, TrimDesign
from valvekit.registry.registry import Registry
from valvekit.registry.table import ValveTable

AS_CLAIMED = ModelInfo(
    "as-claimed", "noise", "valvekit", None, False,
    "the deciding method, on the catalog's own figures and trim design",
    "shown only where those are not all credited",
)  # fmt: skip


@dataclass(frozen=True)
class ModelRoles:
    """The models of one selection."""

    #: In order of precedence: the first that covers an element speaks for it.
    noise: list[NoiseModel]
    #: ``None`` if its plugin is not loaded.
    erosion: Check | None
    #: Those whose findings count like the built-in rules', the erosion model among them.
    deciding: list[Check]
    #: The others that belong to a vendor. On its own valves they may caution or reject.
    vendors: list[Check]
    shown_noise: list[NoiseModel]
    shown_damage: list[Check]
    #: Trim designs that decide for their valves, in place of the neutral one.
    designs: list[TrimDesign]


def _find(registry: Registry, name: str, *kinds: type[Model]) -> Model:
    known = {n: model for kind in kinds for n, model in registry.models(kind).items()}
    if name not in known:
        cure = suggest(name, known) or "`valvekit plugin list` shows the models."
        raise InputError(f'policy, models: there is no model "{name}" of this kind. {cure}')
    return known[name]


def makers_of(table: ValveTable, valves: Ints) -> frozenset[str]:
    """Return the vendors of these valves, as they stand in ids."""
    return frozenset(compress(table.makers, np.bincount(table.maker_number[valves])))


def roles_of(
    registry: Registry, policy: Policy, conditions: Collection[str], vendors: frozenset[str]
) -> ModelRoles:
    """Choose the models for duties with these conditions, among valves of these vendors."""
    asked, usual = policy.models, policy_with().models
    noise, checks = registry.models(NoiseModel), registry.models(Check)
    by_condition = [n for key, own in sorted(asked.when.items()) if key in conditions for n in own]
    # A default model whose plugin is disabled leaves its check unjudged; any other name is a slip.
    absent = {usual.gas_noise, usual.liquid_noise, usual.erosion}.union(*usual.when.values())
    absent -= noise.keys() | checks.keys()
    kinds = NoiseModel, Check, TrimDesign, MaterialGuide
    named = [_find(registry, name, *kinds) for name in reversed(asked.decide)]
    named += [_find(registry, n, NoiseModel, Check) for n in by_condition if n not in absent]
    for name, kind in (
        (asked.gas_noise, NoiseModel),
        (asked.liquid_noise, NoiseModel),
        (asked.erosion, DamageModel),
    ):
        if name not in absent:
            named.append(_find(registry, name, kind))
    for model in named:
        if model.vendor and vendors != {slug(model.vendor)}:
            raise InputError(
                f'policy, models: "{model.name}" is {model.vendor}\'s own model, so it can decide '
                f"only among that vendor's valves. Add --only {slug(model.vendor)} "
                "(in Python, only=)."
            )
    names = list(dict.fromkeys(model.name for model in named))
    others = [model for name, model in checks.items() if name not in names]
    return ModelRoles(
        noise=[noise[name] for name in names if name in noise],
        erosion=checks.get(asked.erosion),
        deciding=[checks[name] for name in sorted(names) if name in checks],
        vendors=[model for model in others if model.vendor],
        shown_noise=list(noise.values()),
        shown_damage=[m for m in others if not m.vendor and isinstance(m, DamageModel)],
        designs=[model for model in named if isinstance(model, TrimDesign)],
    )


def describe_models(registry: Registry, roles: ModelRoles) -> tuple[ModelInfo, ...]:
    """Say of each model where it comes from and whether it decides."""
    deciding = {model.name for model in (*roles.noise, *roles.deciding)}
    described = []
    for model in (*roles.shown_noise, *roles.deciding, *roles.shown_damage, *roles.vendors):
        damage = isinstance(model, DamageModel)
        described.append(
            ModelInfo(
                name=model.name,
                kind="noise" if isinstance(model, NoiseModel) else "damage" if damage else "check",
                plugin=registry.owner(model),
                vendor=model.vendor,
                decides=model.name in deciding,
                source=model.source,
                verification=model.verification,
                reading=getattr(model, "reading", ""),
                quantity=getattr(model, "quantity", "number"),
            )
        )
    return (*described, AS_CLAIMED)
