"""Real commands and the real window, on generated files that are as large as the limits allow.

    python -m benchmarks.limits [CASE[=SIZE] …] [--only STEP,…] [--seconds 300]

Each step is a process of its own, which is stopped after `--seconds` of processor time. It needs
Linux or macOS, and exits with 1 if a step fails or is stopped.
"""

import argparse
import csv
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from benchmarks import simulated_people
from benchmarks.machine import hardware
from benchmarks.simulated_replies import page_data, reply_text
from qcoe_desktop import Project
from qcoe_desktop.model import limits

if TYPE_CHECKING:  # Qt would count towards the memory of every step
    from benchmarks.responsiveness import Step
    from qcoe_desktop.gui.shell.window import MainWindow

#: The arguments of `qcoe`, or "window" and a project. Files are made as the steps are asked for.
Steps: TypeAlias = Iterator[list[str]]
ANSWERS = 20


def _write(name: str, rows: Iterable[Iterable[object]]) -> str:
    with Path(name).open("w", newline="", encoding="utf-8") as stream:
        csv.writer(stream).writerows(rows)
    return name


def _table(rows: int) -> tuple[Project, str]:
    project = simulated_people.table(rows, 5, np.random.default_rng(1))
    lines = ([name, *at] for name, at in zip(project.names, project.points.tolist(), strict=True))
    return project, _write("table.csv", [["name", *project.attribute_names], *lines])


def _values(project: Project, random: np.random.Generator) -> dict[str, float]:
    return simulated_people.true_values(project, simulated_people.TUNED_ON["weighted sum"], random)


def _uses(*commands: str) -> Steps:
    for command in ("solve", *commands):
        yield [command, "large.qcoe"]
    yield ["report", "large.qcoe", "-o", "large.pdf"]
    yield ["window", "large.qcoe"]


def people(count: int) -> Steps:
    """Each gave 20 answers on 30 × 5, a twentieth of them slips."""
    (project, table), random = _table(30), np.random.default_rng(2)
    rows = [["person", "better", "worse", "relation"]]
    for person in range(count):
        values = _values(project, random)
        for _ in range(ANSWERS):
            asked = random.choice(project.names, 2, replace=False).tolist()
            pair = simulated_people.answer(values, asked, 0.05, random)
            rows.append([f"Person {person + 1}", pair.better, pair.worse, "strict"])
    yield ["import", table, "--pairs", _write("answers.csv", rows), "-o", "large.qcoe"]
    yield ["recommend", "large.qcoe", "--by", "Person 1"]
    yield from _uses("group")


def words(count: int) -> Steps:
    """In each of three columns, beside two of numbers, on 200 rows."""
    project, _ = _table(200)
    scale = [f"grade {chr(97 + at // 26)}{chr(97 + at % 26)}" for at in range(count)]
    ranks = project.points.argsort(axis=0).argsort(axis=0) * count // len(project.names)
    lines = (
        [name, *(scale[rank] for rank in ranks[row, :3]), *project.points[row, 3:]]
        for row, name in enumerate(project.names)
    )
    table = _write("table.csv", [["name", *project.attribute_names], *lines])
    orders = [f"--levels={name}={'<'.join(scale)}" for name in project.attribute_names[:3]]
    yield ["import", table, *orders, "-o", "large.qcoe"]
    yield ["plan", "large.qcoe", "--prices", "x1=1,x2=1,x3=1,x4=100,x5=100", "--budget", "200"]
    yield from _uses("recommend", "advise")


def scenarios(count: int) -> Steps:
    """The returns of 20 funds, and 10 answers by their means, of which one is a slip."""
    random = np.random.default_rng(3)
    returns = random.normal(0.5, 1, (count, 1)) * random.random(20) + random.normal(
        size=(count, 20)
    )
    lines = ([f"Fund {at + 1}", *each] for at, each in enumerate(returns.T.round(3).tolist()))
    table = _write("table.csv", [["fund", *(f"month {at + 1}" for at in range(count))], *lines])
    best = [f"Fund {at + 1}" for at in np.argsort(-returns.mean(axis=0))]
    said = [*zip(best[:9], best[11:], strict=True), (best[-1], best[0])]
    answers = _write(
        "answers.csv", [["better", "worse", "relation"], *((*e, "strict") for e in said)]
    )
    yield ["import", table, "--scenarios", "--pairs", answers, "-o", "large.qcoe"]
    yield from _uses("conflicts", "mix", "ask", "advise", "recommend", "ranges")


def _returned(rows: int, questions: int, count: int) -> Steps:
    (project, table), random = _table(rows), np.random.default_rng(4)
    yield ["import", table, "-o", "large.qcoe"]
    yield ["questionnaire", "large.qcoe", "-o", "ask.html", f"--questions={questions}"]
    page = page_data(Path("ask.html"))
    asked = [[page["rows"][row]["name"] for row in pair] for pair in page["questions"]]
    for person in range(count):
        values = _values(project, random)
        given = (simulated_people.answer(values, (a, b), 0.05, random) for a, b in asked)
        picks = [1 if pair.better == a else -1 for pair, (a, _) in zip(given, asked, strict=True)]
        text = reply_text(Path("ask.html"), f"Person {person + 1}", picks, f"t{person}")
        Path(f"{person}.txt").write_text(text, encoding="utf-8")
    yield ["collect", "large.qcoe", *(f"{person}.txt" for person in range(count))]


