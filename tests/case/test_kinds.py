"""A kind of pair is one class in one table, and nothing else tells the kinds apart."""

import ast
import re
from dataclasses import replace
from pathlib import Path

import pytest
from helpers import standard

import fempipe
from fempipe.case import KINDS
from fempipe.case.kinds.base import EXTERNAL_KEYS, Kind
from fempipe.case.kinds.parallel.layout import lay_out_parallel
from fempipe.case.schema import all_keys
from fempipe.cli import main

PACKAGE = Path(fempipe.__file__).parent
ONE_KIND = rf"kinds\.({'|'.join(KINDS)})\b"
SMALL = {"wheel__teeth": 30, "analysis__resolution": "coarse"}


class StubKind(Kind):
    """Parallel axes, and a wheel with stub teeth unless its addendum is given."""

    name = "stub"
    keys = EXTERNAL_KEYS
    distance_label = "Distance of the stub pair"

    def lay_out(self, case, gears):
        return lay_out_parallel(case, gears)

    def cut_wheel(self, case, nominal, vertex, pinion):
        wheel = replace(case.wheel, addendum=case.wheel.addendum or 0.8)
        return super().cut_wheel(replace(case, wheel=wheel), nominal, vertex, pinion)


@pytest.fixture
def stub(monkeypatch):
    monkeypatch.setitem(KINDS, StubKind.name, StubKind())


def test_a_new_kind_is_checked_solved_saved_and_read_again(stub, tmp_path):
    case = standard(20, pair__type="stub", **SMALL)
    usual = standard(20, wheel__addendum=0.8, **SMALL)
    assert fempipe.check(case).geometry.wheel.tip_diameter == pytest.approx(31.6)
    assert fempipe.check(case).rating == fempipe.check(usual).rating
    result = fempipe.run(case, at=0, out=tmp_path, plots=False)
    assert result.cycle == fempipe.run(usual, at=0).cycle
    assert fempipe.load_result(tmp_path).case.pair.type == "stub"


def test_the_messages_know_a_new_kind(stub, capsys):
    assert main(["check", "spur-involute", "--set", "pair.type=stub"]) == 0
    assert StubKind.distance_label in capsys.readouterr().out
    with pytest.raises(fempipe.CaseError, match='"rack" or "stub"'):
        standard(20, pair__type="bevel")
    with pytest.raises(fempipe.CaseError, match=r'misalignment.mesh.* or "rack"; remove it'):
        fempipe.check(standard(20, pair__type="stub", misalignment__mesh=0.01))
    with pytest.raises(fempipe.CaseError, match=r'wheel.span_teeth.*"crossed" or "stub"'):
        fempipe.check(standard(20, pair__type="rack", wheel__span_teeth=3))


def test_every_kind_has_a_folder_and_lists_only_keys_that_exist():
    assert {path.parent.name for path in PACKAGE.glob("case/kinds/*/__init__.py")} == set(KINDS)
    for kind in KINDS.values():
        assert kind.keys <= set(all_keys(fempipe.Case, ""))


def lines_that_name_a_kind(source):
    """Those that compare a pair's kind with anything, or that import one kind."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Compare | ast.Match):
            text = ast.unparse(node.subject if isinstance(node, ast.Match) else node)
            has_name = any(repr(name) in text for name in KINDS)
            # An outline's kind is the shape of one gear's blank
            is_named = has_name and re.search(r"type|(?<!outline\.)kind", text)
            if is_named or re.search(r"pair\.type\b(?!')|kind(_of\(.*\))?\.name", text):
                yield node.lineno
        elif isinstance(node, ast.ImportFrom) and re.search(ONE_KIND, node.module or ""):
            yield node.lineno


def test_no_file_outside_the_kinds_tells_them_apart():
    found = [
        f"{path.relative_to(PACKAGE)}:{line}"
        for path in PACKAGE.rglob("*.py")
        if "kinds" not in path.relative_to(PACKAGE).parts
        for line in lines_that_name_a_kind(path.read_text(encoding="utf-8"))
    ]
    assert found == []


@pytest.mark.parametrize(
    "source",
    [
        "case.pair.type == 'face'",
        "case.pair.type in ROUND",
        "kind_of(case).name != other",
        "table['pair'].get('type') == 'internal'",
        "from ..case.kinds.rack import RackKind",
    ],
)
def test_the_search_for_them_finds_each_form(source):
    assert list(lines_that_name_a_kind(source)) == [1]
