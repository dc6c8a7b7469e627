"""What a project assumes, in its plugins' own words."""

from dataclasses import dataclass

from qcoe_desktop.engine.constraints.assembly import read_parts
from qcoe_desktop.engine.constraints.flat_slopes import flat_slopes
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.plugins.registry import blaming
from qcoe_desktop.model.project import Shape
from qcoe_desktop.model.wording import number

SHAPE_SENTENCES: dict[Shape, str] = {
    "quasiconcave": "A mixture of two alternatives is never worth less than the worse of them.",
    "quasiconvex": "A mixture of two alternatives never costs more than the dearer of them.",
}


@dataclass(frozen=True)
class Assumption:
    """A heading, a sentence, and any lines that spell it out."""

    title: str
    sentence: str
    details: tuple[str, ...] = ()


def assumptions(envelope: Envelope) -> list[Assumption]:
    """Everything that an envelope rests on, apart from the stated bounds."""
    project = envelope.project
    found = [Assumption("Balance", SHAPE_SENTENCES[project.shape])]
    for part in read_parts(project, envelope.registry):
        sentence, details = part.describe(), part.details()
        with blaming(part.kind.name):
            title = part.kind.title
        used = envelope.lipschitz
        if part.contribution.steepness_is_automatic and used != part.contribution.steepness:
            assert used is not None
            details = (f"The steepest change in force is {number(used)}.",)
        found.append(Assumption(title, sentence, details))
    for flat in flat_slopes(project, envelope.problem, envelope.registry):
        found.append(Assumption("Left out" if flat.meant else "Warning", flat.message))
    if envelope.problem.slopes.is_cone:
        sentence = "The value may jump, so guarantees come in steps, and some points have none."
        found.append(Assumption("No limit on change", sentence))
    if project.references:
        sentence = (
            "Values are on a scale set by two reference rows: the ideal, with the best level of "
            "every attribute, and the worst."
        )
        found.append(Assumption("Reference rows", sentence))
    return found
