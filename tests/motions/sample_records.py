"""One made-up motion, written in each format of record file."""

import numpy as np

MOTION = np.round(0.3 * np.sin(np.arange(43) * 0.9 + 0.2) * np.hanning(45)[1:-1], 5)  # g, at 0.01 s
GAL = MOTION * 980.665


def wrapped(values, form, across):
    rows = (values[start : start + across] for start in range(0, len(values), across))
    return "".join("".join(format(value, form) for value in row) + "\n" for row in rows)


def peer(size="NPTS=   43, DT=   .0100 SEC,", kind="ACCELERATION", unit="G", component="090", values=MOTION):
    return (
        f"PEER NGA STRONG MOTION DATABASE RECORD\nTest, 1/1/2000, Station #9, {component}\n"
        f"{kind} TIME SERIES IN UNITS OF {unit}\n{size}\n" + wrapped(values, "15.7E", 5)
    )


def esm(kind="ACCELERATION", unit="cm/s^2", stream="HNE"):
    return (
        f"EVENT_NAME: TEST\nSAMPLING_INTERVAL_S: 0.010000\nNDATA: 43\nSTREAM: {stream}\nUNITS: {unit}\n"
        f"PGA_CM/S^2: 1\nDATA_TYPE: {kind}\nUSER5: \n" + wrapped(GAL, ".6f", 1)
    )


def knet(direction="E-W"):
    counts = np.round(GAL * 8_000_000 / 2000).astype(int) - 11_000
    return (
        "Origin Time       2000/01/01 00:00:00\nLat.              41.0\nSampling Freq(Hz) 100Hz\n"
        f"Duration Time(s)  0.43\nDir.              {direction}\nScale Factor      2000(gal)/8000000\n"
        "Memo.             \n" + wrapped(counts, "9d", 8)
    )


def csmip(directions=("90 Deg", "Up", "360 Deg")):
    """Channel n holds the motion over n. The larger values fill their fields, and so run together."""
    return "".join(
        f"Corrected accelerogram   00000   Chan  {n}: {direction}\nChan  {n}: {direction}\n"
        "   43 points of accel data equally spaced at  .010 sec, in cm/sec2. (8f9.4)\n"
        + wrapped(GAL / n, "9.4f", 8)
        + "   43 points of veloc data equally spaced at  .010 sec, in cm/sec.  (8f9.4)\n"
        + wrapped(GAL / 50, "9.4f", 8)
        + f"/&  ----------  End of data for channel  {n}  ----------\n"
        for n, direction in enumerate(directions, start=1)
    )


def columns(header="", row="{t:.2f},{g}"):
    rows = (row.format(i=i, t=i / 100, ms=10 * i, g=g, gal=g * 980.665) for i, g in enumerate(MOTION))
    return "\n".join([header, *rows]).lstrip() + "\n"
