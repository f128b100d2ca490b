"""Where the names of `fempipe.__all__` come from."""

# ruff: noqa: F401

from .analysis.results import (
    BendResult,
    CheckResult,
    CycleRow,
    MeshResult,
    RunResult,
    TcaResult,
    ToolResult,
)
from .analysis.results.comparison import CompareResult
from .analysis.results.designs import SweepResult
from .analysis.results.document import SizeResult
from .analysis.results.imports import ImportResult
from .analysis.results.optimum import OptimiseResult
from .case import Case, example_names, load_case
from .commands import (
    Model,
    Solution,
    analyse_contact,
    bend,
    check,
    new_case,
    run,
    write_mesh,
    write_tool_profile,
)
from .commands.drafts import import_rexs, size
from .commands.forces import bearing_forces, bevel_forces, cylindrical_forces, worm_forces
from .commands.trains import gear_train, planetary_train
from .errors import AnalysisError, CaseError, FempipeError, Notice, WriteError
from .io.storage.reading import load_result
from .studies import compare, sweep
from .studies.optimising import optimise
from .studies.thesis import reproduce
from .studies.thesis.claims import ReproduceResult
