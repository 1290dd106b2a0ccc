"""Write SYNTHETIC minutes in the layout of CDC's PAXMIN files, for the people of the real tables.

Each recording starts and stops when the participant's real one did; every value is made up. The
cohort rows that the minutes should give, computed here with NumPy, go in expected.csv.
"""

import argparse
import shutil
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import pyreadstat
from numpy.typing import NDArray

Columns = dict[str, NDArray[np.float64] | NDArray[np.bytes_]]

AWAKE, ASLEEP, NOT_WORN, UNKNOWN = b"1", b"2", b"3", b"4"
THOUSANDTHS = np.r_[10:951:10, 955:996:5]
RECORD_BYTES = 80


def recording(person: pd.Series) -> Columns:
    """Return one participant's minutes, less active with age."""
    random = np.random.default_rng(int(person.SEQN))
    start = minute_of_day(person.PAXFTIME)
    end = 1440 * (int(person.PAXLDAY) - 1) + minute_of_day(person.PAXETLDY)
    clock = np.arange(start, max(start, end) + 1)
    count, day = len(clock), clock // 1440 + 1

    state = np.where(clock % 1440 < random.integers(360, 540), ASLEEP, AWAKE)
    state[random.random(count) < 0.03] = UNKNOWN
    state[np.isin(day, random.choice(9, random.integers(5)) + 1) & (clock % 1440 > 700)] = NOT_WORN
    scale = np.exp(2.6 - 0.008 * person.RIDAGEYR + random.normal(0, 0.2))
    mims = (random.gamma(1.2, scale, count) * np.where(state == AWAKE, 1, 0.05)).round(3)
    mims[random.random(count) < 0.002] = -0.01
    is_flagged = random.random(count) < 0.004
    mims[is_flagged] = 900.0
    axis = (mims / 3).round(3)
    return {
        "SEQN": np.full(count, person.SEQN),
        "PAXDAYM": digits(day),
        "PAXDAYWM": digits((day + int(person.PAXFDAY) - 2) % 7 + 1),
        "PAXSSNMP": 4800.0 * np.arange(count),
        "PAXTSM": np.full(count, 60.0),
        "PAXAISMM": np.zeros(count),
        "PAXMTSM": mims,
        "PAXMXM": axis,
        "PAXMYM": axis,
        "PAXMZM": axis,
        "PAXPREDM": state,
        "PAXTRANM": digits(np.zeros_like(day)),
        "PAXLXMM": 10 * axis,
        "PAXLXSDM": axis,
        "PAXQFM": is_flagged.astype(np.float64),
        "PAXFLGSM": np.where(is_flagged, b"ABCDEFGHIJKLMN", b" " * 14),
    }


def minute_of_day(time: str) -> int:
    """Read HH:MM:SS."""
    hours, minutes, _ = time.split(":")
    return 60 * int(hours) + int(minutes)


def digits(numbers: NDArray[np.int64]) -> NDArray[np.bytes_]:
    """Return numbers under 10 as characters."""
    return (numbers + ord("0")).astype(np.uint8).view("S1")


