#!/usr/bin/env python
from serialdesk.cli import main

if __name__ == "__main__":
    main()
