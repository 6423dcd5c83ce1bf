"""Turning pydantic's errors into problems that name the place and the cure."""

import json
import re
from collections.abc import Mapping
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from valvekit.model.errors import InputError, KeyPath, Problem, suggest

ModelT = TypeVar("ModelT", bound=BaseModel)

UNKNOWN_KEY = "unknown key."
_NAMING_KEYS = ("id", "name", "size")
_PLAIN = {
    "missing": "this key is missing. Add it.",
    "model_type": "this must be a table of keys and values.",
    "dict_type": "this must be a table of keys and values.",
    "tuple_type": "this must be a list: [a, b] for values, or [[name]] for repeated tables.",
    "float_type": "this must be a plain number, without quotes or a unit.",
    "finite_number": "this must be a finite number.",
    "string_type": "this must be text, in quotes.",
    "string_unicode": "this has a character that is not text. Type it again.",
    "string_pattern_mismatch": "this has characters that are not allowed here.",
    "string_too_long": "this is over {max_length} characters long. Shorten it.",
    "string_too_short": "this is empty. Fill it in.",
    "too_long": "this has {actual_length} entries, and at most {max_length} are allowed.",
    "too_short": "this has too few entries. Give at least {min_length}.",
    "greater_than": "this must be above {gt:g}, not {input}.",
    "greater_than_equal": "this must be {ge:g} or more, not {input}.",
    "less_than": "this must be below {lt:g}, not {input}.",
    "less_than_equal": "this must be {le:g} or less, not {input}.",
    "invalid_key": "a key must be text.",
}
#: For any other fault, by the first word of its kind.
_BY_TYPE = {
    "int": "this must be a whole number, without quotes.",
    "bool": "this must be true or false, without quotes.",
    "float": _PLAIN["float_type"],
    "list": _PLAIN["tuple_type"],
    "model": _PLAIN["model_type"],
    "mapping": _PLAIN["model_type"],
    "date": "this must be a date, like 2025-03-31.",
}


def validate(model: type[ModelT], data: object) -> ModelT:
    """Build a model from plain data, or raise an `InputError` with every problem found."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        details = error.errors(include_url=False)
    # pydantic also calls a list too short when its items were refused; that is no second problem.
    refused = {detail["loc"][:n] for detail in details for n in range(len(detail["loc"]))}
    details = [d for d in details if d["type"] != "too_short" or d["loc"] not in refused]
    # A misspelt key explains a missing one, so it goes first.
    details.sort(key=lambda detail: detail["type"] != "extra_forbidden")
    raise InputError(*dict.fromkeys(_problem(model, data, detail) for detail in details))


def locate(data: object, location: KeyPath) -> tuple[KeyPath, str]:
    """Return the keys of a location that the user wrote, and the same place in words."""
    path: list[str | int] = []
    words: list[str] = []
    for position, key in enumerate(location):
        if isinstance(key, int) and isinstance(data, list | tuple) and key < len(data):
            data = data[key]
            words[-1] += f" {_item_name(data, key)}"
        elif isinstance(data, Mapping) and (key in data or position == len(location) - 1):
            data = data.get(key)
            words.append(str(key))
        else:
            continue  # a level that a validator wrapped around the user's value
        path.append(key)
    return tuple(path), ", ".join(words)


def _item_name(item: object, index: int) -> str:
    if not isinstance(item, Mapping):
        return f"value {index + 1}"
    name = next((item[key] for key in _NAMING_KEYS if isinstance(item.get(key), str)), None)
    return f'"{name}"' if name else str(index + 1)


def _problem(model: type[BaseModel], data: object, detail: ErrorDetails) -> Problem:
    cause = detail.get("ctx", {}).get("error")
    path, place = locate(data, (*detail["loc"], *getattr(cause, "path", ())))
    return Problem(_message(model, detail, cause), place, path)


def _message(model: type[BaseModel], detail: ErrorDetails, cause: object) -> str:
    kind, value = detail["type"], detail["input"]
    if kind == "extra_forbidden":
        keys = keys_at(model, detail["loc"][:-1])
        return f"{UNKNOWN_KEY} {suggest(str(detail['loc'][-1]), keys, list_up_to=60)}".strip()
    if kind in ("model_type", "dict_type", "tuple_type") and (cure := _to_write(model, detail)):
        return cure
    if kind == "literal_error":
        choices = re.findall(r"'([^']*)'", detail["ctx"]["expected"])
        cure = suggest(str(value), choices) or f"Use {detail['ctx']['expected']}."
        return f'"{str(value)[:60]}" is not allowed here. {cure}'
    if kind in _PLAIN:
        return _PLAIN[kind].format(input=str(value)[:60], **detail.get("ctx", {}))
    other = _BY_TYPE.get(kind.partition("_")[0], "this is not a value that the key can take.")
    text = other if cause is None else str(cause)
    return text if text.endswith((".", "?")) else f"{text}."


def as_toml(value: object) -> str:
    """Return a short, single value as a file has it; dots for any other."""
    text = json.dumps(value, ensure_ascii=False) if isinstance(value, str | int | float) else ""
    return text if 0 < len(text) <= 60 else "..."


def _to_write(model: type[BaseModel], detail: ErrorDetails) -> str | None:
    """Show the table, or the repeated tables, that a value should have been."""
    location, value, plain = detail["loc"], detail["input"], _PLAIN[detail["type"]]
    if not (names := [key for key in location if isinstance(key, str)]):
        return None
    name, heading, table = names[-1], ".".join(names), _model_at(model, location)
    if table is _model_at(model, tuple(names[:-1])):  # its keys are the writer's own
        free = detail["type"] == "dict_type"
        return f"{plain} Write {name} = {{ key = value, key = value }}." if free else None
    needed = [f.alias or key for key, f in table.model_fields.items() if f.is_required()]
    own = [key for key in keys_at(table, ()) if key in table.__annotations__]
    first = list(dict.fromkeys((*needed, *own, *keys_at(table, ()))))
    keys = ", ".join(first[:8]) + " and others" * (len(first) > 8)
    if detail["type"] == "tuple_type" or isinstance(location[-1], int):
        return f"these are tables. Write [[{heading}]] above each, and then its keys: {keys}."
    if isinstance(value, list):
        return f"this must be one table. Write [{heading}] in single brackets, and then its keys."
    if key := _key_that_takes(table, value):
        return f"{plain} Write {name} = {{ {key} = {as_toml(value)} }}."
    return f"{plain} Write [{heading}] on a line of its own, and then its keys: {keys}."


def _key_that_takes(table: type[BaseModel], value: object) -> str | None:
    """Return the key that a lone value was likely meant for: the name, or the first that can be."""
    keys = sorted(keys_at(table, ()), key=lambda key: key != "name")
    try:
        table.model_validate(dict.fromkeys(keys, value))
    except ValidationError as error:
        refused = {detail["loc"][:1] for detail in error.errors()}
        keys = [key for key in keys if (key,) not in refused]
    return keys[0] if keys and isinstance(value, str) else None


def _model_in(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and not get_args(annotation):
        return annotation if issubclass(annotation, BaseModel) else None
    return next(filter(None, map(_model_in, get_args(annotation))), None)


def _model_at(model: type[BaseModel], location: KeyPath) -> type[BaseModel]:
    for key in location:
        fields = {field.alias or name: field for name, field in model.model_fields.items()}
        if isinstance(key, str) and key in fields:
            model = _model_in(fields[key].annotation) or model
    return model


def keys_at(model: type[BaseModel], location: KeyPath) -> list[str]:
    """Return the keys of the table at a location."""
    return [field.alias or name for name, field in _model_at(model, location).model_fields.items()]
