"""`rezerv settle` on a statement that a test has changed."""

import json
from io import BytesIO

import pytest
from pypdf import PdfWriter

from config.cli import main
from tests.support.data import CASES


def worked_cases(folder):
    return sorted(path.name.split(".")[0] for path in (CASES / folder).glob("*.expected.json"))


def worked_case(folder, name):
    return json.loads((CASES / folder / f"{name}.json").read_text())


def limited_to(expected, result):
    """The result without the keys that a worked case doesn't show."""
    if isinstance(expected, dict):
        return {key: limited_to(value, result[key]) for key, value in expected.items()}
    if isinstance(expected, list):
        return [limited_to(*pair) for pair in zip(expected, result, strict=True)]
    return result


def add(items, **changes):
    items.append(items[0] | changes)


@pytest.fixture
def settle(tmp_path, capsys):
    def run(content, *options):
        file = tmp_path / "statement"
        file.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
        status = main(["settle", str(file), *options])
        printed = capsys.readouterr()
        return status, json.loads(printed.out) if printed.out else None, printed.err

    return run


def pdf_with(statement):
    writer, content = PdfWriter(), BytesIO()
    writer.add_blank_page(100, 100)
    if statement:
        writer.add_attachment("statement.json", json.dumps(statement).encode())
    writer.write(content)
    return content.getvalue()