def ibm(numbers: NDArray[np.float64]) -> NDArray[np.uint64]:
    """Return the IBM floating-point bits of each number."""
    fraction, twos = np.frexp(np.abs(numbers))
    sixteens = -(-twos // 4)
    bits = np.ldexp(fraction, 56 + twos - 4 * sixteens).astype(np.uint64)
    head = np.where(numbers == 0, 0, 64 + sixteens + 128 * (numbers < 0)).astype(np.uint64)
    return np.asarray(head << np.uint64(56) | bits, dtype=np.uint64)


def rows(columns: Columns) -> bytes:
    """Lay rows out as a transport file does. pyreadstat would take an hour over them all."""
    cells = [
        each if each.dtype.kind == "S" else ibm(each.astype(np.float64)).astype(">u8")
        for each in columns.values()
    ]
    return np.rec.fromarrays(cells).tobytes()


def header(name: str, columns: Columns) -> bytes:
    """Return the header that pyreadstat writes, having checked `rows` against its rows."""
    table = pd.DataFrame(
        {key: each.astype(str) if each.dtype.kind == "S" else each for key, each in columns.items()}
    )
    with tempfile.NamedTemporaryFile() as file:
        pyreadstat.write_xport(table, file.name, table_name=name, file_format_version=5)
        written = Path(file.name).read_bytes()
    end = written.index(b"HEADER RECORD*******OBS") + RECORD_BYTES
    if not written.startswith(rows(columns), end):
        raise SystemExit("the rows differ from those that pyreadstat writes")
    return written[:end]


def expected(columns: Columns) -> dict[str, float] | None:
    """Return the cohort's figures for a recording, or None if it has too few valid days."""
    mims, day = columns["PAXMTSM"].astype(np.float64), columns["PAXDAYM"].view(np.uint8) - ord("0")
    is_worn = (columns["PAXPREDM"] == AWAKE) & (columns["PAXQFM"] == 0) & (mims != -0.01)
    valid = [each for each in range(2, 9) if (is_worn & (day == each)).sum() >= 600]
    if len(valid) < 4:
        return None
    worn = np.sort(mims[is_worn & np.isin(day, valid)])
    ranks = -(-THOUSANDTHS * len(worn) // 1000)
    return {
        "valid_days": len(valid),
        "wear_minutes": len(worn),
        "mean_intensity": worn.mean(),
        "sedentary_share": (worn < 15.047).mean(),
        "mvpa_minutes": (worn >= 19.614).sum() / len(valid),
    } | {f"q{p / 1000}": worn[rank - 1] for p, rank in zip(THOUSANDTHS, ranks, strict=True)}


def read(folder: Path, name: str) -> pd.DataFrame:
    """Read a table of the survey."""
    (path,) = folder.glob(f"{name}.*")
    if path.suffix.lower() == ".xpt":
        return pd.DataFrame(pyreadstat.read_xport(path, encoding="latin1")[0])
    return pd.read_csv(path)


def write_cycle(folder: Path, letter: str, adults: int | None) -> list[dict[str, float]]:
    """Write a cycle's PAXMIN, and return the rows of those who belong in the cohort."""
    people = read(folder, f"PAXHD_{letter}").query("PAXSTS == 1")
    for topic in ("DEMO", "BMX", "MCQ", "DIQ"):
        people = people.merge(read(folder, f"{topic}_{letter}"), on="SEQN", how="left")
    if adults is not None:
        people = people.query("RIDAGEYR >= 18").head(adults)
    exclusions = people.filter(regex="^(MCQ160[B-G]|MCQ220|DIQ010|RIDEXPRG)$").eq(1).any(axis=1)
    is_eligible = ~exclusions & (people.RIDAGEYR >= 18) & (people.BMXWT * people.BMXBMI).notna()

    cohort = []
    with (folder / f"PAXMIN_{letter}.xpt").open("wb") as file:
        file.write(header(f"PAXMIN_{letter}", recording(people.iloc[0])))
        for (_, person), eligible in zip(people.iterrows(), is_eligible, strict=True):
            columns = recording(person)
            file.write(rows(columns))
            if eligible and (figures := expected(columns)):
                cohort.append({"id": person.SEQN, "survey_weight": person.WTMEC2YR / 2} | figures)
        file.write(b" " * (-file.tell() % RECORD_BYTES))
    return cohort


def main() -> None:
    """Copy the real tables into a folder, and add the synthetic minutes."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", type=Path, help="the folder of the 2011-2014 tables")
    parser.add_argument("out", type=Path)
    parser.add_argument(
        "--adults",
        type=int,
        nargs=2,
        default=(None, None),
        help="only the first so many adults of each cycle, not everyone (18 GB)",
    )
    args = parser.parse_args()
    args.out.mkdir(exist_ok=True)
    for table in args.tables.iterdir():
        if table.name.startswith(("DEMO", "BMX", "MCQ", "DIQ", "PAXHD")):
            shutil.copyfile(table, args.out / table.name)
    cycles = zip("GH", args.adults, strict=True)
    cohort = [row for letter, adults in cycles for row in write_cycle(args.out, letter, adults)]
    pd.DataFrame(cohort).to_csv(args.out / "expected.csv", index=False)


if __name__ == "__main__":
    main()
