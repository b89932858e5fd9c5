"""The docstrings, the manual and the notebook run."""

import doctest
import json
import re
import shutil
from datetime import date, time, timedelta

import bfsp


def test_the_docstrings_examples_run():
    runner = doctest.DocTestRunner()
    names = vars(bfsp) | {"date": date, "time": time, "timedelta": timedelta}
    for name, item in {"bfsp": bfsp, **{name: names[name] for name in bfsp.__all__}}.items():
        finder = doctest.DocTestFinder(recurse=item is not bfsp)
        for test in finder.find(item, name, module=False, globs=names):
            runner.run(test)
    failed, attempted = runner.summarize()
    assert failed == 0
    assert attempted > 30


def test_the_manuals_examples_run(root, samples):
    shutil.copy(samples / "orders.xlsx", ".")
    for page in ("README.md", "docs/python.md"):
        blocks = re.findall(r"```python\n(.*?)```", (root / page).read_text(encoding="utf-8"), re.S)
        names = {}
        for block in blocks:
            exec(block, names)
        assert isinstance(names["result"], bfsp.Result)


def test_the_notebook_runs(root):
    notebook = json.loads((root / "python/examples/plan.ipynb").read_text(encoding="utf-8"))
    names = {}
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    assert names["result"].status == "optimal"
