"""What the fitter needs from the assembly sheet: backlash, end play, tightening torques and notes."""

from collections.abc import Iterator, Sequence

from gearcad.drawings.annotations.flank_diagrams import fitting_notes
from gearcad.drawings.paper.figure import Figure
from gearcad.drawings.paper.items import number
from gearcad.drawings.paper.tables import table
from gearcad.drawings.sheets.assembly.oil_data import trial_run_note
from gearcalc.analysis.assembly.end_float import end_play
from gearcalc.data.bearings import BearingType
from gearcalc.data.bolts import screw
from gearcalc.elements.joints.bolted import THREAD_FRICTION, tightening_torque
from gearcalc.elements.journal import OilFeed
from gearcalc.elements.results import BearingResult
from gearcalc.findings import Severity
from gearcalc.model.gearbox import Gearbox
from gearcalc.parts.features import PartKind
from gearcalc.results import Results


def backlash_table(results: Results) -> list[Figure]:
    meshes = (mesh for stage in results.stages for mesh in stage.meshes)
    rows = [(" with ".join(mesh.gears), f"{mesh.j_bn_min:.3f} to {mesh.j_bn_max:.3f}") for mesh in meshes]
    return table("Backlash, normal to the flanks", (), rows)


def end_play_table(gearbox: Gearbox) -> list[Figure]:
    """Return the play to which each pair of opposed bearings is set."""
    plays = ((shaft.part, end_play(shaft)) for shaft in gearbox.shafts.values())
    rows = [(f"{gearbox.items[part]}, {part}", f"{play[0]:.2f} to {play[1]:.2f}") for part, play in plays if play]
    return table("End play, cold", (), rows)


def tightening_table(gearbox: Gearbox) -> list[Figure]:
    """Return the torque that gives each size and class of screw the preload with which the joints are rated."""
    items: dict[tuple[float, str], list[str]] = {}
    for part in gearbox.placed.values():
        if bolt := part.bolt:
            items.setdefault((bolt.d, bolt.grade), []).append(str(gearbox.items[part.name]))
    rows = []
    for (size, grade), listed in sorted(items.items()):
        torque = float(f"{tightening_torque(screw(size), grade):.3g}")
        rows.append((f"M{number(size)} - {grade}", ", ".join(listed), number(torque)))
    for nut in (part for part in gearbox.placed.values() if part.torque):
        rows.append(("Lock nut", str(gearbox.items[nut.name]), number(nut.torque or 0)))
    return table(f"Tightening, oiled (µ {THREAD_FRICTION})", ("Screw", "Items", "N·m"), rows)


def _plain_units(gearbox: Gearbox, bearings: Sequence[BearingResult]) -> Iterator[str]:
    """Yield what to order for each kind of plain bearing on a shaft. The worst of its places sets each figure."""
    rated = {result.name: result for result in bearings}
    units: dict[tuple[str, float], list[BearingResult]] = {}
    for support in (bearing for shaft in gearbox.shafts.values() for bearing in shaft.bearings):
        if support.catalogue.type == BearingType.PLAIN:
            result = rated[support.name]
            units.setdefault((support.part, result.clearance or 0.0), []).append(result)
    for (part, clearance), results in units.items():
        loads = ((r.F_r, r.F_a, r.speed, r.oil_flow or 0.0) for r in results)
        radial, axial, speed, flow = map(max, zip(*loads, strict=True))
        thrust = f"{axial / 1000:.3g} kN of thrust on tapered lands" if axial > 1 else "no steady thrust"
        yield (
            f"Item {gearbox.items[part]}, as {' and '.join(r.name for r in results)}, is bought, made to order: a "
            f"hardened sleeve in a flanged, lined steel bush, with a mean clearance of {clearance:.3f} on the "
            f"diameter. It carries {radial / 1000:.3g} kN and {thrust} at {speed:.0f} rpm, and takes {flow:.3g} l/min "
            f"at {OilFeed.pressure:g} MPa through one pocket opposite the load. Its maker confirms the film, and gives "
            "the drillings for its feed and its stop against turning, which are not drawn."
        )


def _fitted(gearbox: Gearbox) -> Iterator[str]:
    """Name the parts whose own sheets leave stock on a face."""
    parts = (part for part in gearbox.placed.values() if part.stock)
    if items := ", ".join(str(gearbox.items[part.name]) for part in parts):
        yield f"Stock is left on {items}: measure at a trial assembly, and finish each to the play on its sheet."


def assembly_notes(results: Results) -> Iterator[str]:
    gearbox = results.gearbox
    if errors := sorted({finding.code for finding in results.findings if finding.severity == Severity.ERROR}):
        yield f"NOT FOR MANUFACTURE: the rating has errors ({', '.join(errors)}). See the report."
    yield "Sizes in mm. Parts that lie round an axis, such as keys and screws, are drawn turned into the section."
    for joint in results.joints:
        if joint.joining_temperature:
            yield f"{joint.name}: heat the hub to {joint.joining_temperature:.0f} °C to shrink it on."
    if results.gearbox.shafts:
        yield "Heat bearings to 110 °C at most to fit them, and press only on the ring that is being fitted."
        if any(part.kind == PartKind.NUT and part.body for part in gearbox.placed.values()):
            yield (
                "Tighten each lock nut with a socket or hook spanner. Lock it with a tab of its washer, or where it "
                "has none, with thread-locking compound."
            )
        yield from (*_plain_units(gearbox, results.bearings), *_fitted(gearbox), *gearbox.notes)
    yield (
        "Check the backlash of each mesh, and its pattern in marking blue: "
        "centred, and over at least 70 % of the face, or 40 % if the teeth are crowned."
    )
    yield from fitting_notes(results)
    if results.gearbox.shafts:
        yield "Seal joint faces with liquid sealant, and oil the seals' lips."
        yield trial_run_note(results.stages[0].oil.supply)
