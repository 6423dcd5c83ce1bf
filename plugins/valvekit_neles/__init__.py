"""Neles's catalogs and published rules. It is independent of the maker, and not its program."""

from collections.abc import Iterable

from valvekit import hookimpl, load_catalogs
from valvekit.plugin import DamageModel, NoiseModel
from valvekit_neles.actuators import valvekit_actuators as valvekit_actuators
from valvekit_neles.folders import CATALOGS
from valvekit_neles.models import CavitationDamage, VdmaNoise


@hookimpl
def valvekit_valves() -> Iterable[object]:
    return load_catalogs(CATALOGS / "valves")


@hookimpl
def valvekit_noise_models() -> Iterable[NoiseModel]:
    return [VdmaNoise()]


@hookimpl
def valvekit_damage_models() -> Iterable[DamageModel]:
    return [CavitationDamage()]
