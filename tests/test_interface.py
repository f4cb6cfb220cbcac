"""What an editor shows of the library: docstrings and types."""

import inspect
import re
import subprocess
import sys

import pytest
from support import ROOT

import lifeluck as ll
from lifeluck import two_stage

PUBLIC = {name: getattr(ll, name) for name in ll.__all__} | {
    "Iteroparous": two_stage.Iteroparous,
    "Semelparous": two_stage.Semelparous,
    "equally_likely": ll.Environments.equally_likely,
}


@pytest.mark.parametrize("name", PUBLIC)
def test_every_public_name_has_a_numpydoc_docstring_with_an_example(name):
    text = inspect.cleandoc(PUBLIC[name].__doc__ or "")
    summary, *parts = re.split(r"(?m)^([A-Z][\w ]+)\n-{3,}\n", text)
    sections = dict(zip(parts[::2], parts[1::2], strict=True))
    assert summary.strip() and ">>> " in sections.get("Examples", "")
    if inspect.isroutine(PUBLIC[name]):
        assert sections.keys() & {"Returns", "Yields"} or "-> None" in inspect.getsource(
            PUBLIC[name]
        )
    if inspect.isroutine(PUBLIC[name]) or "Parameters" in sections:
        entries = re.findall(r"(?m)^(\S.*?)(?: :.*)?$", sections["Parameters"])
        listed = set(re.findall(r"\w+", " ".join(entries)))
        parameters = inspect.signature(PUBLIC[name]).parameters.values()
        assert {p.name for p in parameters if p.kind != p.VAR_KEYWORD} <= listed


SCRIPT = """\
import lifeluck as ll

model = ll.Model([[0.2, 0], [0.4, 0.8]], [[0, 1.5], [0, 0]], stages=["a", "b"], birth={"a": 1})
weather = ll.Environments.equally_likely([model, ll.collapse(model, [["a"], [1]])])
share: float = ll.partition(weather).variance["survival"] / ll.distribution(model).variance
mean, variance = ll.moments_by_state(ll.read("herb.csv"))
ll.lucky_few(model, states=["b"]).lucky.by_age(5.0).plot()
ll.passage(model).to_frame(), ll.life_history([model, weather]), weather.models[0].U
"""
MISTAKES = {
    "ll.partitoin(model)": "attr-defined",
    'll.partition(model, outcom="lro")': "call-arg",
    'll.partition("herb.csv")': "arg-type",
    "ll.passage(weather)": "arg-type",
    "ll.partition(model).varience": "attr-defined",
    "weather.models[0].u": "attr-defined",
    "text: str = ll.growth_rate(model)": "assignment",
}


def test_a_type_checker_catches_mistakes_and_nothing_else(tmp_path):
    pytest.importorskip("mypy")
    (script := tmp_path / "script.py").write_text(SCRIPT + "\n".join(MISTAKES))
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", "--config-file=", script]
    environment = {"MYPYPATH": str(ROOT / "src")}
    report = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    found = re.findall(r"(?m)^script.py:(\d+): error: .*\[([\w-]+)\]$", report.stdout)
    expected = enumerate(MISTAKES.values(), SCRIPT.count("\n") + 1)
    assert [(int(line), code) for line, code in found] == list(expected), report.stdout
