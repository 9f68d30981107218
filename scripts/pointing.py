"""Computes expected values for pointing with ERFA and astropy, sharing no code with the library.

With no argument it writes test-vectors/pointing.jsonl, from the Earth orientation in *.expected.jsonl.
With a count it prints that many cases, at seeded random times from 1990 to 2060.
"""

import json
import sys
from pathlib import Path

import erfa
import numpy
from astropy import units
from astropy.coordinates import ITRS, TEME, CartesianDifferential, CartesianRepresentation
from astropy.table import QTable
from astropy.time import Time
from astropy.utils import iers

DAY, GPS_EPOCH_JD, GPS_EPOCH_MJD = 86400, 2444244.5, 44244
SIRIUS = {"ra": 101.287155, "dec": -16.716116, "pmRa": -546.01, "pmDec": -1223.07}
CANOPUS = {"ra": 95.987958, "dec": -52.695661, "pmRa": 19.93, "pmDec": 23.24}
SITES = [[-29.2563, -70.738, 2400], [-32.3794, 20.8107, 1798]]
# SGP4's published test case 00005 at its epoch, in km and km/s. Here it is only a vector to rotate.
VANGUARD = [7022.46529266, -1400.08296755, 0.03995155, 1.893841015, 6.405893759, 4.534807250]


def dates(at: dict) -> tuple[tuple[float, float], tuple[float, float]]:
    """TT and UT1, each as a Julian date in two parts."""
    day, second = divmod(at["tow"], DAY)
    whole = GPS_EPOCH_JD + 7 * at["week"] + day
    return (whole, (second + 51.184) / DAY), (whole, (second + at["ut1MinusGps"]) / DAY)


def matrices(at: dict) -> dict:
    (tt, ut1), pole = dates(at), (at["xp"] * erfa.DAS2R, at["yp"] * erfa.DAS2R)
    return {
        "gcrs": erfa.c2t06a(*tt, *ut1, *pole).T.tolist(),
        "teme": erfa.c2tcio(erfa.ir(), erfa.gmst82(*ut1), erfa.pom00(*pole, 0)).T.tolist(),
    }


def observed(at: dict, star: dict, site: list, pressure: float) -> dict:
    """Follows the steps of ERFA's atco13. Calling atco13 itself would take TT from ERFA's own leap-second table."""
    tt, ut1 = dates(at)
    latitude, longitude, ra, dec = numpy.radians([*site[:2], star["ra"], star["dec"]])
    heliocentric, barycentric = erfa.epv00(*tt)
    context = erfa.apco(
        *tt, barycentric, heliocentric["p"], *erfa.xys06a(*tt), erfa.era00(*ut1), longitude, latitude, site[2],
        at["xp"] * erfa.DAS2R, at["yp"] * erfa.DAS2R, erfa.sp00(*tt), *erfa.refco(pressure, 10, 0, 0.55),
    )
    motion = star["pmRa"] * erfa.DMAS2R / numpy.cos(dec), star["pmDec"] * erfa.DMAS2R
    azimuth, zenith, hour_angle, declination, _ = numpy.degrees(erfa.atioq(*erfa.atciq(ra, dec, *motion, star.get("parallax", 0) / 1000, star.get("radialVelocity", 0), context), context))
    sidereal = numpy.degrees(erfa.gst06a(*ut1, *tt) + longitude) % 360
    return {"azimuth": azimuth, "elevation": 90 - zenith, "hourAngle": hour_angle, "declination": declination, "siderealTime": sidereal}


def earth_fixed(at: dict, teme: list) -> list:
    """Converts a TEME state to ITRS with astropy, using this Earth orientation instead of the IERS's."""
    days = GPS_EPOCH_MJD + 7 * at["week"] + at["tow"] // DAY + numpy.arange(-2, 3)
    table = {"MJD": days * units.day, "UT1_UTC": numpy.full(5, at["ut1MinusUtc"]) * units.s}
    table.update({f"PM_{axis}": numpy.full(5, at[f"{axis}p"]) * units.arcsec for axis in "xy"})
    iers.conf.auto_download = False
    with iers.earth_orientation_table.set(iers.IERS_B(QTable(table))):
        time = Time(at["utc"])
        state = CartesianRepresentation(teme[:3] * units.km, differentials=CartesianDifferential(teme[3:] * units.km / units.s))
        fixed = TEME(state, obstime=time).transform_to(ITRS(obstime=time))
    return [*fixed.cartesian.xyz.value, *fixed.velocity.d_xyz.to_value("km/s")]


def case(at: dict, star: dict, site: list) -> dict:
    return {**matrices(at), "star": star, "site": site, "observed": observed(at, star, site, 0), "at900hPa": observed(at, star, site, 900)}


if len(sys.argv) > 1:
    uniform = numpy.random.default_rng(705).uniform
    for index in range(int(sys.argv[1])):
        at = {"week": int(uniform(522, 4226)), "tow": uniform(0, 7 * DAY), "ut1MinusGps": uniform(-30, -6), "xp": uniform(-0.6, 0.6), "yp": uniform(-0.6, 0.6)}
        star = {"ra": uniform(0, 360), "dec": uniform(-90, 90), "pmRa": uniform(-4000, 4000), "pmDec": uniform(-4000, 4000)}
        if index % 2:
            star.update(parallax=uniform(0, 800), radialVelocity=uniform(-300, 300))
        site = [uniform(-90, 90), uniform(-180, 180), uniform(0, 5000)]
        print(json.dumps({**at, "era": erfa.era00(*dates(at)[1]), **case(at, star, site)}))
else:
    lines = []
    for name, picks in {"leap-second": [1, 4, 6], "two-systems": [1, 5]}.items():
        rows = [json.loads(line) for line in Path(f"test-vectors/{name}.expected.jsonl").read_text().splitlines()]
        for index, at in enumerate(rows[pick] for pick in picks):
            row = {"file": f"{name}.txt", **{key: at[key] for key in ("sat", "week", "tow")}, **case(at, [SIRIUS, CANOPUS][index % 2], SITES[index % 2])}
            if name == "two-systems":
                row.update(inTeme=VANGUARD, inItrs=earth_fixed(at, VANGUARD))
            lines.append(json.dumps(row) + "\n")
    Path("test-vectors/pointing.jsonl").write_text("".join(lines))
