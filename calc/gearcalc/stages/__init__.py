"""The kinds of stage. Each is one folder, and nothing outside this package imports a single one."""

from importlib import import_module

from gearcalc.stages.kind import StageKind, defined_in

KINDS: dict[str, StageKind] = {}  # by the design file's `type`. The first is the default.
SYNONYMS: dict[str, str] = {}  # other words for them


def register(folder: str) -> None:
    """Add the kind whose package has this name, which may be relative to this one."""
    kind = defined_in(import_module(folder, __name__), StageKind)()
    KINDS[kind.name] = kind
    SYNONYMS.update(dict.fromkeys(kind.synonyms, kind.name))


def kind_with(gears: int, *, ring: bool, pinned: bool = False) -> StageKind:
    """The first kind with so many gears in a row, with a ring or not, and with gears on pins or not."""
    return next(k for k in KINDS.values() if (len(k.gears), k.has_ring, bool(k.pinned)) == (gears, ring, pinned))


register(".pair")
register(".internal_pair")
register(".idler")
register(".planetary")
