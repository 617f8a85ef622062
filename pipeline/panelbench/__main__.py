"""`python -m panelbench`."""

from panelbench.cli.main import main

if __name__ == "__main__":
    main()
