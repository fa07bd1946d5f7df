"""A fibre pier standing in OpenSees under its gravity load, to be pushed or shaken."""

import math
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from piersim.errors import InputError
from piersim.materials.laws import Laws
from piersim.opensees import commands
from piersim.opensees.builder import BASE_ELEMENT, FOOT, TOP, pier_commands
from piersim.opensees.loading import opensees
from piersim.opensees.solver import Solver
from piersim.units import GRAVITY

AXIAL_COLLAPSE = "loss of axial capacity"
DRIFT_COLLAPSE = "drift limit"
GRAVITY_STEPS = 10
_ANCHOR, _ACTUATOR = 9, 9
_AXIAL = ("deformation", "force")


@dataclass(frozen=True)
class Trace:
    """The state after each step. The strain at y in the base section is axial_strain + y curvature."""

    displacement: NDArray[np.float64]
    shear: NDArray[np.float64]
    slip_rotation: NDArray[np.float64]
    axial_strain: NDArray[np.float64]
    curvature: NDArray[np.float64]

    def strain(self, y: float) -> NDArray[np.float64]:
        return self.axial_strain + y * self.curvature


def force_tolerance(laws: Laws) -> float:
    """The unbalance allowed, on forces in N and moments in N mm alike, so that moments are held tightest."""
    return 1e-4 * laws.pier.concrete.strength * laws.pier.geometry.area


def fallen_strain(laws: Laws) -> float:
    """The shortening at the centre of the base section that marks the loss of axial capacity."""
    return max(0.02, laws.crushing_strain, laws.core.last_strain)


def widest_gap(laws: Laws) -> float:
    """The most that a crack right through the base can plausibly open, as a strain.

    As a core crushes, Newton's method can land on a false root at which the pier has jumped off its footing.
    """
    return 0.02 if laws.pier.axial_force > laws.tensile_yield_load else 1.0


def actuator_commands(laws: Laws) -> list[commands.Command]:
    """A stiff spring on the top, loaded so that the analysis time is the top's displacement in mm.

    Unlike displacement control, this needs no stiffness of the pier, so it passes peaks and sudden drops.
    """
    pier = laws.pier
    stiffness = 1e5 * 3 * laws.core.modulus * pier.geometry.inertia / pier.height**3
    return [
        "A stiff actuator holds the top, so that the analysis time is its displacement in mm",
        ("node", _ANCHOR, 0.0, pier.height),
        ("fix", _ANCHOR, 1, 1, 1),
        ("uniaxialMaterial", "Elastic", _ACTUATOR, stiffness),
        ("element", "zeroLength", _ACTUATOR, _ANCHOR, TOP, "-mat", _ACTUATOR, "-dir", 1),
        ("timeSeries", "Linear", 2),
        ("pattern", "Plain", 2, 2),
        ("load", TOP, stiffness, 0.0, 0.0),
    ]


