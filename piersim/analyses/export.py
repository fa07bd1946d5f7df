"""A pier as a stand-alone OpenSeesPy script, made of the very commands and solver that piersim runs."""

import inspect
import textwrap
from itertools import groupby

from piersim.analyses.pushover import pushover
from piersim.materials.laws import Laws
from piersim.opensees import loading, model, solver
from piersim.opensees.builder import BASE_ELEMENT, TOP, pier_commands
from piersim.opensees.commands import Command
from piersim.pier.description import Pier
from piersim.version import __version__

_SCRIPT = '''\
"""A fibre model of a reinforced-concrete pier, written by piersim {version}. It needs OpenSeesPy alone.

Run it to print a pushover as CSV. To take it further, call build() and add an analysis of your own.
"""

import ctypes
import os
import sys
from collections.abc import Callable
from importlib import util
from pathlib import Path
from typing import Any

NAME = {name!a}
# Preset {preset}. Mass loss: bars {bars:.4g} %, ties {ties:.4g} %.
HEIGHT = {height!r}  # mm
AXIAL_LOAD = {load!r}  # N
PERIOD = {period!r}  # s
TOLERANCE = {tolerance!r}  # on the unbalanced force


{preload}

preload_blas()
import openseespy.opensees as ops  # noqa: E402

{solver}

def fallen():
    """Whether the base section has lost its axial capacity."""
    return ops.eleResponse({base}, "section", "1", "deformation")[0] < {fallen!r}


def build():
    """Build the pier, and leave it standing under its gravity load."""
    ops.wipe()
{model}
    solver = Solver(ops, TOLERANCE, dynamic=False, fallen=fallen)
    if not all(solver.advance({gravity_step!r}) for _ in range({gravity_steps})):
        raise RuntimeError("no equilibrium under gravity")
    ops.loadConst("-time", 0.0)


def pushover(steps={steps}, drift_step={drift_step!r}):
    """The drift and the lateral load in kN after each step."""
    build()
{actuator}
    solver = Solver(ops, TOLERANCE, dynamic=False, fallen=fallen)
    curve = []
    for _ in range(steps):
        if not solver.advance(drift_step * HEIGHT):
            print("The pier collapsed." if fallen() else "The solver gave up.", file=sys.stderr)
            break
        displacement = ops.nodeDisp({top}, 1)
        shear = (ops.eleForce({base}, 3) - AXIAL_LOAD * displacement) / HEIGHT
        curve.append((displacement / HEIGHT, shear / 1000))
    return curve


if __name__ == "__main__":
    ops.logFile(os.devnull, "-noEcho")  # name a file here to read OpenSees' messages
    print("drift,shear_kn")
    for drift, shear in pushover():
        print(f"{{drift:.8f}},{{shear:.5f}}")
'''


def export_script(pier: Pier) -> str:
    """The text of a script that builds the pier and repeats its pushover."""
    result = pushover(pier)
    laws = result.laws
    ladder = inspect.getsource(solver)
    return _SCRIPT.format(
        version=__version__,
        name=pier.name,
        preset=laws.choices.preset,
        bars=100 * laws.loss.bars,
        ties=100 * laws.loss.ties,
        height=pier.height,
        load=pier.axial_force,
        period=result.capacity.period,
        preload=inspect.getsource(loading.preload_blas),
        solver=ladder[ladder.index("NEWTON =") :],
        steps=len(result.drift) - 1,
        drift_step=result.drift_step,
        **_model_fields(laws),
    )


def _model_fields(laws: Laws) -> dict[str, object]:
    return {
        "model": _code(pier_commands(laws)),
        "actuator": _code(model.actuator_commands(laws)),
        "tolerance": model.force_tolerance(laws),
        "fallen": -model.fallen_strain(laws),
        "gravity_step": 1 / model.GRAVITY_STEPS,
        "gravity_steps": model.GRAVITY_STEPS,
        "base": BASE_ELEMENT,
        "top": TOP,
    }


def _code(commands: list[Command]) -> str:
    lines = []
    for is_comment, group in groupby(commands, key=lambda command: isinstance(command, str)):
        for command in group:
            if is_comment:
                lines.append(f"    # {command}")
            else:
                call = f"ops.{command[0]}({', '.join(map(_literal, command[1:]))})"
                lines += textwrap.wrap(
                    call, 110, initial_indent=" " * 4, subsequent_indent=" " * 8, break_on_hyphens=False
                )
        if not is_comment:
            lines.append("")
    return "\n".join(lines)


def _literal(value: object) -> str:
    return (
        f'"{value}"' if isinstance(value, str) else repr(float(value) if isinstance(value, float) else value)
    )
