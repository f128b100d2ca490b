"""The manual's commands run, and it names every key."""

import re
import shlex
import shutil
import subprocess
import tomllib
from dataclasses import fields
from pathlib import Path

import pytest

import fempipe
from fempipe.analysis.results.designs import Figures
from fempipe.case.materials import MATERIALS
from fempipe.case.schema import all_keys
from fempipe.cli import main

ROOT = Path(__file__).parents[1]


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", page(name), re.DOTALL)


def test_the_smallest_case_and_the_tables_added_to_it_are_accepted():
    smallest = tomllib.loads(blocks("case-file.md", "toml")[0])
    assert fempipe.check(smallest).warnings == ()
    for name in ("materials.md", "bodies-and-shafts.md", "duty.md"):
        (added,) = map(tomllib.loads, blocks(name, "toml"))
        tables = {key: smallest.get(key, {}) | added[key] for key in added.keys() - {"load"}}
        case = smallest | added | tables
        assert fempipe.check(case).case != fempipe.check(smallest).case, name


@pytest.mark.slow
@pytest.mark.parametrize("name", ["first-analysis.md", "studies.md", "rating.md", "export.md"])
def test_commands(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    commands = re.findall(r"^fempipe (.+)", "".join(blocks(name, "sh")), re.MULTILINE)
    assert commands
    assert [main(shlex.split(command)) for command in commands] == [0] * len(commands)


@pytest.mark.slow
def test_the_readme_installs_and_runs_in_a_new_environment(tmp_path):
    ignored = shutil.ignore_patterns(".*", "__pycache__")
    clone = shutil.copytree(ROOT, tmp_path / "clone", ignore=ignored)
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    install, test = re.search(r"```sh\n(.*)\n(.*)\n```", readme).groups()
    subprocess.run(
        f"{install} && {test} tests/formulas/test_handbook.py", shell=True, cwd=clone, check=True
    )
    assert (clone / "helical-stage-results/report.html").exists()


@pytest.mark.parametrize(("name", "printed"), [("python.md", "1.462"), ("rating.md", "5.0 ")])
def test_python(name, printed, capsys):
    exec(blocks(name, "python")[0], {})
    assert capsys.readouterr().out.startswith(printed)


def test_links_lead_somewhere():
    for path in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for target, anchor in re.findall(
            r"\]\((?!https:)([^)#]*)#?([^)]*)\)", path.read_text(encoding="utf-8")
        ):
            linked = path.parent / target if target else path
            assert linked.exists(), (path, target)
            if anchor:
                headings = re.findall(r"^#+ (.+)", linked.read_text(encoding="utf-8"), re.MULTILINE)
                assert anchor in [
                    re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings
                ]


def test_keys_columns_examples_and_warnings_are_described():
    text = "".join(page(path.name) for path in (ROOT / "docs").glob("*.md"))
    keys = {
        key.split(".")[-1].replace("root_relief_", "tip_relief_")
        for key in all_keys(fempipe.Case, "")
    }
    # Only what is set as code counts, since words such as "span" and "life" are in any prose
    spans = re.findall(r"```.*?```|`[^`]+`", text, re.DOTALL)
    named = set(re.findall(r"[\w-]+", " ".join(spans)))
    assert sorted({*keys, *fempipe.example_names()} - named) == []
    assert "because" in text and "because" not in named
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "fempipe").rglob("*.py"))
    warnings = re.findall(r'(?:Notice|Advised)\(\s*"(\w+)"', source)
    assert [code for code in warnings if f"`{code}`" not in text] == []
    columns = [column.name for column in (*fields(fempipe.CycleRow), *fields(Figures))]
    assert [name for name in columns if f"`{name}`" not in page("results.md")] == []
    assert [name for name in MATERIALS if f"`{name}`" not in page("materials.md").lower()] == []
    public = [name for name in fempipe.__all__ if name != "__version__"]
    assert [name for name in public if f"`{name}" not in page("python.md")] == []
