"""What the rest of gearcad asks of a rating standard. It names none of the standard's own factors."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from types import MappingProxyType

from gearcalc.arrays import Array
from gearcalc.findings import Finding
from gearcalc.geometry.mesh import Pair
from gearcalc.standards import load_sharing
from gearcalc.standards.dynamics import MeshDynamics
from gearcalc.standards.life import Exposure

Keys = Mapping[str, object]  # the values of [rating]


class MeshStrength(ABC):
    """One mesh as a standard rates it. The safeties follow from the exposures, by the damage sum in `life`."""

    @property
    @abstractmethod
    def K_H(self) -> Array:
        """All load factors on the flanks together, for friction, scuffing and micropitting."""

    @abstractmethod
    def flank(self, side: int) -> Exposure:
        """The contact stress on the mesh's first (0) or second (1) gear, with its cycles and its life curve."""

    @abstractmethod
    def root(self, side: int) -> Exposure:
        """Likewise, the root stress."""

    @property
    @abstractmethod
    def figures(self) -> Mapping[str, Array | Pair | str | None]:
        """The standard's own factors by their result keys. A pair has a value for each gear."""

    @abstractmethod
    def outside_range(self) -> Iterator[str]:
        """Where the mesh lies outside the range that the standard states."""

    @abstractmethod
    def estimates(self) -> Iterator[str]:
        """What in the rating is an estimate."""


class Standard(ABC):
    name: str  # as `rating.method` spells it
    accuracy_standard: str
    generated_root: bool  # whether, by default, the thickness allowance shapes the rated root
    constants: Mapping[str, float] = MappingProxyType({})  # factors that the report shows and the results lack
    own_keys: tuple[str, ...] = ()  # of [rating], which are refused under a standard that lacks them
    K_A_example: str | None = None  # a key that sets K_A, if the standard does not accept our default

    @abstractmethod
    def rate(self, meshes: Sequence[MeshDynamics], reliefs: Sequence[Pair]) -> Sequence[MeshStrength]:
        """Rate a stage's meshes, with tip reliefs in µm. All figures may be arrays of candidates."""

    @abstractmethod
    def source(self, key: str, part: str, *, ring: bool) -> str | None:
        """Whom the report credits with a figure of the loads ("1"), flanks ("2") or roots ("3"); None is gearcad."""

    def defaults(self, keys: Keys) -> Keys:
        """What open keys of [rating] take."""
        return {}

    def K_A(self, keys: Keys) -> tuple[float, str] | None:
        """The application factor that follows from the keys, and its source."""
        return None

    def findings(self, keys: Keys, K_A: float) -> Iterator[Finding]:
        """Where the design asks for less than the standard does."""
        return iter(())

    def K_gamma(self, planets: Array, *, rigid: bool) -> Array:
        """Mesh load factor. `rigid` says that no member floats."""
        return load_sharing.K_gamma(planets, rigid=rigid)

    def K_gamma_source(self, planets: int, *, rigid: bool) -> str:
        return load_sharing.source(planets, rigid=rigid)
