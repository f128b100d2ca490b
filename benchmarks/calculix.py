"""Run CalculiX on an exported deck and read its answer."""

import os
import re
import subprocess
import time
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import fempipe


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


@dataclass(frozen=True)
class Answer:
    """Root stresses in MPa, and the pinion's elastic turn in µm along the line of action."""

    pinion: float
    wheel: float
    rotation: float

    def errors(self, reference: "Answer") -> list[float]:
        return [vars(self)[name] / value - 1 for name, value in vars(reference).items()]


def measure(command: list[str], folder: Path, threads: int = 2) -> Cost:
    """Wall time and peak memory of a whole process."""
    start = time.perf_counter()
    with (folder / "log.txt").open("w") as log:
        environment = os.environ | {"OMP_NUM_THREADS": str(threads)}
        process = subprocess.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    printed = (folder / "log.txt").read_text()
    if process.returncode or "*ERROR" in printed:
        raise RuntimeError(f"{command[0]} failed:\n{printed[-2000:]}")
    return Cost(time.perf_counter() - start, usage.ru_maxrss / 1e3)


def ours(row: fempipe.CycleRow) -> Answer:
    deflection = row.transmission_error_um - row.unloaded_transmission_error_um
    return Answer(row.root_stress_pinion_mpa, row.root_stress_wheel_mpa, deflection)


def solve(case: fempipe.Case, angle: float, folder: Path, element: str) -> tuple[Answer, Cost, int]:
    """Also returns the number of elements."""
    deck = folder / "job.inp"
    written = fempipe.write_mesh(case, deck, at=[angle], format="calculix", element=element)
    cost = measure(["ccx", "job"], folder)
    turn = float((folder / "job.dat").read_text().split()[-1])
    stress, text = last_stress(folder / "job.frd"), deck.read_text()
    peaks = []
    for gear in ("PINION", "WHEEL"):
        nodes = _node_set(text, f"{gear}_DRIVE_FILLETS") - _node_set(text, f"{gear}_RIM")
        peaks.append(float(np.linalg.eigvalsh(tensors(stress, nodes)).max()))
    rotation = 1e3 * turn * written.geometry.pinion.base_diameter / 2
    return Answer(*peaks, rotation), cost, written.mesh.elements


def tensors(stress: dict[int, list[float]], nodes: Iterable[int]) -> np.ndarray:
    """(n, 3, 3) at these nodes, which count from 1."""
    return np.array([stress[node] for node in nodes])[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]]


def _node_set(deck: str, name: str) -> set[int]:
    return set(map(int, re.findall(r"\d+", deck.split(f"NSET={name}\n")[1].split("*")[0])))


def last_stress(path: Path) -> dict[int, list[float]]:
    """By node: extrapolated from the integration points, and averaged over the node's cells."""
    block = path.read_text().rsplit(" -4  STRESS", 1)[1].split("\n -3")[0]
    rows = [line for line in block.split("\n") if line.startswith(" -1")]
    return {int(r[3:13]): [float(r[13 + 12 * i : 25 + 12 * i]) for i in range(6)] for r in rows}
