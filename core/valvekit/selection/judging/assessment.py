"""Running every rule and model over the sized valves, in the order in which reasons are counted."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from valvekit.model.results.findings import Flag, Rule
from valvekit.model.units.arrays import Bools, Floats, Ints
from valvekit.registry.models import Check
from valvekit.selection.construction.build import Build
from valvekit.selection.judging.models import MODEL_FAILED, PluginModels
from valvekit.selection.judging.roles import AS_CLAIMED, ModelRoles
from valvekit.selection.judging.rules.closure import hard_trim_flags
from valvekit.selection.judging.rules.construction import construction_flags
from valvekit.selection.judging.rules.gain import gain_flags
from valvekit.selection.judging.rules.limits import question_flags
from valvekit.selection.judging.rules.noise import (
    deciding_level,
    level_by,
    noise_flags,
    path_attenuation,
)
from valvekit.selection.judging.rules.shaft import shaft_flags
from valvekit.selection.judging.rules.travel import sizing_notes, travel_flags
from valvekit.selection.judging.rules.velocity import velocity_flags
from valvekit.selection.sizing.sized import SizedValves, at_any_point

EROSION_UNKNOWN = Rule(
    "erosion-not-judged",
    "Cavitation erosion is not judged: no erosion model in use covers this valve and service.",
    "Size the liquid alone for a cautious answer, and check that the model's plugin is enabled.",
    judged=False,
)


class Raised(NamedTuple):
    """A flag that is up somewhere on the sized valves."""

    flag: Flag
    rows: Bools
    model: str | None
    #: False for a model that may not change a score.
    scored: bool


class Assessment:
    """The flags of the sized valves."""

    def __init__(
        self, sized: SizedValves, build: Build, plugins: PluginModels, roles: ModelRoles
    ) -> None:
        self.sized, self.build, self.plugins, self.roles = sized, build, plugins, roles
        self.raised: list[Raised] = []
        #: For each row, the index in `raised` of the first flag that rejects it, or -1.
        self.reason: Ints = np.full(sized.shape[1], -1)
        self.noise_levels: dict[str, Floats] = {}
        self.readings: dict[str, Floats] = {}
        #: The rows that each model was shown.
        self.shown: dict[str, Bools] = {}

    @property
    def rejected(self) -> Bools:
        return self.reason >= 0

    def _add(self, flags: Iterable[Flag], model: str | None = None, scored: bool = True) -> None:
        for flag in flags:
            if np.count_nonzero(flag.where):
                where = np.asarray(flag.where)
                rows = at_any_point(where) if where.ndim == 2 else where
                if flag.severity == "reject":
                    self.reason[rows & ~self.rejected] = len(self.raised)
                self.raised.append(Raised(flag, rows, model, scored))

    def judge(self, *, in_full: bool, gain_of_rejected: bool = True) -> None:
        """Run all that bears on verdict and score; ``in_full``, also what is only shown."""
        self._judge_hardware()
        self._judge_trim(in_full)
        if in_full:
            self._add(question_flags(self.sized), scored=False)
        self._add(gain_flags(self.sized, ~self.rejected | gain_of_rejected))

    def judge_if_trim_costs(self) -> bool:
        """Judge what a trim's factors bear on. Only if that costs any row, judge the rest too."""
        self._judge_trim(in_full=False)
        if all(r.flag.severity == "info" and r.flag.rule.judged for r in self.raised):
            return False
        self._judge_hardware()
        self._add(gain_flags(self.sized, ~self.rejected))
        return True

    def _judge_hardware(self) -> None:
        self._add(construction_flags(self.sized, self.build))
        self._add(travel_flags(self.sized))
        self._add(shaft_flags(self.sized, self.build.seat))

    def _judge_trim(self, in_full: bool) -> None:
        self.judge_flow(in_full=in_full)
        self._add(hard_trim_flags(self.sized, self.build.trim))

    def judge_flow(self, *, in_full: bool) -> None:
        """Judge velocity, noise and damage: all that applies to a fixed resistance too."""
        sized, plugins, roles = self.sized, self.plugins, self.roles
        self._add(plugins.stage(sized, roles.designs))
        self._add(velocity_flags(sized))
        self._add(noise_flags(sized, plugins, roles.noise))
        unjudged = sized.suited & sized.liquid_service
        if roles.erosion:
            unjudged &= ~plugins.covers(roles.erosion, sized)
        unjudged |= sized.suited & sized.two_phase_service & ~sized.flashing
        self._add([EROSION_UNKNOWN.flag("caution", at_any_point(unjudged))])
        for model in roles.deciding:
            self._add(self._run(model, True), model.name)
        for model in roles.vendors:
            self._add(self._run(model, plugins.owns(model, sized)), model.name, scored=False)
        if in_full:
            self._show_the_rest()

    def _run(self, model: Check, rows: Bools | bool) -> list[Flag]:
        where = self.plugins.covers(model, self.sized) & rows
        if not np.count_nonzero(where):
            return []
        flags, reading = self.plugins.assess(model, self.sized, where)
        if reading is not None:
            self.readings[model.name] = np.fmax(reading, self.readings.get(model.name, np.nan))
            self.shown[model.name] = at_any_point(where) | self.shown.get(model.name, False)
        return flags

    def _show_as_claimed(self) -> None:
        sized, claimed = self.sized, self.plugins.claimed(self.sized)
        pairs = zip(vars(sized.last_stage).values(), vars(claimed.last_stage).values(), strict=True)
        differs = np.logical_or.reduce([np.abs(ours - own) > 1e-9 * ours for ours, own in pairs])
        level = deciding_level(claimed, self.plugins, self.roles.noise, differs)
        if (rows := at_any_point(np.abs(level - sized.noise) >= 0.5)).any():
            level = np.where(differs, level, sized.noise)
            self.noise_levels[AS_CLAIMED.name] = level - path_attenuation(sized)
            self.shown[AS_CLAIMED.name] = rows

    def _show_the_rest(self) -> None:
        sized, plugins, roles = self.sized, self.plugins, self.roles
        self._add(sizing_notes(sized), scored=False)
        self._add(plugins.design_failures(sized), scored=False)
        self._show_as_claimed()
        for model in (*roles.shown_damage, *roles.vendors):
            flags = self._run(model, ~plugins.owns(model, sized))
            self._add((replace(flag, severity="info") for flag in flags), model.name, scored=False)
        for noise in roles.shown_noise:
            if (where := plugins.covers(noise, sized)).any():
                level = level_by(noise, sized, plugins, where)
                self.noise_levels[noise.name] = level - path_attenuation(sized)
                self.shown[noise.name] = at_any_point(where)
                if noise.name in plugins.warnings:
                    rows = at_any_point(where) & plugins.failed(noise, sized)
                    failed = MODEL_FAILED.flag("info", rows, detail=noise.name)
                    self._add([failed], noise.name, scored=False)
