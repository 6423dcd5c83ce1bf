"""``python -m valvekit``"""

from valvekit.cli import main

if __name__ == "__main__":
    main()
