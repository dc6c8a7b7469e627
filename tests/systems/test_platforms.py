"""What is installed on each platform, and what start.py says where it cannot be."""

import pytest

import start

PIP = "ERROR: No matching distribution found for ortools>=9.15"


@pytest.mark.parametrize(
    ("system", "cause"),
    [
        (("3.15", "win-amd64", "", ""), "OR-Tools has no wheel for Python 3.15"),
        (("3.13", "win-arm64", "", ""), "Windows on ARM"),
        (("3.13", "win32", "", ""), "32-bit"),
        (("3.12", "macosx-10.9-universal2", "13.6.1", ""), "needs macOS 14"),
        (("3.12", "linux-x86_64", "", "2.31"), "glibc 2.31"),
        (("3.12", "macosx-10.9-universal2", "14.0", ""), "No wheel of ortools"),
        (("3.11", "linux-x86_64", "", "2.36"), "No wheel of ortools"),
    ],
)
def test_the_cause_is_named_and_the_network_is_not_blamed(system, cause):
    said = start.why_not(PIP, start.lacking(*system))
    assert (cause in said, "network" in said) == (True, False)


def test_the_network_is_blamed_when_it_is_at_fault():
    assert "network" in start.why_not(f"WARNING: Retrying (Retry(total=4))\n{PIP}", "")


def test_a_python_that_is_too_new_hands_over_to_an_older_one(monkeypatch, tmp_path):
    monkeypatch.setattr(start, "PYTHONS", ("3.0",))
    monkeypatch.setattr(start, "ENVIRONMENT", tmp_path)
    monkeypatch.setattr(start, "other_python", lambda: [start.sys.executable, "-c", "exit(7)"])
    with pytest.raises(SystemExit) as ended:
        start.install(start.sys.executable, "-c", "exit(1)")
    assert (ended.value.code, tmp_path.exists()) == (7, False)
