"""The wheel's command has the board."""

import subprocess
from urllib.request import ProxyHandler, build_opener


def test_the_board_serves_its_page_and_stops(program):
    arguments = [program, "board", "--no-open", "--data", "boards"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True) as server:
        try:
            with build_opener(ProxyHandler({})).open(server.stdout.readline().strip()) as page:
                assert b"web/board/main.js" in page.read()
        finally:
            server.terminate()
    assert server.returncode == 143
