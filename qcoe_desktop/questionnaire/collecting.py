"""Adding returned answers to a project, once each."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count

from qcoe_desktop.model import files, limits, standard
from qcoe_desktop.model.errors import InputError, listed, quoted
from qcoe_desktop.model.people import people_of
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.standard import Pair, Relation
from qcoe_desktop.model.wording import counted
from qcoe_desktop.questionnaire.fingerprints import columns_mark, fingerprint, row_mark
from qcoe_desktop.questionnaire.replies import Reply, read_replies


@dataclass(frozen=True, kw_only=True)
class Collected:
    """A project with replies added.

    Attributes
    ----------
    added
        Whose answers were added.
    notes, refusals
        A sentence on each reply that was added or was there already; and on each that was not.
    partly
        Some that were refused have answers that still fit the table: see `collect`.
    """

    project: Project = field(repr=False)
    added: tuple[str, ...]
    notes: tuple[str, ...]
    refusals: tuple[str, ...]
    partly: bool


def collect(
    project: Project, replies: Iterable[Reply | files.PathLike], *, partly: bool = False
) -> Collected:
    """Add replies, or the files that hold them. One that is at fault holds up no other.

    A reply about alternatives that have since changed is refused, or with `partly` is added
    without those answers. A later reply from the same sitting takes the place of the earlier.
    """
    work = _Collecting(project, partly)
    for each in replies:
        try:
            for reply in [each] if isinstance(each, Reply) else read_replies(each):
                work.add(reply)
        except InputError as error:
            work.refusals.append(str(error))
    if work.added:
        people = tuple(dict.fromkeys([*people_of(project), *work.added]))[: limits.PEOPLE]
        project = replace(project, people=people, receipts=tuple(work.receipts))
        project = standard.with_pairs(project, work.pairs())
    return Collected(
        project=project,
        added=tuple(dict.fromkeys(work.added)),
        notes=tuple(work.notes),
        refusals=tuple(work.refusals),
        partly=work.could_in_part,
    )


class _Collecting:
    def __init__(self, project: Project, partly: bool) -> None:
        self._project, self._partly, self.could_in_part = project, partly, False
        self._old, self.receipts = standard.pairs(project), dict.fromkeys(project.receipts)
        self._people = {name.casefold(): name for name in people_of(project)}
        self._room_for_people = limits.PEOPLE - len(people_of(project))
        self._room_for_pairs = limits.PAIRS - len(self._old)
        self._nameless = (f"Respondent {number}" for number in count(1))
        #: Of each sitting, by the note that its pairs carry: who has them, how many there are,
        #: and those that are new.
        self._sittings = {pair.note: pair.by for pair in self._old}
        self._sizes = Counter(pair.note for pair in self._old)
        self._new: dict[str, list[Pair]] = {}
        #: The names of each questionnaire's rows, which all its replies share.
        self._matched: dict[tuple[tuple[str, str], ...], list[str]] = {}
        self.added: list[str] = []
        self.notes: list[str] = []
        self.refusals: list[str] = []

    def pairs(self) -> list[Pair]:
        kept = [pair for pair in self._old if pair.note not in self._new]
        return kept + [pair for sitting in self._new.values() for pair in sitting]

    def add(self, reply: Reply) -> None:
        if reply.fault:
            self.refusals.append(f"{reply.source}: {reply.fault}")
            return
        note, receipt = f"Questionnaire {reply.token}", f"{reply.token}.{reply.digest}"
        earlier = self._sittings.get(note)
        # Someone who was removed can be added again. Answers that were only edited stay so.
        known = earlier is not None or reply.person.casefold() in self._people
        if receipt in self.receipts and known:
            who = quoted(earlier or reply.person)
            self.notes.append(f"{reply.source}: the answers of {who} were added before.")
            return
        if (names := self._matched.get(reply.rows)) is None:
            names = self._matched[reply.rows] = self._names(reply)
        fitting = [
            (names[a], names[b], pick) for a, b, pick in reply.answers if names[a] and names[b]
        ]
        more = len(fitting) - self._sizes[note]
        stranger = not earlier and reply.person.casefold() not in self._people
        if fault := self._fault(reply, names, len(fitting)) or self._lack_of_room(stranger, more):
            self.refusals.append(f"{reply.source}: {fault}")
            return
        person, said = self._person(reply, earlier)
        self._new.pop(note, None)  # so that the latest stand last
        self._new[note], self._sizes[note] = [], len(fitting)
        for left, right, pick in fitting:
            better, worse = (right, left) if pick < 0 else (left, right)
            relation: Relation = "strict" if pick else "equal"
            self._new[note].append(Pair(better, worse, relation, note, by=person))
        self._room_for_people -= stranger
        self._room_for_pairs -= more
        if lost := len(reply.answers) - len(fitting):
            said += f" Left out {counted(lost, 'answer')} about alternatives that have changed."
        if reply.title != self._project.title[: len(reply.title) or None]:
            said += (
                f" The questionnaire was titled {quoted(reply.title)}, but its table is this one."
            )
        self.receipts[receipt], self._sittings[note] = None, person
        self._people.setdefault(person.casefold(), person)
        self.added.append(person)
        self.notes.append(
            f"{reply.source}: added {counted(len(fitting), 'answer')} by {quoted(person)}.{said}"
        )

    def _person(self, reply: Reply, earlier: str | None) -> tuple[str, str]:
        """Whose answers these are, and anything to say about that."""
        if earlier:
            return earlier, " They take the place of those sent before."
        if reply.person.casefold() in self._people:
            joined = " They join the answers already under that name."
            return self._people[reply.person.casefold()], joined
        fresh = (name for name in self._nameless if name.casefold() not in self._people)
        return reply.person or next(fresh), ""

    def _lack_of_room(self, stranger: bool, more: int) -> str:
        """Past a limit, the project could be saved but not opened again."""
        if stranger and self._room_for_people <= 0:
            most = f"{limits.PEOPLE:,} people"
        elif more > max(self._room_for_pairs, 0):
            most = f"{limits.PAIRS:,} answers"
        else:
            return ""
        return f"it was not added, as a project holds at most {most}. Add it to a fresh copy."

    @cached_property
    def _by_key(self) -> dict[str, int]:
        return {fingerprint(name): row for row, name in enumerate(self._project.names)}

    @cached_property
    def _by_mark(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for row in self._project.real_rows.tolist():
            found.setdefault(row_mark(self._project, row), []).append(row)
        return found

    def _names(self, reply: Reply) -> list[str]:
        """Each row's name now, or "" if it changed or left. A renamed one is known by its cells."""
        project, names = self._project, []
        taken = {self._by_key.get(key) for key, _ in reply.rows}
        for key, mark in reply.rows:
            if key in self._by_key:
                rows = [row for row in [self._by_key[key]] if row_mark(project, row) == mark]
            else:
                rows = [row for row in self._by_mark.get(mark, ()) if row not in taken]
            names.append(project.names[rows[0]] if len(rows) == 1 else "")
        return names

    def _fault(self, reply: Reply, names: list[str], fitting: int) -> str:
        project, whose = self._project, f"the answers of {quoted(reply.person or 'a respondent')}"
        if not reply.answers:
            return "every question was skipped, so there is nothing to add."
        same_columns = reply.columns == columns_mark(project)
        if same_columns and (fitting == len(reply.answers) or (fitting and self._partly)):
            return ""
        named = [project.names[self._by_key[key]] for key, _ in reply.rows if key in self._by_key]
        ours = 2 * len(named) > len(names) or (same_columns and any(names))
        if not ours or (
            not same_columns and reply.title != project.title[: len(reply.title) or None]
        ):
            title = f", {quoted(reply.title)}" if reply.title else ""
            return f"{whose} are to another project{title}. Open that one, and add them there."
        changed = [quoted(name) for name in named if name not in names]
        gone = names.count("") - len(changed)
        changes = [f"{listed(changed, 4)} changed"] * bool(changed)
        changes += [f"{counted(gone, 'alternative')} left"] * bool(gone)
        what = listed(changes) if same_columns else "the attributes changed"
        cure = "Put the table back as it was, or send a new questionnaire."
        if same_columns and fitting:
            self.could_in_part = True
            cure += f" {fitting} of the {len(reply.answers)} answers still fit."
        return f"{whose} were not added, as {what} after the questionnaire was made. {cure}"
