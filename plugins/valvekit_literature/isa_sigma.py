"""The ISA cavitation index, judged against a limit that the maker has tested."""

from collections.abc import Iterator
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from valvekit.equations import sigma
from valvekit.plugin import (
    DamageModel,
    Flag,
    Flow,
    InputModel,
    Length,
    PressureDifference,
    Reading,
    Rule,
)

SOURCE = "ISA-RP75.23"

BELOW_LIMIT = Rule(
    "sigma-low",
    "Sigma is {value}, under the catalog's limit, which scales to {limit} here. The scaling is an "
    "unverified estimate.",
    "Use a trim with more stages, or raise the back pressure.",
    SOURCE,
)
NO_LIMIT = Rule(
    "sigma-not-judged",
    "Sigma is {value}, but the catalog gives no tested limit to judge it by.",
    "Ask the maker for the limit and the test's conditions.",
    SOURCE,
    judged=False,
)


class Reference(InputModel):
    """A tested limit of the whole valve, and the test's conditions."""

    sigma: float | None = Field(None, ge=1, le=100)
    """The limit σR, such as the maker's recommended one."""
    reference_size: Length | None = None
    """The diameter of the tested valve."""
    reference_pressure: PressureDifference | None = None
    """p1 − pv in the test."""
    pressure_exponent: float | None = Field(None, ge=0, le=1)
    """The exponent a of the pressure scale effect."""

    @model_validator(mode="after")
    def _whole(self) -> Self:
        missing = [key for key, value in self if value is None]
        if 0 < len(missing) < len(type(self).model_fields):
            raise ValueError(
                f"a limit cannot be scaled without {', '.join(missing)}. Give all four"
            )
        return self


class IsaSigma(DamageModel):
    """σ = (p1 − pv)/Δp, against a limit scaled for size, pressure and reducers."""

    name = "isa-sigma"
    services = ("liquid",)
    source = SOURCE
    verification = "the index is exact; the scaling of its limit is an unverified estimate"
    Parameters = Reference
    rules = (BELOW_LIMIT, NO_LIMIT)
    reading = "sigma"

    def assess(self, flow: Flow) -> Iterator[Flag | Reading]:
        index = sigma.sigma(flow.p1, flow.p2, flow.vapor_pressure)
        yield Reading(index)
        tested = flow.per_valve(lambda valve: bool(valve.parameters.get(self.name)))
        yield NO_LIMIT.flag("info", flow.cavitating & ~tested, index)
        if tested.any():
            limit = np.full(len(flow), np.nan)
            known = flow.where(tested)
            scaled = sigma.scaled_limit(
                known.parameter("sigma"),
                sigma.size_effect(known.cv, known.bore, known.parameter("reference_size")),
                sigma.pressure_effect(
                    known.p1 - known.vapor_pressure,
                    known.parameter("reference_pressure"),
                    known.parameter("pressure_exponent"),
                ),
            )
            limit[tested] = sigma.installed_limit(scaled, known.fp, known.fl, known.flp)
            yield BELOW_LIMIT.flag("caution", index < limit, index, limit)
