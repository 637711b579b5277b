from spicebench import bundled
from spicebench.simulation.decks.templating import bundled_environment


def test_a_compiled_template_is_kept_until_it_is_edited_or_damaged(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setattr(bundled, "TEMPLATES", tmp_path)

    def rendered(source):
        (tmp_path / "a.cir.j2").write_text(source)
        return bundled_environment.__wrapped__().get_template("a.cir.j2").render(r=5)

    assert rendered("R1 {{ r }}") == "R1 5"
    (entry,) = tmp_path.glob("spicebench/*/*")
    first = entry.stat().st_ino
    assert (rendered("R1 {{ r }}"), entry.stat().st_ino) == ("R1 5", first)
    assert rendered("R2 {{ r }}") == "R2 5"
    entry.write_bytes(entry.read_bytes()[:-9])
    assert rendered("R2 {{ r }}") == "R2 5"
