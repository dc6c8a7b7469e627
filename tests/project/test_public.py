"""What programs and plugins rely on. A line may be added to the pinned list, but never removed.

To add this release's new names: python -m tests.project.test_public
"""

import dataclasses
import importlib
import inspect
import pkgutil
import re
import subprocess
import sys

import click
import pytest

from qcoe_desktop import plugin
from qcoe_desktop.cli.program import program
from qcoe_desktop.engine.plugins import hookspecs
from tests.support.cases import ROOT

PINNED = ROOT / "tests" / "fixtures" / "public.txt"
MODULES = ["", ".plugin", ".conformance", ".report", ".tables"]
MODULES += [f".plugin.{each.name}" for each in pkgutil.iter_modules(plugin.__path__)]


def described(name, thing):
    """One line for each fact that a caller could depend on."""
    yield name
    if not callable(thing) or not getattr(thing, "__module__", "").startswith("qcoe_"):
        return
    # A constructor that comes from Python itself differs from one version to the next.
    made_here = not inspect.isclass(thing) or (
        dataclasses.is_dataclass(thing)
        or issubclass(thing, tuple)
        or getattr(thing.__init__, "__module__", "").startswith("qcoe_")
    )
    parameters = inspect.signature(thing).parameters.values() if made_here else ()
    for position, each in enumerate(parameters):
        if each.name != "self" and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            yield f"{name}({each.name})"
            if each.kind is not each.KEYWORD_ONLY:
                yield f"{name}({each.name}) is argument {position}"
            if each.default is not each.empty:
                yield f"{name}({each.name}) is optional"
    if inspect.isclass(thing):
        for key, member in vars(thing).items():
            if not key.startswith("_") or key == "__call__":
                yield from described(f"{name}.{key}", getattr(member, "__func__", member))


def surface():
    for suffix in MODULES:
        module = importlib.import_module(f"qcoe_desktop{suffix}")
        for name in module.__all__:
            yield from described(f"{module.__name__}.{name}", getattr(module, name))
    yield from (f"hook {name}" for name in vars(hookspecs) if name.startswith("qcoe_"))
    for name in program.list_commands(click.Context(program)):
        yield f"qcoe {name}"
        context = click.Context(program)
        for option in program.get_command(context, name).get_params(context):
            if isinstance(option, click.Option) and "--help" not in option.opts:
                yield from (f"qcoe {name} {flag}" for flag in option.opts + option.secondary_opts)
                choices = getattr(option.type, "choices", ())
                yield from (f"qcoe {name} {option.opts[-1]} {choice}" for choice in choices)


def test_the_public_names_hooks_and_flags_are_the_pinned_ones():
    pinned, present = set(PINNED.read_text(encoding="utf-8").splitlines()), set(surface())
    assert sorted(pinned - present) == [], "released, so it must keep working"
    assert sorted(present - pinned) == [], "new, so pin it: see this file's first lines"


@pytest.mark.parametrize("suffix", MODULES)
def test_only_what_the_manual_documents_is_public(suffix):
    manual = " ".join(path.read_text(encoding="utf-8") for path in (ROOT / "docs").rglob("*.md"))
    names = importlib.import_module(f"qcoe_desktop{suffix}").__all__
    assert sorted(set(names) - set(re.findall(r"\w+", manual))) == []


#: The paths that a released manual shows, other than the public modules.
SHOWN = {
    "analysis.conflicts": "find_conflict",
    "analysis.contours": "contours",
    "analysis.explanation": "explain, explain_point",
    "analysis.fits": "fit_least_squares, fit_max_error",
    "analysis.plans": "plans",
    "analysis.preferences": "preference_warnings",
    "analysis.profiles": "profiles, variants",
    "analysis.sensitivity": "sweep",
    "analysis.slices": "default_slice",
    "model.plan": "PlanRequest",
    "model.standard": "Pair, pairs, with_pairs",
    "tables.importing": "TableOptions, import_project",
}


@pytest.mark.parametrize("path", SHOWN)
def test_a_path_from_a_released_manual_imports_first_and_alone(path):
    code = f"from qcoe_desktop.{path} import {SHOWN[path]}"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


if __name__ == "__main__":
    kept = PINNED.read_text(encoding="utf-8").splitlines() if PINNED.exists() else []
    PINNED.write_text("\n".join(sorted({*kept, *surface()})) + "\n", encoding="utf-8")
