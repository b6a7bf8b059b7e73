"""The manual keeps up with the product."""

import re
from pathlib import Path

import pytest

import ahxl
from ahxl.cli import COMMANDS, main
from ahxl.excel import udfs
from ahxl.excel.ribbon import BUTTONS

ROOT = Path(__file__).parent.parent
README, DOCS = ROOT / "README.md", ROOT / "docs"
PAGES = sorted(DOCS.glob("*.md"))


def text(page):
    return page.read_text(encoding="utf-8")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", text(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", [README, *PAGES], ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text(page)):
        target = page.parent / name if name else page
        assert target.exists()
        assert not anchor or anchor in anchors(target)


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES if f"](docs/{page.name}) |" not in text(README)] == []


def test_every_public_name_is_in_the_manual(capsys):
    for command in COMMANDS:
        main([command, "--help"])
    flags = set(re.findall(r"--[a-z][a-z-]+", capsys.readouterr().out))
    names = [*ahxl.__all__, *flags, *(f"ahxl {command}" for command in COMMANDS)]
    names += [name for name in vars(ahxl.Result) if not name.startswith("_")]
    assert [name for name in names if f"`{name}" not in text(DOCS / "commands.md")] == []
    names = [button.macro for button in BUTTONS] + [udf.__name__ for udf in udfs.FUNCTIONS]
    assert [name for name in names if f"`{name}" not in text(DOCS / "excel.md")] == []
