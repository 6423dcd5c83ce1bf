"""Published models of noise and damage that hold for any maker's valve."""

from collections.abc import Iterable

from valvekit import hookimpl
from valvekit.plugin import DamageModel, NoiseModel
from valvekit_literature.baumann import Baumann
from valvekit_literature.isa_sigma import IsaSigma
from valvekit_literature.kiesbauer import Kiesbauer
from valvekit_literature.miller import Miller


@hookimpl
def valvekit_noise_models() -> Iterable[NoiseModel]:
    return [Baumann()]


@hookimpl
def valvekit_damage_models() -> Iterable[DamageModel]:
    return [Kiesbauer(), Miller(), IsaSigma()]
