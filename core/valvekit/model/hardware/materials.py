"""Body and trim materials, and finding them by the names that engineers write."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache, cached_property, lru_cache
from typing import Annotated, Self

from pydantic import Field, model_validator

from valvekit.model.packaged import read_data
from valvekit.model.units import fields as f
from valvekit.model.units.fields import InputModel, KeyValueError

_SPECIFICATION = r"\b(?:S?[AB][ -]?\d{3}M?|EN ?1\d{4}(?:-\d)?|EN(?= ?\d\.))\b"
#: What is ordered with a material and does not change which it is.
_EXTRA = r"\b(?:MR ?01\d\d|ISO ?15156|KILLED|NORMALI[SZ]ED|PWHT)\b|[\d.,/]+ ?(?:MM|IN|\") ?C\.?A\b"
_LONGEST_NAME = 6
_FILLER = (
    r"\b(?:ASTM|ASME|AISI|UNS|DIN|JIS|SUS|SAF|GRADE|GR|TYPE|CAST|FORGED|BODY|NACE|W\.?-?NR"
    r"|(?:CLASS|CL)\.? ?\d)\b|(?:(?<![A-Z])|(?<=\dL))(?:SST?|SUS)(?![A-Z])|STAINLESS|\bSTEEL"
)


class RatingTable(InputModel):
    """Pressure against temperature, for some classes."""

    source: str
    temperature: tuple[f.Number, ...] = Field(min_length=2, max_length=100)
    """Rising temperatures, in °C. The first holds for anything colder."""
    pressure: dict[f.PressureClass, Annotated[tuple[f.Positive, ...], Field(min_length=2)]]
    """For each class or PN rating, bar gauge at those temperatures. A list may stop early."""
    highest_pn: int = 400
    above_12_in: str | None = None
    """The table for larger sizes, if there is one."""

    @model_validator(mode="after")
    def _paired(self) -> Self:
        if sorted(set(self.temperature)) != list(self.temperature):
            raise KeyValueError("the temperatures must rise", "temperature")
        if any(len(values) > len(self.temperature) for values in self.pressure.values()):
            raise KeyValueError("a list has more pressures than there are temperatures", "pressure")
        return self


class BodyMaterial(InputModel):
    """A grade that bodies are made of, or a lining in its shell."""

    name: f.Label
    aliases: tuple[str, ...] = ()
    kind: str
    """Its key in the policy's ``cost.material``, such as "carbon-steel"."""
    family: str | None = None
    """The grades that stand in for one another; all those of its kind if left out."""
    groups: tuple[str, ...] = ()
    """Further names by which a guide may speak of it, such as "steel"."""
    table: str | RatingTable | None = None
    """Its ratings: a B16.34 group such as "2.2", or a table of its own."""
    pn_table: str | RatingTable | None = None
    stand_in: str | None = None
    """Whose ASME table this is, where it is not the material's own."""
    lowest: f.Temperature
    highest: f.Temperature
    special_order: bool = False
    """Whether to propose it where a maker of steel valves has printed no list of materials."""

    @cached_property
    def labels(self) -> frozenset[str]:
        """Every name by which a guide may speak of it."""
        return frozenset(map(fold, ("all", self.name, self.kind, self.family or "", *self.groups)))

    def stands_in_for(self, other: "BodyMaterial") -> bool:
        return (self.family or self.kind) == (other.family or other.kind)


class TrimMaterial(InputModel):
    """A material or facing of plug and seat."""

    name: f.Label
    aliases: tuple[str, ...] = ()
    hard: bool = False
    """Whether it is hardened or a hard facing."""
    chrome_steel: bool = False
    """Whether it is taken to corrode as chrome-moly steel does, and to crack in sour service."""
    lowest: f.Temperature | None = None
    highest: f.Temperature


