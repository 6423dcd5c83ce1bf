"""The usual kinds of actuator, and the generic catalogs."""

from collections.abc import Iterable, Iterator

import numpy as np

from valvekit import hookimpl, load_catalogs
from valvekit.equations.thrust import air_stroke, spring_pressure, spring_stroke
from valvekit.equations.torque import linkage
from valvekit.plugin import Actuator, ActuatorModel, Drive, Floats, Output
from valvekit_standard.folders import CATALOGS

_SOURCEBOOK = "Fisher Control Valve Sourcebook, 4th ed., ch. 2"
_WORKSHOP = "Final Control Elements workshop notes"
_LOCK_UP = "A lock-up valve holds the piston in place on loss of air."
#: Travels this close are the same, as 19 mm and 3/4 in are.
_SAME_TRAVEL = 0.02


def _lacks(actuator: Actuator, *keys: str) -> list[str]:
    return [key for key in keys if not getattr(actuator, key)]


def _most_air(actuator: Actuator, drive: Drive) -> float:
    return min(drive.air_supply, actuator.max_pressure or 0.0)


def _with_spring(
    gain: float | Floats,
    piston: Floats,
    bench_set: tuple[float, float],
    air: tuple[float, float],
    drive: Drive,
    derived: bool = False,
) -> Output:
    """Return both strokes, where ``gain`` is the output for each unit of net pressure."""
    closes = drive.fail_action == "closed"
    spring = spring_pressure(*bench_set, piston if closes else 1 - piston)
    by_spring, by_air = spring_stroke(gain, spring, air[0]), air_stroke(gain, spring, air[1])
    closing, opening = (by_spring, by_air) if closes else (by_air, by_spring)
    return Output(closing, opening, air[1], bench_set, derived=derived)


def _air_ranges(actuator: Actuator, drive: Drive) -> Iterator[tuple[float, float]]:
    most = _most_air(actuator, drive)
    least, usual = actuator.air_range or (0.0, most)
    yield least, min(usual, most)
    # More air adds nothing to a closing spring's seat load, but opens against stiff packing.
    if drive.fail_action == "closed" and most > usual:
        yield least, most


def _spring_thrusts(actuator: Actuator, drive: Drive) -> Iterator[Output]:
    stroke = drive.stroke or 0.0
    reaching = [s for s in actuator.springs if stroke <= (s.travel or stroke) * (1 + _SAME_TRAVEL)]
    if drive.fail_action == "last" or not reaching:
        return
    shortest = min(springs.travel or stroke for springs in reaching)
    derived = stroke < shortest * (1 - _SAME_TRAVEL)
    # A spring listed for a longer travel is compressed only part of the way.
    share = stroke / shortest if derived else 1.0
    for springs in (s for s in reaching if (s.travel or stroke) == shortest):
        area = springs.area or actuator.area or 0.0
        for low, high in springs.bench_sets:
            bench_set = low, spring_pressure(low, high, share)
            for raised, air in enumerate(_air_ranges(actuator, drive)):
                beyond = derived or bool(raised)
                yield _with_spring(area, drive.positions, bench_set, air, drive, beyond)


def _turning(actuator: Actuator, drive: Drive) -> tuple[Floats, Floats]:
    """Return the torque for each unit of net pressure, and the piston's place."""
    degrees = 90 * drive.positions
    lever, piston = linkage(actuator.mechanism, degrees)
    if curve := actuator.torque_curve:
        lever = _by_angle(curve, drive) / curve[0][1]
    return (actuator.torque_per_pressure or 0.0) * lever, piston


def _by_angle(curve: Iterable[tuple[float, float]], drive: Drive) -> Floats:
    angles, torques = zip(*curve, strict=True)
    return np.asarray(np.interp(90 * drive.positions, angles, torques))


class Diaphragm(ActuatorModel):
    """Spring and diaphragm, on a sliding stem."""

    name = "diaphragm"
    preference = 10
    source = _SOURCEBOOK
    verification = "agrees with the sourcebook's example and Fisher's printed forces"

    def missing(self, actuator: Actuator, rotary: bool) -> Iterable[str]:
        keys = _lacks(actuator, "area", "springs", "max_travel", "max_pressure")
        return ['motion = "linear"'] if rotary else keys

    def outputs(self, actuator: Actuator, drive: Drive) -> Iterable[Output]:
        return _spring_thrusts(actuator, drive)


