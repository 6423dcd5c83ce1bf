"""Headings as engineers write them."""

import pytest
from pydantic import BaseModel

from valvekit import Case
from valvekit.files.lists.drafts import Column
from valvekit.files.lists.headings import understand
from valvekit.files.lists.keys import KEYS
from valvekit.model.validation import _model_in

UNDERSTOOD = {
    "tag": ["TAG", "Tag No.", "Valve Tag #", "Tag Number", "tag_no", "Control Valve No"],
    "point": ["Case", "Operating Condition", "Case No."],
    "fluid": ["Fluid", "Flowing Media", "Process Medium", "fluid.name"],
    "flow": ["Flow Rate", "FLOWRATE", "Q", "Mass Flow"],
    "flow [l/min]": ["Flow l/min", "Flow, l/min", "Flow in l/min", "flow (l/min)"],
    "flow [l/min] @ min": ["Flow min [l/min]", "Min. Flow (l/min)", "Qmin l/min"],
    "flow [m3/h] @ max": ["flow_max_m3_h", "MaxFlow [m³/h]", "Flow [m3/h] Maximum"],
    "flow @ normal": ["Norm Flow", "Flow NOR.", "Flow (Normal)"],
    "flow [gal per min]": ["Flow [gal per min]"],
    "liquid_flow": ["Liquid Flow", "Liq. Flow Rate"],
    "gas_flow [Nm3/h]": ["Gas Flow Nm3/h", "Vapour flow (Nm³/h)", "Gas/Vapor Flow [Nm3/h]"],
    "p1": ["Inlet Press.", "Upstream Pressure", "U/S Press", "Inlet Pressure (P1)", "P in"],
    "p1 [Barg] @ case 1": ["P1 Cond 1 [Barg]", "Inlet Pressure, Case 1 (Barg)"],
    "p1 [bar (g)]": ["P1 [bar (g)]", "Inlet pressure bar (g)", "Inlet Pressure P1 (bar (g))"],
    "p1 absolute [kPa]": ["P1 kPa abs.", "Absolute inlet pressure [kPa]"],
    "p2": ["Outlet Pressure", "D/S Press.", "OutletPressure", "Valve outlet pressure"],
    "dp [bar]": ["ΔP [bar]", "Δ P (bar)", "Pressure Drop, bar", "Diff. Press. bar", "dP bar"],
    "temperature": ["Temp.", "Inlet Temperature", "Operating Temp", "T1"],
    "temperature [K]": ["Temp K", "T [K]"],
    "temperature [°C]": ["Temp°C", "Temperature ℃", "Temp. (ºC)"],
    "pipe_size": ["Line Size", "Nominal Pipe Size"],
    "pipe_size [DN]": ["Line Size DN", "Pipe size (DN)"],
    "outlet_size [mm]": ["Line Size Out (mm)", "Downstream pipe size [mm]"],
    "specific_gravity": ["SG", "S.G.", "Sp. Gr.", "Specific Gravity [-]"],
    "molar_mass": ["MW", "Mol. Wt.", "Molecular Weight"],
    "gamma": ["Cp/Cv", "Ratio of Specific Heats", "k", "k (Cp/Cv)"],
    "z": ["Z", "Compressibility Factor (Z)"],
    "critical_pressure [Bar a]": ["Crit. P [Bar a]"],
    "vapor_pressure": ["Vapour Pressure", "Pv", "Vap. Press. @ op. temp"],
    "viscosity [Cp]": ["Visc. Cp", "Viscosity at flowing conditions (Cp)"],
    "fail_action": ["Fail Position", "Failure Mode"],
    "leakage_class": ["Seat Leakage"],
    "noise [dBA]": ["Max. Allowable Noise Level (dBA)", "SPL limit dBA"],
    "shutoff_dp": ["Shut-off ΔP", "Max Shut Off Pressure"],
    "design_pressure": ["Design Press."],
    "composition.methane": ["composition.methane", "methane [mol%]"],
}


@pytest.mark.parametrize(
    ("heading", "meaning"), [(h, key) for key, headings in UNDERSTOOD.items() for h in headings]
)
def test_understood(heading, meaning):
    assert Column(heading, understand(heading)).understood == meaning


@pytest.mark.parametrize(
    "heading",
    [
        *(
            "Valve Size [in]",
            "Size [in]",
            "Line No.",
            "P&ID",
            "Outlet Temp",
            "Ambient Temp",
            "Flow Direction",
        ),
        *("Pressure", "Size", "Cv", "Predicted Noise", "Flow [furlongs]", "Flow [bar]", "Rev"),
        *("Standard Flow [m3/h]", "Min/Max Flow", "Trim Material", "Line Class"),
        *("Steam Pressure", "Gas Pressure [barg]", "Air Flow", "Item No", "Air supply, max"),
    ],
)
def test_not_taken_for_one_of_ours(heading):
    assert understand(heading).key is None


@pytest.mark.parametrize("key", KEYS.values(), ids=KEYS)
def test_each_key_heads_its_own_column(key):
    assert understand(key.name).key is key


def test_every_key_of_a_case_can_be_a_column():
    def paths(model: type[BaseModel], above=()):
        for name, field in model.model_fields.items():
            path = (*above, field.alias or name)
            inner = _model_in(field.annotation)
            yield from paths(inner, path) if inner else [path]

    covered = {key.path for key in KEYS.values()}
    # A list gives properties for each point, and the carried gas's as gas_density and so on.
    covered |= {("fluid", path[1]) for path in covered if path[0] == "point"}
    covered |= {("fluid", "gas", key[4:]) for key in KEYS if key.startswith("gas_")}
    assert set(paths(Case)) - covered == {("format",), ("policy",)}
