"""Short ways to read what a project assumes."""

from qcoe_desktop.engine.constraints.in_force import in_force


def directions_of(project):
    return in_force(project).directions


def exchanged_in(project):
    return list(in_force(project).exchanged)


def switched_on(project, kind):
    return [each for each in project.constraints if each.type == kind and each.enabled]
