"""The wheel, as this Python's setuptools builds it."""

import re
import shutil
import subprocess
import sys
import zipfile

from jobs import REPOSITORY


def test_the_wheel_has_the_programs_version_all_modules_and_only_pandas_as_a_dependency(tmp_path):
    source = shutil.copytree(REPOSITORY / "src/python", tmp_path / "source")
    version = re.search("<Version>(.*)</Version>", (REPOSITORY / "Directory.Build.props").read_text())[1]
    build = "from setuptools import build_meta; build_meta.build_wheel('..')"

    subprocess.run([sys.executable, "-c", build], cwd=source, check=True, capture_output=True)

    with zipfile.ZipFile(tmp_path / f"creditcluster-{version}-py3-none-any.whl") as wheel:
        packed = {name.removeprefix("creditcluster/") for name in wheel.namelist() if name.startswith("creditcluster/")}
        metadata = wheel.read(f"creditcluster-{version}.dist-info/METADATA").decode()
    assert packed == {"py.typed", *(path.name for path in (source / "creditcluster").glob("*.py"))}
    assert re.findall(r"Requires-Dist: (\w+)", metadata) == ["pandas"]
