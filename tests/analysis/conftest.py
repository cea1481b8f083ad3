"""Models to vary, and a separate calculation of arches by the force method that shares no code with the program."""

from pathlib import Path

import numpy as np
import pytest

from guiju.inputs.documents.loading import read_document

EXAMPLES = Path(__file__).parents[2] / "examples" / "analysis"


class ForceMethod:
    """One chain of points from the left support to the right, in N and m. The redundants are the left reactions.

    A support is three flexibilities, in x, y and rotation. Hinges are indices of points.
    """

    def __init__(self, points, EI, EA, left=(0, 0, 0), right=(0, 0, 0), hinges=(), tangents=None):
        self.points, self.left, self.right, self.hinges = points, np.array(left), np.array(right), list(hinges)
        chords = np.diff(points, axis=0)
        self.middles, self.ds = (points[1:] + points[:-1]) / 2, np.hypot(*chords.T)
        self.t, self.EI, self.EA = chords / self.ds[:, None], EI, EA
        self.tangents = np.gradient(points, axis=0, edge_order=2) if tangents is None else tangents
        self.tangents = self.tangents / np.hypot(*self.tangents.T)[:, None]
        self.units = [self.wrench(points[0], unit) for unit in np.eye(3)]

    @staticmethod
    def wrench(at, force):
        """Fx, Fy and the anticlockwise moment about the origin."""
        at, force = np.asarray(at), np.array(force, dtype=float)
        force[..., 2] += at[..., 0] * force[..., 1] - at[..., 1] * force[..., 0]
        return force

    @staticmethod
    def effects(wrench, at, tangent):
        """M, N and V, from all that acts left of a section."""
        (fx, fy, m), (x, y), (cos, sin) = (np.moveaxis(each, -1, 0) for each in (wrench, at, tangent))
        return np.array([x * fy - y * fx - m, fx * cos + fy * sin, fy * cos - fx * sin])

    def far_reaction(self, wrench):
        return -self.wrench(-self.points[-1], wrench)

    def solve(self, loads=None, strain=0.0, moved_left=(0, 0, 0), moved_right=(0, 0, 0)):
        """`loads` is a wrench on each piece. Gives M, N and V at each point, and the two reactions."""
        loads = np.zeros((len(self.ds), 3)) if loads is None else loads
        before = np.vstack([np.zeros(3), np.cumsum(loads, axis=0)])
        M, N, _ = self.effects(before[:-1] + loads / 2, self.middles, self.t)
        m, n, _ = np.moveaxis([self.effects(unit, self.middles, self.t) for unit in self.units], 1, 0)
        far = np.array([self.far_reaction(unit) for unit in self.units])
        flexibility = (m * self.ds / self.EI) @ m.T + (n * self.ds / self.EA) @ n.T
        flexibility += np.diag(self.left) + (far * self.right) @ far.T
        gaps = m @ (M * self.ds / self.EI) + n @ ((N / self.EA - strain) * self.ds)
        gaps += far @ (self.right * self.far_reaction(before[-1]) - moved_right) - moved_left
        at, tangents = self.points[self.hinges], self.tangents[self.hinges]
        released = np.array([self.effects(unit, at, tangents)[0] for unit in self.units])
        matrix = np.block([[flexibility, released], [released.T, np.zeros((len(at), len(at)))]])
        left = np.linalg.solve(matrix, -np.append(gaps, self.effects(before[self.hinges], at, tangents)[0]))[:3]
        total = before + self.wrench(self.points[0], left)
        return self.effects(total, self.points, self.tangents), left, self.far_reaction(total[-1])


@pytest.fixture(scope="session")
def force_method():
    return ForceMethod


@pytest.fixture(scope="session")
def example():
    """The data of an example model, with some of its keys replaced; None takes a key out."""

    def example(name, **changes):
        data = read_document(EXAMPLES / f"{name}.yaml").data | changes
        return {key: value for key, value in data.items() if value is not None}

    return example


@pytest.fixture(scope="session")
def arch():
    def arch(**changes):
        section = {"E": "3000 MPa", "depth": "0.5 m"}
        sizes = {"span": "8 m", "rise": "2 m", "axis": "circular", "width": "2 m", "section": section}
        return {"analysis": "arch", "supports": "fixed", "loads": {"q": {"uniform": "10 kN/m"}}} | sizes | changes

    return arch


@pytest.fixture(scope="session")
def beam():
    """A level member from a to b."""

    def beam(length=10, springs=None, **changes):
        return {
            "analysis": "frame",
            "nodes": {"a": ["0 m", "0 m"], "b": [f"{length} m", "0 m"]},
            "members": {"ab": {"from": "b", "to": "a", "springs": springs} if springs else {"from": "a", "to": "b"}},
            "section": {"EI": "1e5 kN*m^2", "EA": "1e7 kN"},
            "supports": {"a": "pinned", "b": "roller"},
            "loads": {"q": {"uniform": "10 kN/m"}},
        } | changes

    return beam
