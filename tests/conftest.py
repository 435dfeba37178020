"""Settings for every process of a test run."""

import gc
import os
import tempfile

import pytest
from hypothesis.internal.conjecture import providers

from tests import sharing

# As the command line has them. Idle threads of the linear algebra would spin on the core of another test process.
gc.set_threshold(100_000)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# The seeded property tests must draw the same examples in every run. Hypothesis mixes in constants from whichever of
# the project's modules happen to be loaded, which depends on the tests run before. It has no setting for that.
if hasattr(providers, "_get_local_constants"):
    providers._get_local_constants = lambda: providers._local_constants


def pytest_configure(config):
    """Give the workers of a run an empty cache."""
    if getattr(config.option, "numprocesses", None) and not hasattr(config, "workerinput"):
        folder = tempfile.TemporaryDirectory(prefix="gearcad-tests-")
        config.add_cleanup(folder.cleanup)
        os.environ[sharing.FOLDER] = folder.name


@pytest.fixture
def one_core(monkeypatch):
    """Have a build or a check do without workers, each of which would load the kernel again."""
    monkeypatch.setattr("gearcad.workers.cores", lambda: 1)
