import pytest

from config.cli import main


@pytest.fixture
def monitor(tmp_path, capsys):
    """For 200 MW and 5 %, unless the options say otherwise. Gives the status, the rows and standard error."""

    def run(content, *options):
        file = tmp_path / "telemetry"
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        status = main(["monitor", str(file), "--nominal-mw", "200", "--droop", "5", *map(str, options)])
        printed = capsys.readouterr()
        return status, printed.out.splitlines()[1:], printed.err

    return run
