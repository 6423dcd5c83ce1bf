"""What a table says of a valve besides its coefficients: ratings, seats, limits and codes."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from valvekit.authoring.catalog_import import words
from valvekit.authoring.catalog_import.captions import Captions
from valvekit.authoring.catalog_import.layout import Written
from valvekit.authoring.catalog_import.values import Values
from valvekit.model.units.quantities import (
    IRON_CLASSES,
    PRESSURE_CLASSES,
    parse_leakage_class,
    parse_pressure_rating,
    parse_quantity,
)

_PRESSURE = re.compile(r"(?i)(?<![a-z])(m?bar|[km]pa|psi|kgf?/cm[²2])[dg]?(?![a-z])")
_DEGREES = re.compile(r"(?i)(?:[°º]\s*|\bdeg\w*\s*|\b(?=[CF]\b))([CF])\b|\b(K)\b")
#: The words of a heading that are no part of an actuator's name.
_ABOUT_DROP = re.compile(
    rf"(?i){words.DROP}|{_PRESSURE.pattern[4:]}|\b(?:max\w*|allow\w*|perm\w*|zul\w*|pressures?|"
    r"shut\w*|closed|open|flowing|throttling|control\w*|with|for|in|actuators?|drives?)\b"
)
#: A limit for these holds whichever actuator is fitted.
_CONDITION = re.compile(r"(?i)°|\b(?:at|flow|seat\w*|pn ?\d*|class|liquids?|gas\w*|steam|water)\b")
_LISTED = re.compile(r"(?i)\s*(?:[,;/\n]|\bor\b|\band\b)\s*")
_RATINGS = (
    r"(?:\s*(?:[/,&]|and|or)\s*(?:PN|class|CL|ANSI|ASME)?\s*\d{1,4}(?![\d.]*\s*(?:bar|°|mm))#?)*"
)
_ASME = "|".join(map(str, (*PRESSURE_CLASSES, *IRON_CLASSES)))
_RATED = re.compile(
    rf"(?i)\b(?:PN\s*\d{{1,3}}|class\s*\d{{3,4}}#?|(?:ANSI|ASME|CL)\s*(?:{_ASME})\b#?|(?:{_ASME})#)"
    + _RATINGS
)
_LISTS = "pressure_classes", "body_materials", "trim_materials", "end_connections"
#: Two values of these are a conflict, which the narrower wins.
_KINDS = {
    "max_dp": "pressure difference",
    "max_temperature": "temperature",
    "min_temperature": "temperature",
}


@lru_cache(maxsize=256)
def _stated_in(line: str) -> dict[str, Written]:
    """Read a caption such as "Rangeability 50:1; max. temperature: 220 °C"."""
    found = {}
    for clause in re.split(
        r";|[,.] (?=[^\W\d]{4})(?<!max\. )(?<!min\. )(?<!Max\. )(?<!Min\. )", line[:500]
    ):
        parts = re.fullmatch(
            r"\s*([^:]+?)\s*(?::\s+|[=:]?\s*(?=[-−–+>≥]?\s*\d|\b[IV]+\b))(.+?)\.?", clause
        )
        if (
            parts
            and len(parts[1]) < 40
            and (role := words.heading_of(parts[1]).role) in words.DETAILS
        ):
            found[role + parts[1] * (role == "temperature")] = Written(
                parts[2], parts[1], f'"{clause.strip()[:60]}"'
            )
    if (
        "pressure_classes" not in found
        and (rated := _RATED.search(line[:500]))
        and not words.is_aside(line)
    ):
        found["pressure_classes"] = Written(rated[0], "", f'"{rated[0]}"')
    return found


def in_captions(captions: Captions) -> Iterator[tuple[str, Written]]:
    """Yield the details that the text around a table gives for all its valves."""
    for role in dict.fromkeys(role for line in captions.everything for role in _stated_in(line)):
        said = captions.says(lambda line, role=role: _stated_in(line).get(role))  # type: ignore[misc]
        if said:
            yield ("temperature" if role.startswith("temperature") else role), said[0]


@dataclass
class Details:
    """One valve's details, gathered from all its rows. What cannot be read is noted."""

    values: Values
    notes: list[str]
    _keys: dict[str, Any] = field(default_factory=dict)
    _classes_of: dict[str, dict[int | str, None]] = field(default_factory=dict)

    def add(self, details: Iterable[tuple[str, Written]]) -> None:
        """Take in one row's cells."""
        cells = list(details)
        row, lists = dict(cells), {}
        for role, written in cells:
            try:
                if role in _LISTS:
                    lists[role] = _listed(role, written)
                    self._extend(role, lists[role])
                else:
                    self._read(role, written, row)
            except ValueError as error:
                why = str(error).removeprefix(f"{written.place}: ").rstrip(".")
                self.notes.append(
                    f'Not read: "{written.text[:40]}" under "{written.heading}": {why}.'
                )
        for material in lists.get("body_materials", ()):
            classes = self._classes_of.setdefault(material, {})
            classes |= dict.fromkeys(lists.get("pressure_classes", ()))

    def table(self) -> dict[str, Any]:
        """Return the catalog's keys."""
        keys, every = dict(self._keys), self._keys.get("pressure_classes", ())
        if "order_code" in keys:
            keys["order_code"] = " / ".join(keys["order_code"])[:500]
        if only := {m: list(c) for m, c in self._classes_of.items() if 0 < len(c) < len(every)}:
            keys["classes_by_material"] = only
        return keys

    def _extend(self, key: str, items: Iterable[Any]) -> None:
        kept = self._keys.setdefault(key, [])
        kept += [item for item in items if item not in kept]

    def _narrow(self, table: dict[str, Any], key: str, value: Any, of: str) -> None:
        if (before := table.setdefault(key, value)) != value:
            measure = (lambda v: parse_quantity(v, _KINDS[of]).si) if of in _KINDS else float
            table[key] = (max if of == "min_temperature" else min)(before, value, key=measure)
            self.notes.append(f"Where a valve has several values of {of}, the narrowest was kept.")

    def _read(self, role: str, written: Written, row: dict[str, Written]) -> None:
        if role == "rangeability":
            self._narrow(self._keys, role, self._rangeability(written), role)
        elif role == "max_dp":
            self._drop(written, row.get("actuator"))
        elif role == "temperature":
            for key, value in self._temperatures(written).items():
                self._narrow(self._keys, key, value, key)
        elif role == "leakage_class":
            name = row["seat"].text if "seat" in row else "standard"
            self._extend("seats", [{"name": name, role: parse_leakage_class(written.text)}])
        elif role == "order_code":
            self._extend(role, [written.text])
        elif role == "link":
            if not re.fullmatch(r'https?://[^\s<>"]+', written.text):
                raise ValueError("it is no web address")
            self._keys.setdefault(role, written.text)
        elif (needed := {"seat": "leakage_class", "actuator": "max_dp"}[role]) not in row:
            self.notes.append(f'Not read: "{written.heading}", which needs a {needed} beside it.')

    def _rangeability(self, written: Written) -> float:
        text = re.sub(
            r"(?i)^(?:[>≥]=?|min\.?)\s*|^1\s*:\s*|\s*(?::|to)\s*1$",
            "",
            words.unmarked(written.text),
        )
        ratio = self.values.number(written._replace(cell=text))
        if not 2 <= ratio <= 10_000:
            raise ValueError("write a rangeability like 50:1")
        return ratio

    def _drop(self, written: Written, actuator: Written | None) -> None:
        if not (unit := _PRESSURE.search(written.text) or _PRESSURE.search(written.heading)):
            raise ValueError("it has no unit. Put one such as (bar) in the heading")
        drop = f"{self.values.number(written, _PRESSURE.pattern[4:]):g} {unit[1]}"
        parse_quantity(drop, _KINDS["max_dp"])
        rest = _ABOUT_DROP.sub(" ", words.unmarked(written.heading))
        rest = " ".join(re.sub(r"[()\[\],:]|(?<!\w)[.-]", " ", rest).split())
        name = " ".join(
            filter(None, (actuator and actuator.text, "" if _CONDITION.search(rest) else rest))
        )
        if name:
            self._narrow(self._keys.setdefault("max_dp_by_actuator", {}), name, drop, "max_dp")
        else:
            self._narrow(self._keys, "max_dp", drop, "max_dp")

    def _temperatures(self, written: Written) -> dict[str, str]:
        if not (found := _DEGREES.search(written.text) or _DEGREES.search(written.heading)):
            raise ValueError("it has no unit. Put one such as (°C) in the heading")
        unit = f"deg{found[1].upper()}" if found[1] else "K"
        bare = _DEGREES.sub("", words.unmarked(written.text)).strip()
        ends = re.split(r"(?i)(?<=\d)\s*(?:\.{2,3}|…|to|bis|[-–—/~÷])\s*(?=[-+−–]?\s*\d)", bare)
        side = re.search(r"(?i)(min|low)|max|high|up to", written.heading)
        if len(ends) > 2 or (len(ends) == 1 and not side):
            raise ValueError("give a range, or say in the heading whether it is the min or max")
        keys = ["min_temperature", "max_temperature"]
        if len(ends) == 1 and side:
            keys = [keys[not side[1]]]
        limits = [f"{self.values.number(written._replace(cell=end)):g} {unit}" for end in ends]
        if sorted(limits, key=lambda limit: parse_quantity(limit, "temperature").si) != limits:
            raise ValueError("give the lower temperature first")
        return dict(zip(keys, limits, strict=True))


def _listed(role: str, written: Written) -> list[Any]:
    text = words.unmarked(written.text)
    if role != "pressure_classes":
        # A slash joins two names of one material, as in "1.4408/CF8M", as often as two materials.
        return [name for name in _LISTED.split(text) if name]
    ratings, pn = [], bool(re.search(r"(?i)\bpn\b|nenndruck", written.heading))
    for item in filter(None, re.split(r"(?i)[,;/&\n–…-]|\.{2,}|\b(?:or|and|to)\b", text)):
        pn = "pn" in item.casefold() or (pn and item.strip().isdecimal())
        ratings.append(
            parse_pressure_rating(f"PN {item}" if pn and item.strip().isdecimal() else item)
        )
    return ratings
