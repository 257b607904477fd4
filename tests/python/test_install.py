"""The ways to install, each into a fresh virtual environment outside the checkout.

They build without optimisation, and share cargo's build folder, to stay quick.
"""

import os
import re
import shutil
import sys
import venv
import zipfile
from pathlib import Path

import pytest
from conftest import binary, need
from package import ROOT, run, vfd

SYSTEM_LIBRARIES = r"lib(c|m|dl|pthread|rt|util|gcc_s)\.so\.\d|ld-linux.*"


def plain_environment(**variables):
    """With maturin and zig's Python on the path, and without the package under test."""
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    return {**os.environ, "PATH": path, "PYTHONPATH": "", "PYTHONUTF8": "1", **variables}


def install_and_show(folder, requirement, *options, **variables):
    venv.create(folder / "venv")
    programs = folder / "venv/bin"
    pip = [sys.executable, "-m", "pip", "--python", programs / "python"]
    run(*pip, "install", *options, requirement, cwd=folder, env=plain_environment(**variables))

    env = plain_environment()
    shutil.copy(ROOT / "examples/hello.py", folder)
    assert "Café crème    3,50 €" in run(programs / "python", "hello.py", cwd=folder, env=env)
    show = ["--model", "M202SD22AA", "--adapter", "sim", "show", "Total\t3,50 €"]
    assert "Total         3,50 €" in run(programs / "vfd", *show, cwd=folder, env=env)

    # No folder of the checkout may hide the package.
    probe = "import importlib.metadata as m, vfd; print(m.version('vfd-sdk'), vfd.__version__, vfd.__file__)"
    listed, own, file = run(programs / "python", "-c", probe, cwd=ROOT, env=env).strip().split(maxsplit=2)
    assert listed == own == vfd.__version__
    assert Path(file).is_relative_to(folder)


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    options = ["--locked", "--zig", "--compatibility", "manylinux2014", "--strip", "--out", folder]
    run(sys.executable, "-m", "maturin", "build", *options, env=plain_environment())
    (wheel,) = folder.iterdir()
    return wheel


def test_wheel_installs(wheel, tmp_path):
    install_and_show(tmp_path, wheel, "--no-index")


def test_wheel_exits_cleanly_under_daemon_threads(wheel, tmp_path):
    shutil.unpack_archive(wheel, tmp_path, "zip")
    env = plain_environment(PYTHONPATH=str(tmp_path))
    for _ in range(20):  # whether a thread wakes during the exit is a matter of chance
        run(sys.executable, ROOT / "tests/python/daemon_at_exit.py", env=env, timeout=60)


def test_wheel_needs_only_an_old_glibc(wheel, tmp_path):
    assert re.fullmatch(r"vfd_sdk-[\d.]+-cp39-abi3-.*manylinux2014_\w+.*\.whl", wheel.name)
    with zipfile.ZipFile(wheel) as archive:
        assert [name for name in archive.namelist() if ".so" in name] == ["vfd/_native.abi3.so"]
        library = archive.extract("vfd/_native.abi3.so", tmp_path)
    linkage = run(need("readelf", "binutils"), "--dynamic", "--version-info", library)
    needed = re.findall(r"Shared library: \[(.*)\]", linkage)
    assert "libc.so.6" in needed
    assert [name for name in needed if not re.fullmatch(SYSTEM_LIBRARIES, name)] == []
    assert max(map(int, re.findall(r"GLIBC_2\.(\d+)", linkage))) <= 17


def test_wheel_carries_notices_and_types(wheel):
    notices = [
        ROOT / "LICENSE-MIT",
        ROOT / "LICENSE-APACHE",
        ROOT / "NOTICE.md",
        *(ROOT / "licenses").iterdir(),
    ]
    with zipfile.ZipFile(wheel) as archive:
        for notice in notices:
            packed = f"vfd_sdk-{vfd.__version__}.dist-info/licenses/{notice.relative_to(ROOT)}"
            assert archive.read(packed) == notice.read_bytes()
        assert {"vfd/py.typed", "vfd/_native.pyi"} <= set(archive.namelist())


def test_sdist_is_complete(tmp_path):
    run(sys.executable, "-m", "maturin", "sdist", "--out", tmp_path, env=plain_environment())
    (sdist,) = tmp_path.iterdir()
    run("tar", "--extract", "--strip-components=1", "--file", sdist, cwd=tmp_path)
    assert "LIBUDEV_NO_PKG_CONFIG" in (tmp_path / ".cargo/config.toml").read_text()
    assert "vfd-font" in run("cargo", "tree", "--offline", "--package", "vfd-py", cwd=tmp_path)


def test_git_url_installs(tmp_path):
    # A repository of the files as they are now, committed or not.
    git, repository = need("git", "git"), tmp_path / "repository"
    run(git, "init", repository)
    in_repository = [git, f"--git-dir={repository}/.git", f"--work-tree={ROOT}"]
    run(*in_repository, "add", "--all")
    run(
        *in_repository,
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.invalid",
        "commit",
        "-m",
        "Test",
    )
    install_and_show(
        tmp_path,
        f"git+{repository.as_uri()}",
        MATURIN_PEP517_ARGS="--locked --profile dev",
        # Dependencies are reused. The wrapper gives our crates other file names than in the checkout.
        CARGO_BUILD_BUILD_DIR=str(binary("vfd").parents[1]),
        CARGO_TARGET_DIR=str(tmp_path / "target"),
        RUSTC_WORKSPACE_WRAPPER="env",
    )
