"""Convex polygons as (V, 2) arrays, anticlockwise. One may be a segment, a point or empty."""

import numpy as np

from qcoe_desktop.engine.tolerance import (
    NEGLIGIBLE,
    RESOLUTION,
)
from qcoe_desktop.model.arrays import Floats


def clip(polygon: Floats, heights: Floats, slack: float = 0.0) -> Floats:
    """The part of a polygon where a linear function, with these `heights` at its vertices, is ≥ 0.

    Vertices within `slack` of the line stay exactly as they are, so no slivers arise.
    """
    inside = heights >= -slack
    if inside.all() or not inside.any():
        return polygon[inside]
    if len(polygon) == 2:
        edges = [(0, 1)]
    else:
        starts = np.flatnonzero(inside != np.roll(inside, -1)).tolist()
        edges = [(start, (start + 1) % len(polygon)) for start in starts]
    places, vertices = np.flatnonzero(inside).astype(float).tolist(), list(polygon[inside])
    for start, end in edges:
        kept, lost = (start, end) if inside[start] else (end, start)
        if heights[kept] > slack:
            share = heights[kept] / (heights[kept] - heights[lost])
            places.append(start + 0.5)
            vertices.append(polygon[kept] + share * (polygon[lost] - polygon[kept]))
    return np.array(vertices)[np.argsort(places)]


def clip_to_box(polygon: Floats, box: Floats) -> Floats:
    """The part of a polygon inside [[left, right], [bottom, top]]."""
    for axis, (low, high) in enumerate(box):
        polygon = clip(polygon, polygon[:, axis] - low)
        polygon = clip(polygon, high - polygon[:, axis])
    return np.clip(polygon, box[:, 0], box[:, 1])


def hull(points: Floats) -> Floats:
    """The convex hull of (P, 2) points, P ≥ 1. Unlike Qhull, it takes points all in a line."""
    first, last = _end(points), -_end(-points)
    if (first == last).all():
        return first[None]
    vertices = []
    pending = [(last, first, points), (first, last, points)]
    while pending:
        start, end, near = pending.pop()
        (across, up), offsets = end - start, near - start
        outside = offsets[:, 0] * up - offsets[:, 1] * across
        if outside.max() <= 0:
            vertices.append(start)
        else:
            farthest, near = near[outside.argmax()], near[outside > 0]
            pending += [(farthest, end, near), (start, farthest, near)]
    return np.array(vertices)


def _end(points: Floats) -> Floats:
    """The lowest of the leftmost points."""
    leftmost = points[points[:, 0] == points[:, 0].min()]
    return np.array(leftmost[leftmost[:, 1].argmin()])


def simplified(polygon: Floats, most: int) -> Floats:
    """A polygon in the unit square less its idle vertices, and its least ones beyond `most`."""
    while len(polygon) > 2:
        back, on = (np.roll(polygon, shift, axis=0) - polygon for shift in (1, -1))
        areas = on[:, 0] * back[:, 1] - on[:, 1] * back[:, 0]
        if len(polygon) <= most and areas.min() > RESOLUTION:
            break
        if areas.max() <= RESOLUTION:  # all in a line, so only its ends count
            along = polygon[:, np.ptp(polygon, axis=0).argmax()]
            return np.array(polygon[np.unique([along.argmin(), along.argmax()])])
        polygon = np.delete(polygon, areas.argmin(), axis=0)
    return polygon


def inner_lines(polygon: Floats, box: Floats) -> list[Floats]:
    """A polygon's outline as (V, 2) polylines, without the edges that only follow the box."""
    if len(polygon) < 3:
        return [polygon] if len(polygon) == 2 else []
    touching = np.abs(polygon[:, :, None] - box) <= NEGLIGIBLE * np.ptp(box, axis=1)[:, None]
    borders = np.flatnonzero((touching & np.roll(touching, -1, axis=0)).any(axis=(1, 2)))
    if not len(borders):
        return [np.vstack([polygon, polygon[:1]])]
    runs = np.split(np.roll(polygon, -borders[0] - 1, axis=0), borders[1:] - borders[0])
    return [run for run in runs if len(run) > 1]
