#!/usr/bin/env python
from tagbok.cli import main

if __name__ == "__main__":
    main()
