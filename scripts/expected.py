"""Writes test-vectors/*.expected.jsonl from the bits of the vectors, sharing no code with the library.

UT1 and the pole are in exact fractions. Angles and matrices come from ERFA (Debian's python3-erfa).
"""

import json
import struct
from collections.abc import Iterator
from datetime import date, timedelta
from fractions import Fraction
from pathlib import Path

import erfa

DAY, WEEK = 86400, 604800
GPS_EPOCH, GPS_EPOCH_JD = date(1980, 1, 6), 2444244.5
# First bit, width, signed, scale.
TYPE_32 = {
    "t_eop": (128, 16, False, 16),
    "x": (144, 21, True, 2**-20), "x_rate": (165, 15, True, 2**-21),
    "y": (180, 21, True, 2**-20), "y_rate": (201, 15, True, 2**-21),
    "ut1": (216, 31, True, 2**-24), "ut1_rate": (247, 19, True, 2**-25),
}
TYPE_33 = {
    "a0": (128, 16, True, 2**-35), "a1": (144, 13, True, 2**-51), "a2": (157, 7, True, 2**-68),
    "ls": (164, 8, True, 1), "t_ot": (172, 16, False, 16), "wn_ot": (188, 13, False, 1),
    "wn_lsf": (201, 13, False, 1), "dn": (214, 4, False, 1), "lsf": (218, 8, True, 1),
}


def field(bits: str, start: int, width: int, signed: bool = False, scale: float = 1) -> Fraction:
    digits = bits[start - 1 : start - 1 + width]
    return (int(digits, 2) - (2**width if signed and digits[0] == "1" else 0)) * Fraction(scale)


def read_text(path: Path) -> Iterator[tuple[str, int, str]]:
    """Each message's satellite, GPS time in seconds, and bits."""
    for line in path.read_text().splitlines():
        week, second, prn, _, _, digits = line.split()
        sat = f"G{int(prn):02}" if int(prn) < 193 else f"J{int(prn) - 192:02}"
        yield sat, int(week) * WEEK + int(second), f"{int(digits[:75], 16):0300b}"


def read_ubx(path: Path) -> Iterator[tuple[str, int, str]]:
    """The same from RXM-SFRBX records, each of which has the time of the RXM-RAWX record before it."""
    data = path.read_bytes()
    while data:
        kind, length = struct.unpack_from(">H", data, 2)[0], struct.unpack_from("<H", data, 4)[0]
        payload, data = data[6 : 6 + length], data[8 + length :]
        if kind == 0x0215:
            second, week = struct.unpack_from("<dH", payload)
        elif kind == 0x0213:
            bits = "".join(f"{word:032b}" for word in struct.unpack_from("<10I", payload, 8))
            yield f"{'J' if payload[0] == 5 else 'G'}{payload[1]:02}", week * WEEK + round(second), bits[:300]


def read_uploads(path: Path) -> dict[str, list[dict]]:
    """For each satellite, its uploads in order, each with the time at which its types 32 and 33 had both been received."""
    uploads: dict[str, dict] = {}
    for sat, time, bits in (read_ubx if path.suffix == ".ubx" else read_text)(path):
        table = {32: TYPE_32, 33: TYPE_33}.get(field(bits, 15, 6))
        if not table:
            continue
        upload = uploads.setdefault(sat, {}).setdefault(field(bits, 39, 11), {})
        upload.update({name: field(bits, *layout) for name, layout in table.items()})
        if "x" in upload and "a0" in upload:
            upload.setdefault("complete", time)
    return {sat: list(by_t_op.values()) for sat, by_t_op in uploads.items()}


def leap_end(upload: dict) -> Fraction:
    return (upload["wn_lsf"] * 7 + upload["dn"]) * DAY + upload["lsf"]


def iso(day: int, second: Fraction) -> str:
    milliseconds = round(second * 1000)
    minutes = min(milliseconds // 60000, 1439)
    seconds = (milliseconds - minutes * 60000) / 1000
    return f"{GPS_EPOCH + timedelta(day)}T{minutes // 60:02}:{minutes % 60:02}:{seconds:06.3f}Z"


def row(sat: str, upload: dict, t: Fraction) -> dict:
    assert upload["t_eop"] == upload["t_ot"]
    tau = t - upload["wn_ot"] * WEEK - upload["t_ot"]
    polynomial = upload["a0"] + upload["a1"] * tau + upload["a2"] * tau**2
    as_utc = abs(upload["ut1"]) < 2
    ut1 = upload["ut1"] - upload["ls"] - polynomial if as_utc else 2 * upload["ut1"]
    ut1 += upload["ut1_rate"] * tau / DAY
    xp, yp = (upload[axis] + upload[f"{axis}_rate"] * tau / DAY for axis in "xy")

    pending = upload["ls"] != upload["lsf"] and t - polynomial < leap_end(upload)
    gps_minus_utc = upload["ls" if pending else "lsf"] + polynomial
    day, second = divmod(t - gps_minus_utc, DAY)
    if pending and day == upload["wn_lsf"] * 7 + upload["dn"]:
        day, second = day - 1, second + DAY

    def julian(seconds: Fraction) -> tuple[float, float]:
        return GPS_EPOCH_JD + seconds // DAY, float(seconds % DAY / DAY)

    ut1_date, tt_date = julian(t + ut1), julian(t + Fraction("51.184"))
    era = erfa.era00(*ut1_date)
    pole = erfa.pom00(float(xp) * erfa.DAS2R, float(yp) * erfa.DAS2R, erfa.sp00(*tt_date))
    return {
        "sat": sat, "week": int(t // WEEK), "tow": float(t % WEEK), "utc": iso(int(day), second),
        "ut1SecondOfDay": float((t + ut1) % DAY), "ut1MinusGps": float(ut1), "ut1MinusUtc": float(ut1 + gps_minus_utc),
        "xp": float(xp), "yp": float(yp), "era": era, "gmst": erfa.gmst06(*ut1_date, *tt_date),
        "convention": "ut1-utc" if as_utc else "ut1-gps", "matrix": erfa.c2tcio(erfa.ir(), era, pole).T.tolist(),
    }


for name in ["constellation.ubx", "leap-second.txt", "negative-leap-second.txt", "two-systems.txt"]:
    path = Path("test-vectors", name)
    rows = []
    for sat, uploads in read_uploads(path).items():
        first = uploads[0]
        times = [upload["complete"] + offset for upload in uploads for offset in (-1, 0)]
        times += [uploads[-1]["complete"] + offset for offset in (4 * 3600, DAY)]
        if first["ls"] != first["lsf"]:
            times += [leap_end(first) + Fraction(quarters, 4) for quarters in (-7, -3, -1, 1, 3, 240)]
        for t in sorted(times):
            current = [first, *(upload for upload in uploads if upload["complete"] <= t)][-1]
            rows.append(json.dumps(row(sat, current, Fraction(t))) + "\n")
    path.with_suffix(".expected.jsonl").write_text("".join(rows))