class FibrePier:
    """The model in OpenSees. After a step that returns False, `status` and `cause` tell why it ended."""

    def __init__(self, ops: Any, laws: Laws) -> None:
        self.status: Literal["completed", "collapsed", "not_converged"] = "completed"
        self.cause = ""
        self.states: list[tuple[float, float, float, float, float]] = []
        self._ops, self._laws = ops, laws
        self._load, self._height = laws.pier.axial_force, laws.pier.height
        self._fallen_strain = -fallen_strain(laws)
        self._half_depth, self._widest_gap = laws.pier.geometry.depth / 2, widest_gap(laws)
        self._farthest = math.inf
        self._stiffness_damping = 0.0
        commands.run(ops, pier_commands(laws))
        self._unloaded_period = self._sway_period() or math.nan
        self._solver = self._new_solver(dynamic=False)
        pier = laws.pier
        if not all(self.step(1 / GRAVITY_STEPS) for _ in range(GRAVITY_STEPS)):
            raise InputError(
                f"{pier.name}: {pier.load_field}: no equilibrium was found under this load alone"
            )
        del self.states[:-1]
        ops.loadConst("-time", 0.0)

    def period(self) -> float:
        """The period of sway under gravity, in s. Refuses a sound pier that its load buckles.

        Gravity alone can crush a badly cracked cover. The tangent then says nothing of sway, in which one
        side unloads, so the period is that before gravity.
        """
        loaded, pier, loss = self._sway_period(), self._laws.pier, self._laws.loss
        if loaded is None and not (loss.bars or loss.ties):
            raise InputError(f"{pier.name}: {pier.load_field} buckles a pier of height = {pier.height:g} mm")
        crushed = -self.states[0][3] > self._laws.cover.peak_strain
        return self._unloaded_period if crushed or loaded is None else loaded

    def attach_actuator(self) -> None:
        """From now on, a step moves the top by so many mm."""
        commands.run(self._ops, actuator_commands(self._laws))
        self._solver = self._new_solver(dynamic=False)

    def attach_ground(self, acceleration_g: NDArray[np.float64], dt: float, period: float) -> None:
        """From now on, a step advances this ground motion by so many seconds. The ground rests after it."""
        ops, model = self._ops, self._laws.choices
        frequency = 2 * math.pi / period
        if model.damping == "mass":
            ops.rayleigh(2 * model.damping_ratio * frequency, 0.0, 0.0, 0.0)
        else:  # on the last converged tangent, which does not change within a step's iterations
            self._stiffness_damping = 2 * model.damping_ratio / frequency
            ops.rayleigh(0.0, 0.0, 0.0, self._stiffness_damping)
        ops.timeSeries("Path", 2, "-dt", dt, "-values", *acceleration_g.tolist(), 0.0, "-factor", GRAVITY)
        ops.pattern("UniformExcitation", 2, 1, "-accel", 2)
        self._farthest = model.collapse_drift * self._laws.pier.height
        self._solver = self._new_solver(dynamic=True)

    def brake(self, period: float) -> None:
        """Damp a free vibration heavily, to find where the pier comes to rest without waiting for it."""
        self._ops.rayleigh(math.pi / period, 0.0, 0.0, self._stiffness_damping)

    def step(self, size: float) -> bool:
        """Advance and record the new state. False once the pier has collapsed or the solver has given up."""
        ops = self._ops
        if not self._solver.advance(size):
            return self._end(self._collapse())
        strain, curvature = ops.eleResponse(BASE_ELEMENT, "section", "1", "deformation")
        displacement = ops.nodeDisp(TOP, 1)
        # From the base moment: an element's own shear jumps where damping forces differ between elements.
        shear = (ops.eleForce(BASE_ELEMENT, 3) - self._load * displacement) / self._height
        gap = strain - abs(curvature) * self._half_depth
        if not math.isfinite(displacement + shear + gap) or gap > self._widest_gap:
            return self._end("")
        if strain < self._fallen_strain:  # the strains of a falling pier mean nothing, so they are not kept
            return self._end(AXIAL_COLLAPSE)
        self.states.append((displacement, shear, -ops.nodeDisp(FOOT, 3), strain, -curvature))
        return abs(displacement) < self._farthest or self._end(DRIFT_COLLAPSE)

    def trace(self) -> Trace:
        """Every state so far, the first being that under gravity alone."""
        return Trace(*np.array(self.states).T)

    def _sway_period(self) -> float | None:
        # The default solver fails with so few masses. A squat pier may bounce more slowly than it sways.
        values = self._ops.eigen("-fullGenLapack", 2)
        shapes = [self._ops.nodeEigenvector(TOP, mode) for mode in (1, 2)]
        sway = max((0, 1), key=lambda mode: abs(shapes[mode][0]) / math.hypot(*shapes[mode][:2]))
        return 2 * math.pi / math.sqrt(values[sway]) if 0 < values[sway] < 1e12 else None

    def _new_solver(self, *, dynamic: bool) -> Solver:
        tolerance = force_tolerance(self._laws)
        pier = weakref.proxy(self)  # a cycle would keep every run's states until a full collection
        return Solver(self._ops, tolerance, dynamic=dynamic, fallen=lambda: bool(pier._collapse()))

    def _collapse(self) -> str:
        """The criterion of collapse that the state on the way to an equilibrium meets, if any.

        A section that has shortened and pushes back with more than its load was overshot, and has not fallen.
        """
        strain, force = (self._ops.eleResponse(BASE_ELEMENT, "section", "1", name)[0] for name in _AXIAL)
        if strain < self._fallen_strain and -force < 1.05 * self._load:
            return AXIAL_COLLAPSE
        return DRIFT_COLLAPSE if abs(self._ops.nodeDisp(TOP, 1)) >= self._farthest else ""

    def _end(self, collapse: str) -> bool:
        self.status = "collapsed" if collapse else "not_converged"
        self.cause = collapse or f"no equilibrium was found in step {len(self.states)}"
        return False


@contextmanager
def standing_pier(laws: Laws) -> Iterator[FibrePier]:
    """Build the pier and apply its gravity load."""
    with opensees() as ops:
        yield FibrePier(ops, laws)
