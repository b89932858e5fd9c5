"""Makes the files in `saved/`, each with the program that its folder or name says.

Needs LibreOffice, pandas, openpyxl, XlsxWriter, odfpy and xlwt. The files in the repository are
from LibreOffice 7.4.7, pandas 3.1.2, openpyxl 3.1.5, XlsxWriter 3.3.6, odfpy 1.4.1 and xlwt 1.3.0.
"""

import tempfile
from datetime import datetime, time, timedelta
from pathlib import Path

import openpyxl
import pandas
import xlsxwriter
import xlwt
from libreoffice import csv_filter, save_as

SAVED = Path(__file__).parent / "saved"
SAMPLES = Path(__file__).parents[4] / "docs" / "samples"

# The shop of all files but the samples: times in minutes, from 2026-03-13 06:00.
HEADER = ["Order", "Sägen", "Weld", "Paint", "Due"]
START = datetime(2026, 3, 13, 6)
JOBS = [(7, 20, 90, 45, 1080), (58, 35, 15, 1560, 2520), (1203, 5, 150, 10, 3000)]


def with_local_dates(sample: Path, copy: Path) -> Path:
    """Built-in format 22 shows a date as the locale does."""
    book = openpyxl.load_workbook(sample)
    for cell in (cell for sheet in book for row in sheet for cell in row):
        if isinstance(cell.value, datetime):
            cell.number_format = "m/d/yy h:mm" if "h" in cell.number_format else "mm-dd-yy"
    book.save(copy)
    return copy


def formats(path: Path) -> Path:
    """Units and names in the formats, and a formula that openpyxl leaves without a result."""
    book = openpyxl.Workbook()
    book.active.append(HEADER)
    codes = ["00000", '0 "min"', r"0.00\ \h", "[h]:mm", r"dd\.mm\.yyyy hh\.mm"]
    for order, saw, weld, paint, due in JOBS:
        times = [f"={saw - 1}+1", weld / 60, timedelta(minutes=paint)]
        book.active.append([order, *times, START + timedelta(minutes=due)])
        for cell, code in zip(book.active[book.active.max_row], codes, strict=True):
            cell.number_format = code
    book.save(path)
    return path


def with_error(path: Path) -> Path:
    book = openpyxl.Workbook()
    book.active.append(HEADER[:3])
    book.active.append(["frame", 5, "=1/0"])
    book.save(path)
    return path


def with_libreoffice(scratch: Path) -> None:
    books = [with_local_dates(SAMPLES / it, scratch / it) for it in ["orders.xlsx", "line.xlsx"]]
    books.append(formats(scratch / "formats.xlsx"))
    for locale, csv in [("en-US", csv_filter(",")), ("de-DE", csv_filter(";", charset=1))]:
        for target in ["xlsx", "xls", "ods", csv]:
            save_as(books, target, SAVED / f"libreoffice-{locale}", locale)
    for target in ["xlsx", "xls", "ods"]:
        save_as([with_error(scratch / "error.xlsx")], target, SAVED / "libreoffice-de-DE", "de-DE")


def with_openpyxl() -> None:
    formats(SAVED / "openpyxl-uncomputed.xlsx")
    book = openpyxl.Workbook(iso_dates=True)
    book.active.append(HEADER)
    for order, saw, weld, paint, due in JOBS:
        times = [time(0, saw), time(weld // 60, weld % 60), timedelta(minutes=paint)]
        book.active.append([f"{order:05}", *times, START + timedelta(minutes=due)])
    book.save(SAVED / "openpyxl-iso.xlsx")


def with_pandas() -> None:
    frame = pandas.DataFrame(JOBS, columns=HEADER)
    frame["Order"] = frame["Order"].map("{:05}".format)
    for column in HEADER[1:]:
        frame[column] = pandas.to_timedelta(frame[column], unit="min")
    frame.to_csv(SAVED / "pandas-durations.csv")
    frame["Due"] += START
    frame.to_excel(SAVED / "pandas-openpyxl.xlsx", engine="openpyxl")
    frame.to_excel(SAVED / "pandas-xlsxwriter.xlsx", engine="xlsxwriter", index=False)
    frame.to_excel(SAVED / "pandas-odfpy.ods", index=False)


def with_xlsxwriter(name: str, is_computed: bool) -> None:
    """The first tab is a chart."""
    with xlsxwriter.Workbook(SAVED / name) as book:
        chart = book.add_chart({"type": "bar"})
        chart.add_series({"values": "=Plan!$B$2:$B$4"})
        book.add_chartsheet("Load").set_chart(chart)
        sheet = book.add_worksheet("Plan")
        sheet.write_row(0, 0, HEADER)
        for row, (order, saw, *others) in enumerate(JOBS, start=1):
            sheet.write_string(row, 0, f"{order:05}")
            sheet.write_formula(row, 1, f"={saw - 1}+1", value=saw if is_computed else 0)
            sheet.write_row(row, 2, others)


def with_xlwt() -> None:
    book = xlwt.Workbook()
    sheet = book.add_sheet("Plan")
    rows: list[list[object]] = [["Order", "Weld", "Due"], ["frame", 5, xlwt.Formula("B2*3")]]
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    book.save(SAVED / "xlwt-uncomputed.xls")


if __name__ == "__main__":
    SAVED.mkdir(exist_ok=True)
    with_openpyxl()
    with_pandas()
    with_xlsxwriter("xlsxwriter-computed.xlsx", is_computed=True)
    with_xlsxwriter("xlsxwriter-uncomputed.xlsx", is_computed=False)
    with_xlwt()
    with tempfile.TemporaryDirectory() as scratch:
        with_libreoffice(Path(scratch))
