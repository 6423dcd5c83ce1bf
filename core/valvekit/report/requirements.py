"""What a duty requires of any valve, in the words of an enquiry and of a bid tabulation."""

from valvekit import Case, Selection
from valvekit.model.hardware.ratings import flange_name
from valvekit.model.hardware.typical import typical
from valvekit.model.units.display import show
from valvekit.model.units.fields import Style
from valvekit.model.units.tables import ZERO_CELSIUS

_SIZES = (0.5, 0.75, 1, 1.5, 2, 3, 4, 6, 8, 10, 12, 14, 16, 18, 20, 24, 30, 36, 48)


def assumed(text: str, stated: object) -> str:
    """Mark a value that the case does not state."""
    return text if stated else f"{text} (assumed)"


def joined(*parts: object) -> str:
    """Put commas between the parts that are not empty."""
    return ", ".join(str(part) for part in parts if part)


def line_size(case: Case) -> float | None:
    """Return the smaller of the line's nominal sizes, in inches."""
    pipe = case.pipe
    sides = (pipe.inlet_size or pipe.size, pipe.outlet_size or pipe.size) if pipe else ()
    return min((size.inches for size in sides if size), default=None)


def size_for(rated_cv: float, style: Style, least: float = 0.0) -> float:
    """Return the smallest usual size, in inches, at which a style has this Cv."""
    per_d2 = 1.25 * typical(style).cv_per_d2
    return next((d for d in _SIZES if d >= least and per_d2 * d**2 >= rated_cv), _SIZES[-1])


def pipe_sides(case: Case) -> tuple[str, str]:
    """Describe the inlet and the outlet pipe."""
    if (pipe := case.pipe) is None:
        return "", ""
    wall = f"wall {pipe.wall}" if pipe.wall else pipe.schedule and f"schedule {pipe.schedule}"
    inlet, outlet = (
        joined(size or pipe.size, bore and f"bore {bore}", wall)
        for size, bore in ((pipe.inlet_size, pipe.inlet_bore), (pipe.outlet_size, pipe.outlet_bore))
    )
    return inlet, outlet


def required(selection: Selection) -> dict[str, str]:
    """Return each requirement by its name; empty where there is none."""
    case, design, units = selection.case, selection.design, selection.units
    require, policy, pipe = case.require, selection.policy.actuator, case.pipe
    pressure = show(design.pressure_gauge_pa, "gauge pressure", units, 4)
    if require.design_pressure and "/" in str(require.design_pressure).replace("/cm", ""):
        pressure = str(require.design_pressure)  # with its vacuum
    temperature = (highest := design.temperature_k) and show(highest, "temperature", units)
    lowest = design.lowest_temperature_k
    if lowest and (require.lowest_design_temperature or lowest < min(ZERO_CELSIUS, highest or 0)):
        cold = show(lowest, "temperature", units)
        temperature = f"{cold} to {temperature}" if temperature else f"down to {cold}"
    supply = case.absolute(require.air_supply or policy.air_supply, bare="gauge") - case.atmosphere
    shutoff = show(design.shutoff_dp_pa, "pressure difference", units, 4)
    inlet, outlet = pipe_sides(case)
    return {
        "Line": joined(
            inlet if inlet == outlet else f"in {inlet}; out {outlet}",
            pipe and pipe.insulation and f"insulated {pipe.insulation}",
        ),
        "Design pressure": assumed(pressure, require.design_pressure),
        "Design temperature": assumed(temperature, require.design_temperature)
        if temperature
        else "",
        "Shutoff drop": assumed(shutoff, require.shutoff_dp),
        "Noise limit": assumed(show(design.noise_limit_dba, "sound level", units), require.noise)
        + (f" at {pipe.distance}" if pipe and pipe.distance else ""),
        "Leakage class": require.leakage_class or "",
        "Fail action": assumed(
            f"fail {require.fail_action or policy.fail_action}", require.fail_action
        ),
        "Air supply": assumed(show(supply, "gauge pressure", units), require.air_supply),
        "Body": joined(
            " or ".join(require.style),
            require.pressure_class and f"{flange_name(require.pressure_class)} or more",
            require.body_material,
            require.seat and f"{require.seat} seat",
        ),
    }
