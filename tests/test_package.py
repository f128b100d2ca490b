import ast
import json
import os
import subprocess
import sys
import zipfile
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PACKAGES = [
    *("geometry", "formulas", "fem", "contact", "system", "case"),
    *("analysis", "io", "report", "commands", "studies", "cli"),
]
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "fempipe").rglob("*.py")
}


def imported(module):
    """The package's modules that this one imports, at any place in it."""
    path = MODULES[module]
    folder = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = ".".join([*folder[: len(folder) - node.level + 1], *filter(None, [node.module])])
            for alias in node.names:
                yield f"{base}.{alias.name}" if f"{base}.{alias.name}" in MODULES else base


@pytest.mark.parametrize(
    ("parent", "parts"),
    [
        ("fempipe", PACKAGES),
        (
            "fempipe.geometry",
            [
                "involute",
                "motion",
                "envelope",
                "flanks",
                "mounting",
                "tools",
                "gears",
                "pair",
                "tca",
            ],
        ),
        ("fempipe.case", ["model", "gears", "kinds", "files", "building"]),
        ("fempipe.analysis", ["per_gear", "dimensions", "history", "rating", "results"]),
    ],
)
def test_each_part_imports_only_earlier_ones(parent, parts):
    def rank(module):
        name = module.removeprefix(f"{parent}.").split(".")[0]
        return parts.index(name) if module.startswith(f"{parent}.") and name in parts else None

    for module in MODULES:
        ranks = [rank(other) or 0 for other in imported(module)]
        assert rank(module) is None or max(ranks, default=0) <= rank(module), module


def test_the_modules_that_all_packages_share_import_none_of_them():
    """Else the solver could reach a case through one."""
    shared = {f"fempipe.{path.stem}" for path in ROOT.glob("fempipe/[a-z]*.py")}
    # That one lists the public names, for the package itself alone
    shared.remove("fempipe.public")
    assert [name for name in MODULES if "fempipe.public" in imported(name)] == ["fempipe"]
    assert "fempipe.elastic" in shared
    assert {other for module in shared for other in imported(module)} <= shared


def test_no_modules_import_each_other_in_a_circle():
    graph = {module: set(imported(module)) for module in MODULES}
    assert len(list(TopologicalSorter(graph).static_order())) == len(MODULES)
    with pytest.raises(CycleError):
        TopologicalSorter(graph | {"fempipe.errors": {"fempipe.cli"}}).prepare()


def test_the_tests_mirror_the_packages():
    assert {path.parent.name for path in ROOT.glob("fempipe/*/__init__.py")} == set(PACKAGES)
    assert {path.parent.name for path in ROOT.glob("tests/*/test_*.py")} == set(PACKAGES)


@pytest.mark.slow
def test_a_wheel_runs_an_example_from_any_folder(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "build", "-o", tmp_path, ROOT], check=True, capture_output=True
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        assert "fempipe/py.typed" in wheel.namelist()
        wheel.extractall(tmp_path / "site")
    code = (
        "import fempipe.cli as cli; assert 'site' in cli.__file__; raise SystemExit(cli.main("
        "['run', 'spur', '--at', '0', '--no-plots', '--json']))"
    )
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, env=environment, capture_output=True, check=True
    )
    assert json.loads(done.stdout)["case"]["name"] == "Crowned spur"
