import pytest

from benchmarks.__main__ import main
from benchmarks.clearing import Ratio
from benchmarks.figures import faster, share, times


def test_a_missing_program_is_named(monkeypatch, capsys, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert main(["offers"]) == 2
    assert "Can't measure offers: install redis-server and wrk" in capsys.readouterr().err


def test_an_unknown_name_is_refused_with_the_known_ones(capsys):
    with pytest.raises(SystemExit):
        main(["ofers"])
    assert "no benchmark is called ofers; choose from function," in capsys.readouterr().err


def test_each_kind_of_target_holds_at_its_bound_and_not_beyond():
    assert [times("", Ratio(ours, 1), "", most=3).holds for ours in (3, 3.01)] == [True, False]
    assert [share("", Ratio(ours, 100), "", least=25).holds for ours in (25, 24.9)] == [True, False]
    assert [faster("", Ratio(1, theirs), "", least=20).holds for theirs in (20, 19.9)] == [True, False]
