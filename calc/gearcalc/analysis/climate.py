"""The temperatures of a gearbox. Sizes hold at 20 °C, and each body is taken at one even temperature."""

from dataclasses import dataclass

from gearcalc.analysis.assembly.end_float import HOUSING_BELOW_OIL
from gearcalc.data.housing_materials import housing_material
from gearcalc.data.shaft_steels import STEEL_EXPANSION
from gearcalc.design import Design
from gearcalc.rating.results import MeshResult

REFERENCE = 20.0  # °C


@dataclass(frozen=True)
class Climate:
    """The temperatures of one state, in °C."""

    oil: float  # and of shafts and carriers
    housing: float
    expansion: float  # of the housing, 1/K
    running: bool  # the teeth are then at their bulk temperature, where that was rated
    assumed: bool = False  # the housing's temperature is an estimate

    @property
    def steel_strain(self) -> float:
        return STEEL_EXPANSION * (self.oil - REFERENCE)

    @property
    def housing_strain(self) -> float:
        return self.expansion * (self.housing - REFERENCE)

    def gear_temperature(self, mesh: MeshResult) -> float:
        return max(mesh.theta_M or self.oil, self.oil) if self.running else self.oil


def climates(design: Design, oil: float) -> tuple[Climate, Climate]:
    """Return the gearbox when it runs with its oil at this temperature, and when it has stood in the ambient air."""
    layout, ambient = design.layout, design.duty.ambient
    expansion, stated = housing_material(layout.housing_material).expansion, layout.housing_temperature
    housing = max(oil - HOUSING_BELOW_OIL, min(ambient, oil)) if stated is None else stated
    return Climate(oil, housing, expansion, True, stated is None), Climate(ambient, ambient, expansion, False)
