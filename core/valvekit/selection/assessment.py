"""Running every rule and model over a sheet, in the order in which reasons are counted."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from valvekit.model.arrays import Bools, Floats, Ints
from valvekit.model.findings import Flag, Rule
from valvekit.registry.models import Check
from valvekit.selection.fit import Fit
from valvekit.selection.lineup import Lineup
from valvekit.selection.rules.construction import construction_flags
from valvekit.selection.rules.gain import gain_flags
from valvekit.selection.rules.noise import level_by, noise_flags, path_attenuation
from valvekit.selection.rules.shaft import shaft_flag
from valvekit.selection.rules.travel import plainly_too_small, sizing_notes, travel_flags
from valvekit.selection.rules.velocity import velocity_flags
from valvekit.selection.runner import MODEL_FAILED, Runner
from valvekit.selection.sheet import Sheet, at_any_point

EROSION_UNKNOWN = Rule(
    "erosion-not-judged",
    "Cavitation erosion is not judged: no erosion model in use covers this valve and service.",
    "Size the liquid alone for a cautious answer, and check that the model's plugin is enabled.",
    judged=False,
)


class Raised(NamedTuple):
    """A flag that is up somewhere on a sheet."""

    flag: Flag
    rows: Bools
    model: str | None
    #: False for a model that may not change a score.
    scored: bool


class Assessment:
    """The flags of one sheet."""

    def __init__(self, sheet: Sheet, fit: Fit, runner: Runner, lineup: Lineup) -> None:
        self.sheet, self.fit, self.runner, self.lineup = sheet, fit, runner, lineup
        self.raised: list[Raised] = []
        #: For each row, the index in `raised` of the first flag that rejects it, or -1.
        self.reason: Ints = np.full(sheet.shape[1], -1)
        self.noise_levels: dict[str, Floats] = {}
        self.readings: dict[str, Floats] = {}
        #: The rows that each model was shown.
        self.shown: dict[str, Bools] = {}

    @property
    def rejected(self) -> Bools:
        return self.reason >= 0

    def _add(self, flags: Iterable[Flag], model: str | None = None, scored: bool = True) -> None:
        for flag in flags:
            where = np.asarray(flag.where)
            if where.any():
                rows = at_any_point(where) if where.ndim == 2 else where
                if flag.severity == "reject":
                    self.reason[rows & ~self.rejected] = len(self.raised)
                self.raised.append(Raised(flag, rows, model, scored))

    def screen(self) -> None:
        """Reject what can be rejected without sizing. `judge` gives the same first reasons."""
        self._add(construction_flags(self.sheet, self.fit))
        self._add([plainly_too_small(self.sheet)])

    def judge(self, *, in_full: bool, gain_of_rejected: bool = True) -> None:
        """Run all that bears on verdict and score; ``in_full``, also what is only shown."""
        self._add(construction_flags(self.sheet, self.fit))
        self._add(travel_flags(self.sheet))
        self._add([shaft_flag(self.sheet, self.fit)])
        self.judge_flow(in_full=in_full)
        self._add(gain_flags(self.sheet, ~self.rejected | gain_of_rejected))

    def judge_flow(self, *, in_full: bool) -> None:
        """Judge velocity, noise and damage: all that applies to a fixed resistance too."""
        sheet, runner, lineup = self.sheet, self.runner, self.lineup
        self._add(runner.stage(sheet))
        self._add(velocity_flags(sheet))
        self._add(noise_flags(sheet, runner, lineup.noise))
        unjudged = sheet["suited"] & sheet["service:liquid"]
        if lineup.erosion:
            unjudged &= ~runner.covers(lineup.erosion, sheet)
        unjudged |= sheet["suited"] & sheet["service:two-phase"] & ~sheet["flashing"]
        self._add([EROSION_UNKNOWN.flag("caution", at_any_point(unjudged))])
        for model in lineup.deciding:
            self._add(self._run(model, True), model.name)
        for model in lineup.vendors:
            self._add(self._run(model, runner.owns(model, sheet)), model.name, scored=False)
        if in_full:
            self._show_the_rest()

    def _run(self, model: Check, rows: Bools | bool) -> list[Flag]:
        where = self.runner.covers(model, self.sheet) & rows
        if not where.any():
            return []
        flags, reading = self.runner.assess(model, self.sheet, where)
        if reading is not None:
            self.readings[model.name] = np.fmax(reading, self.readings.get(model.name, np.nan))
            self.shown[model.name] = at_any_point(where) | self.shown.get(model.name, False)
        return flags

    def _show_the_rest(self) -> None:
        sheet, runner, lineup = self.sheet, self.runner, self.lineup
        self._add(sizing_notes(sheet), scored=False)
        for model in (*lineup.shown_damage, *lineup.vendors):
            flags = self._run(model, ~runner.owns(model, sheet))
            self._add((replace(flag, severity="info") for flag in flags), model.name, scored=False)
        for noise in lineup.shown_noise:
            if (where := runner.covers(noise, sheet)).any():
                level = level_by(noise, sheet, runner, where)
                self.noise_levels[noise.name] = level - path_attenuation(sheet)
                self.shown[noise.name] = at_any_point(where)
                if noise.name in runner.warnings:
                    rows = at_any_point(where) & runner.failed(noise, sheet)
                    failed = MODEL_FAILED.flag("info", rows, detail=noise.name)
                    self._add([failed], noise.name, scored=False)
