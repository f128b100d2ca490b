"""The formats that a model can be written in, behind one table."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from ...arguments import argument
from ...case.schema import refusal
from . import ansys, gmsh_files, grids, inp, nastran
from .assembly import Assembly

Writer = Callable[[Path, Assembly], None]


@dataclass(frozen=True)
class Format:
    suffixes: tuple[str, ...]
    write: Writer
    solid: bool = False  # of whole gears, with no elements
    deck: bool = False  # for a solver, with loads
    from_mesh: bool = True  # so that its teeth can differ


def _text(deck: Callable[[Assembly], Iterable[str]]) -> Writer:
    def write(path: Path, model: Assembly) -> None:
        with path.open("w", encoding="ascii", newline="\n") as file:
            file.writelines(line + "\n" for line in deck(model))

    return write


def _step(path: Path, model: Assembly) -> None:
    from .step import write_step  # SciPy's splines load slowly

    write_step(path, model)


FORMATS = {
    "abaqus": Format((".inp",), _text(lambda model: inp.deck(model, abaqus=True)), deck=True),
    "calculix": Format((".inp",), _text(lambda model: inp.deck(model, abaqus=False)), deck=True),
    "nastran": Format((".bdf", ".nas"), _text(nastran.deck), deck=True),
    "ansys": Format((".cdb",), _text(ansys.deck), deck=True),
    "msh": Format((".msh",), gmsh_files.write_mesh),
    "med": Format((".med",), gmsh_files.write_mesh),
    "unv": Format((".unv",), gmsh_files.write_mesh),
    "vtu": Format((".vtu",), lambda path, model: grids.write_grid(path, model, "vtu")),
    "xdmf": Format((".xdmf",), lambda path, model: grids.write_grid(path, model, "xdmf")),
    "step": Format((".step", ".stp"), _step, solid=True, from_mesh=False),
    "stl": Format((".stl",), grids.write_stl, solid=True),
}


def _with_suffix(suffix: str) -> Format | None:
    return next((known for known in FORMATS.values() if suffix in known.suffixes), None)


def find_format(path: Path, name: str | None) -> Format:
    """By name, or else by the path's suffix. A suffix of another kind of file is refused."""
    suffix = path.suffix.lower()
    if name is None:
        chosen = _with_suffix(suffix)
        if chosen is None:
            suffixes = dict.fromkeys(known.suffixes[0] for known in FORMATS.values())
            raise refusal(argument("path"), str(path), "end the name in " + ", ".join(suffixes))
        return chosen
    chosen = FORMATS.get(name.lower()) or _with_suffix(f".{name.lower()}")
    if chosen is None:
        raise refusal(argument("format"), name, "choose " + ", ".join(FORMATS))
    if suffix not in chosen.suffixes and (suffix == ".toml" or _with_suffix(suffix)):
        remedy = f"that is not a {name} file; end it in {chosen.suffixes[0]}"
        raise refusal(argument("path"), str(path), remedy)
    return chosen
