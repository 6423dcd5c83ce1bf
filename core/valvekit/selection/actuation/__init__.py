"""Choosing the actuator for one valve in one service."""

from valvekit.selection.actuation.fitting import fit_actuator
from valvekit.selection.actuation.service import ActuatorFit, ActuatorService

__all__ = ["ActuatorFit", "ActuatorService", "fit_actuator"]
