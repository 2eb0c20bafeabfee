import pytest

from reportgen import cache


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "user_cache_path", lambda *_, **__: tmp_path / "cache")
    return tmp_path / "cache"


def test_an_entry_is_made_again_only_when_it_is_stale_or_damaged(folder, monkeypatch):
    assert cache.kept("font", "v1", lambda: "первый") == "первый"
    assert cache.kept("font", "v1", lambda: "unused") == "первый"
    assert cache.kept("font", "v2", lambda: "new origin") == "new origin"
    (folder / "font").write_bytes((folder / "font").read_bytes()[:-1])
    assert cache.kept("font", "v2", lambda: "mended") == "mended"
    monkeypatch.setattr(cache, "_program_stamp", lambda: "a later release")
    assert cache.kept("font", "v2", lambda: "upgraded") == "upgraded"
    assert [path.name for path in folder.iterdir()] == ["font"]


def test_a_folder_that_cannot_be_written_is_no_fault(folder):
    folder.write_text("a file in its place")
    assert cache.kept("font", "v1", lambda: "made") == "made"
