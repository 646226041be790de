"""Install Graphlode into .venv, if it is not there yet, and open the app.

Arguments go to `graphlode serve`: python scripts/start.py [SOURCE] [--port N] [--no-browser]
"""

import sys

from environment import hand_over, prepare

if __name__ == "__main__":
    hand_over(prepare(), "-m", "graphlode_app", "serve", *sys.argv[1:])
