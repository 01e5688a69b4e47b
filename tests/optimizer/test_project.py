"""The docs' code, their links, and the package list."""

import os
import re
import subprocess
import sys
import textwrap
import tomllib
from pathlib import Path

import pytest

import gearopt

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(?ms)(?P<skipped><!-- not run: [^>]+-->\s*)?^ *```(?:python|py)\n(?P<code>.*?)^ *```")


def code_of(page):
    """The Python blocks as one script, each on the lines that it has in the page."""
    text, script = page.read_text("utf-8"), ""
    for block in BLOCK.finditer(text):
        if not block["skipped"]:
            script += "\n" * (text.count("\n", 0, block.start("code")) - script.count("\n"))
            script += textwrap.dedent(block["code"])
    return script


def test_blocks_keep_their_lines_and_can_be_skipped(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("```python\na\n```\n<!-- not run: slow -->\n\n```python\nb\n```\n  ```python\n  c\n  ```\n")
    assert code_of(page) == "\na" + "\n" * 8 + "c\n"


@pytest.mark.parametrize("page", [page for page in PAGES if code_of(page)], ids=lambda page: page.name)
def test_the_python_of_a_page_runs_in_an_empty_folder(page, tmp_path):
    script, folder = tmp_path / f"page_{page.stem}.py", tmp_path / "empty"
    script.write_text(code_of(page), encoding="utf-8")
    folder.mkdir()
    options = {"cwd": folder, "env": os.environ | {"PYTHONIOENCODING": "utf-8"}, "timeout": 500}
    done = subprocess.run([sys.executable, script], capture_output=True, encoding="utf-8", **options)
    assert done.returncode == 0, done.stderr


def test_links_lead_to_files_and_the_readme_leads_to_every_page():
    def links(page):
        return {(page.parent / to).resolve() for to in re.findall(r"\]\(([\w./-]+)[#)]", page.read_text("utf-8"))}

    assert [(page.name, path.name) for page in PAGES for path in links(page) if not path.exists()] == []
    assert set(PAGES[1:]) <= links(PAGES[0])


def test_the_project_file_lists_every_subpackage_and_the_version():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    setup = project["tool"]["setuptools"]
    found = {
        ".".join([package, *path.parent.relative_to(ROOT / folder).parts])
        for package, folder in setup["package-dir"].items()
        for path in (ROOT / folder).rglob("*.py")
    }
    assert found == set(setup["packages"]) and project["project"]["version"] == gearopt.__version__