class Piston(ActuatorModel):
    """A piston on a sliding stem: double acting, or with springs if it lists any."""

    name = "piston"
    preference = 20
    source = _SOURCEBOOK
    verification = "no printed example"

    def missing(self, actuator: Actuator, rotary: bool) -> Iterable[str]:
        keys = _lacks(actuator, "area", "max_travel", "max_pressure")
        return ['motion = "linear"'] if rotary else keys

    def outputs(self, actuator: Actuator, drive: Drive) -> Iterable[Output]:
        if drive.fail_action != "last":
            return _spring_thrusts(actuator, drive)
        air = _most_air(actuator, drive)
        thrust = air_stroke(actuator.area or 0.0, 0.0, air)
        return [] if actuator.springs else [Output(thrust, thrust, air, assumption=_LOCK_UP)]


class SpringReturnRotary(ActuatorModel):
    """A spring against a piston or diaphragm, by printed ratings or by bench set and linkage."""

    name = "spring-return-rotary"
    preference = 10
    source = _WORKSHOP
    verification = "printed ratings are used as they stand; the linkages are ideal"

    def missing(self, actuator: Actuator, rotary: bool) -> Iterable[str]:
        if not rotary:
            return ['motion = "rotary"']
        keys = _lacks(actuator, "torque_per_pressure", "springs", "max_pressure")
        return [] if actuator.ratings else keys

    def outputs(self, actuator: Actuator, drive: Drive) -> Iterable[Output]:
        for rating in actuator.ratings:
            if rating.fail_action == drive.fail_action:
                closing, opening = (
                    _by_angle(rating.closing, drive),
                    _by_angle(rating.opening, drive),
                )
                yield Output(closing, opening, rating.supply, spring=rating.spring)
        if drive.fail_action != "last" and not actuator.ratings:
            gain, piston = _turning(actuator, drive)
            for springs in actuator.springs:
                for bench_set in springs.bench_sets:
                    for air in _air_ranges(actuator, drive):
                        yield _with_spring(gain, piston, bench_set, air, drive)


class RotaryPiston(ActuatorModel):
    """A double-acting piston on a shaft."""

    name = "rotary-piston"
    preference = 20
    source = _WORKSHOP
    verification = "the crank agrees with Fisher's printed torques for the 1061"

    def missing(self, actuator: Actuator, rotary: bool) -> Iterable[str]:
        keys = _lacks(actuator, "torque_per_pressure", "max_pressure")
        return keys if rotary else ['motion = "rotary"']

    def outputs(self, actuator: Actuator, drive: Drive) -> Iterable[Output]:
        if drive.fail_action == "last":
            air = _most_air(actuator, drive)
            torque = _turning(actuator, drive)[0] * air
            yield Output(torque, torque, air, assumption=_LOCK_UP)


class Electric(ActuatorModel):
    """A geared motor, which stays where it is on loss of power."""

    name = "electric"
    preference = 30
    source = _SOURCEBOOK
    verification = "the rated output is used as it stands"

    def missing(self, actuator: Actuator, rotary: bool) -> Iterable[str]:
        return _lacks(actuator, "torque") if rotary else _lacks(actuator, "thrust", "max_travel")

    def outputs(self, actuator: Actuator, drive: Drive) -> Iterable[Output]:
        if drive.fail_action == "last":
            rated = (actuator.torque if drive.stroke is None else actuator.thrust) or 0.0
            yield Output(rated, rated, assumption="Electric power is at hand for the actuator.")


@hookimpl
def valvekit_actuators() -> Iterable[object]:
    """Supply the kinds and the generic catalogs."""
    kinds = [Diaphragm(), Piston(), SpringReturnRotary(), RotaryPiston(), Electric()]
    return [*kinds, *load_catalogs(CATALOGS / "actuators")]
