"""Turning a row of figures into a candidate, with its findings in words."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, overload

import numpy as np

from valvekit.equations.leakage import allowed_leakage
from valvekit.model.hardware.evidence import WORDS, is_special
from valvekit.model.hardware.ratings import flange_name
from valvekit.model.hardware.valve import Valve
from valvekit.model.results.candidate import Candidate, Gain, Leakage, PointResult, ScoreTerm
from valvekit.model.results.findings import SEVERITIES, Finding, Verdict, grouped, questions
from valvekit.model.results.phrases import figure_name
from valvekit.model.units.display import figure
from valvekit.model.units.tables import KV_PER_CV
from valvekit.registry.models import TrimDesign
from valvekit.registry.registry import Registry
from valvekit.registry.table import ValveTable
from valvekit.selection.construction.actuation import ActuatorFit, ActuatorService, fit_actuator
from valvekit.selection.construction.bonnet import BONNETS
from valvekit.selection.judging.models import NEUTRAL_DESIGN, PluginModels
from valvekit.selection.ranking.cost import UNPRICED
from valvekit.selection.ranking.figures import REGIMES, Figures, Stack, ValveFigures
from valvekit.selection.ranking.order import Ranking
from valvekit.selection.results.build import BuiltValve

_VERDICTS: tuple[Verdict, ...] = ("ok", "caution", "rejected")
_REASONS = {
    "special_trim": "A staged or drilled trim costs more to keep, and clogs more easily.",
    "overrated": "Its class is above what the duty needs, so its ends will not match the line's.",
    "high_drop": "Rotary valves wear and stick sooner than globes at drops this high.",
    "small_rotary": "At this size a globe is usual: it has no backlash, and a choice of trims.",
    "toxic_rotary": "A globe is usual in a toxic fluid, since it can take a bellows.",
    "soft_in_dirt": "Dirt scores a soft seat, and no metal one is known to suit.",
    "angle_body": "An angle body turns the line, which only an erosive duty repays.",
    "loose_seat": "No seat of class IV or better is on offer for this duty.",
    UNPRICED: "It is not in the price list, so its price is estimated from the cost index.",
}
_FILLED = (
    "rated_cv", "characteristic", "port", "fl", "xt", "fd", "kc", "seats", "max_dp",
    "max_temperature",
)  # fmt: skip


def _assumed_by(design: TrimDesign, valve: Valve) -> list[str]:
    return list(design.assumptions(valve))


def _known(values: list[float]) -> list[Any]:
    return [value if value == value else None for value in values]


def _named(names: tuple[str, ...], values: list[float]) -> dict[str, Any]:
    return {n: value if value == value else None for n, value in zip(names, values, strict=True)}


def _by_model(stored: Figures, columns: Stack, row: int) -> list[dict[str, Any]]:
    shown = [index for index, name in enumerate(columns.names) if stored.shown[name][row]]
    names = tuple(columns.names[index] for index in shown)
    return [_named(names, point) for point in columns.values[row].take(shown, axis=1).tolist()]


def _element(values: Any, point: int, row: int) -> float | None:
    if isinstance(values, np.ndarray) and values.ndim:
        values = values.item(point, row) if values.ndim == 2 else values.item(row)
    return float(values) if values is not None and abs(values) < np.inf else None


@dataclass(frozen=True, repr=False, eq=False)
class Candidates(Sequence[Candidate]):
    """A duty's candidates, each built when it is first read."""

    ranking: Ranking
    table: ValveTable
    registry: Registry
    #: Shared by the selections of a batch, and kept small, so that they do not fill memory.
    built: dict[Any, Candidate]
    #: Whether the rows are a fixed resistance, which has no travel, seat or actuator.
    fixed: bool = False
    _key: object = field(default_factory=object)

    def __len__(self) -> int:
        return len(self.ranking.rows)

    @overload
    def __getitem__(self, index: int) -> Candidate: ...

    @overload
    def __getitem__(self, index: slice) -> list[Candidate]: ...

    def __getitem__(self, index: int | slice) -> Candidate | list[Candidate]:
        if isinstance(index, slice):
            return [self[place] for place in range(len(self))[index]]
        row = int(self.ranking.rows[index])
        if (candidate := self.built.get((self._key, row))) is None:
            if len(self.built) > 2000:
                self.built.clear()
            candidate = self._candidate(row, int(self.ranking.ranks[index]))
            self.built[self._key, row] = candidate
        return candidate

    def __iter__(self) -> Iterator[Candidate]:
        return map(self.__getitem__, range(len(self)))

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (list(self),)

    def __repr__(self) -> str:
        return f"<{len(self)} candidates>"

    def _candidate(self, row: int, rank: int) -> Candidate:
        stored = self.ranking.figures
        valve = self.table.valves[stored.valve[row]]
        figures = ValveFigures(*_known(stored.rows.values[row].tolist()))
        points, gain = self._points(row, valve), _gain(figures)
        built = BuiltValve(valve, self.ranking.spec, figures, self.table, self.registry)
        findings = [*self._findings(row, built), *self.ranking.findings]
        casting, leakage, actuation = None, None, ActuatorFit(None, (), ())
        if not self.fixed:
            casting, (leakage, actuation) = built.casting, self._closure(built, points, gain)
        said = {finding.code for finding in findings}
        findings += [finding for finding in actuation.findings if finding.code not in said]
        findings.sort(key=lambda finding: -SEVERITIES.index(finding.severity))
        packing = None if self.fixed else built.packing
        scored = figures.score is not None and not self.fixed
        return Candidate(
            id=valve.id,
            rank=rank,
            verdict=_VERDICTS[SEVERITIES.index(findings[0].severity)] if findings else "ok",
            score=figures.score if scored else None,
            basis=valve.basis["cv"],
            vendor=valve.vendor,
            series=valve.series,
            trim=valve.trim_name,
            style=valve.style,
            design=valve.design,
            characteristic=valve.characteristic,
            stages=int(figures.stages),
            size_in=valve.size_in,
            port_m=valve.port,
            rated_cv=valve.rated_cv,
            pressure_class=casting.flange if casting and isinstance(casting.flange, int) else None,
            pressure_rating=flange_name(casting.flange) if casting else None,
            body_material=casting.name if casting else None,
            body_reason=built.body_reason() if casting else None,
            trim_material=None if self.fixed else built.trim_material(),
            bonnet=None if self.fixed else BONNETS[int(figures.bonnet)],
            listed_actuator=built.listed_actuator(),
            end_connections=valve.end_connections,
            order_code=valve.order_code,
            link=valve.link,
            to_confirm=tuple(questions(findings)),
            packing=packing.name if packing else None,
            leakage=leakage,
            gain=gain,
            actuator=actuation.choice,
            cost=figures.cost,
            source=valve.source,
            factor_basis=dict(valve.basis),
            assumptions=(
                *self._assumptions(int(stored.valve[row])),
                *built.assumptions(),
                *actuation.assumptions,
            ),
            score_terms=tuple(self._terms(row, valve, findings, points, figures)) if scored else (),
            findings=tuple(findings),
            points=points,
        )

    def _points(self, row: int, valve: Valve) -> tuple[PointResult, ...]:
        stored, results = self.ranking.figures, []
        for state, values, noise, damage in zip(
            self.ranking.spec.duty.points,
            stored.points.values[row].tolist(),
            _by_model(stored, stored.noise, row),
            _by_model(stored, stored.readings, row),
            strict=True,
        ):
            figures = _named(stored.points.names, values)
            figures["regime"], figures["choked"] = REGIMES[int(values[0])], bool(values[1])
            if self.fixed:
                figures["travel_percent"] = None
            cv, travel = figures["cv_required"], figures["travel_percent"]
            results.append(
                PointResult(
                    name=state.name,
                    kv_required=cv and cv * KV_PER_CV,
                    travel_degrees=travel and valve.angle(travel / 100),
                    noise_by_model=noise,
                    damage_by_model=damage,
                    **figures,
                )
            )
        return tuple(results)

    def _findings(self, row: int, built: BuiltValve) -> Iterator[Finding]:
        duty = self.ranking.spec.duty
        for index in self.ranking.figures.raised[row].nonzero()[0].tolist():
            flag, model = self.ranking.figures.flags[index]
            where = np.asarray(flag.where)
            for point in where[:, row].nonzero()[0].tolist() if where.ndim == 2 else [0]:
                yield flag.rule.finding(
                    flag.severity,
                    duty.units,
                    point=duty.points[point].name if where.ndim == 2 else None,
                    value=_element(flag.value, point, row),
                    limit=_element(flag.limit, point, row),
                    detail=flag.detail or built.detail(flag.rule),
                    model=model,
                )

    def _closure(
        self,
        built: BuiltValve,
        points: tuple[PointResult, ...],
        gain: Gain | None,
    ) -> tuple[Leakage, ActuatorFit]:
        spec, valve, seat = built.spec, built.valve, built.seat
        case, shutoff = spec.duty.case, spec.design.shutoff_dp_pa
        allowed = allowed_leakage(seat.leakage_class, valve.rated_cv, valve.port, shutoff)
        medium = "air" if seat.leakage_class == "VI" else "water"
        service = ActuatorService(
            shutoff_dp=shutoff,
            air_supply=spec.air_supply,
            fail_action=spec.fail_action,
            seat=seat,
            leakage_class=seat.leakage_class,
            packing=built.packing.kind if built.packing else "graphite",
            pressure_class=built.stem_class,
            throttling=tuple(
                (point.name, point.travel_percent / 100, min(state.dp, point.choked_dp_pa))
                for point, state in zip(points, spec.duty.points, strict=True)
                if point.travel_percent and point.choked_dp_pa
            ),
            max_gain=gain.max if gain else None,
            time_constant=case.system.time_constant.si if case.system.time_constant else None,
        )
        return (
            Leakage(seat.name, seat.leakage_class, seat.basis, allowed, medium, seat.kind),
            fit_actuator(valve, service, self.registry, spec.policy, spec.duty.units),
        )

    def _assumptions(self, index: int) -> tuple[str, ...]:
        valve, judged = self.table.valves[index], self.table.as_credited.valves[index]

        def of_valve() -> tuple[str, ...]:
            typical = [
                figure_name(key)
                for key in _FILLED
                if key in valve.filled or valve.basis.get(key) == "typical"
            ]
            said = [f"Typical for the style: {', '.join(typical)}."] if typical else []
            if guessed := ", ".join(WORDS[key] for key in sorted(judged.guessed)):
                said.append(
                    f"Not published, so scored no better than the neutral estimate: {guessed}."
                )
            guard = PluginModels(self.registry).guarded
            neutral, own = map(self.table.designs.get, (NEUTRAL_DESIGN, valve.design))
            for design in filter(None, (neutral, own)):
                seen = judged if isinstance(design, type(neutral)) else valve
                said += guard(design, partial(_assumed_by, design, seen)) or []
            return tuple(dict.fromkeys(map(str, said)))

        return self.table.cached(("assumptions", valve.id), of_valve)

    def _terms(
        self,
        row: int,
        valve: Valve,
        findings: list[Finding],
        points: tuple[PointResult, ...],
        figures: ValveFigures[Any],
    ) -> Iterator[ScoreTerm]:
        terms = self.ranking.figures.terms
        deductions = zip(terms.values[row].tolist(), terms.names, strict=True)
        said = {finding.code: finding.message for finding in reversed(grouped(findings))}
        for deduction, name in sorted((d for d in deductions if d[0] > 0), reverse=True):
            reason = said.get(name) or self._reason(name, valve, points, figures)
            yield ScoreTerm(name, deduction, reason)

    def _reason(
        self, term: str, valve: Valve, points: tuple[PointResult, ...], figures: ValveFigures[Any]
    ) -> str:
        limits = self.ranking.spec.policy.limits
        travels = [point.travel_percent for point in points if point.travel_percent]
        if term == "max_travel":
            low, high = limits.best_max_travel
            return f"Travel goes up to {max(travels):.0f} %; {low} to {high} is best."
        if term == "min_travel":
            low = limits.best_min_travel
            return f"Travel goes down to {min(travels):.0f} %; {low} or more is best."
        if term == "gain":
            least, most = figures.gain_min, figures.gain_max
            return f"Installed gain is {least:.2f} to {most:.2f}; a constant 1 is best."
        if term == "basis":
            return f"The Cv curve is {valve.basis['cv']}, not published."
        if term == "special_trim" and not is_special(valve):
            return "It is too loud, so it earns nothing for its plain trim."
        if term in _REASONS:
            return _REASONS[term]
        measure = "price" if self.ranking.spec.policy.prices else "cost index"
        return f"The {measure} is {figure(figures.cost)}."


def _gain(figures: ValveFigures[Any]) -> Gain | None:
    least, most, reserve = figures.gain_min, figures.gain_max, figures.reserve
    if most is None:
        return None
    ratio = most / least if least > 1e-3 else None
    return Gain(least, most, ratio, reserve and 100 * reserve, figures.turndown, most)
