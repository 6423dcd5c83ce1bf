"""The result of a selection, and of sizing or rating one valve."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from valvekit.model.candidate import Candidate
from valvekit.model.case import Case
from valvekit.model.display import UnitSystem
from valvekit.model.duty import Method, PointState, SprayResult
from valvekit.model.findings import Finding
from valvekit.model.policy import Policy


@dataclass(frozen=True, slots=True)
class Design:
    """The conditions that the valve must hold, stated or assumed."""

    pressure_gauge_pa: float
    temperature_k: float | None
    lowest_temperature_k: float | None
    shutoff_dp_pa: float
    noise_limit_dba: float


@dataclass(frozen=True, slots=True)
class ModelInfo:
    """A noise or damage model, or a check, that took part."""

    name: str
    #: noise, damage or check.
    kind: str
    plugin: str
    vendor: str | None
    decides: bool
    source: str
    verification: str
    #: What its figure in ``damage_by_model`` is called, and what that measures.
    reading: str = ""
    quantity: str = "number"


@dataclass(frozen=True, slots=True)
class CatalogInfo:
    """What it takes to find the same catalog again."""

    id: str
    edition: str | None
    hash: str
    source: str


@dataclass(frozen=True)
class Provenance:
    """Versions, so that a selection can be reproduced."""

    valvekit: str
    plugins: Mapping[str, str]
    catalogs: tuple[CatalogInfo, ...]


@dataclass(frozen=True, kw_only=True, repr=False)
class Selection:
    """Valves ranked for one duty."""

    case: Case
    policy: Policy
    units: UnitSystem
    fluid: str
    #: The fluid at each operating point.
    conditions: tuple[PointState, ...]
    design: Design
    #: Best first, rejected last. Each is built when first read. `select_many` keeps only the
    #: shortlist, each vendor's best and, if nothing fits, the nearest misses.
    candidates: Sequence[Candidate]
    #: The id of each candidate, and whether it fits, to choose some without building all.
    ranking: tuple[tuple[str, bool], ...]
    #: How many valves fit, and how many were rejected by the code of their first reason.
    accepted: int
    rejected: Mapping[str, int]
    assumptions: tuple[str, ...]
    #: About the duty, whichever valve is chosen.
    findings: tuple[Finding, ...]
    #: Plugins that failed.
    warnings: tuple[str, ...]
    methods: tuple[Method, ...]
    models: tuple[ModelInfo, ...]
    provenance: Provenance
    #: A fixed resistance after the valve, judged like a valve.
    resistance: Candidate | None = None
    spray: SprayResult | None = field(default=None)

    @property
    def tag(self) -> str:
        """The case's tag."""
        return self.case.tag

    @property
    def best(self) -> Candidate | None:
        """The winner, or ``None`` if nothing fits."""
        raise NotImplementedError

    @property
    def summary(self) -> str:
        """Why the winner beats the runner-up, or what stops the nearest miss."""
        raise NotImplementedError

    def shortlist(self, top: int = 5, per_series: int | None = 2) -> list[Candidate]:
        """Return the best few that fit or, if none does, the nearest misses."""
        raise NotImplementedError

    def best_by_vendor(self) -> dict[str, Candidate]:
        """Return the best valve that fits from each vendor, best first."""
        raise NotImplementedError

    def candidate(self, valve_id: str) -> Candidate:
        """Return one valve's result."""
        raise NotImplementedError

    def to_dict(self, *, rejected: bool = False) -> dict[str, Any]:
        """Return the JSON document, with every rejected valve too if asked."""
        raise NotImplementedError


@dataclass(frozen=True)
class Failure:
    """A case of many that could not be sized."""

    tag: str
    error: str

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON document."""
        return {"tag": self.tag, "error": self.error}
