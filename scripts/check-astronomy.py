"""Checks that Skyfield and astropy load what `cnav export --to finals` writes, and give the UT1 of `cnav ut1`.

Usage: check-astronomy.py LOG...    Needs Debian's python3-skyfield and python3-astropy, and a built project.
It runs the Python in docs/export.md, so the manual is checked too.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from datetime import datetime
from pathlib import Path

from astropy.time import Time

ROOT = Path(__file__).resolve().parent.parent
# The table is rounded to 0.1 µs, but its straight lines between midnights also smooth over the steps between uploads.
TOLERANCE = 1e-4


def cnav(*words: str) -> str:
    return subprocess.run(["node", ROOT / "dist/cnav.cjs", *words], check=True, capture_output=True, text=True).stdout


def check(log: str) -> None:
    table = cnav("export", log, "--to", "finals")
    Path("finals2000A.all").write_text(table)
    midnights = [Time(float(line[7:15]), format="mjd").datetime for line in table.splitlines()[:-1]]
    times = [f"--at={day:%Y-%m-%d}T{clock}Z" for day in midnights for clock in ("00:00:00", "12:00:00", "23:59:59")]
    rows = [json.loads(line) for line in cnav("ut1", log, "--json", *times).splitlines()]

    manual: dict = {}
    for snippet in re.findall(r"```python\n(.*?)```", (ROOT / "docs/export.md").read_text(), re.S):
        exec(snippet.replace("GPS_MINUS_UTC = 17", f"GPS_MINUS_UTC = {round(rows[0]['ut1MinusUtc'] - rows[0]['ut1MinusGps'])}"), manual)
    readers = {
        "Skyfield": lambda utc: manual["ts"].from_datetime(datetime.fromisoformat(utc)).dut1,
        "astropy": lambda utc: Time(utc).delta_ut1_utc,
    }
    for name, read in readers.items():
        worst = max(abs(float(read(row["utc"])) - row["ut1MinusUtc"]) for row in rows)
        print(f"{name}: {Path(log).name}: {len(rows)} times, within {worst * 1e6:.2f} µs")
        assert worst < TOLERANCE


logs = [os.path.abspath(path) for path in sys.argv[1:]]
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    for each in logs:
        check(each)
