#!/usr/bin/env python3
"""Measures juicio beside its peers, in one run, and prints the tables of docs/measurements.md.

    cargo build --release && python3 benches/compare.py

The peers are Debian's maude, racket and libcoq-quickchick (with ocaml-nox, ocamlbuild and
libcoq-core-ocaml-dev). Every answer is checked, so that a wrong one is never timed.
"""

import argparse
import json
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

PEERS = Path(__file__).resolve().parent / "peers"
GCD_SUM = str(PEERS / "gcd-sum.imp")
SUMS = {40: 4152, 300: 336784, 1500: 10569032}
CASES = 200_000


@dataclass
class Timing:
    seconds: float
    peak_bytes: int
    output: str


def once(command: list[str], folder: Path | None = None, given: str = "") -> Timing:
    with tempfile.TemporaryFile("w+") as source, tempfile.TemporaryFile("w+") as output:
        source.write(given)
        source.seek(0)
        started = time.perf_counter()
        child = subprocess.Popen(
            command, stdin=source, stdout=output, stderr=output, cwd=folder
        )
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - started
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        text = output.read(1 << 16)
    if child.returncode != 0:
        sys.exit(f"{' '.join(command)} failed:\n{text}")
    return Timing(seconds, usage.ru_maxrss * 1024, text)


def best(command: list[str], expected: str = "", given: str = "") -> Timing:
    """The quickest of at least three runs and five seconds, which has the least other work in it."""
    runs: list[Timing] = []
    while len(runs) < 3 or sum(run.seconds for run in runs) < 5:
        runs.append(once(command, given=given))
    timing = min(runs, key=lambda run: run.seconds)
    if expected not in timing.output:
        sys.exit(f"{' '.join(command)} did not print {expected}:\n{timing.output}")
    return timing


def figure(pattern: str, text: str) -> float:
    found = re.search(pattern, text)
    if found is None:
        sys.exit(f"there is no {pattern} in:\n{text}")
    return float(found.group(1))


def row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def running(juicio: str) -> None:
    peers = [
        ("CPython", 1500, [sys.executable, str(PEERS / "gcd_sum.py"), "1500"], ""),
        (
            "Maude",
            300,
            ["maude", "-no-banner", str(PEERS / "imp.maude")],
            "red sum(300) .\n",
        ),
    ]
    for name, n, command, given in peers:
        ours = best(
            [juicio, "run", GCD_SUM, "--set", f"N={n}"], f"S = {SUMS[n]}"
        ).seconds
        theirs = best(command, str(SUMS[n]), given).seconds
        row(
            f"`run`, N = {n}",
            f"{ours:.3f} s",
            f"{name} {theirs:.2f} s",
            f"{theirs / ours:.1f}",
        )


def deriving(juicio: str) -> None:
    redex = best(["racket", str(PEERS / "imp.rkt"), "40"], f"S={SUMS[40]}").output
    nodes = figure(r"nodes=(\d+)", redex)
    theirs = nodes / figure(r"seconds=([\d.]+)", redex)
    for n, expected in [(40, f"{nodes:.0f}"), (300, "")]:
        timing = best(
            [juicio, "derive", GCD_SUM, "--set", f"N={n}", "--format", "count"],
            expected,
        )
        count = int(timing.output)
        rate = count / timing.seconds
        # Below that size, the peak is mostly the process itself.
        size = (
            f", {timing.peak_bytes / count:.0f} bytes each" if count > 1_000_000 else ""
        )
        work = f"`derive`, N = {n}: {count:,} nodes{size}"
        row(
            work,
            f"{rate:,.0f}/s",
            f"Redex {theirs:,.0f}/s, at N = 40",
            f"{rate / theirs:.0f}",
        )


def quickchick(tests: int) -> Timing:
    model = (PEERS / "ImpQuickChick.v").read_text().replace('"200000"', f'"{tests}"')
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "Model.v").write_text(model)
        return once(["coqc", "Model.v"], Path(folder))


