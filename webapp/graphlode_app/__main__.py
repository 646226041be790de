import sys

from graphlode_app.cli import main

sys.exit(main())
