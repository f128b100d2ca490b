"""Speeds and torques of gear trains, without losses. Speeds in rpm, torques in N·m.

A speed's sign is its sense. A torque is the one applied to the train from outside.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from ..arguments import plain
from ..case.load_keys import Load
from ..case.schema import choice, count, from_table, read_value, refusal
from ..errors import CaseError, Notice
from .forces import Quantity

_MEMBERS = ("sun", "ring", "carrier")
_MOST_PLANETS = 50
_MOST_SHIFTED = 4  # teeth, that usual profile shifts can add to a ring or take from it
_teeth = count(1, 10_000)


@dataclass(frozen=True)
class TrainMesh:
    """One pair. Its pinion is the gear nearer to the input, or to the sun; but never a ring."""

    pinion_teeth: int
    wheel_teeth: int
    internal: bool
    speed: float  # the pinion's size of speed, relative to whatever carries both axes
    torque: float  # of this mesh on the pinion

    @property
    def overrides(self) -> dict[str, float]:
        """For `load_case`."""
        return {"load.torque": self.torque, "load.speed": self.speed}


@dataclass(frozen=True)
class Train:
    ratio: float  # input speed over output speed
    speeds: dict[str, float]
    torques: dict[str, float]
    meshes: tuple[TrainMesh, ...]
    warnings: tuple[Notice, ...] = ()


def _input_speed_and_torque(
    speed: Quantity, torque: Quantity | None, power: Quantity | None
) -> tuple[float, float]:
    if (torque is None) == (power is None):
        raise CaseError("the train's input needs its load: give torque or power, but not both")
    load = from_table(
        Load, {"speed": speed} | ({"power": power} if torque is None else {"torque": torque})
    )
    return load.speed or 0.0, load.required_torque()


def gear_train(
    stages: Sequence[Sequence[int]],
    *,
    speed: Quantity,
    torque: Quantity | None = None,
    power: Quantity | None = None,
) -> Train:
    """A simple or compound train on fixed axes.

    Each stage lists the teeth of gears that mesh in a row, and its first gear shares a shaft with
    the last of the stage before: [(20, 30, 40), (18, -54)]. A ring has negative teeth. `speeds`
    holds "input", "output" and every shaft: "shaft 1" is the input's.

    >>> fempipe.gear_train([(18, 45), (20, 60)], speed=1800, torque=10).ratio
    7.5
    """
    turning, moment = _input_speed_and_torque(speed, torque, power)
    stages = plain(stages)
    if not stages or any(not isinstance(row, Sequence) or len(row) < 2 for row in stages):
        raise refusal("stages", stages, "give each stage's teeth, such as [(18, 45), (20, 60)]")
    speeds, meshes = [turning], []
    for row in stages:
        for driver, driven in pairwise(
            read_value("stages", n, count(-10_000, 10_000)) for n in row
        ):
            internal = driver * driven < 0
            if driver * driven == 0:
                raise refusal("stages", row, "give every gear some teeth")
            if min(driver, driven) < 0 and (not internal or driver + driven >= 0):
                raise refusal("stages", row, "a ring meshes only with a smaller external gear")
            speeds.append(-speeds[-1] * driver / driven)
            if driver > 0:
                pinion, wheel, pinion_speed = driver, driven, abs(speeds[-2])
            else:
                pinion, wheel, pinion_speed = driven, driver, abs(speeds[-1])
            pinion_torque = moment * turning / pinion_speed
            meshes.append(TrainMesh(pinion, abs(wheel), internal, pinion_speed, pinion_torque))
    ratio = turning / speeds[-1]
    shafts = {f"shaft {number}": shaft_speed for number, shaft_speed in enumerate(speeds, 1)}
    return Train(
        ratio,
        {"input": turning, "output": speeds[-1]} | shafts,
        {"input": moment, "output": -moment * ratio},
        tuple(meshes),
    )


def planetary_train(
    sun: int,
    planet: int | tuple[int, int],
    ring: int,
    *,
    speed: Quantity,
    torque: Quantity | None = None,
    power: Quantity | None = None,
    planets: int = 3,
    driven: str = "sun",
    held: str = "ring",
) -> Train:
    """The input turns the member `driven`; the third of "sun", "ring" and "carrier" is the output.

    A stepped planet has two counts of teeth, the sun's mate first. The planets share the load
    equally. The meshes are one planet's, with the sun and with the ring. `warnings` says if the
    set cannot be built as usual, with one module and standard tips.

    >>> train = fempipe.planetary_train(20, 31, 82, speed=1530, torque=10)
    >>> round(train.speeds["carrier"])
    300
    """
    turning, moment = _input_speed_and_torque(speed, torque, power)
    driven = read_value("driven", driven, choice(*_MEMBERS))
    held = read_value("held", held, choice(*_MEMBERS))
    if driven == held:
        raise refusal("held", held, "this member is driven too; hold another")
    planet = plain(planet)
    steps = planet if isinstance(planet, Sequence) and len(planet) == 2 else (planet, planet)
    inner, outer = (read_value("planet", teeth, _teeth) for teeth in steps)
    sun, ring = read_value("sun", sun, _teeth), read_value("ring", ring, _teeth)
    planets = read_value("planets", planets, count(1, _MOST_PLANETS))
    if ring <= outer:
        raise refusal("ring", ring, f"give more teeth than the planet's {outer}")
    # Willis: the members' speeds, times these, add up to 0; so their torques stand as these do
    weights = {"sun": sun / inner, "ring": ring / outer, "carrier": -sun / inner - ring / outer}
    (output,) = set(_MEMBERS) - {driven, held}
    speeds = {driven: turning, held: 0.0, output: -turning * weights[driven] / weights[output]}
    torques = {member: moment * weights[member] / weights[driven] for member in _MEMBERS}
    relative, shared = speeds["sun"] - speeds["carrier"], abs(torques["sun"]) / planets
    return Train(
        turning / speeds[output],
        speeds | {"planet": speeds["carrier"] - relative * sun / inner},
        torques,
        (
            TrainMesh(sun, inner, False, abs(relative), shared),
            TrainMesh(outer, ring, True, abs(relative) * sun / inner, shared * inner / sun),
        ),
        tuple(_assembly_notices(sun, inner, outer, ring, planets)),
    )


def _assembly_notices(
    sun: int, inner: int, outer: int, ring: int, planets: int
) -> Iterator[Notice]:
    """`inner` and `outer` are the teeth of the planet's two steps. Lengths are in modules."""
    places = (sun * outer + ring * inner) // math.gcd(inner, outer)  # at which a planet fits in
    # Profile shifts bring both meshes to one centre distance, which lies between their own
    orbit, tip_diameter = (sun + inner + ring - outer) / 2, max(inner, outer) + 2

    def room(number: int) -> float:
        return orbit * math.sin(math.pi / number) if number > 1 else math.inf

    fitting = [n for n in range(1, _MOST_PLANETS + 1) if places % n == 0 and room(n) > tip_diameter]
    nearest = min(fitting, key=lambda n: (abs(n - planets), -n))
    remedy = f"Change the teeth, or give planets = {nearest}."
    if places % planets:
        yield Notice(
            "unequal_spacing",
            f"{planets} planets cannot be spaced equally: they fit only at multiples of "
            f"360°/{places}. {remedy}",
        )
    if room(planets) <= tip_diameter:
        yield Notice(
            "planets_collide",
            f"{planets} planets collide: their centres are {room(planets):.1f} modules apart, and "
            f"their tip diameter is {tip_diameter} modules. {remedy}",
        )
    if inner == outer and abs(ring - sun - 2 * inner) > _MOST_SHIFTED:
        yield Notice(
            "not_coaxial",
            f"The planets cannot mesh with both the sun and a ring of {ring} teeth, unless the "
            f"profile shifts are very large. Without shifts, give ring = {sun + 2 * inner}.",
        )