@lru_cache(maxsize=4096)
def fold(name: str) -> str:
    """Return a name with nothing but its letters and digits."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).upper())


def _readings(text: str) -> Iterable[str]:
    """Yield a name with ever fewer of the words that are no part of a grade's own."""
    yield (text := re.sub(_EXTRA, " ", text.upper()))
    text = re.sub(r"^(?:ASTM|ASME)? ?S?A ?\d{3}(?=[A-Z]{2})", "", text)
    yield (text := re.sub(_FILLER, " ", text))
    yield re.sub(_SPECIFICATION, " ", text)


@lru_cache(maxsize=1024)
def _trim_parts(text: str) -> tuple[str, ...]:
    parts = re.split(r"(?i)[/+,()]|\bwith\b|\bon\b", re.sub(_FILLER, " ", text.upper()))
    return tuple(map(fold, parts))


class Materials:
    """Some body and trim materials, by any of their names."""

    def __init__(self, bodies: Iterable[BodyMaterial], trims: Iterable[TrimMaterial]) -> None:
        self.bodies, self.trims = tuple(bodies), tuple(trims)
        self._named: dict[str, tuple[BodyMaterial, ...]] = {}
        for body in self.bodies:
            for name in (body.name, *body.aliases):
                self._named.setdefault(fold(name), (body,))
        self._grades = set(self._named)
        for label in {label for body in self.bodies for label in (body.kind, *body.groups)}:
            members = tuple(body for body in self.bodies if fold(label) in body.labels)
            others = _data()["kinds"].get(label, ())
            self._named = dict.fromkeys(map(fold, (label, *others)), members) | self._named
        # Alone, "steel" is carbon steel, though guides use it for the low alloys too.
        self._named["STEEL"] = self._named.get("CARBONSTEEL", ())
        self._trims = {fold(n): t for t in reversed(self.trims) for n in (t.name, *t.aliases)}

    def bodies_named(self, text: str) -> tuple[BodyMaterial, ...]:
        """Return what a name stands for: "A216 WCC" is one material, "carbon steel" several.

        >>> [body.name for body in built_in().bodies_named("ASTM A351 Gr. CF8M")]
        ['CF8M']
        """
        if whole := self._named.get(fold(text)):
            return whole
        if re.search(r"(?i)lin(ed|ing|er)\b", text):  # the lining is what the fluid meets
            words = (fold(word) for word in re.split(r"\W+", text))
            named = (self._named[word] for word in words if word in self._grades)
            return next((found for found in named if "LINED" in found[0].labels), ())
        for keys in filter(None, map(self._names_in, _readings(text))):
            # Of "carbon steel A216 WCB", the grade says most; of "duplex steel", the narrower kind.
            kinds = [min(keys, key=lambda key: len(self._named[key]))]
            grades = [key for key in keys if key in self._grades] or kinds
            return tuple({body.name: body for key in grades for body in self._named[key]}.values())
        return ()

    def _names_in(self, text: str) -> list[str]:
        """Split a text into names of materials, the longest first; none if a word is left over."""
        words, keys = [w for w in map(fold, re.split(r"[/,;()\s]|\bOR\b", text)) if w], []
        while words:
            counts = range(min(len(words), _LONGEST_NAME), 0, -1)
            count = next((n for n in counts if "".join(words[:n]) in self._named), 0)
            if not count:  # such a word may change what the others mean, as "Ni-Resist" does
                return []
            keys.append("".join(words[:count]))
            del words[:count]
        return keys

    def trim_named(self, text: str) -> TrimMaterial | None:
        """Return the trim material of a name; of a faced one such as "316/alloy 6", the facing."""
        found = filter(None, map(self._trims.get, _trim_parts(text)))
        return max(found, key=lambda trim: trim.hard, default=None)


_data = cache(lambda: read_data("materials.toml"))


@cache
def built_in() -> Materials:
    """Return the materials of ``data/materials.toml``."""
    bodies = map(BodyMaterial.model_validate, _data()["body"])
    return Materials(bodies, map(TrimMaterial.model_validate, _data()["trim"]))
