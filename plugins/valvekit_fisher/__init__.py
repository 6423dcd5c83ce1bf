"""Fisher's catalogs and published rules. It is independent of the maker, and not its program."""

from collections.abc import Iterable

from valvekit import hookimpl, load_catalogs
from valvekit.plugin import DamageModel, NoiseModel
from valvekit_fisher.actuators import valvekit_actuators as valvekit_actuators
from valvekit_fisher.folders import CATALOGS
from valvekit_fisher.models import ApplicationRatio, Cavitrol, Whisper, WhisperNoise


@hookimpl
def valvekit_valves() -> Iterable[object]:
    return load_catalogs(CATALOGS / "valves")


@hookimpl
def valvekit_noise_models() -> Iterable[NoiseModel]:
    return [WhisperNoise()]


@hookimpl
def valvekit_damage_models() -> Iterable[DamageModel]:
    return [ApplicationRatio(), Cavitrol(), Whisper()]
