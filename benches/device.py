"""How the time to assess a device file grows with its length: 10 weeks against 1.

The files repeat the synthetic example week in one-second epochs, so that reading them takes far
longer than starting the program.
"""

import csv
import json
import sys
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

import measure

EXAMPLE = Path(__file__).parent.parent / "examples" / "synthetic-week.csv"
PATIENT = ["--placement", "hip", "--sex", "female", "--age", "45", "--weight-kg", "70"]


def write_recording(path: Path, weeks: int) -> None:
    """Write the example week that many times over, each minute's count spread over its seconds."""
    with EXAMPLE.open() as example:
        _title, _names, *rows = csv.reader(example)
    with path.open("w") as table:
        table.write("timestamp,axis1\n")
        for week in range(weeks):
            for stamp, count in rows:
                minute = f"{datetime.fromisoformat(stamp) + timedelta(weeks=week):%Y-%m-%d %H:%M}"
                table.writelines(f"{minute}:{s:02},{(int(count) + s) // 60}\n" for s in range(60))


def main() -> None:
    """Assess both files, check that they hold the same activity, and print the ratio."""
    runs = []
    with tempfile.TemporaryDirectory() as folder:
        for weeks in (1, 10):
            path = Path(folder, f"{weeks}.csv")
            write_recording(path, weeks)
            runs.append(measure.fastest([measure.binary(), "assess", path, *PATIENT, "--json"], 5))
    short, long = runs
    one, ten = (json.loads(run.stdout)["patient"] for run in runs)
    if (ten["wear_minutes"], ten["quantiles"]) != (10 * one["wear_minutes"], one["quantiles"]):
        sys.exit("the two files were not read as the same activity")
    met = measure.report(
        "a device file of 10 weeks against 1",
        long.seconds / short.seconds,
        "times",
        at_most=12,
        detail=f"{long.seconds:.2f} s and {long.peak_mb:.0f} MB against {short.seconds:.2f} s",
    )
    sys.exit(not met)


if __name__ == "__main__":
    main()
