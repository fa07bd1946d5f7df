"""What many tests need."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

import piersim

ROOT = Path(__file__).parents[1]
MODELS = ROOT / "models"
SHARED_DATA = ROOT.parent / "shared" / "data"
needs_shared_data = pytest.mark.skipif(
    not SHARED_DATA.is_dir(), reason="the third-party tests and records are not beside the checkout"
)


def shipped(shape="circular"):
    return piersim.load_pier(MODELS / f"{shape}.toml")


def run_cli(*arguments, **options):
    command = [sys.executable, "-m", "piersim", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False, **options)


def cli_json(*arguments):
    done = run_cli(*arguments, "--json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)
