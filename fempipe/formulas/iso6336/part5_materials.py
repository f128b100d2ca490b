"""ISO 6336-5: the endurance limits σ_Hlim and σ_Flim of steels, in MPa (clause 5.5, table 1)."""

from dataclasses import dataclass
from enum import StrEnum

from ..hardness import vickers_of

QUALITIES = ("ML", "MQ", "ME")

Line = tuple[float, float]  # A and B of A·hardness + B
Lines = tuple[Line, Line, Line]  # for each quality


class Group(StrEnum):
    """The materials that share their factors in parts 1 to 3."""

    ST = "St"  # normalised steel
    V = "V"  # through-hardened steel, and pearlitic nodular iron
    EH = "Eh"  # case-hardened, and flame or induction hardened (IF)
    NT = "NT"  # nitrided, of nitriding or through-hardening steel (NV)
    NC = "NV(nitrocar.)"  # nitrocarburised
    GG = "GG"  # grey iron, and ferritic nodular iron


@dataclass(frozen=True)
class Steel:
    """One treatment. Its hardness is that of the surface."""

    flank_group: Group
    root_group: Group
    scale: str  # of hardness: "HV" or "HB"
    softest: float
    hardest: tuple[float, float, float]  # that earns credit, for each quality
    flank: Lines
    root: Lines
    root_hardest: tuple[float, float, float] | None = None  # if it differs

    def hardness(self, brinell: float) -> float:
        """On the scale of this treatment's table."""
        return vickers_of(brinell) if self.scale == "HV" else brinell

    def limits(self, quality: str, hardness: float) -> tuple[float, float]:
        """σ_Hlim and σ_Flim.

        Under the table's range, where the standard gives nothing, both fall in proportion to the
        hardness. So a softer gear is never rated as a harder one.
        """
        index, shortfall = QUALITIES.index(quality), min(hardness / self.softest, 1.0)

        def limit(lines: Lines, hardest: tuple[float, float, float]) -> float:
            a, b = lines[index]
            return shortfall * (a * min(max(hardness, self.softest), hardest[index]) + b)

        return limit(self.flank, self.hardest), limit(self.root, self.root_hardest or self.hardest)


def _level(ml: float, mq: float, me: float) -> Lines:
    return (0, ml), (0, mq), (0, me)


_INDUCTION_FLANK = ((0.740, 602), (0.541, 882), (0.505, 1013))
_CARBON_ROOT = ((0.250, 108), (0.240, 163), (0.283, 202))

STEELS: dict[str, Steel] = {
    "normalised": Steel(
        *(Group.ST, Group.ST, "HB", 110, (210, 210, 210)),
        flank=((1.0, 190), (1.0, 190), (1.52, 250)),
        root=((0.455, 69), (0.455, 69), (0.386, 147)),
    ),
    "through-hardened-carbon": Steel(
        *(Group.V, Group.V, "HV", 135, (210, 210, 210)),
        flank=((0.963, 283), (0.925, 360), (0.838, 432)),
        root=_CARBON_ROOT,
    ),
    "through-hardened": Steel(
        *(Group.V, Group.V, "HV", 200, (360, 360, 390)),
        flank=((1.313, 188), (1.313, 373), (2.213, 260)),
        root=((0.423, 104), (0.425, 187), (0.358, 231)),
    ),
    # At MQ the root's limit is that of the softest core: a harder one gives 461 or 500
    "case-hardened": Steel(
        *(Group.EH, Group.EH, "HV", 595, (800, 800, 800)),
        flank=_level(1300, 1500, 1650),
        root=_level(312, 425, 525),
    ),
    "induction-hardened": Steel(
        *(Group.EH, Group.EH, "HV", 500, (615, 615, 615)),
        flank=_INDUCTION_FLANK,
        root=((0.305, 76), (0.138, 290), (0.271, 237)),
        root_hardest=(615, 570, 615),
    ),
    # The standard has no row for a soft root under a hardened flank. It is taken as that of the
    # softest through-hardened carbon steel
    "flank-hardened": Steel(
        *(Group.EH, Group.V, "HV", 500, (615, 615, 615)),
        flank=_INDUCTION_FLANK,
        root=_CARBON_ROOT,
        root_hardest=(135, 135, 135),
    ),
    "nitrided": Steel(
        *(Group.NT, Group.NT, "HV", 650, (900, 900, 900)),
        flank=_level(1125, 1250, 1450),
        root=_level(270, 420, 468),
    ),
    "through-hardened-nitrided": Steel(
        *(Group.NT, Group.NT, "HV", 450, (650, 650, 650)),
        flank=_level(788, 998, 1217),
        root=_level(258, 363, 432),
    ),
    "nitrocarburised": Steel(
        *(Group.NC, Group.NC, "HV", 300, (450, 450, 450)),
        flank=((0, 650), (1.167, 425), (1.167, 425)),
        root=((0, 224), (0.653, 94), (0.653, 94)),
    ),
}

# Those that differ when cast
CAST_STEELS: dict[str, Steel] = {
    "normalised": Steel(
        *(Group.ST, Group.ST, "HB", 140, (210, 210, 210)),
        flank=((0.986, 131), (0.986, 131), (1.143, 237)),
        root=((0.313, 62), (0.313, 62), (0.254, 137)),
    ),
    "through-hardened-carbon": Steel(
        *(Group.V, Group.V, "HV", 130, (215, 215, 215)),
        flank=((0.831, 300), (0.831, 300), (0.951, 345)),
        root=((0.224, 117), (0.224, 117), (0.286, 167)),
    ),
    "through-hardened": Steel(
        *(Group.V, Group.V, "HV", 200, (360, 360, 360)),
        flank=((1.276, 298), (1.276, 298), (1.350, 356)),
        root=((0.364, 161), (0.364, 161), (0.356, 186)),
    ),
}
