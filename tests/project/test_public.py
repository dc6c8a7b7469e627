"""What programs and plugins rely on. A line may be added to the pinned list, but never removed.

To add this release's new names: python -m tests.project.test_public
"""

import dataclasses
import importlib
import inspect

import click

from qcoe_desktop.cli.program import COMMANDS, program
from qcoe_desktop.engine.plugins import hookspecs
from tests.support.cases import ROOT

PINNED = ROOT / "tests" / "fixtures" / "public.txt"
MODULES = ("", ".plugin", ".conformance", ".report", ".tables")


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
    for name in COMMANDS:
        yield f"qcoe {name}"
        for option in program.get_command(click.Context(program), name).params:
            if isinstance(option, click.Option):
                yield from (f"qcoe {name} {flag}" for flag in option.opts + option.secondary_opts)
                choices = getattr(option.type, "choices", ())
                yield from (f"qcoe {name} {option.opts[-1]} {choice}" for choice in choices)


def test_the_public_names_hooks_and_flags_are_the_pinned_ones():
    pinned, present = set(PINNED.read_text(encoding="utf-8").splitlines()), set(surface())
    assert sorted(pinned - present) == [], "released, so it must keep working"
    assert sorted(present - pinned) == [], "new, so pin it: see this file's first lines"


if __name__ == "__main__":
    kept = PINNED.read_text(encoding="utf-8").splitlines() if PINNED.exists() else []
    PINNED.write_text("\n".join(sorted({*kept, *surface()})) + "\n", encoding="utf-8")
