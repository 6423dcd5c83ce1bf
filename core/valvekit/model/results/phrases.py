"""Findings and catalog keys in a few words each, for where several are listed in one line."""

from collections.abc import Iterable, Mapping

from valvekit.model.results.findings import Finding, grouped

#: The cautions and rejections that are often listed. Any other speaks by its own message.
FAULTS = {
    "body-material": "the wrong body material",
    "body-unsuited": "a body unsuited to the fluid",
    "bonnet": "no bonnet for the cold",
    "capacity": "too little capacity",
    "catalog-service": "made for other fluids",
    "cavitation-erosion": "cavitation damage",
    "choked-liquid": "choked cavitation",
    "class-unconfirmed": "an unconfirmed pressure class",
    "cold-outlet": "a cold outlet",
    "drop-limit": "too high a drop",
    "drop-unconfirmed": "an unconfirmed drop rating",
    "first-stage-erosion": "erosion of the first stage",
    "flange-standard": "the wrong flanges",
    "flashing": "flashing",
    "flashing-trim": "unconfirmed trim for flashing",
    "gain-high": "high gain",
    "gain-low": "low gain",
    "gain-ratio": "uneven gain",
    "generic-only": "no maker's valve",
    "hard-facing": "a need for hard facing",
    "hard-trim": "unconfirmed trim hardness",
    "larger-than-line": "a valve larger than the line",
    "leakage-class": "too much seat leakage",
    "line-too-fast": "high velocity in the inlet pipe",
    "liquid-velocity": "high outlet velocity",
    "material-to-confirm": "a body material to confirm",
    "material-unconfirmed": "a body material that may not be on offer",
    "minimum-cv": "a flow below the trim's least",
    "mixture-velocity": "high velocity of the flashing flow",
    "no-actuator-thrust": "no actuator with the thrust",
    "no-actuator-torque": "no actuator with the torque",
    "noise-damage": "damaging noise",
    "noise-high": "high noise",
    "noise-limit": "noise over the limit",
    "noise-not-judged": "unknown noise",
    "outlet-freezing": "ice or hydrates at the outlet",
    "outlet-mach": "a high outlet Mach number",
    "outlet-sonic": "a sonic outlet",
    "packing-limit": "no packing for the service",
    "rangeability": "unconfirmed rangeability",
    "rating": "too low a body rating",
    "rating-margin": "little margin on the body rating",
    "reducers-limit": "too much loss in the reducers",
    "seat-kind": "the wrong kind of seat",
    "seat-limit": "no seat for the service",
    "seat-unconfirmed": "an unconfirmed seat",
    "shaft-overload": "an overloaded shaft",
    "shaft-unconfirmed": "unconfirmed shaft strength",
    "slurry-velocity": "high slurry velocity",
    "small-for-line": "a valve small for its line",
    "solids-style": "a style unsuited to solids",
    "stem-overload": "an overloaded stem",
    "stem-unconfirmed": "unconfirmed stem strength",
    "style": "the wrong body style",
    "temperature-limit": "a temperature past its limit",
    "temperature-unconfirmed": "an unconfirmed temperature rating",
    "travel-high": "high travel",
    "travel-low": "low travel",
    "trim-clogging": "a trim that would clog",
    "trim-service": "a trim for other service",
}
_FIGURES = {
    "cv": "Cv curve", "fl": "FL", "xt": "xT", "fd": "Fd", "xfz": "xFz", "kc": "Kc",
    "rated_cv": "rated Cv", "min_cv": "least Cv", "max_dp": "drop limit",
    "min_temperature": "lowest temperature", "max_temperature": "temperature limit",
    "max_torque": "shaft limit", "max_thrust": "stem limit", "alloy6": "use of Alloy 6",
    "torque_a": "torque factor A", "torque_b": "torque factor B", "torque_c": "torque factor C",
}  # fmt: skip


def in_short(findings: Iterable[Finding]) -> str:
    """List findings as a sentence, such as "high noise, low travel."; empty if there are none."""
    kinds = grouped(findings)
    named = ", ".join(dict.fromkeys(FAULTS[f.code] for f in kinds if f.code in FAULTS))
    others = dict.fromkeys(f.message for f in kinds if f.code not in FAULTS)
    return " ".join(filter(None, (named and f"{named}.", *others)))


def rejections(counts: Mapping[str, int]) -> str:
    """List how many valves were rejected for each reason."""
    return ", ".join(f"{FAULTS.get(code, code)} ({count})" for code, count in counts.items())


def figure_name(key: str) -> str:
    """Return what an engineer calls a catalog's key."""
    return _FIGURES.get(key, key.replace("_", " "))
