"""Making plugins' wheels."""

import zipfile

GREETER = """
import click
from qcoe_desktop.plugin import hookimpl
from qcoe_desktop.plugin.commands import Command
from qcoe_desktop.plugin.solving import stream

def work():
    yield "hello from a child"

@click.command()
def greet():
    with stream(work) as items:
        print(*filter(None, items))

@hookimpl
def qcoe_commands():
    return [Command(name="greet", summary="Greets.", make=lambda: greet)]
"""


def wheel(folder, name="greeter", code=GREETER, version=1, *, about="", tag="py3-none-any", **more):
    """`more` may hold `files`, and a `module` name; `plugin=False` makes a library."""
    module = more.get("module", name.replace("-", "_"))
    info = f"{name.replace('-', '_')}-{version}"
    with zipfile.ZipFile(path := folder / f"{info}-{tag}.whl", "w") as archive:
        archive.writestr(f"{module}.py", code)
        archive.writestr(f"{info}.dist-info/METADATA", f"Name: {name}\nVersion: {version}\n{about}")
        archive.writestr(f"{info}.dist-info/WHEEL", f"Tag: {tag}\n")
        if more.get("plugin", True):
            archive.writestr(f"{info}.dist-info/entry_points.txt", f"[qcoe]\n{module} = {module}\n")
        for member, text in more.get("files", {}).items():
            archive.writestr(member, text)
    return path
