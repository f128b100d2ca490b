"""The elastic constants of an isotropic material, in MPa."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Elastic:
    youngs_modulus: float
    poisson_ratio: float

    @property
    def plane_strain_modulus(self) -> float:
        return self.youngs_modulus / (1 - self.poisson_ratio**2)


def contact_modulus(first: Elastic, second: Elastic) -> float:
    return 1 / (1 / first.plane_strain_modulus + 1 / second.plane_strain_modulus)
