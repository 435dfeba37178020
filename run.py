"""Sets up gearcad in .venv beside this file, with nothing but Python and pip, and then runs it.

python run.py build wind-turbine    any gearcad command
python run.py test                  the tests; further arguments go to pytest
python run.py lint                  ruff, mypy and the import contract
"""

import errno
import hashlib
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")
PINS = ROOT / "constraints.txt"
LEAST_PYTHON = (3, 11)
LINTERS = (("ruff", "check"), ("ruff", "format", "--check"), ("mypy",), ("lint-imports",))


def set_up(extra: str) -> None:
    """Install the project with an extra, unless that was done for the present dependencies."""
    stamp = VENV / f"installed{extra}.txt"
    wanted = hashlib.sha256(bytes(ROOT) + (ROOT / "pyproject.toml").read_bytes() + PINS.read_bytes()).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing into {VENV}. This takes a few minutes, once.", file=sys.stderr)
    try:
        venv.create(VENV, with_pip=True)
    except OSError as fault:
        if fault.errno == errno.ETXTBSY or (isinstance(fault, PermissionError) and os.name == "nt" and PYTHON.exists()):
            sys.exit(f"{VENV} must be renewed, but its Python is running. Let that program end, and run this again.")
        sys.exit(f"{VENV} cannot be made: {fault}")
    install = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check", "--quiet", "--editable", f".{extra}"]
    if subprocess.call([*install, "--constraint", PINS.name], cwd=ROOT, stdout=sys.stderr):
        print(f"The versions in {PINS.name} cannot be installed here. Trying the newest that can.", file=sys.stderr)
        if subprocess.call(install, cwd=ROOT, stdout=sys.stderr):
            sys.exit("The installation failed; pip's message above says why.")
    # pip compiles what it copies, but not an editable project, and Python may be set not to keep what it compiles.
    subprocess.call([PYTHON, "-m", "compileall", "-q", "gearcad", "calc"], cwd=ROOT)
    stamp.write_text(wanted)


def run(program: str, *arguments: str, cwd: Path | None = None) -> int:
    environment = os.environ | {"PATH": f"{SCRIPTS}{os.pathsep}{os.environ.get('PATH', '')}"}
    process = subprocess.Popen([SCRIPTS / program, *arguments], cwd=cwd, env=environment)
    signal.signal(signal.SIGTERM, lambda *_: process.terminate())
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:  # it has the same Ctrl+C, and clears up first
            continue


def main(arguments: list[str]) -> int:
    if sys.version_info < LEAST_PYTHON:
        sys.exit(
            f"gearcad needs Python {LEAST_PYTHON[0]}.{LEAST_PYTHON[1]} or newer; this is {sys.version.split()[0]}."
        )
    command = arguments[0] if arguments else "--help"
    set_up("[dev]" if command in ("test", "lint") else "")
    if command == "test":
        return run("pytest", "--numprocesses=auto", "--dist=loadfile", "-rsfE", *arguments[1:], cwd=ROOT)
    if command == "lint":
        return int(any([run(*linter, cwd=ROOT) for linter in LINTERS]))  # noqa: C419 (run all, also after one fails)
    return run("gearcad", command, *arguments[1:])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
