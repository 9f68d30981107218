"""Checks that Skyfield and astropy load the tables of `cnav export`, and give the TAI and UT1 of `cnav ut1`.

Usage: check-astronomy.py LOG...    Needs Debian's python3-skyfield and python3-astropy, and a built project.
It runs the Python in docs/export.md, so the manual is checked too.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from astropy.time import Time

ROOT = Path(__file__).resolve().parent.parent
# The table is rounded to 0.1 µs, but linear interpolation between midnights also smooths over the steps between uploads.
TOLERANCE = 1e-4
TAI_MINUS_GPS, GPS_EPOCH_JD = 19, 2444244.5


def cnav(*args: str) -> str:
    return subprocess.run(["node", ROOT / "dist/cnav.cjs", *args], check=True, capture_output=True, text=True).stdout


def check(log: str) -> None:
    table = cnav("export", log, "--to", "finals")
    Path("finals2000A.all").write_text(table)
    cnav("export", log, "-o", "Leap_Second.dat")
    days = [Time(float(line[7:15]), format="mjd", scale="tai").datetime for line in table.splitlines()[:-1]]
    times = [f"--at={day:%Y-%m-%d}T{clock}Z" for day in days for clock in ("00:00:00", "12:00:00", "23:59:58")]
    rows = [json.loads(line) for line in cnav("ut1", log, "--json", *times).splitlines()]

    manual: dict = {}
    for snippet in re.findall(r"```python\n(.*?)```", (ROOT / "docs/export.md").read_text(), re.S):
        exec(snippet, manual)

    def by_skyfield(utc: str) -> list:
        time = manual["ts"].utc(*map(float, re.split("[-T:]", utc[:-1])))
        return [(time.whole, time.tai_fraction), (time.whole, time.ut1_fraction)]

    def by_astropy(utc: str) -> list:
        return [(time.jd1, time.jd2) for time in (Time(utc).tai, Time(utc).ut1)]

    for name, read in {"Skyfield": by_skyfield, "astropy": by_astropy}.items():
        worst, counts = 0.0, {}
        for row in rows:
            week = GPS_EPOCH_JD + 7 * row["week"]
            tai, ut1 = (((whole - week) + part) * 86400 - row["tow"] for whole, part in read(row["utc"]))
            worst = max(worst, abs(tai - TAI_MINUS_GPS), abs(ut1 - row["ut1MinusGps"]))
            counts[round(tai + row["ut1MinusUtc"] - row["ut1MinusGps"])] = True
        print(f"{name}: {Path(log).name}: {len(rows)} times, TAI-UTC {list(counts)}, within {worst * 1e6:.2f} µs")
        assert worst < TOLERANCE


logs = [os.path.abspath(path) for path in sys.argv[1:]]
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    for each in logs:
        check(each)
