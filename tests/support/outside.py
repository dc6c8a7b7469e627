"""Small constraint plugins from outside, which give what the shipped ones give in other words."""

import sys
from dataclasses import replace

from qcoe_desktop import Attribute, Constraint, Project, Registry
from qcoe_desktop.plugin import (
    AttributeNames,
    ConstraintType,
    Contribution,
    Links,
    Number,
    hookimpl,
)
from tests.support.window import example


class Goals(ConstraintType):
    name, title = "goals", "Goals"
    fields = (AttributeNames("up", "Raise", default=()), AttributeNames("down", "Cut", default=()))

    def contribute(self, settings, project):
        signs = dict.fromkeys(settings["up"], 1) | dict.fromkeys(settings["down"], -1)
        return Contribution(directions=signs)


class Twins(ConstraintType):
    name, title = "twins", "Twins"

    def contribute(self, settings, project):
        return Contribution(symmetry=[["rent"], ["commute"]])


class Seniority(ConstraintType):
    """The first three rows are in order, and the last two of them tie."""

    name, title = "seniority", "Seniority"

    def contribute(self, settings, project):
        first, second, third = project.names[:3]
        return Contribution(
            links=Links(better=[first, second, third], worse=[second, third, second])
        )


class Pace(ConstraintType):
    name, title = "pace", "Pace"
    fields = (Number("per_half", "Change over half a scale", required=True),)

    def contribute(self, settings, project):
        return Contribution(steepness=2 * settings["per_half"])

    def with_steepness(self, settings, steepness):
        return {"per_half": steepness / 2}


class Gentle(ConstraintType):
    name, title = "gentle", "Gentle"

    def contribute(self, settings, project):
        return Contribution(steepness=1.0)


class GentleRise(ConstraintType):
    name, title = "gentle_rise", "Gentle rise"

    def contribute(self, settings, project):
        return Contribution(steepness=1.0, directions={"x": 1})


class Crashing(ConstraintType):
    name, title = "crashing", "Crashing"

    def contribute(self, settings, project):
        raise KeyError("a bug")


@hookimpl
def qcoe_constraint_types():
    return [Goals(), Twins(), Seniority(), Pace(), Gentle(), GentleRise(), Crashing()]


REGISTRY = Registry([sys.modules[__name__]])
GOALS = Constraint("goals", {"up": ["floor area"], "down": ["rent", "commute"]})
AUTOMATIC = Constraint("lipschitz", {"constant": 100.0, "automatic": True})


def offices(*constraints):
    """The offices, with their reference rows, under these constraints alone."""
    return replace(example("offices"), constraints=constraints)


def too_steep(*constraints):
    """Its bounds need a steepest change of 3."""
    return Project(
        attributes=(Attribute("x"),),
        names=("A", "B", "C"),
        points=[[0], [1], [2]],
        lower=[0, 0, 6],
        upper=[0, 9, 9],
        constraints=(Constraint("monotone"), *constraints),
    )
