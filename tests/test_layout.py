"""The layers of the package: imports run down this list, never up and never in a circle."""

import ast
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

import unbordered

PACKAGE = Path(unbordered.__file__).parent
LAYERS = [
    "cli __main__",
    "__init__",
    "overlapping",
    "longest explanation periodicity factor_index words",
    "patterns",
    "pictures surveys",
    "batches",
    "formats",
    "result",
    "abridging borrowing",
    "texts",
    "grammar",
    "runs",
    "coding",
    "containers",
    "symbols",
    "records times",
    "notation",
    "grammars",
    "limits",
    "methods",
    "border_search raw_search",
    "structures",
    "runtime",
    "errors",
]
DEPTH = {name: depth for depth, layer in enumerate(LAYERS) for name in layer.split()}


def import_graph(package):
    """Each module, and the package's modules that it imports: lazily or for types too."""
    paths = {}
    for path in package.rglob("*.py"):
        parts = path.relative_to(package.parent).with_suffix("").parts
        paths[".".join(parts).removesuffix(".__init__")] = path
    return {module: set(imported(path, paths)) & paths.keys() for module, path in paths.items()}


def imported(path, modules):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, path
            for alias in node.names:
                name = f"{node.module}.{alias.name}"
                yield name if name in modules else node.module


def circle(graph):
    """Modules that import each other in a circle, if there are any."""
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return error.args[1]
    return []


def part_of(module):
    return "__init__" if module == "unbordered" else module.split(".")[1]


GRAPH = import_graph(PACKAGE)


def test_every_part_has_its_layer():
    assert set(map(part_of, GRAPH)) == DEPTH.keys()


def test_imports_run_down():
    for module, others in GRAPH.items():
        own = DEPTH[part_of(module)]
        assert [other for other in others if DEPTH[part_of(other)] < own] == [], module


def test_no_imports_run_in_a_circle():
    assert circle(GRAPH) == []


def test_no_folders_of_formats_import_each_other():
    def folder(module):
        parts = module.split(".")
        return parts[2] if len(parts) > 3 and parts[1] == "formats" else None

    graph = {folder(module): set() for module in GRAPH if folder(module)}
    for module in filter(folder, GRAPH):
        graph[folder(module)] |= set(map(folder, GRAPH[module])) - {None, folder(module)}
    assert circle(graph) == []
    assert (graph["scanning"], graph["tables"]) == (set(), {"scanning"})


@pytest.mark.parametrize(
    "way_back",
    [
        "import p.a",
        "from p import a",
        "def f():\n    from p.a import x",
        "if TYPE_CHECKING:\n    from p.a import x",
    ],
)
def test_a_circle_is_found_however_it_is_written(tmp_path, way_back):
    (tmp_path / "p/b").mkdir(parents=True)
    (tmp_path / "p/a.py").write_text("from p.b import y")
    (tmp_path / "p/b/__init__.py").write_text("from p.b.c import y")
    (tmp_path / "p/b/c.py").write_text(way_back)
    assert set(circle(import_graph(tmp_path / "p"))) == {"p.a", "p.b", "p.b.c"}


def test_a_record_needs_nothing_else():
    assert GRAPH["unbordered.records"] == set()


def test_no_module_hides_a_public_name():
    assert DEPTH.keys() & set(unbordered.__all__) == {"words"}


def test_only_the_runtime_knows_numba():
    for path in PACKAGE.rglob("*.py"):
        source = path.read_text("utf-8")
        knows = any(
            f"{how} {name}" in source for how in ("import", "from") for name in ("numba", "llvm")
        )
        assert not knows or path.parent.name == "runtime", path