def questions(count: int) -> Steps:
    """On 100 × 5, returned by 10 people."""
    yield from _returned(100, count, 10)
    yield ["recommend", "large.qcoe", "--by", "Person 1"]
    yield from _uses("group")


def replies(count: int) -> Steps:
    """Each in its own file, with 20 answers on 30 × 5. What follows is as for `people`."""
    yield from _returned(30, ANSWERS, count)


CASES: dict[str, tuple[Callable[[int], Steps], int]] = {
    "people": (people, limits.PEOPLE),
    "words": (words, limits.LEVELS),
    "scenarios": (scenarios, limits.ATTRIBUTES),
    "questions": (questions, limits.QUESTIONS),
    "replies": (replies, limits.PEOPLE),
}


def edits(window: "MainWindow") -> Iterator["Step"]:
    """On each page, a number is changed and changed back. Then a question is answered."""
    from qcoe_desktop.gui.preferences.interviewer import Interviewer

    document = window.workspace.document

    def change() -> None:
        points = document.version.points.copy()
        points[:2, -1] = points[1::-1, -1]
        document.edit("edit a number", replace(document.version, points=points))

    for page in window.pages:
        yield f"show {page.title()} again", partial(window.show_page, page)
        yield f"edit on {page.title()}", change
        yield f"undo on {page.title()}", document.history.undo
    yield "view one person", partial(document.view, next(iter(document.people), ""))
    yield "show Preferences", partial(window.show_page, "preferences")
    (interviewer,) = window.findChildren(Interviewer)
    yield "answer", partial(interviewer.answer, 1)
    yield "show Results with the answer", partial(window.show_page, "results")
    yield "undo the answer", document.history.undo


def _look_at(path: Path) -> None:
    """Open a project, wait for each page and tab to finish what it does unasked, and edit."""
    from benchmarks.responsiveness import page_steps, private_window, stall

    with private_window() as (window, _):
        stalls = {"open": stall(window, partial(window.filing.open, path))[0]}
        for page in window.pages:
            for name, act in page_steps(window, page):
                stalls[name.strip()] = stall(window, act)[0]
        for name, act in edits(window):
            stalls[name] = stall(window, act)[0]
    worst = max(stalls, key=stalls.__getitem__)
    print(f"longest stall {stalls[worst]:.0f} ms ({worst})", file=sys.stderr)


def _run(step: list[str], seconds: int, root: Path) -> bool:
    if sys.platform == "win32":
        raise SystemExit("This needs Linux or macOS.")
    import resource

    module = ["benchmarks.limits", "--window", step[1]] if step[0] == "window" else []
    with Path("said.txt").open("w+", encoding="utf-8") as said:
        child = subprocess.Popen(
            [sys.executable, "-m", *(module or ["qcoe_desktop", *step])],
            stdout=subprocess.DEVNULL,
            stderr=said,
            env=os.environ | {"PYTHONPATH": str(root)},
            preexec_fn=partial(resource.setrlimit, resource.RLIMIT_CPU, (seconds, seconds)),
        )
        _, status, used = os.wait4(child.pid, 0)
        child.returncode = code = os.waitstatus_to_exitcode(status)
        said.seek(0)
        last = said.read().strip().rpartition("\n")[2][:200]
    megabytes = used.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    note = (
        f"STOPPED: {last}" if code < 0 else f"exit {code}: {last}" if code else last * bool(module)
    )
    print(f"  {step[0]:14}{used.ru_utime + used.ru_stime:6.1f} s{megabytes:7,.0f} MB  {note}")
    return code == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=(__doc__ or "").splitlines()[0])
    parser.add_argument("cases", nargs="*", default=list(CASES), help=", ".join(CASES))
    parser.add_argument(
        "--only", default="", help="the steps to run, besides those that make files"
    )
    parser.add_argument("--seconds", type=int, default=300)
    parser.add_argument("--keep", type=Path, help="a folder in which to leave the files")
    parser.add_argument("--window", type=Path, help=argparse.SUPPRESS)
    options, root, passed = parser.parse_args(), Path.cwd(), True
    if options.window:
        _look_at(options.window)
        return 0
    print(hardware())
    for name, _, size in (each.partition("=") for each in options.cases):
        steps, limit = CASES[name]
        print(f"\n{int(size or limit):,} {name}. {steps.__doc__}", flush=True)
        with tempfile.TemporaryDirectory() as scratch:
            folder = root / (options.keep or scratch) / f"{name}-{size or limit}"
            folder.mkdir(parents=True)
            os.chdir(folder)
            for step in steps(int(size or limit)):
                needed = step[0] in ("import", "questionnaire", "collect")
                if needed or not options.only or step[0] in options.only.split(","):
                    done = _run(step, options.seconds, root)
                    passed &= done
                    if needed and not done:
                        break
            os.chdir(root)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
