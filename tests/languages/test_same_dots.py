"""One scene of Unicode text, a glyph, widgets and brightness lights the same dots from Rust, Python and C."""

import sys
from pathlib import Path

import pytest
from conftest import binary, need
from package import ROOT, environment, run, rust_example

HERE = Path(__file__).parent
GLYPH = "10181412110f02"  # the rows that the scenes draw, as bits


@pytest.fixture(scope="module")
def scenes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("scene")
    library = folder / "libvfd.so.0"
    library.symlink_to(binary("libvfd.so"))
    flags = ["-Wall", "-Wextra", "-Werror", f"-I{ROOT}/include", f"-Wl,-rpath,{folder}"]
    run(need("cc", "gcc"), *flags, HERE / "scene.c", library, "-o", folder / "scene")
    return [rust_example("scene")], [sys.executable, HERE / "scene.py"], [folder / "scene"]


@pytest.mark.parametrize(("model", "adapter"), [("M204SD08AA", "sim"), ("M204SD09AA-200", "sim:ch341")])
def test_same_dots(scenes, model, adapter):
    env = environment(VFD_MODEL=model, VFD_ADAPTER=adapter)
    from_rust, from_python, from_c = (run(*scene, env=env).split() for scene in scenes)
    assert from_python == from_rust
    assert from_c == from_rust

    brightness, *cells = from_rust
    assert (brightness, len(cells)) == ("50", 80)
    assert GLYPH in cells[0]
    assert len(set(cells)) > 20
