import os
import subprocess
import sys
import zipfile

from samples import ROOT
from serving import serving


def test_the_wheel_holds_all_that_the_form_needs(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    (tmp_path / "site/reportgen/_data/templates/web/static/icon.svg").write_text("from the wheel")
    with serving("--engine", "typst", cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(tmp_path / "site")}) as server:
        assert server.get("/static/icon.svg").body == b"from the wheel"
        paths = "/", "/check", "/instructor", "/works?kind=lab5", "/table.xlsx", "/paper.css", "/static/form.js"
        assert {server.get(path).status for path in paths} == {200}
        assert server.post("/report", variant=12, format="pdf").body.startswith(b"%PDF")
