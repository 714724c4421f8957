"""The rondo command: the same program as the C++ build's, on the installed torch's libraries."""

import os
import signal
import sys

from .library import FOLDER, torch_folder


def main() -> None:
    try:
        folders = [str(torch_folder() / "lib"), os.environ.get("LD_LIBRARY_PATH", "")]
    except ImportError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
    # Python ignores this signal, and the program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    environment = os.environ | {"LD_LIBRARY_PATH": os.pathsep.join(filter(None, folders))}
    os.execve(FOLDER / "bin/rondo", ["rondo", *sys.argv[1:]], environment)


if __name__ == "__main__":
    main()
