"""The result of a selection, and of sizing or rating one valve."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from valvekit.model.duties.case import Case
from valvekit.model.duties.duty import Method, PointState, SprayResult
from valvekit.model.duties.policy import Policy
from valvekit.model.errors import InputError, suggest
from valvekit.model.hardware.ids import plain_id
from valvekit.model.results.candidate import Candidate
from valvekit.model.results.findings import Finding, Verdict
from valvekit.model.results.lazily import Lazily, WholeTuple
from valvekit.model.results.plain import condition_json, plain
from valvekit.model.results.summary import html_table, stops, summarize, text_table
from valvekit.model.units.display import UnitSystem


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


@dataclass(frozen=True, slots=True)
class Remedy:
    """A change to a case, with the winner that selecting again then gives."""

    #: Keys of a case. Tables merge into the case's; anything else replaces what it has.
    change: Mapping[str, Any]
    valve: str
    verdict: Verdict
    score: float
    message: str
    #: Where it takes two valves, the whole case of each. `change` makes the first.
    cases: tuple[Mapping[str, Any], ...] = ()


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
    ranking: WholeTuple[tuple[str, bool]] = WholeTuple()  # noqa: RUF009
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
    spray: SprayResult | None = None
    #: The case's ``selected`` valve, whether or not it wins.
    selected: Candidate | None = None
    #: What to ask makers for: the best generic valve, where it is clearly better than any maker's.
    typical_best: Candidate | None = None
    #: Where only generic valves fit, the maker's valve that comes nearest.
    near_miss: Candidate | None = None
    #: Changes to the installation that mend a poor result, the smallest first. `select` looks for
    #: them when they are first read.
    remedies: Sequence[Remedy] = ()
    #: Of the fluid: sour, toxic, oxygen, hydrogen attack or corrosive.
    hazards: tuple[str, ...] = ()
    #: The ids of the valves that the data cannot tell from the first.
    level_with: tuple[str, ...] = ()
    #: The keys of the winner's catalog without any one of which it would be behind, or only level.
    rests_on: tuple[str, ...] = ()

    @property
    def tag(self) -> str:
        """The case's tag."""
        return self.case.tag

    @property
    def best(self) -> Candidate | None:
        """The winner, or ``None`` if nothing fits."""
        return self.candidates[0] if self.accepted else None

    @property
    def _fitting(self) -> list[str]:
        """The ids of the candidates that fit, read without having the rest put in order."""
        ranking = vars(self)["ranking"]
        known = ranking.known if isinstance(ranking, Lazily) else ranking
        return [name for name, fits in known if fits]

    @property
    def summary(self) -> str:
        """Why the winner beats the runner-up or is level, or what stops the nearest miss."""
        runner_up = self.candidates[1] if self.accepted > 1 else None
        tried = self.accepted + sum(self.rejected.values())
        said = summarize(self.candidates[0], runner_up, tried, self.level_with, self.rests_on)
        if miss := self.near_miss:
            return f"{said} The nearest maker's valve is {miss.id}. {stops(miss)}"
        if (typical := self.typical_best) and typical.score:
            better = f"{typical.id}, at {typical.score:.1f}"
            return f"{said} A typical valve would do clearly better: {better}."
        return said

    def shortlist(self, top: int = 5, per_series: int | None = 2) -> list[Candidate]:
        """Return the best few that fit or, if none does, the nearest misses."""
        ids = self._fitting if self.accepted else [name for name, _ in self.ranking]
        return [self.candidates[place] for place in shortlisted(ids, top, per_series)]

    def best_by_vendor(self) -> dict[str, Candidate]:
        """Return the best valve that fits from each vendor, best first."""
        best = (self.candidates[place] for place in vendors_places(self))
        return {candidate.vendor: candidate for candidate in best}

    def candidate(self, valve_id: str) -> Candidate:
        """Return one valve's result."""
        wanted, ids = plain_id(valve_id), self._fitting
        if wanted not in ids and wanted not in (ids := [name for name, _ in self.ranking]):
            cure = suggest(wanted, ids) or "`valvekit catalog list` shows the series."
            raise InputError(f'the valve "{valve_id}" is not among these results. {cure}')
        return self.candidates[ids.index(wanted)]

    def to_dict(self, *, rejected: bool = False) -> dict[str, Any]:
        """Return the JSON document: the valves that fit or, if none does, the nearest misses.

        With ``rejected``, it has every valve.
        """
        return {key: plain(value) for key, value in document_of(self, rejected).items()}

    def __repr__(self) -> str:
        lines = [*text_table(self.shortlist(), self.units), self.summary]
        return "\n".join(lines).replace("–", "-")  # which `print` has in every code page

    def _repr_html_(self) -> str:
        return html_table(self.tag, self.shortlist(), self.summary, self.units)


