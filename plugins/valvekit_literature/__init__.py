"""Published models of noise and damage that hold for any maker's valve."""

from collections.abc import Iterable

from valvekit import hookimpl
from valvekit.plugin import DamageModel
from valvekit_literature.kiesbauer import Kiesbauer


@hookimpl
def valvekit_damage_models() -> Iterable[DamageModel]:
    return [Kiesbauer()]
