"""What a heading means: its key, its operating point and its unit."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from valvekit.files.lists.keys import VALVE_LIST
from valvekit.files.lists.lexicon import WORDS, Key, Lexicon, words_of
from valvekit.files.lists.values import clean_unit, unmarked
from valvekit.model.units.vocabulary import meanings

LONGEST = 120
POINT = re.compile(
    r"(?i)(?<![/\w])(?<!per )(?<!/ )(?:(min|max)(?:imum)?|(nor)(?:m|mal)?|(rated|start[ -]?up)"
    r"|(?:cond(?:ition)?|case|point)\.? ?#?(\d{1,2}|[a-f]))(?![\w/])\.?"
)
BRACKETED = re.compile(r"\[.*\]|\(.*\)")
#: "Normal" before a unit of volume: a point's name to some, and a state of the gas to others.
NORMAL = re.compile(r"(?i)\bnor(?:m|mal)?\b\.?")
_SENSE = re.compile(r"(?i)\b(?:(gauge|gage)|abs|absolute)\b\.?")
_AT_THE_POINT = re.compile(
    r"(?i)(@|\bat\b) ?(op|flowing|inlet|process|[pt] ?(?:[&,/]|and) ?[pt]\b)[^\[(]*"
)
_COMPONENT = re.compile(r"(?i)composition\.(.+)|(.+?) ?[\[(]?mol(?:e|ar)? ?(?:%|frac\w*)[\])]?")
_SIDES = {"inlet": r"in(let)?|upstream|u/s", "outlet": r"out(let)?|downstream|d/s"}
_SECTIONS = {
    words_of(title): name for name, titles in WORDS["sections"].items() for title in titles
}
_COMBINED = {words_of(text): keys for text, keys in WORDS["combined"].items()}
_RESPELT = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"(?<=[a-z]{2})(?=[A-Z][a-z]{2})", " "),
        (r"(?i)\b(pipe|line)[ /]*(dn|nps)\b(?! ?[\[(]|.*size)", r"\1 size (\2)"),
        (r"(?i)\b(pipe|line)[ /]*(dn|nps|nb)\b(?! size)", r"\1 size"),
        (r"(?i)^(q|w|t|[pt][12]|dp)(?=(min|max|nor))", r"\1 "),
        # With a capital and no brackets, this is the inlet and not inches.
        (r"(?<=[sS][iI][zZ][eE] )I[nN]\b(?!\.)", "inlet"),
        (r"(?i)[\[(]?(\b(ansi|asme)[ /]*)?\b(fci( ?70-2)?|iec ?60534-4)\b[\])]?", ""),
        (
            r"(?i)^(?=.*\bvap)(.*?)[\[(]?\b(wt|mass|mole?)\.? ?%[\])]?(.*)",
            r"\1\2 frac\3 [%]",
        ),
        (r"(?i)^(% ?vapou?r|vapou?r ?[\[(]?%[\])]?)$", "vapor fraction [%]"),
    )
]


@dataclass(frozen=True, slots=True)
class Heading:
    """The meaning of a heading. With no ``key`` or ``parts``, its column is the user's own."""

    key: Key | None = None
    point: str = ""
    unit: str = ""
    #: "g" or "a", where the heading says gauge or absolute in words.
    sense: str = ""
    #: For a column of mole fractions, their component; for one of yes and no, its condition.
    component: str = ""
    #: Whether the user gave this meaning.
    stated: bool = False
    #: For a heading such as "Design press. / temp.", the words and the meaning of each part.
    parts: tuple[tuple[str, "Heading"], ...] = ()

    @property
    def keys(self) -> list[Key]:
        """Its key, or those of its parts."""
        return [self.key] if self.key else [part.key for _, part in self.parts if part.key]


