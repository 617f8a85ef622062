"""Time and memory of `panelbench ingest` on a synthetic record of 5 million rows, against pandas on the clean file.

Each figure is that of a whole process, start-up included. Unix only. `python benchmarks/records.py [ROWS]`
"""

import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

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


def write_record(path, rows, messy):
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


def measured(*arguments):
    """Seconds, peak memory in GB and CPU seconds of a Python process: the quicker of two runs."""
    runs = []
    for _ in range(2):
        start = time.perf_counter()
        process = subprocess.Popen([sys.executable, *map(str, arguments)], stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            raise RuntimeError(f"{arguments} failed")
        memory = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9
        runs.append((time.perf_counter() - start, memory, usage.ru_utime + usage.ru_stime))
    return min(runs)


def ingest(root, rows, messy):
    campaign = root / "raw" / "benchmark"
    (campaign / "records").mkdir(parents=True, exist_ok=True)
    (campaign / "specimens.csv").write_text(SPECIMENS)
    (campaign / "campaign.toml").write_text(SETTINGS)
    # Written by another process, because a child's peak memory counts from its parent's.
    writer = multiprocessing.Process(target=write_record, args=(campaign / "records" / "S1.csv", rows, messy))
    writer.start()
    writer.join()
    return measured("-m", "panelbench", "-C", root, "ingest")


def report(what, figure, target, unit=""):
    print(f"{what}: {figure:.2f}{unit}; target at most {target:g}{unit}: {'met' if figure <= target else 'missed'}")


def main():
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder)
        fixed, tenth = ingest(root, 1000, False), ingest(root, ROWS // 10, False)
        messy, clean = ingest(root, ROWS, True), ingest(root, ROWS, False)
        record = root / "raw" / "benchmark" / "records" / "S1.csv"
        pandas = measured("-c", PANDAS, record, root / "pandas.parquet")
        print(f"{ROWS:,} rows of {len(NAMES)} channels, {record.stat().st_size / 1e6:.0f} MB")
    print(f"pandas.read_csv and to_parquet: {pandas[0]:.1f} s ({pandas[2]:.1f} s of CPU), {pandas[1]:.2f} GB")
    print(f"start-up and validation (1,000 rows): {fixed[0]:.1f} s ({fixed[2]:.1f} s of CPU), {fixed[1]:.2f} GB")
    for name, (seconds, memory, cpu) in (("clean", clean), ("messy", messy)):
        report(f"{name} file, {seconds:.1f} s ({cpu:.1f} s of CPU), over pandas", seconds / pandas[0], 2)
        report(f"{name} file, without start-up and validation, over pandas", (seconds - fixed[0]) / pandas[0], 2)
        report(f"{name} file, memory", memory, 1.5, " GB")
    for index, name in enumerate(("time", "memory")):
        report(f"{name} for ten times the rows", clean[index] / tenth[index], 10, " times")


if __name__ == "__main__":
    main()
