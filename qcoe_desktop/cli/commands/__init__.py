"""Our own commands. Each is the `command` of the module of its name, imported only when it runs."""

from functools import partial
from importlib import import_module

from qcoe_desktop.engine.plugins.commands import Command
from qcoe_desktop.engine.plugins.hookspecs import hookimpl

_SUMMARIES = {
    "open": "Open the window.",
    "solve": "Print each alternative's guaranteed value.",
    "eval": "Print the guaranteed value at each of some new points.",
    "report": "Write a report.",
    "import": "Save a table as a project.",
    "export": "Write the data and preferences for another program.",
    "plugins": "List what each installed plugin provides, and any that is broken.",
    "recommend": "Say what to choose, and why.",
    "advise": "Estimate the best choice and each alternative's chances, allowing for slips.",
    "why": "Explain a guaranteed value, step by step, back to stated facts.",
    "conflicts": "Find a minimal set of statements that clash, and the remedies.",
    "ranges": "Print each alternative's range of values and its maximum regret.",
    "ask": "Print who can still be the best, and the question to ask next.",
    "group": "Say what holds for all of a project's people, and what is likely best for them.",
    "benchmark": "Say who defines the frontier, who falls short, and whom to learn from.",
    "mix": "Find the mix of alternatives with the highest guarantee.",
    "questionnaire": "Write a questionnaire for people who are not in the room.",
    "collect": "Add the replies to a questionnaire to a project, once each.",
    "plan": "Find the best plan within a budget, or the cheapest that guarantees a target.",
    "fit": "Fit noisy values to the assumptions.",
}


def _load(name: str) -> object:
    return import_module(f"{__name__}.{name}").command


@hookimpl
def qcoe_commands() -> list[Command]:
    return [
        Command(name=name, summary=summary, make=partial(_load, name))
        for name, summary in _SUMMARIES.items()
    ]
