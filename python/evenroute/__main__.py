"""Hands over to the evenroute command that ships inside the package."""

import os
import sys
from pathlib import Path


def main() -> None:
    os.execv(Path(__file__).parent / "bin" / "evenroute", ["evenroute", *sys.argv[1:]])


if __name__ == "__main__":
    main()
