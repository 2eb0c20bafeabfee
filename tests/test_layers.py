import re

from samples import ROOT

LAYERS = ["errors resources cache", "notation", "inputs hydraulics drawing", "works", "render", "teaching", "cli"]
DEPTH = {name: depth for depth, names in enumerate(LAYERS) for name in names.split()}


def test_imports_point_down():
    files = list((ROOT / "reportgen").glob("*/**/*.py"))
    assert len(files) > 50
    for path in files:
        own = path.relative_to(ROOT / "reportgen").parts[0]
        for used in re.findall(r"(?:from|import) reportgen\.(\w+)", path.read_text(encoding="utf-8")):
            assert used == own or DEPTH[used] < DEPTH[own], f"{path} imports {used}"
