"""Reading a file of materials and of rules on which suit a fluid."""

from collections.abc import Iterator
from itertools import chain
from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from valvekit.files.text import MEGABYTE, StrPath, read_bytes
from valvekit.files.toml import parse_toml
from valvekit.model.duties.makeup import Constituent, Makeup
from valvekit.model.errors import naming_file, suggest
from valvekit.model.hardware.materials import BodyMaterial, Materials, TrimMaterial, built_in, fold
from valvekit.model.hardware.ratings import table_names
from valvekit.model.units import fields as f
from valvekit.model.units.fields import InputModel, KeyValueError
from valvekit.model.validation import validate
from valvekit.registry.materials import Advice, MaterialGuide, MaterialTable, Suitability
from valvekit.selection.duty.constituents import substance_named, words_of
from valvekit.selection.duty.makeup import HAZARDS

_SUITABILITIES: tuple[Suitability, ...] = "suits", "confirm", "out"


class GuideRule(InputModel):
    """Which materials suit some fluids, under some conditions."""

    fluid: tuple[str, ...] = ()
    """Substances, their groups, or words of a fluid's name; any fluid if left out."""
    percent: tuple[f.NonNegative, f.NonNegative] | None = None
    """The least and the most concentration. A fluid that gives none does not match."""
    up_to: f.Temperature | None = None
    above: f.Temperature | None = None
    partial_pressure_from: f.PressureDifference | None = None
    pressure_up_to: f.PressureDifference | None = None
    """The highest absolute inlet pressure."""
    when: tuple[str, ...] = ()
    """All must hold: wet, dry, liquid, gas, flashing, unknown, a condition, a hazard, a word."""
    suits: tuple[str, ...] = ()
    confirm: tuple[str, ...] = ()
    out: tuple[str, ...] = ()
    velocity: tuple[tuple[f.PressureDifference, f.Velocity], ...] = ()
    """Pairs of an inlet pressure and the highest outlet velocity, for the materials allowed."""
    trim: str | None = None
    reason: str
    source: str = ""

    @model_validator(mode="after")
    def _can_hold(self) -> Self:
        if self.percent and self.percent[0] > self.percent[1]:
            raise KeyValueError("give the least concentration first", "percent")
        if not (self.suits or self.confirm or self.out):
            raise KeyValueError("name some materials under suits, confirm or out", "suits")
        return self

    def holds(self, makeup: Makeup, part: Constituent, facts: set[str]) -> bool:
        temperature = makeup.temperature or np.nan
        least, most = self.percent or (0, 0)
        return (
            facts.issuperset(self.when)
            and (not self.percent or (part.percent is not None and least <= part.percent <= most))
            and (not self.up_to or temperature <= self.up_to.si + 1e-6)
            and (not self.above or temperature > self.above.si + 1e-6)
            and (not self.pressure_up_to or makeup.pressure <= self.pressure_up_to.si)
            and makeup.partial_pressure(part) >= getattr(self.partial_pressure_from, "si", 0.0)
        )

    def highest_velocity(self, pressure: float) -> float | None:
        if not self.velocity:
            return None
        pressures, velocities = np.log([(max(p.si, 1.0), v.si) for p, v in self.velocity]).T
        return float(np.exp(np.interp(np.log(pressure), pressures, velocities)))


