"""The `lfgc` command."""

import signal
import sys

from ._lfgc import command


def main() -> None:
    # Python would only note a Ctrl-C, and act on it when the command had ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(command(["lfgc", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
