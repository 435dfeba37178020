"""What the methods do not cover: first in this design, and then in any."""

from collections.abc import Iterator

from gearcad.report.blocks import Block, Bullets, Heading, symbols, table
from gearcad.results import BuildResults
from gearcalc.results import Results

_TEETH = (
    "Root and flank strength follow method B. Flank fracture, slow wear, case crushing and "
    "sound levels are not rated, and nor are speeds between the load states.",
    "The formulas were written from published examples and secondary texts, not from the standards themselves. "
    "gearcad's manual lists which of them published results confirm.",
    "Unless stated, stress numbers are those of ISO 6336-5. Confirm hardness and core strength by certificate.",
    "Scuffing assumes flanks that are run in.",
)
_MACHINE = (
    "A shaft's own critical speed is that on rigid supports, and the true one is lower. A torque that reverses "
    "millions of times is not covered.",
    "Bearing lives are basic ones, with no factor for oil or cleanliness.",
)
_ELASTIC = (
    "In the elastic model the housing is an estimated spring at each bearing seat. Wheels, planets and the rings of "
    "bearings do not deform, and keys and splines neither give way nor add backlash."
)
_HOUSING = (
    "The housing's walls follow rules of proportion. Its stresses and its deflection are not computed.",
    "The losses and the heat balance tell whether a cooler is needed. They do not replace a test run.",
)


def _general(results: Results) -> Iterator[str]:
    yield from _TEETH
    if not results.gearbox.shafts:
        yield "Only the gears are rated. Shafts, bearings, joints and housing are outside this design's scope."
    else:
        yield from _MACHINE
        yield from _HOUSING if results.losses else ["The housing, the losses and the oil's heat are not rated."]
    if results.modes:
        yield _ELASTIC
    if any(bearing.estimated for bearing in results.bearings):
        yield "The built-in bearings' load ratings and speed limits are estimates. Check the bearings that you buy."
    if any(bearing.h_min is not None for bearing in results.bearings):
        yield "Whirl, edge loading and wear at starts are not checked in plain bearings."
    if isinstance(results, BuildResults):
        yield "The solids are at the middle of the tooth thickness tolerance, without tip relief or lead modification."
    else:
        yield "No solids were made for this report, so clearances and interference are not checked. A build does that."
    if results.finite_elements:
        yield "The finite element model is plane and its rim is held, so it cannot show a ring bending as a hoop."


def limits(results: Results) -> Iterator[Block]:
    notes = [[mesh.name, note] for stage in results.stages for mesh in stage.meshes for note in mesh.notes]
    if notes:
        yield Heading("In this design")
        yield table("", ["Mesh", "Estimate, or method outside its range"], notes)
        yield Heading("In general")
    yield Bullets([symbols(text) for text in _general(results)])