class RejectedLater(Lazily[Candidate]):
    """The candidates that fit, and after them those of a selection that sizes every valve."""

    def __init__(
        self, in_full: Callable[[], Selection], fitting: Sequence[Candidate], count: int
    ) -> None:
        super().__init__(lambda: in_full().candidates, fitting, count)
        self.in_full = in_full


def with_warnings(selection: Selection, warnings: Sequence[str]) -> Selection:
    """Add warnings to a result, such as a list reader's doubts about its tag."""
    return replace(selection, warnings=(*selection.warnings, *warnings)) if warnings else selection


def vendors_places(selection: Selection) -> list[int]:
    """Return the place among the candidates of each vendor's best valve that fits, best first."""
    places: dict[str, int] = {}
    for place, name in enumerate(selection._fitting):
        places.setdefault(name.partition("/")[0], place)
    return list(places.values())


def document_of(selection: Selection, rejected: bool = False) -> dict[str, Any]:
    """Return the keys of the JSON document, with result objects for values."""
    whole = selection
    if rejected:
        candidates = list(selection.candidates)
        if isinstance(selection.candidates, RejectedLater):
            whole = selection.candidates.in_full()
    elif selection.accepted:
        candidates = list(selection.candidates[: len(selection._fitting)])
    else:
        candidates = selection.shortlist()
    later = (warning for warning in whole.warnings if warning not in selection.warnings)
    return {
        "format": 1,
        "tag": selection.tag,
        "service": selection.case.service,
        "fluid": selection.fluid,
        "summary": selection.summary,
        "assumptions": selection.assumptions,
        "warnings": (*selection.warnings, *later),
        "findings": selection.findings,
        "selected": selection.selected,
        "typical_best": selection.typical_best,
        "near_miss": selection.near_miss,
        "remedies": tuple(selection.remedies),
        "hazards": selection.hazards,
        "level_with": selection.level_with,
        "rests_on": selection.rests_on,
        "candidates": candidates,
        "accepted": selection.accepted,
        "rejected": selection.rejected,
        "best_by_vendor": {vendor: c.id for vendor, c in selection.best_by_vendor().items()},
        "conditions": [condition_json(point) for point in selection.conditions],
        "design": selection.design,
        "resistance": selection.resistance,
        "spray": plain(selection.spray),
        "methods": whole.methods,
        "models": selection.models,
        "provenance": selection.provenance,
    }


def shortlisted(ids: Iterable[str], top: int, per_series: int | None) -> list[int]:
    """Return the places of the first ids, passing over any beyond so many from one series.

    With that limit, one maker also takes at most half of the places while others can fill them, so
    that the same valve under several names gains nothing.
    """
    places: list[int] = []
    waiting: list[int] = []
    seen: Counter[str] = Counter()
    for place, name in enumerate(ids):
        if len(places) >= top:
            break
        series, maker = name.rsplit("/", 2)[0], name.partition("/")[0]
        seen[series] += 1
        if per_series is None or seen[series] <= per_series:
            seen[maker] += 1
            crowding = per_series is not None and seen[maker] > (top + 1) // 2
            (waiting if crowding else places).append(place)
    return sorted(places + waiting[: top - len(places)])


@dataclass(frozen=True)
class Failure:
    """A case of many that could not be sized."""

    tag: str
    error: str

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON document."""
        return {"tag": self.tag, "error": self.error}