def testing(juicio: str) -> None:
    whole, build = quickchick(CASES), quickchick(1)
    seconds, discards = (
        whole.seconds - build.seconds,
        figure(r"\((\d+) discards", whole.output),
    )
    command = [
        juicio,
        "test",
        "imp",
        "--law",
        "compile",
        "--seed",
        "1",
        "--cases",
        str(CASES),
    ]
    one, two = (best([*command, "--jobs", jobs], "PASS") for jobs in "12")
    size, held = (
        figure(r"mean size ([\d.]+)", one.output),
        figure(r"compile +(\d+)", one.output),
    )
    ours, theirs = held / one.seconds, CASES / seconds
    row(
        f"`test`, decided cases: mean size {size}, {1 - held / CASES:.2%} undecided",
        f"{ours:,.0f}/s",
        f"QuickChick {theirs:,.0f}/s, {discards / (CASES + discards):.0%} discarded",
        f"{ours / theirs:.1f}",
    )
    ours, theirs = CASES / one.seconds, (CASES + discards) / seconds
    row(
        "`test`, all cases",
        f"{ours:,.0f}/s",
        f"QuickChick {theirs:,.0f}/s",
        f"{ours / theirs:.1f}",
    )
    ratio = one.seconds / two.seconds
    row("`test`, two jobs", f"{CASES / two.seconds:,.0f}/s", "one job", f"{ratio:.2f}")


def starting(juicio: str) -> None:
    runs = [
        once([juicio, "run", "-", "--lang", "imp", "--json"], given="X := 1")
        for _ in range(101)
    ]
    if json.loads(runs[0].output)["state"] != {"X": "1"}:
        sys.exit(f"a trivial run printed {runs[0].output}")
    median = statistics.median(run.seconds for run in runs)
    row("a trivial `run`, the median of 101", f"{median * 1000:.1f} ms", "", "")


def blocks(count: int, name: Callable[[int], str]) -> Iterator[str]:
    """Seven statements each: a loop and a branch, on values that the next block reads."""
    for block in range(count):
        a, b, c = (name(3 * block + offset) for offset in range(3))
        before = name(max(3 * block - 1, 0))
        yield (
            f"{a} := {before} + {block};\n"
            f"{b} := 0;\n{c} := {a};\n"
            f"while {b} <= {a} do\n"
            f"  if {a} = 7 then {c} := {b} * 2 else {b} := {b} + {a} end\n"
            f"end;\n"
        )


def scaling(juicio: str) -> None:
    shapes: list[tuple[str, Callable[[int], str]]] = [
        ("60 variables", lambda index: f"V{index % 60}"),
        ("new variables throughout", lambda index: f"V{index}"),
    ]
    passes = [
        ("parsing and printing", ["fmt"]),
        ("compiling", ["compile"]),
        ("liveness and dead code", ["compile", "--dce", "--live", "V0"]),
        ("allocation", ["compile", "--regalloc", "--live", "V0"]),
    ]
    with tempfile.TemporaryDirectory() as folder:
        for shape, name in shapes:
            files = [Path(folder) / f"{count}.imp" for count in (4_000, 40_000)]
            for file in files:
                with file.open("w") as out:
                    out.writelines(blocks(int(file.stem), name))
                    out.write("skip\n")
            for work, words in passes:
                small, large = (best([juicio, *words, str(file)]) for file in files)
                slower, larger = (
                    large.seconds / small.seconds,
                    large.peak_bytes / small.peak_bytes,
                )
                cost = f"{large.seconds:.2f} s, {large.peak_bytes >> 20} MiB"
                row(work, shape, cost, f"{slower:.1f}", f"{larger:.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(description="Measures juicio beside its peers.")
    parser.add_argument(
        "--juicio", default=str(PEERS.parent.parent / "target/release/juicio")
    )
    parser.add_argument(
        "--only", choices=["peers", "scaling"], help="print just one table"
    )
    arguments = parser.parse_args()
    needed = [] if arguments.only == "scaling" else ["maude", "racket", "coqc"]
    if missing := [
        tool for tool in [arguments.juicio, *needed] if shutil.which(tool) is None
    ]:
        sys.exit(f"this needs {', '.join(missing)}\n\n{__doc__}")
    if arguments.only != "scaling":
        print("| Work | juicio | Peer | Ratio |\n|---|--:|--:|--:|")
        for measure in (running, deriving, testing, starting):
            measure(arguments.juicio)
        print()
    if arguments.only != "peers":
        print(
            "| Pass | Program | At 280,000 statements | Time | Memory |\n|---|---|--:|--:|--:|"
        )
        scaling(arguments.juicio)


if __name__ == "__main__":
    main()
