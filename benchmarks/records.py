"""Time and memory of `panelbench ingest` on a synthetic record of 5 million rows, against pandas on the clean file.

Each figure is that of a whole process, start-up included. Unix only. `python benchmarks/records.py [ROWS]`
"""

import multiprocessing
import sys
import tempfile
from pathlib import Path

from measuring import PANELBENCH, Usage, report, report_at_most, run_python

ROWS = int(sys.argv[1]) if len(sys.argv) > 1 else 5_000_000
BLOCK = 10_000
NAMES = ["Time", "Load", "Shortening", "Deflection", "Plate strain 1", "Plate strain 2"]
UNITS = ["s", "kN", "mm", "mm", "ue", "ue"]
SPECIMENS = (
    "specimen,stiffener,b [mm],t [mm],L [mm],hw [mm],tw [mm],bf [mm],tf [mm],fy [MPa],E [GPa],nu,ends\n"
    "S1,tee,500,8,2000,100,6,40,12,355,206,0.3,pinned\n"
)
SETTINGS = 'title = "Benchmark"\nsynthetic = true\n'
PANDAS = "import sys, pandas; pandas.read_csv(sys.argv[1]).to_parquet(sys.argv[2])"


def write_record(path: Path, rows: int, messy: bool) -> None:
    """The messy file has a preamble, tabs, decimal commas, CRLF, and its header again every 10,000 rows."""
    import numpy as np
    import pyarrow as pa
    from pyarrow import csv

    rng = np.random.default_rng(0)
    u = np.linspace(0, 2.2, rows)
    load = 1100 * np.where(u < 1, np.sin(np.pi * u / 2), 1 / (1 + (u - 1) ** 2))
    bending = 2 * np.maximum(np.maximum.accumulate(load) - 800, 0)
    signals = [(load, 0.5), (4 * u, 0.002), (8 * u**2, 0.01), (bending - load, 1), (-bending - load, 1)]
    columns = [np.arange(rows) / 1000, *(values + rng.normal(0, scatter, rows) for values, scatter in signals)]
    table = pa.table([column.round(4) for column in columns], names=NAMES)
    header = "\r\nDatenerfassung\r\n" + "\t".join(NAMES) + "\r\n" + "\t".join(UNITS) + "\r\n"
    clean_header = ",".join(f"{name} [{unit}]" for name, unit in zip(NAMES, UNITS, strict=True)) + "\n"
    with path.open("wb") as file:
        file.write(("Prüfkörper\tS1\r\n" if messy else clean_header).encode("cp1252"))
        for batch in table.to_batches(BLOCK):
            text = pa.BufferOutputStream()
            csv.write_csv(batch, text, csv.WriteOptions(include_header=False))
            lines = text.getvalue().to_pybytes()
            if messy:
                lines = header.encode() + lines.replace(b",", b"\t").replace(b".", b",").replace(b"\n", b"\r\n")
            file.write(lines)


def measured(*arguments: object) -> Usage:
    """The quicker of two runs."""
    return min(run_python(*arguments) for _ in range(2))


def described(usage: Usage) -> str:
    return f"{usage.seconds:.1f} s ({usage.cpu_seconds:.1f} s of CPU), {usage.gb:.2f} GB"


def ingest(root: Path, rows: int, messy: bool) -> Usage:
    campaign = root / "raw" / "benchmark"
    (campaign / "records").mkdir(parents=True, exist_ok=True)
    (campaign / "specimens.csv").write_text(SPECIMENS)
    (campaign / "campaign.toml").write_text(SETTINGS)
    # Written by another process, because a child's peak memory counts from its parent's.
    writer = multiprocessing.Process(target=write_record, args=(campaign / "records" / "S1.csv", rows, messy))
    writer.start()
    writer.join()
    return measured(*PANELBENCH, "-C", root, "ingest", "--force")


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder)
        fixed, tenth = ingest(root, 1000, False), ingest(root, ROWS // 10, False)
        messy, clean = ingest(root, ROWS, True), ingest(root, ROWS, False)
        unchanged = measured(*PANELBENCH, "-C", root, "ingest")
        record = root / "raw" / "benchmark" / "records" / "S1.csv"
        pandas = measured("-c", PANDAS, record, root / "pandas.parquet")
        print(f"{ROWS:,} rows of {len(NAMES)} channels, {record.stat().st_size / 1e6:.0f} MB")
    report("pandas.read_csv and to_parquet", described(pandas))
    report("start-up and validation (1,000 rows)", described(fixed))
    report("the same record again, unchanged", described(unchanged))
    met = []
    for name, usage in (("clean", clean), ("messy", messy)):
        report(f"{name} file", described(usage))
        met += [
            report_at_most("  over pandas", usage.seconds / pandas.seconds, 2, "×"),
            report_at_most(
                "  without start-up and validation", (usage.seconds - fixed.seconds) / pandas.seconds, 2, "×"
            ),
            report_at_most("  memory", usage.gb, 1.5, "GB"),
        ]
    met.append(report_at_most("messy over clean", messy.seconds / clean.seconds, 1.1, "×"))
    met.append(report_at_most("time for ten times the rows", clean.seconds / tenth.seconds, 10, "×"))
    met.append(report_at_most("memory for ten times the rows", clean.gb / tenth.gb, 10, "×"))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
