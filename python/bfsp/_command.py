"""The command `bfsp-cli`, in a process that is set up as the native binary's would be."""

import os
import signal
import sys

from . import _native


def main() -> int:
    # Python's handler only sets a flag, which nothing looks at while the command runs.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # A file must not get the number of a closed standard stream, and with it that stream's text.
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if stream is None:
            os.open(os.devnull, os.O_RDWR)
    return _native.run_command(["bfsp-cli", *sys.argv[1:]])
