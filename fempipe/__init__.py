"""Stress analysis of gears through the meshing cycle."""

# ruff: noqa: F405

from importlib import import_module
from typing import TYPE_CHECKING

from .version import __version__

if TYPE_CHECKING:
    from .public import *  # noqa: F403

__all__ = [
    "AnalysisError",
    "BendResult",
    "Case",
    "CaseError",
    "CheckResult",
    "CompareResult",
    "CycleRow",
    "FempipeError",
    "ImportResult",
    "MeshResult",
    "Model",
    "Notice",
    "OptimiseResult",
    "ReproduceResult",
    "RunResult",
    "SizeResult",
    "Solution",
    "SweepResult",
    "TcaResult",
    "ToolResult",
    "WriteError",
    "__version__",
    "analyse_contact",
    "bearing_forces",
    "bend",
    "bevel_forces",
    "check",
    "compare",
    "cylindrical_forces",
    "example_names",
    "gear_train",
    "import_rexs",
    "load_case",
    "load_result",
    "new_case",
    "optimise",
    "planetary_train",
    "reproduce",
    "run",
    "size",
    "sweep",
    "worm_forces",
    "write_mesh",
    "write_tool_profile",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """The names are loaded on first use, so that a command loads only what it needs."""
        if name not in __all__:
            raise AttributeError(f"module 'fempipe' has no attribute {name!r}")
        return getattr(import_module(".public", __name__), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
