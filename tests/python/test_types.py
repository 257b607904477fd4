"""The stubs match the built module, and suit the examples."""

import inspect
import sys

from package import run, vfd


def test_stubs_match_the_module(tmp_path):
    run(sys.executable, "-m", "mypy.stubtest", "vfd", cwd=tmp_path)


def test_package_and_examples_pass_strict_checks():
    run(sys.executable, "-m", "mypy", "vfd-py/python", "examples")


def test_everything_public_has_a_docstring():
    exported = [getattr(vfd, name) for name in vfd.__all__]
    members = [
        member
        for owner in filter(inspect.isclass, exported)
        for name, member in vars(owner).items()
        if not name.startswith("_")
    ]
    assert [item for item in exported + members if not item.__doc__] == []
