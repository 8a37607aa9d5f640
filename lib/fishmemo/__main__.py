"""`python -m fishmemo`."""

import sys

from fishmemo.cli import main

sys.exit(main())
