"""The files' names, and what becomes of the files that are already there."""

from pathlib import Path

import pytest

from ahxl.cards import default_folder, folder, write_cards
from ahxl.cards.folder import file_stems
from ahxl.domain.errors import InputError
from tests.cards.firm import named, pages


def listing(path):
    return {
        file.name: file.read_bytes() for file in path.iterdir() if file.name != folder.RECORD_NAME
    }


@pytest.mark.parametrize(
    ("name", "stem"),
    [
        ("Zoë O'Neil", "Zoë O'Neil"),
        ("王小明", "王小明"),
        ("../../etc/x", "_.._etc_x"),
        ('a\\b:c*d?"e"<f>|', "a_b_c_d__e__f__"),
        ("con", "con_"),
        ("NUL.x", "NUL_.x"),
        ("Com¹", "Com¹_"),
        ("Conrad Jr.", "Conrad Jr"),
        ("...", "worker"),
        ("a\u202efdp", "a_fdp"),
        ("ễ" * 200, "ễ" * 26),
    ],
)
def test_a_name_becomes_a_safe_file_name(name, stem):
    assert file_stems([name]) == {name: stem}


def test_namesakes_get_their_own_files_in_any_order():
    names = ["Ana", "ANA", "Ana.", "a/b", "a:b", "Cards", "x" * 99, "x" * 100, "Bo"]
    names.append(file_stems(names)["Ana"])
    stems = file_stems(names)
    assert len({"cards", *(stem.lower() for stem in stems.values())}) == len(names) + 1
    assert stems == file_stems(names[::-1])
    assert stems["Bo"] == "Bo"


def test_the_steps_of_a_year_share_a_folder():
    books = ["a-2027.xlsm", "a-2027-plan.xlsx", "a-2027-agreed-2-plan.xlsx"]
    assert {default_folder(Path(book)) for book in books} == {Path("a-2027-cards")}


def test_a_leaver_s_files_go_unless_changed_and_others_stay(tmp_path):
    write_cards(named("Ana", "Bo", "Cy"), tmp_path)
    (tmp_path / "Bo, in May.pdf").write_bytes((tmp_path / "Bo.pdf").read_bytes())
    (tmp_path / "Cy.pdf").write_bytes(b"signed")
    deleted, kept = write_cards(named("Ana"), tmp_path).warnings
    assert set(listing(tmp_path)) == {"cards.pdf", "Ana.pdf", "Ana.ics", "Bo, in May.pdf", "Cy.pdf"}
    assert '"Bo.ics", "Bo.pdf" and "Cy.ics"' in deleted
    assert '"Cy.pdf"' in kept


@pytest.mark.parametrize("name", ["Ana.pdf", "BO.ics", "cards.pdf", folder.RECORD_NAME])
def test_nothing_is_written_over_a_file_that_may_not_be_ours(tmp_path, name):
    write_cards(named("Ana"), tmp_path)
    (tmp_path / name).write_bytes(b"signed")
    before = listing(tmp_path)
    with pytest.raises(InputError, match="Move or rename"):
        write_cards(named("Ana", "Bo"), tmp_path)
    assert listing(tmp_path) == before


def test_a_run_that_meets_an_open_file_can_be_repeated(tmp_path, monkeypatch):
    write_cards(named("Ana", "Bo"), tmp_path, title="First")
    write = folder.write_atomically

    def unless_open(path, content):
        if path.name == "Bo.pdf":
            raise PermissionError(13, "Permission denied")
        write(path, content)

    with monkeypatch.context() as patch, pytest.raises(InputError, match=r"Bo\.pdf.*Close it"):
        patch.setattr(folder, "write_atomically", unless_open)
        write_cards(named("Ana", "Bo"), tmp_path, title="Second")
    assert write_cards(named("Ana", "Bo"), tmp_path, title="Third").warnings == ()
    assert "Third" in pages(tmp_path / "Bo.pdf")[0]
