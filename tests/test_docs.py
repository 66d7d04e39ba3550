"""Runs each `pycon` and `console` block of the README and the docs, a page in a folder."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    return re.findall(r"^```(pycon|console)\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda x: x.name)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    names = {}
    for kind, block in blocks(page):
        if kind == "pycon":
            test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
            assert not doctest.DocTestRunner().run(test, clear_globs=False).failed
            names = test.globs
            continue
        for line, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
            call = ["bash", "-o", "pipefail", "-c", line]
            done = subprocess.run(call, capture_output=True, encoding="utf-8")
            status = re.search(r"# status (\d+)$", line)  # An example of a refusal says so.
            assert done.returncode == (int(status[1]) if status else 0), (line, done.stderr)
            found = re.sub(r".*compiling.*\n", "", done.stderr) + done.stdout
            assert [x.split() for x in found.splitlines()] == [
                x.split() for x in expected.splitlines()
            ], line


@pytest.mark.parametrize("page", PAGES, ids=lambda x: x.name)
def test_links(page):
    for file, heading in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if heading:
            titles = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert heading in [title.lower().replace(" ", "-") for title in titles], heading


@pytest.mark.parametrize("page", PAGES, ids=lambda x: x.name)
def test_the_source_files_named_exist(page):
    for name in re.findall(r"`(\w+/[\w/]*\.py|\w+/(?:\w+/)*)`", page.read_text("utf-8")):
        assert (ROOT / name).exists() or (ROOT / "src/unbordered" / name).exists(), name
