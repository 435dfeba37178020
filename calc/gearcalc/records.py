"""Turns result dataclasses into the plain values of results.json."""

import json
import math
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from enum import Enum
from typing import Any

import numpy as np

# Field metadata for working data that other layers read, but that is no part of the public results.
INTERNAL = {"internal": True}
# Field metadata for a key that is written as null when it has no value.
NULLABLE = {"nullable": True}


def plain(value: object) -> Any:
    """Return dicts, lists, numbers and strings. A figure that was not computed, or is not finite, is left out."""
    if isinstance(value, float):
        return float(f"{value:.10g}") if math.isfinite(value) else None
    if is_dataclass(value) and not isinstance(value, type):
        items = ((f, plain(getattr(value, f.name))) for f in fields(value) if not f.metadata.get("internal"))
        return {f.name: item for f, item in items if item is not None or f.metadata.get("nullable")}
    if isinstance(value, Mapping):
        return {key: item for key, raw in value.items() if (item := plain(raw)) is not None}
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, Enum):
        return value.value
    return value


def to_json(value: object) -> str:
    return json.dumps(plain(value), indent=1) + "\n"
