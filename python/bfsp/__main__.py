"""`python -m bfsp` is `bfsp-cli`, also where pip's scripts are not on the path."""

import sys

from ._command import main

if __name__ == "__main__":
    sys.exit(main())