class MaterialFile(InputModel):
    """Materials, a guide, or both."""

    format: Literal[1]
    name: str
    """The guide's name, by which a policy lets it decide."""
    source: str
    verification: str = "not stated"
    sources: dict[str, str] = Field(default_factory=dict)
    """Short names for the rules' sources."""
    body: tuple[BodyMaterial, ...] = Field((), max_length=200)
    trim: tuple[TrimMaterial, ...] = Field((), max_length=200)
    rule: tuple[GuideRule, ...] = Field((), max_length=5000)

    @model_validator(mode="after")
    def _names_are_known(self) -> Self:
        for index, body in enumerate(self.body):
            for key in ("table", "pn_table"):
                if isinstance(table := getattr(body, key), str) and table not in table_names():
                    cure = suggest(table, table_names(), list_up_to=99)
                    raise KeyValueError(f"there is no such table. {cure}", "body", index, key)
            if built_in().bodies_named(body.name):
                message = "this material is built in, and cannot be changed. Leave it out"
                raise KeyValueError(message, "body", index, "name")
        known = Materials((*built_in().bodies, *self.body), ())
        labels = frozenset().union(*(body.labels for body in known.bodies))
        for index, rule in enumerate(self.rule):
            for key in _SUITABILITIES:
                for name in getattr(rule, key):
                    if fold(name) not in labels and not known.bodies_named(name):
                        raise KeyValueError(_no_material(name, known), "rule", index, key)
        return self


def _no_material(name: str, known: Materials) -> str:
    names = ((b.name, b.kind, b.family or b.kind, *b.groups, *b.aliases) for b in known.bodies)
    nearest = suggest(name, ("all", *chain.from_iterable(names)), list_up_to=0)
    cure = f"{nearest} If not, add" if nearest else "Add"
    return f'"{name}" is no material, family or kind. {cure} it under [[body]]'


class TableGuide(MaterialGuide):
    """A guide that is a list of rules."""

    def __init__(self, file: MaterialFile) -> None:
        self.name, self.source, self.verification = file.name, file.source, file.verification
        self._file = file
        self._by_fluid: dict[tuple[str, str | None], list[GuideRule]] = {}
        #: Fluids that are no substance or group that valvekit knows, as the words to look for.
        fluids = dict.fromkeys(fluid for rule in file.rule for fluid in rule.fluid)
        self._own = {fluid: set(words_of(fluid)) for fluid in fluids if not substance_named(fluid)}

    def _rules(self, part: Constituent) -> list[GuideRule]:
        if (key := (part.name, part.group)) not in self._by_fluid:
            self._by_fluid[key] = [
                rule
                for rule in self._file.rule
                if any(name in key or substance_named(name) == part.name for name in rule.fluid)
                or not (rule.fluid or part.name)
            ]
        return self._by_fluid[key]

    def advise(self, makeup: Makeup) -> Iterator[Advice]:
        words = set(makeup.words)
        states = {"liquid": makeup.liquid, "gas": makeup.gas, "flashing": makeup.flashing}
        states |= {"wet": makeup.wet, "dry": not makeup.wet, "unknown": bool(makeup.unknown)}
        # That a name has "oxygen" or "sour" in it does not make the service so.
        facts = (words - states.keys() - HAZARDS.keys()) | {*makeup.conditions, *makeup.hazards}
        facts |= {state for state, holds in states.items() if holds}
        groups = {part.group for part in makeup.constituents}
        own = [name for name, needs in self._own.items() if needs <= words and name not in groups]
        for part in (*makeup.constituents, *(Constituent(name, None, None) for name in ("", *own))):
            for rule in self._rules(part):
                if rule.holds(makeup, part, facts):
                    source = self._file.sources.get(rule.source, rule.source)
                    most = rule.highest_velocity(makeup.pressure)
                    for key in _SUITABILITIES:
                        if names := getattr(rule, key):
                            yield Advice(
                                part.name, names, key, rule.reason, source, most, rule.trim
                            )


def load_materials(path: StrPath) -> list[MaterialTable | MaterialGuide]:
    """Read a TOML file of materials and guide rules, for the hook ``valvekit_materials``."""
    with naming_file(path):
        file = validate(MaterialFile, parse_toml(read_bytes(path, MEGABYTE), MEGABYTE))
    table = MaterialTable()
    table.name, table.source = f"{file.name}-materials", file.source
    table.bodies, table.trims = file.body, file.trim
    return [table] * bool(file.body or file.trim) + [TableGuide(file)] * bool(file.rule)
