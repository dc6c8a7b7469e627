"""A strategy or a command that fails is named."""

import click
import pytest

import qcoe_desktop as qcoe
from qcoe_desktop.cli import main
from qcoe_desktop.engine.plugins import registry
from qcoe_desktop.plugin import hookimpl
from qcoe_desktop.plugin.commands import Command
from qcoe_desktop.plugin.questions import QuestionContext, QuestionStrategy, Step, next_step
from tests.support.plant import plant


@pytest.mark.parametrize(
    ("keys", "fault"),
    [
        ({"question": "AB"}, "a list or a tuple"),
        ({"question": ("A", "A")}, "two different names"),
        ({"question": ("A", "Z")}, "names of alternatives"),
        ({"question": ("C", "A")}, "was skipped"),
        ({"ranked": ["A"]}, "each place in ranked"),
        ({"progress": 2}, "from 0 to 1"),
        ({"go_on_with": "gone"}, "not installed"),
        ({"wrong": 1}, "wrong"),
    ],
)
def test_a_malformed_step_names_its_plugin(keys, fault):
    class Rogue(QuestionStrategy):
        name, priority = "rogue", 1e9

        def step(self, context):
            return Step(**{"question": None, "status": ""} | keys)

        @hookimpl
        def qcoe_question_strategies(self):
            return [self]

    project, plugins = qcoe.Project.from_dict(plant()), qcoe.Registry([Rogue()])
    with pytest.raises(qcoe.PluginError, match=f'"rogue" failed.*{fault}'):
        next_step(QuestionContext(project=project, skipped=[("A", "C")], registry=plugins))


@pytest.mark.parametrize(
    "make", [lambda: 1 / 0, lambda: None, lambda: click.Command("x", callback=lambda: 1 / 0)]
)
def test_a_command_that_fails_is_named_and_spoils_no_other(make, monkeypatch, capsys):
    class Plugin:
        @hookimpl
        def qcoe_commands(self):
            return [Command(name="rogue", make=make)]

    plugins = qcoe.Registry([Plugin()])
    monkeypatch.setattr(registry, "default_registry", lambda: plugins)
    assert main(["rogue"]) == 1
    assert 'Error: The plugin "rogue" failed' in capsys.readouterr().err
    assert main(["--help"]) == 0
