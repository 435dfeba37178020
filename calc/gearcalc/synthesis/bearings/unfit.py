"""Says which stated key leaves a shaft without a pair of bearings, and how to mend it."""

from collections.abc import Sequence
from dataclasses import replace

from gearcalc.data.bearings import BearingType, CatalogueBearing
from gearcalc.model.bearings import Role
from gearcalc.synthesis.bearings.pairs import mountings
from gearcalc.synthesis.shafts.seats import step
from gearcalc.synthesis.shafts.sizes import housing_room
from gearcalc.synthesis.shafts.specs import ShaftSpec

Sides = tuple[Sequence[CatalogueBearing], Sequence[CatalogueBearing]]


def _gear_bore(spec: ShaftSpec, sides: Sides) -> str | None:
    """A hub between the bearings must pass over a bearing's seat."""
    hubs = [(bore, member) for member in spec.inner if (bore := spec.bores.get(member.stage))]
    least = min((bearing.d for bearing in min(sides, key=len)), default=spec.stated.diameter or 0.0)
    bore, member = min(hubs, key=lambda hub: hub[0], default=(0.0, None))
    if not (member and member.gear and bore <= least):
        return None
    key = next((key for key in ("diameter", "bearings") if spec.stated.stated(key)), None)
    source = f"{spec.key}.{key}" if key else "the smallest bearing"
    return (
        f"stage.{member.stage}.bore: with a bore of {bore:g}, {member.gear.name} cannot pass over the Ø{least:g} "
        f'bearing seats of shaft "{spec.name}" ({source}); state {least + step(least):g} or more, or leave it open'
    )


def _diameter(spec: ShaftSpec, sides: Sides, catalogue: Sequence[CatalogueBearing]) -> str | None:
    stated = spec.stated
    if all(sides) or not stated.diameter or any(stated.bearings):
        return None
    usable = (b for b in catalogue if stated.bearing_type in (None, b.type) and b.d >= 10)
    bores = {bearing.d for bearing in usable if housing_room(spec, bearing.d) <= bearing.D}
    nearest = [
        max((d for d in bores if d < stated.diameter), default=0),
        min((d for d in bores if d > stated.diameter), default=0),
    ]
    if not any(nearest):
        return None
    kind = f"{stated.bearing_type} bearing" if stated.bearing_type else "bearing"
    return (
        f"{spec.key}.diameter: the catalogue has no {kind} with a bore of {stated.diameter:g} that suits shaft "
        f'"{spec.name}"; state a standard bore, such as {" or ".join(f"{d:g}" for d in nearest if d)}, '
        "or leave it open"
    )


def _mismatch(spec: ShaftSpec, named: Sequence[CatalogueBearing]) -> tuple[str, str]:
    """Why one or two stated bearings cannot carry the shaft, and the mend."""
    names, shaft = " and ".join(dict.fromkeys(bearing.designation for bearing in named)), f'shaft "{spec.name}"'
    pair = f"two {names}" if len(named) == 2 and named[0] == named[1] else names
    if spec.floats and not spec.stated.locating:
        holding = " and ".join(dict.fromkeys(b.designation for b in named if not mountings(spec, (b, b))))
        if holding:
            return f"{holding} would locate {shaft}, which its double helix needs to float", "use NU bearings"
    if len(named) == 1:
        return f"the catalogue has no partner for {names} on {shaft}", "state both"
    if any(bearing.type == BearingType.TAPERED for bearing in named):
        return f"{pair} do not go together, as a tapered bearing holds {shaft} one way only", "use two tapered ones"
    if all(bearing.takes_thrust for bearing in named):
        mend = f'state one without the loose rib, such as "{named[1].designation.replace("NUP", "NU")}", to float'
        return f"{pair} both locate {shaft}, which then cannot expand", mend if "NUP" in names else "use one NU bearing"
    return (
        f"neither of {pair} takes thrust, so {shaft} has nothing to locate it",
        "make one of them an NUP or a ball bearing",
    )


def no_pair(spec: ShaftSpec, sides: Sides, catalogue: Sequence[CatalogueBearing]) -> str:
    """`sides` are the bearings that the design allows at each end."""
    stated = spec.stated
    if problem := _gear_bore(spec, sides) or _diameter(spec, sides, catalogue):
        return problem
    named = [side[0] for name, side in zip(stated.bearings, sides, strict=True) if name]
    if stated.locating and all(sides):
        unbound = replace(spec, stated=stated.model_copy(update={Role.LOCATING: None}))
        if any(mountings(unbound, (first, second)) for first in sides[0] for second in sides[1]):
            return (
                f'{spec.key}.locating: bearing "{stated.locating}" cannot locate shaft "{spec.name}" while the other '
                "floats, with the bearings that are stated; remove the key"
            )
    if named:
        cause, mend = _mismatch(spec, named)
        return f"{spec.key}.bearings: {cause}; {mend}, or leave them open"
    need = "let it float, as its double helix needs" if spec.floats else "locate it"
    if stated.bearing_type:
        return (
            f"{spec.key}.bearing_type: the catalogue has no two {stated.bearing_type} bearings for shaft "
            f'"{spec.name}" that {need}; state another type, or leave it open'
        )
    if stated.diameter:
        return (
            f'{spec.key}.diameter: no two bearings with a bore of {stated.diameter:g} for shaft "{spec.name}" '
            f"{need}; leave it open"
        )
    return (
        f'layout.bearing_catalogue: has no two bearings of one bore for shaft "{spec.name}" that {need} and leave '
        "room for a lock nut and a seal; add some, or remove the key"
    )
