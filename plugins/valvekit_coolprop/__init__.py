"""Fluid properties from CoolProp, which is imported only when a property is needed."""

from collections.abc import Iterable, Mapping

from valvekit import hookimpl
from valvekit.plugin import FluidProvider, Medium


class CoolPropProvider(FluidProvider):
    """Water and steam, pure fluids, their mixtures, and brines and heat-transfer liquids."""

    name = "coolprop"
    source = "CoolProp"
    verification = "as CoolProp documents for each fluid"

    def find(self, name: str) -> Medium | None:
        from valvekit_coolprop.names import find

        return find(name)

    def mix(self, composition: Mapping[str, float]) -> Medium | None:
        from valvekit_coolprop.names import mix

        return mix(tuple(composition.items()))

    def names(self) -> Iterable[str]:
        from valvekit_coolprop.names import usual_names

        return usual_names()


@hookimpl
def valvekit_fluids() -> list[FluidProvider]:
    return [CoolPropProvider()]
