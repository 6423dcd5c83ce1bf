"""The names and formulas that engineers type, and the fluids that they mean."""

import re
import unicodedata
from difflib import get_close_matches
from functools import cache, lru_cache

from valvekit.plugin import FluidError, Medium
from valvekit_coolprop.library import cp
from valvekit_coolprop.liquids import OILS, SOLUTIONS, find_liquid
from valvekit_coolprop.mixtures import Mixture
from valvekit_coolprop.pure import Pure

_WATER = {
    "water": "liquid", "feedwater": "liquid", "bfw": "liquid", "condensate": "liquid",
    "steamcondensate": "liquid", "steam": "gas", "h2o": None,
}  # fmt: skip
_FURTHER_NAMES = {
    "Methane": "C1", "Ethane": "C2 C2H6", "n-Propane": "C3 C3H8", "n-Butane": "C4 nC4 C4H10",
    "IsoButane": "iC4 i-butane iC4H10", "n-Pentane": "C5 nC5 C5H12",
    "Isopentane": "iC5 i-pentane iC5H12", "n-Hexane": "C6 nC6 C6H14",
    "n-Heptane": "C7 nC7 C7H16", "n-Octane": "C8 nC8 C8H18", "n-Nonane": "C9 nC9 C9H20",
    "n-Decane": "C10 nC10 C10H22", "Ethylene": "C2H4 ethene", "Propylene": "C3H6 propene",
    "Benzene": "C6H6", "Toluene": "C7H8", "Methanol": "CH3OH MeOH methyl-alcohol",
    "Ethanol": "C2H5OH EtOH ethyl-alcohol", "HydrogenSulfide": "H2S hydrogen-sulphide",
    "SulfurDioxide": "sulphur-dioxide", "SulfurHexafluoride": "sulphur-hexafluoride",
    "CarbonylSulfide": "COS", "HeavyWater": "D2O", "IsoButene": "isobutylene", "Krypton": "Kr",
    "Neon": "Ne", "Fluorine": "F2", "R40": "chloromethane CH3Cl",
}  # fmt: skip
_SHORT_FORMS = {
    "ln2": "liquid nitrogen", "lin": "liquid nitrogen", "lox": "liquid oxygen",
    "lh2": "liquid hydrogen", "lco2": "liquid co2", "gox": "gaseous oxygen",
    "gn2": "gaseous nitrogen",
}  # fmt: skip
_PHASE_WORDS = {
    "liquid": "liquid", "liquefied": "liquid", "gas": "gas", "gaseous": "gas", "vapor": "gas",
    "vapour": "gas",
}  # fmt: skip
#: Words that say where a fluid serves, and nothing of what it is.
_IDLE_WORDS = {
    "anhydrous", "boiler", "chilled", "clean", "cold", "compressed", "cooling", "deionised",
    "deionized", "demin", "demineralised", "demineralized", "dry", "feed", "fire", "fresh", "high",
    "hot", "hp", "instrument", "ip", "low", "lp", "main", "medium", "mill", "mp", "plant",
    "potable", "pressure", "process", "pure", "raw", "sat", "saturated", "service", "spray",
    "supercritical", "superheated", "utility",
}  # fmt: skip


def _fold(name: str) -> str:
    return re.sub(r"[\s_,()-]", "", unicodedata.normalize("NFKC", name).casefold())


@cache
def _fluids() -> dict[str, str]:
    """CoolProp's name of each pure fluid, by every folded spelling."""
    names = sorted(cp.get_global_param_string("FluidsList").split(","))
    aliases = {_fold(alias): name for name in names for alias in cp.get_aliases(name)}
    further = {_fold(a): name for name, text in _FURTHER_NAMES.items() for a in text.split()}
    return aliases | further | {_fold(name): name for name in names}


