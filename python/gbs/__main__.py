"""The `gbs` command."""

import signal
import sys

from ._native import command


def main() -> int:
    # The command has handlers of its own, and would call Python's after them.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return command(["gbs", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
