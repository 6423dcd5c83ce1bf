"""The keys that a list's columns can stand for. ``data/headings.toml`` has their words."""

from valvekit.files.lists.lexicon import WORDS, Key, Lexicon


def _keys(table: str, prefix: str = "", /, **kinds: str) -> list[Key]:
    path = tuple(filter(None, table.split(".")))
    return [Key(prefix + name, (*path, name), kind) for name, kind in kinds.items()]


PROPERTIES = _keys(
    "point", phase="phase", density="density", specific_gravity="number", molar_mass="number",
    z="number", gamma="number", vapor_density="density", vapor_pressure="pressure",
    critical_pressure="pressure", viscosity="viscosity", speed_of_sound="velocity",
    specific_heat="specific heat", latent_heat="specific energy", outlet_quality="fraction",
    outlet_vapor_density="density", pulp_factor="number",
)  # fmt: skip
_FLOW = Key("flow", ("point", "flow"), "flow")
_KEYS = [
    *_keys("", tag="label", service="label", selected="label", remark="label"),
    # What a project carried for a tag, in a list that is written from it.
    *_keys("list", "list.", unread="label", warnings="label"),
    Key("point", ("point", "name"), "label"),
    _FLOW,
    *_keys(
        "point", p1="pressure", p2="pressure", dp="pressure difference", temperature="temperature",
        quality="fraction", gas_fraction="fraction", vapor_fraction="fraction",
        vapor_mass_fraction="fraction", vapor_molar_fraction="fraction",
    ),
    *PROPERTIES,
    # Lists of mixed services keep one column for liquids and another for gases.
    *(
        Key(f"{side}_{key.name}", ("point", f"{side}_{key.name}"), key.kind)
        for side in ("liquid", "gas")
        for key in (_FLOW, *PROPERTIES)
    ),
    Key("fluid", ("fluid", "name"), "text"),
    *_keys("fluid", composition="composition", provider="text"),
    *_keys("fluid.gas", "gas_", name="text", provider="text"),
    Key("fluid.gas.composition", ("fluid", "gas", "composition"), "composition"),
    Key("pipe_size", ("pipe", "size"), "size"),
    *_keys(
        "pipe", inlet_size="size", outlet_size="size", schedule="schedule", inlet_bore="length",
        outlet_bore="length", wall="length", insulation="length", insulation_kind="choice",
        distance="length",
    ),
    *_keys(
        "require", noise="sound level", design_pressure="pressure",
        design_temperature="temperature", lowest_design_temperature="temperature",
        shutoff_dp="pressure difference",
        leakage_class="leakage_class", fail_action="fail_action", air_supply="pressure",
        body_material="text", pressure_class="pressure_class", style="style", seat="seat",
        conditions="conditions",
    ),
    *_keys("system", authority="fraction", time_constant="time"),
    Key("reference.pressure", ("reference", "pressure"), "basis"),
    *_keys("reference", atmospheric_pressure="pressure", standard_temperature="temperature"),
    # Lists often name the valve that is installed now, so only "valve.size" means that key.
    *_keys(
        "valve", "valve.", size="size", style="text", bore="length", port="length", fl="number",
        xt="number", fd="number", xfz="number", rated_cv="number", characteristic="text",
    ),
    *_keys(
        "resistance", "resistance.", kind="choice", cv="number", share="fraction", point="label",
        fl="number", xt="number", hole_diameter="length",
    ),
    *_keys(
        "spray", "spray.", outlet_temperature="temperature", water_pressure="pressure",
        water_temperature="temperature", nozzle_dp="pressure difference", water_pipe_size="size",
    ),
]  # fmt: skip
KEYS = {key.name: key for key in _KEYS}

FLOWS = frozenset(("flow", "liquid_flow", "gas_flow"))
#: Two of these among its headings make a sheet a list or a data sheet.
PROCESS_KEYS = FLOWS | {"p1", "p2", "dp", "temperature"}

VALVE_LIST = Lexicon(
    [key for key in _KEYS if key.path[0] != "valve"],
    WORDS["list"],
    needs={"tag": {"tag"}, "flow": FLOWS, "p1": {"p1"}, "p2": {"p2", "dp"}},
    by_path=_KEYS,
)
