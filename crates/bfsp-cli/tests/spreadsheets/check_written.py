"""Has LibreOffice open every kind of table that bfsp-cli writes, and checks what it finds there.

Usage: check_written.py PATH_OF_BFSP_CLI. Needs LibreOffice and openpyxl.
"""

import csv
import json
import subprocess
import sys
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

import openpyxl
from libreoffice import csv_filter, save_as

NAMES = ["=1+1", "x;=1+1;", "y|@A1", "-2", "007", 'Tür, 5" 门', "a <&>", "1E5"]
SHOPS = {
    "names": {"jobs": [{"name": name, "times": [1.5, 2], "due": 3} for name in NAMES]},
    "clock": {"unit": "minutes", "clock": True, "jobs": [{"times": [1560.5, 30], "due": 2000}]},
    "large": {"jobs": [{"times": [2**53 + 1, 1], "due": -5, "weight": 2}]},
}
REPLAN = "line.xlsx --replan line-plan.json --now 2026-04-29T12:00"


def run(command: str, folder: Path) -> str:
    words = [str(Path(sys.argv[1]).resolve()), *command.split()]
    return subprocess.run(words, cwd=folder, check=True, capture_output=True, text=True).stdout


def write_all(folder: Path) -> None:
    run("sample orders.xlsx", folder)
    run("sample --line line.xlsx", folder)
    run("generate --jobs 500 --machines 20 --seed 1 -o generated.xlsx", folder)
    for name, shop in SHOPS.items():
        (folder / f"{name}.json").write_text(json.dumps(shop))
    for source in ["orders.xlsx", "line.xlsx", "generated.xlsx", *(f"{it}.json" for it in SHOPS)]:
        name = Path(source).stem
        run(f"evaluate {source} -o {name}-plan.xlsx -o {name}-plan.json", folder)
        run(f"convert {source} -o {name}-shop.xlsx", folder)
    run(f"solve {REPLAN} --time-limit 1 -o again-plan.xlsx -o again-plan.json", folder)
    run(f"convert {REPLAN} -o again-shop.xlsx", folder)
    run("evaluate names.json -o names-plan.csv", folder)
    run("convert names.json -o names-shop.csv", folder)


def cells(path: Path) -> dict[tuple[str, str], object]:
    """Floats to 12 digits, as LibreOffice saves only 15. No cell may be a formula."""
    found: dict[tuple[str, str], object] = {}
    for sheet in openpyxl.load_workbook(path):
        for cell in (cell for row in sheet for cell in row if cell.value not in (None, "")):
            assert cell.data_type != "f", f"{path.name} has the formula {cell.value}"
            is_number = isinstance(cell.value, int | float)
            found[sheet.title, cell.coordinate] = f"{cell.value:.12g}" if is_number else cell.value
    return found


def check_schedule(shown: Path, plan: Path) -> None:
    """The names and finishes that LibreOffice shows are those of the JSON."""
    rows = csv.DictReader(shown.read_text(encoding="utf-8").splitlines())
    for row, job in zip(rows, json.loads(plan.read_text())["schedule"], strict=True):
        assert row["job"] == job["job"], (row, job)
        finish = next(text for header, text in row.items() if header.startswith("finish"))
        if job.get("finish_date"):
            assert datetime.fromisoformat(finish) == datetime.fromisoformat(job["finish_date"])
        elif ":" in finish:
            hours, minutes, seconds = map(int, f"{finish}:0".split(":")[:3])
            elapsed = timedelta(hours=hours, minutes=minutes, seconds=seconds)
            assert elapsed == timedelta(minutes=job["finish"]), (row, job)
        else:
            assert json.loads(finish) == job["finish"], (row, job)


def check_all(folder: Path) -> None:
    books, saved = sorted(folder.glob("*.xlsx")), folder / "saved"
    save_as(books, "xlsx", saved)
    save_as(books, csv_filter(","), saved)
    for book in books:
        assert cells(saved / book.name) == cells(book), book.name
        if book.stem.endswith("-plan"):
            check_schedule(saved / f"{book.stem}-Schedule.csv", book.with_suffix(".json"))
        else:
            shop = f"convert {book.name} --to json -o -"
            assert run(shop, saved) == run(shop, folder), book.name
        print(f"{book.name}: the same in LibreOffice")
    for delimiter in ",;|":
        tables, opened = sorted(folder.glob("*.csv")), folder / f"parted-{ord(delimiter)}"
        save_as(tables, "xlsx", opened, source=f"CSV:{ord(delimiter)},34,76")
        for table in tables:
            assert any("Tür" in str(it) for it in cells(opened / f"{table.stem}.xlsx").values())
            print(f"{table.name}: no formula when parted at {delimiter}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        write_all(Path(scratch))
        check_all(Path(scratch))
