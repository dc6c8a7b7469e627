"""A minimal set of statements that cannot all be true, and the ways out.

Taking a statement away can only lower the envelope or lift a ceiling. So the reasons for the worst
violation are a set that clashes, and dropping its members one by one, for as long as the rest
still clash, leaves a set from which none can be spared.
"""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from qcoe_desktop.analysis.conflicts import remedies
from qcoe_desktop.analysis.conflicts.remedies import Remedy
from qcoe_desktop.analysis.derived_problems import at_steepness, only_rows
from qcoe_desktop.analysis.explanation import Step, explain
from qcoe_desktop.analysis.phrases import Words, link_phrase
from qcoe_desktop.engine.algorithms.steepness import allowance
from qcoe_desktop.engine.assumptions import SHAPE_SENTENCES
from qcoe_desktop.engine.constraints.assembly import Part, build_problem, read_parts
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import blaming
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.engine.solution import Source
from qcoe_desktop.model.arrays import Bools, Ints
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import counted, guarantee, number

NO_CONFLICT = "Nothing clashes: some function fits all that is stated."
_ACTIVITY = "Finding the statements that clash"
#: Each remedy is tried on the whole project, unless that would solve more rows than this.
_MOST_TRIED = 3_000
#: An assumption with more parts than this is only summed up.
_MOST_DETAILS = 3


@dataclass(frozen=True)
class Statement:
    """One member of a conflict, with the rows that it names. A row of the scale has no remedy."""

    kind: Literal["bound", "preference", "assumption"]
    sentence: str
    rows: tuple[int, ...]
    remedy: Remedy | None


@dataclass(frozen=True)
class Conflict:
    """Statements that clash, though they would not with any one of them gone.

    `row` is the alternative that they force past its checked bound, and `reasons` are the
    comparisons that join them up. `adjustments` are remedies that change a number and switch
    nothing off.
    """

    row: int
    headline: str
    statements: tuple[Statement, ...]
    reasons: tuple[str, ...]
    adjustments: tuple[Remedy, ...]
    notes: tuple[str, ...]

    @property
    def remedies(self) -> tuple[Remedy, ...]:
        return (*self.adjustments, *(each.remedy for each in self.statements if each.remedy))

    @property
    def sentences(self) -> tuple[str, ...]:
        stated = (each.sentence for each in self.statements)
        return (self.headline, *stated, *self.reasons, *self.notes)


def find_conflict(envelope: Envelope, monitor: Monitor | None = None) -> Conflict | None:
    """One minimal conflict, or None if the envelope is consistent. Others may lie behind it."""
    if envelope.consistent:
        return None
    monitor = monitor or Monitor()
    search = _Search(envelope, monitor.part(0.0, 0.4, _ACTIVITY))
    row, members = search.run()
    steps = search.steps(row, members)
    project, words = envelope.project, Words.of(envelope.project)
    statements = [search.statement(member) for member in members]
    eased = remedies.eased_bound(envelope, row)
    if len(statements) * len(project.names) <= _MOST_TRIED:
        trying = monitor.part(0.4, 0.4, "Trying the remedies")
        eased = eased and eased.tried(envelope, trying)
        statements = [
            replace(each, remedy=each.remedy and each.remedy.tried(envelope, trying))
            for each in statements
        ]
    # Statements that clash with no steepest change among them clash for any.
    # Between sure amounts it is 1, by their meaning.
    steep = any(map(search.limits_steepness, members)) and not search.is_sure(row)
    raised = remedies.steeper(envelope, monitor.part(0.4, 1.0)) if steep else None
    adjustments = tuple(each for each in (raised, eased) if each is not None)

    value, bound = steps[0].value, float(project.bounds(project.checked_bound)[row])
    digits = 6 if number(value, 5) != number(bound, 5) else 12
    headline = (
        f"These {len(statements):,} statements cannot all be true. {quoted(project.names[row])} "
        f"{words.checked} {number(bound, digits)}, yet the others make it "
        f"{words.at_least} {guarantee(value, digits, costs=project.sign < 0)}."
    )
    notes = [
        "Without any one of them, the rest agree. "
        f"Always assumed: {SHAPE_SENTENCES[project.shape][0].lower()}"
        f"{SHAPE_SENTENCES[project.shape][1:]}"
    ]
    if others := int((envelope.violated_rows != row).sum()):
        notes.append(
            f"The {project.checked_bound.value} bound is also broken at "
            f"{counted(others, 'other alternative')}, so there may be further conflicts."
        )
    reasons = tuple(step.text for step in steps if step.kind == "mixture")
    return Conflict(row, headline, tuple(statements), reasons, adjustments, tuple(notes))


