"""IACS UR M56, Rev. 4, for marine gears: what differs from ISO 6336:2019."""

from collections.abc import Iterator

import numpy as np

from gearcalc.arrays import Array
from gearcalc.findings import Code, Finding, warning
from gearcalc.geometry.mesh import Pair
from gearcalc.standards.conditions import LeadModification, OfMesh
from gearcalc.standards.dynamics import MeshDynamics
from gearcalc.standards.iacs_m56 import tables
from gearcalc.standards.iso6336 import ROOT_FORM, Iso6336
from gearcalc.standards.iso6336.root_factors import Y_M_ALTERNATING
from gearcalc.standards.load_sharing import by_planets
from gearcalc.standards.protocol import Keys

_BY_ISO = (*ROOT_FORM, "Z_NT", "Y_NT", "Y_deltarelT")
_OWN_LOADS = ("F_t", "v", "K_gamma", "K_Fbeta")  # the other load factors are those of ISO 6336-1


class IacsM56(Iso6336):
    name = "IACS UR M56"
    own_keys = ("service", "drive")
    K_A_example = 'drive = "diesel"'
    helical_factors = False
    hardened_irons = ()  # the rule is for steel alone

    def defaults(self, keys: Keys) -> Keys:
        service = str(keys["service"] or "main propulsion")
        return {"service": service, **tables.LEAST_SAFETIES[service]}

    def K_A(self, keys: Keys) -> tuple[float, str] | None:
        if not (drive := keys["drive"]):
            return None
        unlisted = keys["service"] == "main propulsion" and drive in ("turbine", "electric motor")
        return tables.APPLICATION_FACTORS[str(keys["service"])][str(drive)], "ABS rules" if unlisted else self.name

    def findings(self, keys: Keys, K_A: float) -> Iterator[Finding]:
        service, by_drive, values = str(keys["service"]), self.K_A(keys), {**keys, "application_factor": K_A}
        for key, least in {**tables.LEAST_SAFETIES[service], "application_factor": by_drive and by_drive[0]}.items():
            if least and isinstance(value := values[key], int | float) and value < least:
                message = f"{key} = {value:g} is below the {least:g} of {self.name} for {service}"
                yield warning(Code.MARINE_RULE, "rating", f"{message}; raise it, or have the society accept it")

    def K_gamma(self, planets: Array, *, rigid: bool) -> Array:
        """The rule's table (M56.1.6.2), which never lowers a rigid stage's value."""
        rule = by_planets(planets, tables.LOAD_SHARING)
        return np.maximum(super().K_gamma(planets, rigid=True), rule) if rigid else rule

    def K_gamma_source(self, planets: int, *, rigid: bool) -> str:
        own = self.K_gamma(planets, rigid=rigid) == by_planets(planets, tables.LOAD_SHARING)
        return self.name if own else super().K_gamma_source(planets, rigid=rigid)

    def K_v(self, mesh: MeshDynamics, relief: Pair) -> Array:
        """M56.1.6.3, for speeds in m/s and line loads in N/mm. Outside its conditions the rule takes ISO 6336's."""
        teeth, w = mesh.mesh, np.maximum(mesh.w / mesh.conditions.K_gamma, 100)
        speed = mesh.conditions.v * teeth.z_1 / 100 * np.sqrt(teeth.u**2 / (1 + teeth.u**2))
        # As printed, K_3 goes on falling above 3 m/s until K_v is below 1; it is held at its value there.
        K_3 = np.clip(2.071 - 0.357 * speed, 1, 2)
        spur, helical = (
            1 + (np.interp(mesh.grade, tables.DYNAMIC_CLASSES, K_1) / w + K_2) * speed * K_3
            for K_1, K_2 in (tables.DYNAMIC_SPUR, tables.DYNAMIC_HELICAL)
        )
        applies = (mesh.grade <= tables.DYNAMIC_CLASSES[-1]) & (speed < np.where(teeth.z_1 < 50, 10, 3))
        return np.where(applies, spur + np.minimum(teeth.eps_beta, 1) * (helical - spur), super().K_v(mesh, relief))

    def K_Fbeta(self, mesh: OfMesh, K_Hbeta: Array) -> Array:
        """K_Hβ itself where the hardest contact is not at the end of the face (M56.1.6.4)."""
        at_end = mesh.lead_modification in (LeadModification.NONE, LeadModification.HELIX_CORRECTION)
        return super().K_Fbeta(mesh, K_Hbeta) if at_end else K_Hbeta

    def Y_M(self, reversal: Array) -> Array:
        """Y_d (M56.3.9), which has one value for all part loads."""
        return np.select([reversal == 0, reversal < 0.99], [1.0, tables.PART_LOAD_REVERSAL], Y_M_ALTERNATING)

    def source(self, key: str, part: str, *, ring: bool) -> str | None:
        iso = super().source(key, part, ring=ring)
        if key == "Y_M":
            return f"{self.name}, as Y_d"
        if key in ("K_v", "Y_X", "Y_RrelT"):
            return f"{self.name} and {iso}"
        return iso if key in _BY_ISO or (part == "1" and key not in _OWN_LOADS) else self.name
