"""Times hawk beside its peers on a set of jobs, and checks that they print the same."""
import argparse
import os
import re
import subprocess
import tempfile
import time
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

HERE = Path(__file__).resolve().parent


@dataclass(frozen=True)
class Job:
    program: Path  # A line `# input: FILE...` in it names its input files.
    unordered: bool = False  # Its lines may come out in any order.

    @property
    def name(self) -> str:
        return f"{self.program.parent.name}/{self.program.stem}"

    def operands(self, data: Path) -> list[str]:
        inputs = re.search(r"^# input: (.*)", self.program.read_text(), re.MULTILINE)
        return ["-f", str(self.program)] + [str(data / file) for file in (inputs[1].split() if inputs else [])]


def command_line(description: str | None, default_peers: str) -> argparse.ArgumentParser:
    cli = argparse.ArgumentParser(description=description,
                                  formatter_class=argparse.RawDescriptionHelpFormatter)
    cli.add_argument("--hawk", required=True, help="the command under test, flags allowed")
    cli.add_argument("--peer", action="append", help=f"default: {default_peers}")
    cli.add_argument("--cores", type=int, default=1)
    cli.add_argument("--runs", type=int, default=3)
    cli.add_argument("--data", type=Path, default=Path(tempfile.gettempdir(), "hawk-bench-data"))
    cli.add_argument("only", nargs="?", default="")
    return cli


def measure(command: list[str], locale: str) -> tuple[float, int, bytes]:
    """Returns wall seconds, peak memory in MiB, and the output."""
    with tempfile.TemporaryFile(dir="/dev/shm") as out, tempfile.NamedTemporaryFile("r") as peak:
        start = time.perf_counter()
        subprocess.run(["/usr/bin/time", "-f%M", "-o", peak.name, *command], stdout=out,
                       stdin=subprocess.DEVNULL, env=dict(os.environ, LC_ALL=locale), check=True)
        seconds = time.perf_counter() - start
        out.seek(0)
        return seconds, int(peak.read()) // 1024, out.read()


def prepare(args: argparse.Namespace) -> None:
    """Makes the data if it is missing, and keeps to the chosen number of cores."""
    if not (args.data / "access.log").exists():
        subprocess.run([HERE / "make-data", args.data], check=True)
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-args.cores:])


def compare(jobs: list[Job], hawk: list[str], peers: list[list[str]], args: argparse.Namespace) -> int:
    """Prints a row for each job and a summary. Returns 1 if hawk's output was wrong."""
    prepare(args)
    entrants = [(hawk, "C.UTF-8")] + [(peer, "C") for peer in peers]
    speedups: dict[str, list[float]] = defaultdict(list)
    wrong = 0
    titles = [" ".join([Path(command[0]).name, *command[1:]]) for command, _ in entrants]
    print(f"{'seconds (MiB)':22}" + "".join(f"{title[-14:]:>15}" for title in titles) + "  speed-up")
    for job in jobs:
        if args.only not in job.name:
            continue
        rounds = [[measure(command + job.operands(args.data), locale) for command, locale in entrants]
                  for _ in range(args.runs)]
        best = [min(column) for column in zip(*rounds)]
        ours, theirs = (sorted(out.splitlines()) if job.unordered else out for _, _, out in best[:2])
        wrong += ours != theirs
        speedup = min(seconds for seconds, _, _ in best[1:]) / best[0][0]
        speedups[job.program.parent.name].append(speedup)
        print(f"{job.name:22}" + "".join(f"{f'{seconds:.3f} ({peak})':>15}" for seconds, peak, _ in best)
              + f"{speedup:10.2f}" + ("" if ours == theirs else "  WRONG OUTPUT"), flush=True)
    every = [speedup for group in speedups.values() for speedup in group]
    print(" ".join(f"{group}={geometric_mean(values):.2f}" for group, values in speedups.items()),
          f"all={geometric_mean(every):.2f} worst={min(every):.2f} wrong={wrong}")
    return 1 if wrong else 0
