"""An interview held in the terminal. It is saved after each answer, skip and undo."""

import sys
from collections.abc import Mapping, Sequence
from contextlib import redirect_stdout
from dataclasses import dataclass, replace

from qcoe_desktop.analysis.choice.comparison import compare
from qcoe_desktop.analysis.choice.strategies import (
    QuestionContext,
    Step,
    next_step,
    tossed,
)
from qcoe_desktop.cli.interview_text import nearness, print_notes, print_question
from qcoe_desktop.cli.solving import say_contradictions
from qcoe_desktop.cli.terminal import progress, say
from qcoe_desktop.model import people, standard, storage
from qcoe_desktop.model.annotations import Skip
from qcoe_desktop.model.errors import listed
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.standard import Pair
from qcoe_desktop.model.wording import counted

Question = tuple[str, str]
_LEADS = {"1": 1, "2": -1, "=": 0}


@dataclass(frozen=True, kw_only=True)
class Stage:
    """All that undo brings back.

    Attributes
    ----------
    scripted
        For a script, which gets only the `top` and the skips that it gives in this run, the
        strategy's own sides, and no prompt at the end.
    avoided
        Pairs that are not asked in this run, besides the project's own skips.
    again
        Pairs to ask before any other.
    """

    project: Project
    strategy: str
    top: int
    scripted: bool
    avoided: Sequence[Question] = ()
    again: Sequence[Question] = ()

    @property
    def context(self) -> QuestionContext:
        skips = () if self.scripted else people.skips_of(self.project)
        saved = ((each.first, each.second) for each in skips)
        return QuestionContext(project=self.project, top=self.top, skipped=(*saved, *self.avoided))

    def step(self) -> Step:
        with progress() as monitor:
            return next_step(replace(self.context, monitor=monitor), self.strategy)


@dataclass(kw_only=True)
class Sitting:
    path: str
    hide_names: bool = False

    def hold(self, start: Stage) -> tuple[Stage, Step]:
        """Ask until nothing is left to ask, or the user stops."""
        stages = [start]
        while True:
            stage, can_undo = stages[-1], len(stages) > 1
            step = stage.step()
            if stage.again or step.question:
                after = self._ask(stage, step, can_undo, _answers(stage) - _answers(start))
            else:
                after = "q" if stage.scripted else self._end(stage, step, can_undo)
            if isinstance(after, Stage):
                stages.append(after)
            elif after == "u":
                stages.pop()
                say("Taken back.")
            else:
                return stage, step
            if stages[-1].project is not stage.project:
                storage.save(stages[-1].project, self.path)

    def _ask(self, stage: Stage, step: Step, can_undo: bool, given: int) -> Stage | str:
        project = stage.project if stage.again else step.project or stage.project
        by = people.answerer_of(project)
        question = stage.again[0] if stage.again else step.question
        assert question is not None
        question = question if stage.scripted else tossed(question, _answers(stage))
        shown = compare(project, question)
        # Whoever answers sees how near the end is, but never who leads.
        near = "" if step.progress is None or stage.again else f" {nearness(step.progress)}"
        count = f" {step.status}" if step.proved and not (stage.again or self.hide_names) else ""
        say(f"\nQuestion {given + 1}{f' to {by}' if by else ''}.{near}{count}")
        with redirect_stdout(sys.stderr):
            print_question(shown, self.hide_names)
        keys = {"1": "or 2 for the better one", "2": "", "=": "if they are equal", "s": "to skip"}
        keys |= {"n": "for the notes"} if shown.notes and not self.hide_names else {}
        keys |= {"u": "to undo"} if can_undo else {}
        while (reply := _prompt(keys | {"q": "to stop"})) == "n":
            with redirect_stdout(sys.stderr):
                print_notes(shown)
        if reply in _LEADS:
            new, old = standard.answer(question, _LEADS[reply], by), standard.pairs(project)
            old = _set_aside(project, old, new) if stage.again else old
            project = standard.with_pairs(project, [*old, new])
        elif reply != "s":
            return reply
        elif stage.scripted:
            return replace(stage, avoided=(*stage.avoided, question))
        elif not stage.again:
            skip = Skip(first=question[0], second=question[1], by=by)
            project = replace(project, skipped=(*project.skipped, skip))
        return replace(stage, project=project, again=stage.again[1:])

    def _end(self, stage: Stage, step: Step, can_undo: bool) -> Stage | str:
        project, skips = stage.project, people.skips_of(stage.project)
        ways: dict[str, tuple[str, Stage]] = {}
        if step.go_on_with:
            label = step.go_on_label[:1].lower() + step.go_on_label[1:]
            ways["g"] = f"to {label}", replace(stage, strategy=step.go_on_with)
        if step.doubted:
            label = f"to ask {counted(len(step.doubted), 'doubted answer')} again"
            ways["a"] = label, replace(stage, again=step.doubted)
        if skips and not step.settled:
            kept = tuple(each for each in project.skipped if each not in skips)
            ways["s"] = (
                "to ask the skipped ones",
                replace(stage, project=replace(project, skipped=kept)),
            )
        keys = {key: label for key, (label, _) in ways.items()}
        keys |= {"u": "to undo"} if can_undo else {}
        if not keys:
            return "q"
        say("\nNo more questions.")
        if not self.hide_names:
            say_contradictions(project)
            say(" ".join(filter(None, (step.status, step.caveat, *step.notes))))
        reply = _prompt(keys | {"q": "to finish"})
        return ways[reply][1] if reply in ways else reply


def _answers(stage: Stage) -> int:
    return sum(standard.pair_counts(stage.project).values())


def _set_aside(project: Project, old: list[Pair], new: Pair) -> list[Pair]:
    """The old answers, less any that the new one reverses if the user says so."""
    voices = people.voices_in_force(project)
    gone = {pair for pair in old if pair.enabled and pair.by in voices and new.reverses(pair)}
    if gone:
        say("That reverses an earlier answer.")
        if _prompt({"y": "to set the earlier one aside", "n": "to keep both"}, at_end="n") == "y":
            return [replace(pair, enabled=False) if pair in gone else pair for pair in old]
    return old


def _prompt(keys: Mapping[str, str], at_end: str = "q") -> str:
    """One of the keys, or `at_end` once there is no more to read."""
    choices = [f"{key} {meaning}" for key, meaning in keys.items() if meaning]
    while True:
        say(f"Type {listed(choices, len(choices), 'or')}:")
        if (reply := (sys.stdin.readline() or at_end).strip().lower()) in keys:
            return reply
