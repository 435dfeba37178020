"""A cache for dear results, which all the processes of one test run share."""

import hashlib
import os
import pickle
from functools import cache, wraps
from pathlib import Path

FOLDER = "GEARCAD_TEST_CACHE"  # the variable that names it; conftest.py sets it for a run in several processes


def shared(function):
    """Like `functools.cache`, for a function whose arguments are told apart by their repr."""

    @cache
    @wraps(function)
    def kept(*arguments):
        if FOLDER not in os.environ:
            return function(*arguments)
        key = repr((function.__module__, function.__qualname__, arguments))
        path = Path(os.environ[FOLDER], hashlib.sha256(key.encode()).hexdigest())
        if path.exists():
            return pickle.loads(path.read_bytes())
        result, unfinished = function(*arguments), path.with_suffix(f".{os.getpid()}")
        unfinished.write_bytes(pickle.dumps(result))
        unfinished.replace(path)
        return result

    return kept
