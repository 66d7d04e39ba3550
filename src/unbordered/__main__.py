"""``python -m unbordered``."""

from unbordered.cli import run

if __name__ == "__main__":
    run()
