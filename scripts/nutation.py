"""Writes src/pointing/nutation-terms.ts: the terms of the IAU 2000A nutation series that exceed 2 µas.

The figures are those of the IAU standard, as Debian's python3-skyfield carries them.
"""

from pathlib import Path

import numpy
import skyfield

MIN_AMPLITUDE = 20  # tenths of a microarcsecond
table = numpy.load(Path(skyfield.__file__).parent / "data/nutation.npz")


def rows(*names: str) -> str:
    multiples, longitude, obliquity = (table[name] for name in names)
    terms = [row for row in zip(multiples, longitude, obliquity) if max(abs(numpy.concatenate(row[1:]))) > MIN_AMPLITUDE]
    return "".join(" ".join(str(round(value)) for value in numpy.concatenate(row)) + "\n" for row in terms)


Path("src/pointing/nutation-terms.ts").write_text(f"""\
// The IAU 2000A nutation series (IERS Conventions 2010, 5.6.1), in 0.1 µas. Written by scripts/nutation.py.

/** Multiples of l, l', F, D and Ω; then Δψ's sine, its rate and cosine; then Δε's cosine, its rate and sine. */
export const LUNISOLAR_TERMS: string = `
{rows("nals_t", "lunisolar_longitude_coefficients", "lunisolar_obliquity_coefficients")}`;

/** Multiples of those five, of the planets' longitudes and of precession; then sine and cosine of Δψ, and of Δε. */
export const PLANETARY_TERMS: string = `
{rows("napl_t", "nutation_coefficients_longitude", "nutation_coefficients_obliquity")}`;
""")
