"""A bank's file, told by its content."""

from billing.rules.bank.camt import read_camt
from billing.rules.bank.encoding import decoded
from billing.rules.bank.statement import Statement
from billing.rules.bank.tables import read_tables
from core.rules import formats
from core.rules.i18n import _
from core.rules.refusals import BadInput, TooLarge
from core.tables.files.workbooks import is_workbook
from core.tables.limits import UPLOAD_LIMITS

MOST_TRANSFERS = 10_000


def read_statements(content: bytes) -> list[Statement]:
    """Whatever their currency, and whether or not they add up: `checks` says which can be booked."""
    UPLOAD_LIMITS.check_file(len(content))
    if content.startswith(b"%PDF"):
        raise BadInput("not_a_statement", _("A PDF can't be read. Export the statement as camt.053 or CSV."))
    if is_workbook(content):
        statements = read_tables(content)
    else:
        text = decoded(content)
        statements = read_camt(text) if text.lstrip("\ufeff \t\r\n").startswith("<") else read_tables(text)
    if len(statements) + sum(len(each.transfers) for each in statements) > MOST_TRANSFERS:
        message = _("The file is over the limit of %s entries. Export a shorter period.")
        raise TooLarge("statement_too_large", message % formats.number(MOST_TRANSFERS))
    return statements
