"""The JSON schema that gives editors completion. It offers each word's own spelling; the reader takes others too."""

import math

from gearcalc.design.keys import Key, keys_of

Schema = dict[str, object]


def _one_value(key: Key) -> list[Schema]:
    kinds: list[Schema] = [{"enum": [*key.choices, "auto"]}]
    if number := key.number:
        bounds = {"minimum": number.least, "exclusiveMinimum": number.above, "maximum": number.most}
        finite = {name: bound for name, bound in bounds.items() if math.isfinite(bound)}
        kinds += [{"type": "integer" if number.whole else "number", **finite}, {"type": "string", "pattern": r"\d"}]
        if key.name in ("teeth", "tip_diameter") and key.per:
            kinds.append({"type": "number", "maximum": 0})  # a ring's
    elif key.flag:
        kinds.append({"type": "boolean"})
    elif key.text or not (key.choices or key.holds):
        kinds.append({"type": "string"})
    return [*kinds, _table((*key.table, key.name))] if key.holds else kinds


def _value(key: Key) -> Schema:
    if key.holds and not key.table:
        table = _table((key.name,))
        if key.name == "material":
            return {"type": "object", "additionalProperties": table}
        return {"type": "array", "items": table} if key.listed else table
    kinds = _one_value(key)
    if key.listed:
        nested = [] if key.per else [{"type": "array"}]
        kinds = [*kinds, {"type": "array", "items": {"anyOf": kinds + nested}}]
    return {"anyOf": kinds} | ({"default": key.default} if isinstance(key.default, str | int | float) else {})


def _table(path: tuple[str, ...]) -> Schema:
    keys = keys_of(path)
    return {
        "type": "object",
        "properties": {key.name: {"description": key.help, **_value(key)} for key in keys},
        "required": [key.name for key in keys if key.required],
        "additionalProperties": False,
    }


def json_schema() -> Schema:
    return {"$schema": "http://json-schema.org/draft-07/schema#", "title": "gearcad design file", **_table(())}
