import pytest
from click.testing import CliRunner

from nzero.cli import main


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Write a file in a scratch folder, which is the current one."""
    monkeypatch.chdir(tmp_path)

    def write_file(name, text):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
        return name

    return write_file


@pytest.fixture
def run(write):
    return lambda *args: CliRunner().invoke(main, args, catch_exceptions=False)


@pytest.fixture(autouse=True)
def columns(monkeypatch):
    """The same width here and in the processes that a test starts."""
    monkeypatch.setenv("COLUMNS", "100")
