"""Finds the gear train in a file's graph: what turns as one, the stages between those, and the speed ranges."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

from gearcalc.design import spelling
from gearcalc.exchange.format.graph import Component, Graph
from gearcalc.exchange.format.vocabulary import BEARINGS, CUSTOM, GEARS, JOINTS, Kind, Relation
from gearcalc.exchange.materials import Table
from gearcalc.exchange.placing import Places
from gearcalc.findings import DesignError
from gearcalc.limits import MAX_NAME, MAX_RANGES, MAX_STAGES
from gearcalc.stages import kind_with
from gearcalc.stages.kind import PlanetaryMember

Copies = tuple[Component, ...]  # of one gear or mesh: for each planet, its halves from low Z to high


@dataclass(eq=False)
class Rigid:
    """The components that turn as one."""

    members: list[Component]
    name: str = ""
    main: Component | None = None  # of its shafts, the one in most bearings
    fixed: bool = False
    grounded: bool = False  # whether it has bearings that are not its planets'

    def of_kind(self, *kinds: Kind) -> list[Component]:
        return [member for member in self.members if member.kind in kinds]


@dataclass(frozen=True)
class Chain:
    """A stage: gears, each in mesh with the next."""

    gears: tuple[Copies, ...]
    meshes: tuple[Copies, ...]
    bodies: tuple[Rigid, ...]  # from its `from` shaft to its `to` shaft
    helices: int = 1
    planets: tuple[Rigid, ...] = ()
    central: dict[PlanetaryMember, Rigid] = field(default_factory=dict)  # a planetary stage's sun, carrier and ring
    name: str = ""

    @property
    def rigid(self) -> bool:
        """Whether each of its shafts runs in bearings, so that no member floats."""
        return all(body.grounded for body in self.bodies)

    @property
    def internal(self) -> bool:
        return self.gears[-1][0].kind == Kind.RING

    def reversed(self) -> "Chain":
        if self.planets:
            return replace(self, bodies=self.bodies[::-1])
        return replace(self, gears=self.gears[::-1], meshes=self.meshes[::-1], bodies=self.bodies[::-1])

    def starting(self, body: Rigid) -> "Chain":
        return self if self.bodies[0] is body else self.reversed()

    def table(self) -> Table:
        """Its place in the train, as a design states it."""
        table: Table = {"name": self.name, "from": self.bodies[0].name, "to": self.bodies[-1].name}
        table["type"] = kind_with(len(self.gears), ring=self.internal, pinned=bool(self.planets)).name
        if not self.planets:
            return table
        roles = {body: role for role, body in self.central.items()}
        fixed = next(role for role, body in self.central.items() if body.fixed)
        floating = self.meshes[0][0].text(CUSTOM + "floating") or ("none" if self.rigid else None)
        return table | {
            "planets": len(self.planets),
            "input": roles[self.bodies[0]],
            "fixed": fixed,
            "floating": floating,
        }


def passes_torque(joint: Component) -> bool:
    return joint.number("rotational_stiffness") != 0


class FileTrain:
    def __init__(self, graph: Graph, places: Places) -> None:
        self.graph, self.places = graph, places
        self.range_names = self._range_names()
        self.clutches: dict[Component, tuple[bool, ...]] = {}  # whether each is engaged in each range
        self.pacer, self._standing = self._paced_shafts()
        self.body_of = self._rigid_bodies()
        self._name_bodies()
        loads = [
            load for load in graph.of_kind(Kind.LOAD) if load.flag("transmits_torque") or load.flag("defines_torque")
        ]
        self.loads = {load: self.body(load) for load in loads if not self.body(load).fixed}  # that pass torque
        self.chains = self._with_idlers(self._with_planetaries(self._contacts()))
        if not 0 < len(self.chains) <= MAX_STAGES:
            raise DesignError(f"has {len(self.chains)} gear stages; gearcad rates 1 to {MAX_STAGES}")
        self.ends = self._ends()

    def _paced_shafts(self) -> tuple[Component, list[Component]]:
        """The shaft whose speed is given, and those that are held by a speed of 0."""
        shafts, cases = self.graph.of_kind(Kind.SHAFT), self.graph.cases or [{}]
        paced = [shaft for shaft in shafts if shaft.flag("defines_speed")]
        turning = [s for s in paced or shafts if any(case.get(s, s).number("rotational_speed") for case in cases)]
        if not turning:
            raise DesignError("gives no speed; one shaft needs defines_speed and a rotational_speed")
        if paced and len(turning) > 1:
            self.graph.ignored.add(f'its speed, which follows from that of "{turning[0].label}"', turning[1].label)
        return turning[0], [s for s in paced if s not in turning and s.number("rotational_speed") == 0]

    def _ends(self) -> list[Rigid]:
        """The bodies that pass torque to the outside: those with a load, and if need be the last of the train."""
        ends = list(dict.fromkeys(self.loads.values()))
        joined = [body for chain in self.chains for body in (chain.bodies[0], chain.bodies[-1])]
        joined += [self.body(side) for clutch in self.clutches for side in self.graph.sides(clutch)]
        if not ends:
            raise DesignError("gives no torque; add an external_load with defines_torque and torque_around_u_axis")
        for load in (load for load, body in self.loads.items() if body not in joined):
            load.refuse("passes torque to a shaft that no gear or coupling joins to the rest; check its relations")
        return ends if len(ends) > 1 else ends + [b for b in joined if joined.count(b) == 1 and b not in ends]

    def body(self, part: Component) -> Rigid:
        body = self.body_of.get(part)
        if not body or (len(body.members) == 1 and part.kind == Kind.LOAD):
            part.refuse("is on no shaft; add its `assembly` relation")
        return body

    def _range_names(self) -> tuple[str, ...]:
        """None for a gearbox that does not shift."""
        unit = self.graph.unit
        number, names = unit.number("number_of_gears") or 1, unit.texts(CUSTOM + "range_names") or ()
        if number not in range(1, MAX_RANGES + 1):
            unit.refuse(f"number_of_gears = {number:g} must be a whole number from 1 to {MAX_RANGES}")
        return names if len(names) == number else tuple(f"gear{i + 1}" for i in range(int(number) * (number > 1)))

    def _ties(self) -> Iterator[Sequence[Component]]:
        graph = self.graph
        yield graph.of_kind(Kind.CASING) + self._standing
        for shaft in graph.of_kind(Kind.SHAFT):
            yield [shaft, *graph.parts(shaft, *GEARS, Kind.LOAD)]
        for stage in graph.of_kind(Kind.PLANETARY):
            yield self._carrier(stage)
        yield from (graph.sides(joint) for joint in graph.of_kind(*JOINTS) if passes_torque(joint))
        for clutch in graph.of_kind(Kind.CLUTCH):
            ranges = max(len(self.range_names), 1)
            if not (engaged := clutch.flags("is_engaged")):
                graph.assumed.add("engaged, as the file does not say", clutch.label)
            elif len(engaged) != ranges:
                clutch.refuse(f"is_engaged has {len(engaged)} values; give one for each of the {ranges} gears")
            if not engaged or (all(engaged) and not (self.range_names and clutch.flag(CUSTOM + "shifts"))):
                yield graph.sides(clutch)
            elif any(engaged):
                self.clutches[clutch] = engaged

    def _carrier(self, stage: Component) -> list[Component]:
        parts = [shaft for (shaft,) in self.graph.related(stage, Relation.CARRIER_SHAFT, Relation.PLANET_PIN)]
        carriers = self.graph.parts(stage, Kind.CARRIER)
        return parts + [part for carrier in carriers for part in self.graph.parts(carrier, Kind.SHAFT, Kind.CHEEK)]

    def _rigid_bodies(self) -> dict[Component, Rigid]:
        bodies = {part: Rigid([part]) for part in self.graph.of_kind(Kind.SHAFT, Kind.CHEEK, Kind.LOAD, *GEARS)}
        for tie in self._ties():
            tied = dict.fromkeys(bodies.setdefault(part, Rigid([part])) for part in tie)
            joined = sorted(tied, key=lambda body: -len(body.members))
            for other in joined[1:]:
                joined[0].members += other.members
                bodies.update(dict.fromkeys(other.members, joined[0]))
        return bodies

    def _name_bodies(self) -> None:
        def weight(shaft: Component) -> tuple[int, int]:
            return sum(joint.kind in BEARINGS for joint in self.graph.joints_at(shaft)) * (shaft not in pins), -shaft.id

        stages = self.graph.of_kind(Kind.PLANETARY)
        pins = {pin for stage in stages for (pin,) in self.graph.related(stage, Relation.PLANET_PIN)}
        taken = {"housing"}
        for body in dict.fromkeys(self.body_of.values()):
            body.main = max(body.of_kind(Kind.SHAFT), key=weight, default=None)
            body.fixed = any(member.kind == Kind.CASING or member in self._standing for member in body.members)
            body.grounded = bool(body.main and weight(body.main)[0])
            named = body.main or body.members[0]
            name = spelling.slug(named.name)[:MAX_NAME].strip("-") or f"shaft-{named.id}"
            body.name = "housing" if body.fixed else f"{name[:25]}-{named.id}" if name in taken else name
            taken.add(body.name)

    def _contacts(self) -> list[Chain]:
        """One for each two bodies that mesh. Two meshes of opposite hands are one double helical mesh."""
        between: dict[frozenset[Rigid], list[Chain]] = defaultdict(list)
        for mesh in self.graph.of_kind(Kind.MESH):
            gears = next(iter(self.graph.related(mesh, Relation.STAGE)), ())
            if [gear.kind for gear in gears] == [Kind.RING, Kind.GEAR]:
                gears = gears[::-1]
            if not gears or gears[0].kind != Kind.GEAR or gears[1].kind not in GEARS:
                mesh.refuse("needs a `stage` relation that names two gears, of which one may be a ring; correct it")
            if len(set(bodies := tuple(map(self.body, gears)))) < 2:
                mesh.refuse("joins two gears that turn as one; check their shafts and couplings")
            between[frozenset(bodies)].append(Chain(((gears[0],), (gears[1],)), ((mesh,),), bodies))
        return [self._double(found) if len(found) > 1 else found[0] for found in between.values()]

    def _double(self, found: Sequence[Chain]) -> Chain:
        halves = [half.starting(found[0].bodies[0]) for half in found]
        low, high, *more = sorted(halves, key=lambda half: self.places.middle(half.gears[0][0]))
        first, second = (half.gears[0][0].number("helix_angle_reference_diameter") or 0 for half in (low, high))
        if more or first * second >= 0:
            high.meshes[0][0].refuse(f"joins the same shafts as {low.meshes[0][0]}, but is not its other helix")
        return replace(_together([low, high]), helices=2)

    def _with_planetaries(self, contacts: list[Chain]) -> list[Chain]:
        for stage in self.graph.of_kind(Kind.PLANETARY):
            planets = tuple(self.body(shaft) for (shaft,) in self.graph.related(stage, Relation.PLANET_SHAFT))
            paths = []
            for planet in planets:
                own = sorted((contact for contact in contacts if planet in contact.bodies), key=lambda c: c.internal)
                contacts = [contact for contact in contacts if contact not in own]
                if [contact.internal for contact in own] != [False, True] or not (path := _through(planet, own)):
                    stage.refuse("has stepped or double planets; gearcad rates planets that mesh with a sun and a ring")
                paths.append(path)
            if not (paths and (carrier := self._carrier(stage))) or len({path.bodies[::2] for path in paths}) > 1:
                stage.refuse("needs a carrier, and planets that share one sun and one ring; check its relations")
            central = {
                PlanetaryMember.SUN: paths[0].bodies[0],
                PlanetaryMember.CARRIER: self.body(carrier[0]),
                PlanetaryMember.RING: paths[0].bodies[2],
            }
            turning = tuple(dict.fromkeys(body for body in central.values() if not body.fixed))
            if len(turning) != 2 or not any(body.fixed for body in central.values()):
                stage.refuse("must have one of its sun, carrier and ring coupled to the casing, and the others free")
            contacts.append(replace(_together(paths), bodies=turning, planets=planets, central=central))
        return contacts

    def _with_idlers(self, chains: list[Chain]) -> list[Chain]:
        for gear in self.graph.of_kind(*GEARS):
            own = [chain for chain in chains if any(gear in copies for copies in chain.gears)]
            if len(own) < 2:
                continue
            body, others = self.body(gear), [chain for chain in chains if chain not in own]
            clutched = [self.body(side) for clutch in self.clutches for side in self.graph.sides(clutch)]
            busy = [*self.loads.values(), *clutched, *(each for chain in others for each in chain.bodies)]
            plain = all(len(chain.gears) == 2 and not chain.internal for chain in own)
            if len(own) > 2 or body in busy or not plain or not (idler := _through(body, own)):
                gear.refuse("meshes with several gears, which gearcad rates only for one idler or for planets")
            chains = [*others, idler]
        for chain in chains:
            if any(body.fixed for body in chain.bodies):
                chain.meshes[0][0].refuse("has a gear that is coupled to the casing, and so cannot turn")
        return sorted(chains, key=lambda chain: min(mesh.id for copies in chain.meshes for mesh in copies))

    def couples(self) -> list[list[list[str]]]:
        """For each speed range, the pairs of shafts that it joins."""
        pairs = {clutch: [self.body(side) for side in self.graph.sides(clutch)] for clutch in self.clutches}
        for clutch, bodies in pairs.items():
            if any(body.fixed for body in bodies):
                clutch.refuse("is a brake; gearcad shifts only by coupling shafts, so export one gear at a time")
        return [
            [[body.name for body in pairs[clutch]] for clutch, engaged in self.clutches.items() if engaged[index]]
            for index in range(len(self.range_names))
        ]

    def driven_from(self, source: Rigid) -> list[Chain]:
        """The stages, named, each turned so that its `from` shaft is the one nearer to the input."""
        left, stages, reached = list(self.chains), list[Chain](), [source]
        couples = [tuple(map(self.body, self.graph.sides(clutch))) for clutch in self.clutches]
        while left:
            near = (
                (chain, body) for body in reached for chain in left if body in chain.bodies[:: len(chain.bodies) - 1]
            )
            if found := next(near, None):
                chain, body = found
                left.remove(chain)
                kept = not chain.planets and (chain.internal or _own_name(chain))
                stages.append(chain if kept else chain.starting(body))
                reached += chain.bodies
            elif more := [b for pair in couples if set(pair) & set(reached) for b in pair if b not in reached]:
                reached.append(more[0])
            else:
                left[0].meshes[0][0].refuse(f'nothing joins it to the input, "{source.name}"; check the couplings')
        if all(map(_own_name, stages)):
            stages.sort(key=lambda chain: chain.meshes[0][0].id)
        if stages[0].bodies[0] is not source:
            stages[0].meshes[0][0].refuse("the input must drive its first gear directly, and that cannot be a ring")
        stages = [replace(chain, name=_own_name(chain) or f"stage{n}") for n, chain in zip(count(1), stages)]
        for chain in (chain for chain in stages if len(chain.bodies) > 2):
            chain.bodies[1].name = f"{chain.name}-idler"
        return stages


def _own_name(chain: Chain) -> str:
    return spelling.slug(max(mesh.text(CUSTOM + "stage") or "" for copies in chain.meshes for mesh in copies))


def _together(chains: Sequence[Chain]) -> Chain:
    """Like chains as one, with their gears and meshes as copies."""
    gears = tuple(tuple(dict.fromkeys(sum(copies, ()))) for copies in zip(*(c.gears for c in chains), strict=True))
    meshes = tuple(sum(copies, ()) for copies in zip(*(chain.meshes for chain in chains), strict=True))
    return replace(chains[0], gears=gears, meshes=meshes)


def _through(middle: Rigid, contacts: Sequence[Chain]) -> Chain | None:
    """Two contacts as one chain, if they share the gear of `middle`."""
    into, out = contacts[0].starting(middle).reversed(), contacts[1].starting(middle)
    if into.gears[1] != out.gears[0]:
        return None
    return Chain(into.gears + out.gears[1:], into.meshes + out.meshes, into.bodies + out.bodies[1:], into.helices)