class _Member(NamedTuple):
    """A row's "floor" or "ceiling", a constraint's "item", or a "whole" constraint."""

    kind: str
    place: int
    item: int = 0


class _Search:
    def __init__(self, envelope: Envelope, monitor: Monitor) -> None:
        self.envelope, self.monitor = envelope, monitor
        self.project, self.problem = envelope.project, envelope.problem
        self.allowed = allowance(self.problem)
        parts = read_parts(self.project, envelope.registry)
        self.parts = {part.index: part for part in parts}
        # The steepest change is tried first, so that it is blamed only where it must be.
        parts.sort(key=lambda part: part.contribution.steepness is None)
        self.wholes = [_Member("whole", part.index) for part in parts if self._is_whole(part)]
        self._built: dict[frozenset[_Member], Problem | None] = {}

    def run(self) -> tuple[int, list[_Member]]:
        """The violated row, and the members of a minimal conflict."""
        envelope = self._without_automatic_steepness()
        row = int(envelope.violated_rows[0])
        members = [_Member("ceiling", row), *self._reasons(envelope, row), *self.wholes]
        # Assumptions come last as well, as one may have needed another to be in force.
        trials = [*self.wholes, *members[1:]]
        for done, member in enumerate(trials):
            if member in members:
                fewer = [each for each in members if each != member]
                part = self.monitor.part(done / len(trials), (done + 1) / len(trials))
                forced = self._forced(row, fewer, len(trials), part)
                if forced - self.problem.ceilings[row] > self.allowed:
                    members = fewer
        return row, members

    def steps(self, row: int, members: list[_Member]) -> tuple[Step, ...]:
        """How these statements alone lead to the row's value."""
        cut = self._cut_down(row, members)
        assert cut is not None
        (rows, problem), whole, done = cut, self.project, self.monitor.part(1.0, 1.0)
        names = tuple(whole.names[each] for each in rows.tolist())
        project = Project(
            whole.attributes,
            names,
            whole.points[rows],
            whole.lower[rows],
            whole.upper[rows],
            whole.constraints,
            whole.shape,
            intervals={cell: span for cell, span in whole.intervals.items() if cell[0] in names},
        )
        solution = self.envelope.solver().solve(problem, done)
        envelope = replace(self.envelope, project=project, problem=problem, solution=solution)
        return explain(envelope, whole.names[row], done).steps

    def statement(self, member: _Member) -> Statement:
        project, words = self.project, Words.of(self.project)
        if member.kind in ("floor", "ceiling"):
            row, floor = member.place, member.kind == "floor"
            which = project.driving_bound if floor else project.checked_bound
            verb = words.guaranteed if floor else words.checked
            claim = f"{quoted(project.names[row])} {verb} {number(project.bounds(which)[row], 12)}"
            if project.names[row] in project.references.values():
                return Statement("bound", f"{claim}, as a reference row.", (row,), None)
            if self.is_sure(row):
                return Statement("bound", f"{claim}, as a sure amount.", (row,), None)
            return Statement("bound", f"{claim}.", (row,), remedies.no_bound(project, row, which))
        part = self.parts[member.place]
        if member.kind == "whole":
            sentence, details = part.describe(), part.details()
            if len(details) <= _MOST_DETAILS and not self.limits_steepness(member):
                sentence = " ".join([sentence, *details])
            return Statement("assumption", sentence, (), remedies.no_assumption(project, part))
        links = self.problem.links
        link = int(self._links_of([member]).argmax())
        rows = int(links.better[link]), int(links.worse[link])
        better, worse = (quoted(project.names[row]) for row in rows)
        claim = f"{better} is {link_phrase(links, link)} {worse}"
        remedy = remedies.no_preference(project, part, member.item, claim)
        return Statement("preference", f"{claim}.", rows, remedy)

    def is_sure(self, row: int) -> bool:
        """Whether a row with a bound is a sure amount, as no other yardstick has one."""
        return self.project.names[row] in self.project.yardsticks

    def limits_steepness(self, member: _Member) -> bool:
        whole = member.kind == "whole"
        return whole and self.parts[member.place].contribution.steepness is not None

    def _is_whole(self, part: Part) -> bool:
        """Whether a constraint states something, and can be switched off only as a whole."""
        given = part.contribution
        if given.directions or given.slope_rules or len(given.symmetry) > 1:
            return True
        if given.steepness is not None or not len(given.links.better):
            return given.steepness is not None
        item = int(given.links.items[0]) if len(given.links.items) else 0
        with blaming(part.kind.name):
            return part.kind.without(self.project.constraints[part.index].settings, item) is None

    def _without_automatic_steepness(self) -> Envelope:
        """An automatic steepest change would have risen if that helped, so it is not to blame."""
        envelope = self.envelope
        if not self.problem.slopes.automatic:
            return envelope
        stepped = at_steepness(envelope, np.inf, self.monitor.part(0.0, 0.0))
        return envelope if stepped.consistent else stepped

    def _reasons(self, envelope: Envelope, row: int) -> list[_Member]:
        trace, links = envelope.trace, self.problem.links
        found = []
        for each in (row, *envelope.violation(row).involved):
            if trace.sources[each] == Source.BOUND:
                found.append(_Member("floor", each))
            elif trace.sources[each] == Source.LINK:
                link = trace.links[each]
                constraint = int(links.constraints[link])
                if _Member("whole", constraint) not in self.wholes:
                    found.append(_Member("item", constraint, int(links.items[link])))
        return list(dict.fromkeys(found))

    def _links_of(self, members: list[_Member]) -> Bools:
        links = self.problem.links
        keep = np.zeros(len(links), dtype=bool)
        for index in {each.place for each in members if each.kind in ("item", "whole")}:
            own = links.constraints == index
            if _Member("whole", index) not in members:
                items = [e.item for e in members if e.kind == "item" and e.place == index]
                own &= np.isin(links.items, items)
            keep |= own
        return keep

    def _assuming(self, members: list[_Member]) -> Problem | None:
        """The problem with only these assumptions; None if one of them needs another."""
        gone = frozenset(each for each in self.wholes if each not in members)
        if gone not in self._built:
            project = remedies.switched_off(self.project, *(each.place for each in gone))
            try:
                self._built[gone] = build_problem(project, self.envelope.registry)
            except InputError:
                self._built[gone] = None
        return self._built[gone]

    def _forced(self, row: int, members: list[_Member], solves: int, monitor: Monitor) -> float:
        """The worth that these statements alone force on a row."""
        if (cut := self._cut_down(row, members)) is None:
            return -np.inf
        rows, problem = cut
        solution = self.envelope.solver(solves).solve(problem, monitor)
        return float(solution.worths[np.searchsorted(rows, row)])

    def _cut_down(self, row: int, members: list[_Member]) -> tuple[Ints, Problem] | None:
        """The rows that these statements name and their problem, if they make one."""
        floored = [each.place for each in members if each.kind == "floor"]
        assumed = self._assuming(members)
        if assumed is None or not floored:
            return None
        links = self.problem.links.subset(self._links_of(members))
        rows = np.unique(np.concatenate([[row], floored, links.better, links.worse]))
        floors = np.full(len(self.problem.floors), -np.inf)
        floors[floored] = self.problem.floors[floored]
        return rows, only_rows(replace(assumed, floors=floors, links=links), rows)