def spaced(text: str) -> str:
    """Part the words of ``flow_min``, ``InletPressure`` and ``Qmax``."""
    text = unicodedata.normalize("NFKC", text[:LONGEST].replace("º", "°")).replace("_", " ")
    for pattern, replacement in _RESPELT:
        text = pattern.sub(replacement, text)
    return " ".join(text.split()).strip(" :*")


def point_of(found: re.Match[str]) -> str:
    """Return the usual name of the point that `POINT` found."""
    if found[4]:
        return f"case {found[4].upper()}"
    return "normal" if found[2] else re.sub("[ -]", "", found[1] or found[3]).lower()


@lru_cache(maxsize=4096)
def point_name(text: str) -> str:
    """Return the usual name of the point that a cell such as ``NOR.`` or ``Max Flow`` heads."""
    if not POINT.search(text := text.replace("_", " ")) and not text[1:].isalpha():
        return ""
    found = POINT.search(text := spaced(text))
    beside = words_of(POINT.sub("", text, 1))
    return point_of(found) if found and beside <= {"flow", "case", "condition"} else ""


def side_name(text: str) -> str:
    """Return "inlet" or "outlet" for a cell that names a side of the valve."""
    word = text.strip(" .:").casefold()
    return next((side for side, words in _SIDES.items() if re.fullmatch(words, word)), "")


def section_name(text: str) -> str | None:
    """Return the word that a block's title adds to its labels; ``None`` if it is no title."""
    return _SECTIONS.get(words_of(text)) if len(text) < 40 and text[:1].isalpha() else None


def splits(text: str) -> Iterator[tuple[str, str]]:
    """Each way to read a heading as words and then a unit, the fewest words first."""
    for gap in re.finditer(r"[\s,:/-]+|(?=[\[(°])|$", text):
        yield text[: gap.start()], text[gap.end() :]


def _is_symbol(found: re.Match[str], key: Key, lexicon: Lexicon) -> bool:
    named = lexicon.key(found[0])
    if named and key.name in (named.name, f"liquid_{named.name}", f"gas_{named.name}"):
        return True
    return key.kind == "number" and re.fullmatch(r" ?\([A-Z]\)", found.string) is not None


def _read(text: str, point: str, lexicon: Lexicon) -> Heading | None:
    sense = _SENSE.search(text)
    for words, rest in splits(_SENSE.sub("", text)):
        if (key := lexicon.key(words)) is None or (key.kind == "size" and "[in]" in words):
            continue
        # A symbol may repeat the words, as in "Inlet pressure (P1)".
        symbols = [m for m in re.finditer(r"[^\s\[\](),]+", rest) if _is_symbol(m, key, lexicon)]
        for written in (rest, *(rest[: m.start()] + rest[m.end() :] for m in symbols)):
            if (unit := clean_unit(written, key.kind)) is not None:
                suffix = ("g" if sense[1] else "a") if sense and key.kind == "pressure" else ""
                return Heading(key, point if key.per_point else "", unit, suffix)
    return None


def _normal_in_unit(bracket: re.Match[str]) -> str:
    inside = bracket[0][1:-1]
    is_unit = "," not in inside and clean_unit(inside, "flow")
    return NORMAL.sub("N", bracket[0]) if is_unit else bracket[0]


def _one_key(text: str, lexicon: Lexicon) -> Heading | None:
    name, rest = re.split(r"(?=[\s\[(])|$", text, maxsplit=1)
    if "." in name and (key := lexicon.by_path.get(name.casefold())):
        unit = clean_unit(rest, key.kind)
        return Heading() if unit is None else Heading(key, unit=unit)
    text = BRACKETED.sub(_normal_in_unit, _AT_THE_POINT.sub("", spaced(text)))
    text = re.sub(r"(\[[^\]]*\]) (.+)", r"\2 \1", text)
    points = {point_of(found) for found in POINT.finditer(text)}
    if len(points) > 1:
        return None
    heading = _read(POINT.sub(" ", text).strip(), "".join(points), lexicon)
    if heading and heading.key and (heading.key.name, *points) == ("design_temperature", "min"):
        return _read(f"lowest {POINT.sub(' ', text).strip()}", "", lexicon)
    if heading and heading.key and points.intersection(WORDS["not_at"].get(heading.key.name, ())):
        return Heading()
    if not heading and not points and "design" in words_of(text):
        heading = _read(re.sub(r"(?i)\bdes(ign)?\b", " ", text).strip(), "design", lexicon)
        heading = heading if heading and heading.point else None
    return heading


