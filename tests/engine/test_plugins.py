"""Plugins from outside the package, good and bad."""

import importlib
import sys

import pytest

import qcoe_desktop as qcoe
from qcoe_desktop.engine.assumptions import assumptions
from qcoe_desktop.plugin import ConstraintType, Contribution, Links, SlopeRule, hookimpl
from qcoe_plugins.backends.glop import Glop
from tests.support.plant import plant

CAP = """
from qcoe_desktop.plugin import *

class Cap(ConstraintType):
    name, title = "cap", "Cap"
    fields = (AttributeName("on", "On", required=True), Number("most", "Most", required=True))

    def contribute(self, settings, project):
        return Contribution(slope_rules=[SlopeRule({settings["on"]: 1}, settings["most"])])

    def describe(self, settings, project):
        return f"A unit of {settings['on']} adds at most {settings['most']:g}."

@hookimpl
def qcoe_constraint_types():
    return [Cap()]
"""


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Lays out a distribution as pip would, and gives a registry that has found it."""

    def install(source):
        (tmp_path / "outside_plugin.py").write_text(source)
        info = tmp_path / "outside-1.0.dist-info"
        info.mkdir()
        (info / "METADATA").write_text("Name: outside\nVersion: 1.0\n")
        (info / "entry_points.txt").write_text("[qcoe]\noutside = outside_plugin\n")
        monkeypatch.syspath_prepend(tmp_path)
        importlib.invalidate_caches()
        return qcoe.Registry()

    yield install
    sys.modules.pop("outside_plugin", None)


def plant_and(constraint):
    return qcoe.Project.from_dict(plant(constraints=[*plant()["constraints"], constraint]))


@pytest.mark.parametrize("backend", ["glop", "cbc", "kernel"])
def test_an_outside_constraint_changes_the_result_on_every_backend(install, backend):
    project = plant_and({"type": "cap", "on": "capacity", "most": 4})
    envelope = qcoe.solve(project, backend, registry=install(CAP))
    assert envelope.values == pytest.approx([70, 70, 66])  # C was 60
    assert envelope([[3, 300]]) == pytest.approx([62])
    assert assumptions(envelope)[-1].sentence == "A unit of capacity adds at most 4."


@pytest.mark.parametrize(
    ("source", "fault"),
    [
        ("import not_installed", "ModuleNotFoundError"),
        ("raise SystemExit(3)", "SystemExit"),
        (CAP.replace("return [Cap()]", "return [1 / 0]"), "ZeroDivisionError"),
        (CAP.replace("return [Cap()]", "return [Cap]"), "ConstraintType instances"),
        (CAP.replace("types():", "types(wrong):"), "wrong"),
        (CAP.replace("qcoe_constraint_types", "qcoe_constraints"), "qcoe_constraints"),
        (CAP.replace('"cap", "Cap"', '"monotone", "Cap"'), "already provides"),
    ],
    ids=["import", "exit", "raises", "class", "signature", "misspelt hook", "taken name"],
)
def test_a_broken_plugin_is_listed_and_stops_nothing(install, source, fault):
    registry = install(source)
    (broken,) = (each for each in registry.plugins if each.name == "outside")
    assert (broken.origin, fault in broken.faults[0]) == ("outside 1.0", True)
    project = qcoe.Project.from_dict(plant())
    assert qcoe.solve(project, "glop", registry=registry).values == pytest.approx([70, 70, 60])


@pytest.mark.parametrize(
    "contribute",
    [
        lambda: 1 / 0,
        lambda: None,
        lambda: Contribution(directions={"cost": 2}),
        lambda: Contribution(steepness=float("nan")),
        lambda: Contribution(slope_rules=[SlopeRule({"cost": 1}, -1)]),
        lambda: Contribution(links=Links(better=["A"], worse=["nobody"])),
        lambda: Contribution(links=Links(better=["A", "B"], worse=["C"])),
        lambda: Contribution(links=Links(worse=["C"])),
        lambda: Contribution(released=["nothing"]),
    ],
)
def test_a_constraint_that_breaks_the_rules_is_blamed_by_name(contribute):
    class Rogue(ConstraintType):
        name = title = "rogue"

        def contribute(self, settings, project):
            return contribute()

        @hookimpl
        def qcoe_constraint_types(self):
            return [self]

    with pytest.raises(qcoe.PluginError, match='"rogue" failed'):
        qcoe.solve(plant_and({"type": "rogue"}), registry=qcoe.Registry([Rogue()]))


def test_auto_takes_the_lowest_estimate_and_a_failure_is_blamed():
    class Eager(Glop):
        name = "eager"

        def estimate(self, problem, workload):
            return 0.0

        def interpolate(self, *_):
            raise RuntimeError("out of order")

        @hookimpl
        def qcoe_backends(self):
            return [self]

    envelope = qcoe.solve(qcoe.Project.from_dict(plant()), registry=qcoe.Registry([Eager()]))
    assert envelope.backend == "eager"
    with pytest.raises(qcoe.PluginError, match=r'"eager" failed.*out of order'):
        envelope([[1, 1]])
