"""`python -m docs.pictures`, under the name that the released manual gives it."""

from docs.pictures.__main__ import main

if __name__ == "__main__":
    main()