def _label(fluid: str) -> str:
    """Write "CarbonDioxide" as "carbon dioxide", and leave codes such as "R134a" alone."""
    if not re.search("[A-Za-z][a-z]{2}", fluid) or re.match(r"R\d", fluid):
        return fluid
    spaced = re.sub(r"(?<=[a-z])(?<!Iso)(?<!Cyclo)(?=[A-Z])", " ", fluid)
    return spaced.lower().replace("n-propane", "propane")


def _pure(name: str) -> Pure | None:
    text = unicodedata.normalize("NFKC", name).casefold().removeprefix("heos::")
    words = re.split(r"[\s,()]+", _SHORT_FORMS.get(text.strip(), text))
    key = _fold("".join(w for w in words if w not in _IDLE_WORDS and w not in _PHASE_WORDS))
    fluid = "Water" if key in _WATER else _fluids().get(key)
    if fluid is None:
        return None
    phase = next((_PHASE_WORDS[word] for word in words if word in _PHASE_WORDS), _WATER.get(key))
    medium = Pure(fluid, "steam" if fluid == "Water" and phase == "gas" else _label(fluid))
    medium.phase = phase  # type: ignore[assignment]
    if phase and {"sat", "saturated"} & set(words):
        medium.quality = float(phase == "gas")
    if key == "condensate":
        medium.assumptions = ("Condensate is water.",)
    elif fluid == "PropyleneGlycol":
        medium.assumptions = (
            'The glycol is pure; a solution is named like "30% propylene glycol".',
        )
    elif key in ("c4", "c5", "c4h10", "c5h12", "c3h6", "c6h14", "butane", "pentane"):
        medium.assumptions = (f'"{name}" is {medium.label}, and none of its isomers.',)
    return medium


@lru_cache(maxsize=512)
def find(name: str) -> Medium | None:
    """Return the fluid of this name."""
    if _fold(name) in ("naturalgas", "fuelgas", "lng", "lpg", "biogas", "fluegas"):
        raise FluidError(
            f'"{name}" differs from plant to plant. Give its composition, like {{ methane = 0.9, '
            "ethane = 0.1 }, or state molar_mass and gamma (for a liquid, density and "
            "vapor_pressure)"
        )
    return _pure(name) or find_liquid(unicodedata.normalize("NFKC", name).strip())


@lru_cache(maxsize=512)
def mix(composition: tuple[tuple[str, float], ...]) -> Medium:
    """Return the mixture of these components and mole fractions."""
    fractions: dict[str, float] = {}
    for name, fraction in composition:
        if (component := _pure(name[:200])) is None:
            nearest = get_close_matches(name[:100].casefold(), _pure_names(), n=1)
            cure = f'Did you mean "{nearest[0]}"?' if nearest else "Use a pure fluid like it."
            raise FluidError(f'"{name[:100]}" is not a pure fluid that CoolProp knows. {cure}')
        parts = _AIR if component.fluid == "Air" and len(composition) > 1 else {component.fluid: 1}
        for fluid, part in parts.items():
            fractions[fluid] = fractions.get(fluid, 0.0) + part * fraction
    if len(fractions) == 1:
        (fluid,) = fractions
        return Pure(fluid, _label(fluid))
    main = max(fractions, key=lambda fluid: fractions[fluid])
    label = f"a mixture that is {100 * fractions[main]:.3g} % {_label(main)}"
    return Mixture(dict(sorted(fractions.items())), label)


#: CoolProp's air is one pseudo-pure fluid, which cannot be mixed; these are its own fractions.
_AIR = {"Nitrogen": 0.7812, "Oxygen": 0.2096, "Argon": 0.0092}


def _pure_names() -> list[str]:
    return sorted({_label(fluid) for fluid in _fluids().values()})


def usual_names() -> list[str]:
    """Return one good spelling of each fluid."""
    solutions = [f"20% {names[0]}" for code, names in SOLUTIONS.items() if code != "MITSW"]
    usual = ["steam", "seawater", "CO2", "H2S", "butane", "pentane", "hexane", "heptane", "octane"]
    return [*usual, *_pure_names(), *solutions, *OILS.values()]
