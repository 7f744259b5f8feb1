"""rezerv imbalance-prices: each hour's payment prices, from its imbalance price and day-ahead price."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from balancing.rules.price_table import LAYOUT, read_prices
from config.cli.files import read_file
from config.cli.numbers import number_between
from core.tables import UPLOAD_LIMITS, Heading, csv_chunks

HEADINGS = [Heading(column.name, 2 if column.is_figure else None) for column in LAYOUT.columns]


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file",
        type=Path,
        metavar="FILE",
        help="Ukrenergo's workbook, or a table of date, hour, imbalance_price and dam_price",
    )
    parser.add_argument(
        "--k-im",
        type=number_between("0", "0.99"),
        metavar="FRACTION",
        help="K_im; the default, 0.05, and the rounding of payment prices are a reconstruction",
    )


def run(arguments: Namespace) -> int:
    table = read_prices(read_file(arguments.file, max_bytes=UPLOAD_LIMITS.file_bytes), k_im=arguments.k_im)
    rows = ((*hour, *prices, *table.payment[hour]) for hour, prices in table.published.items())
    sys.stdout.buffer.writelines(csv_chunks(HEADINGS, rows))
    sys.stdout.buffer.flush()
    for note in table.notes:
        print(f"rezerv imbalance-prices: note: {note}", file=sys.stderr)
    for difference in table.differences:
        print(f"rezerv imbalance-prices: {difference}", file=sys.stderr)
    return 1 if table.differences else 0