def _by_component(text: str, lexicon: Lexicon) -> Heading | None:
    """A column for one component of a mixture, or for one service condition."""
    if "composition" in lexicon.keys and (found := _COMPONENT.fullmatch(text)):
        name = found[1] or found[2]
        if found[1] or not words_of(name) & {"liquid", "vapor"}:
            component = "" if lexicon.key(name) else name.strip()
            return Heading(lexicon.keys["composition"], component=component)
    asked = re.sub(r"(?i)[\[(]?\by(es)?/no?\b[\])]?|\?", "", text)
    if "conditions" in lexicon.keys and (conditions := meanings(asked, "conditions")):
        return Heading(lexicon.keys["conditions"], component=conditions[0])
    return None


def _combined(text: str, lexicon: Lexicon) -> Heading | None:
    """Read "Viscosity / Spec Heats Ratio", or "Line size in/out", whose parts share words."""
    unit = found[0][1:-1] if (found := BRACKETED.search(text)) else ""
    texts = [part.strip() for part in re.split(r"[/,&]", BRACKETED.sub("", spaced(text)))]
    if not 2 <= len(texts) <= 4 or not all(texts):
        return None
    if keys := _COMBINED.get(words_of(" ".join(texts))):
        given = (Heading(lexicon.keys.get(key)) for key in keys)
        return Heading(unit=unit, parts=tuple(zip(texts, given, strict=False)))
    first, last = texts[0].split(), texts[-1].split()
    parts = []
    for n, part in enumerate(texts):
        ways = [" ".join((*first[:end], part)) for end in range(len(first) - 1, 0, -1) if n]
        if n < len(texts) - 1:
            ways += [" ".join((part, *last[start:])) for start in range(1, len(last))]
        read = ((way, _one_key(way, lexicon)) for way in (*ways, part))
        parts.append(next(((way, h) for way, h in read if h), (part, Heading())))
    keys = Heading(parts=tuple(parts)).keys
    if not keys or any(key.kind == "label" for key in keys):
        return None
    return Heading(unit=unit, parts=tuple(parts))


@lru_cache(maxsize=8192)
def understand(text: str, lexicon: Lexicon = VALVE_LIST) -> Heading:
    """Read a heading such as ``P1 Cond 1 [Barg]``."""
    if len(text) > LONGEST or not re.search(r"[^\W\d]", text):
        return Heading()
    heading = _by_component(text, lexicon) or _one_key(text, lexicon) or _combined(text, lexicon)
    if not heading and (bare := unmarked(text, anywhere=True)) != text:
        return understand(bare, lexicon)
    return heading or Heading()


def at_normal_point(heading: Heading) -> Heading:
    """Read the "norm" of ``Flow [norm m3/h]`` as the name of a point after all."""
    unit = re.sub(r"\bN\b|\(N\)", "", heading.unit).strip()
    return replace(heading, point="normal", unit=unit)


def unit_heading(text: str, lexicon: Lexicon = VALVE_LIST) -> tuple[str, ...] | None:
    """For a column of units, return the keys that it names: none for a bare "Unit"."""
    words = words_of(text)
    rest = words - {"unit", "units", "uom"}
    if rest == words:
        return None
    if rest <= {"pressure"}:
        return ("p1", "p2", "dp") if rest else ()
    key = lexicon.key(" ".join(rest))
    return (key.name,) if key else None
