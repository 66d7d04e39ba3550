"""The layers of the package: imports run down this list, and never up."""

import ast
from pathlib import Path

import unbordered

PACKAGE = Path(unbordered.__file__).parent
LAYERS = [
    "cli __main__",
    "__init__",
    "longest periodicity factor_index words",
    "pictures surveys",
    "batches",
    "formats",
    "runs texts symbols records result limits notation",
    "methods",
    "border_search",
    "structures",
    "runtime",
    "errors",
]
DEPTH = {name: depth for depth, layer in enumerate(LAYERS) for name in layer.split()}


def imported(path):
    """The top-level parts of the package that a file imports, in any form and at any depth."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            assert not node.level, path
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        else:
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        for package, part, *_ in (f"{name}.".split(".") for name in names):
            if package == "unbordered":
                yield part if part in DEPTH else "__init__"


def test_every_part_has_its_layer():
    parts = {path.relative_to(PACKAGE).parts[0] for path in PACKAGE.rglob("*.py")}
    assert {part.removesuffix(".py") for part in parts} == DEPTH.keys()


def test_imports_run_down():
    for path in PACKAGE.rglob("*.py"):
        own = DEPTH[path.relative_to(PACKAGE).parts[0].removesuffix(".py")]
        assert [part for part in imported(path) if DEPTH[part] < own] == [], path


def test_no_module_hides_a_public_name():
    assert DEPTH.keys() & set(unbordered.__all__) == {"words"}


def test_only_the_runtime_knows_numba():
    for path in PACKAGE.rglob("*.py"):
        source = path.read_text("utf-8")
        knows = any(
            f"{how} {name}" in source for how in ("import", "from") for name in ("numba", "llvm")
        )
        assert not knows or path.parent.name == "runtime", path
