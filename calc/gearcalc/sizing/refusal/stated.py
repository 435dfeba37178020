"""The stated keys that narrow sizing's choice, and a design without some of them."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from gearcalc.design import Design
from gearcalc.design.schema.fields import Table
from gearcalc.train import stage_ratio

# Without one of these, a stage needs new gears. Without any other, the same gears can be rated again.
GEAR_KEYS = ("centre_distance", "module", "face_width", "teeth", "planets", "helix_angle", "double_helical", "ratio")
# By table, the likeliest to block first. The duty's loads and the least safeties are facts, and are not among them.
_KEYS = {
    "shaft": ("bearing_type", "bearings", "diameter", "body_diameter", "bore", "joint", "material", "locating", "end"),
    "stage": (
        *("direction", "max_tip_diameter", *GEAR_KEYS, "bore", "planet_bearing", "pin_diameter", "outer_diameter"),
        *("tip_diameter", "shift", "material", "accuracy", "lead_modification", "tip_relief", "pressure_angle"),
        *("hand", "gap"),
    ),
    "layout": ("max_size", "running_gap", "hollow_shafts", "housing_material", "bearing_catalogue", "coaxial"),
    "lubricant": ("supply", "temperature", "grade", "scuffing_stage"),
    "duty": ("ratio_tolerance", "bearing_life"),
}


class StatedKey(NamedTuple):
    table: str
    number: int | None  # of a [[shaft]] or [[stage]], from 0
    name: str

    @property
    def path(self) -> str:
        return ".".join(str(part) for part in self if part is not None)

    def holder(self, design: Design) -> Table:
        tables: Table | tuple[Table, ...] = getattr(design, self.table)
        return tables[self.number or 0] if isinstance(tables, tuple) else tables

    def shaft(self, design: Design) -> str | None:
        return design.shaft[self.number or 0].name if self.table == "shaft" else None

    def value(self, design: Design) -> object:
        return getattr(self.holder(design), self.name)


def _default(table: Table, name: str) -> object:
    value, default = getattr(table, name), type(table).model_fields[name].default
    return (None,) * len(value) if isinstance(value, tuple) and default is None and name != "max_size" else default


def stated_keys(design: Design) -> Iterator[StatedKey]:
    for kind, names in _KEYS.items():
        tables = getattr(design, kind)
        for number, table in enumerate(tables) if isinstance(tables, tuple) else [(None, tables)]:
            for name in filter(table.stated, names):
                if getattr(table, name) != _default(table, name):
                    yield StatedKey(kind, number, name)


def _states_ratio(design: Design) -> bool:
    duty = design.duty
    ratios = [output.ratio for output in design.output] + [speeds.ratio for speeds in design.range]
    return any([duty.ratio, duty.output_speed, duty.output_torque, *ratios])


def ratio_in_place(design: Design, key: StatedKey) -> float | None:
    """The ratio that must be stated in place of a stage's teeth, if nothing else says what it is."""
    if (
        key.name != "teeth"
        or not all((stage := design.stage[key.number or 0]).teeth)
        or stage.ratio
        or _states_ratio(design)
    ):
        return None
    return float(f"{abs(float(stage_ratio(stage))):.3g}")


def without(design: Design, keys: Iterable[StatedKey]) -> Design:
    """The design as it would be read if these keys were left out of its file."""
    for key in keys:
        old = key.holder(design)
        values = {key.name: _default(old, key.name)}
        if ratio := ratio_in_place(design, key):
            values["ratio"] = ratio
        new = type(old).model_construct((old.model_fields_set | set(values)) - {key.name}, **(vars(old) | values))
        tables, at = getattr(design, key.table), key.number
        design = design.model_copy(update={key.table: new if at is None else (*tables[:at], new, *tables[at + 1 :])})
    return design
