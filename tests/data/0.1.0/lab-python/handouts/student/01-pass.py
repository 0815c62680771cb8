"""Dead-code elimination for IMP.

Make `optimise` turn each assignment to a dead variable into `skip`. An assignment to a
dead variable reads nothing, and a loop must stay, since it might not end.

A program is a tree of lists, each with its tag first:

    ["skip"]  ["assign", "X", a]  ["seq", c, c, ...]  ["if", b, c, c]  ["while", b, c]
    ["num", "5"]  ["var", "X"]  ["add" | "sub" | "mul" | "div" | "mod", a, a]
    ["bool", True]  ["eq" | "le", a, a]  ["not", b]  ["and", b, b]

Standard output is for replies, so print to `sys.stderr` when you debug.
"""

import json
import sys
from typing import Any

Tree = list[Any]


def optimise(program: Tree, live: set[str]) -> Tree:
    """The program without its dead code, given the variables that are live at its end."""
    return program


sys.setrecursionlimit(10_000)
for line in sys.stdin:
    request = json.loads(line)
    result = optimise(request["program"], set(request["live"]))
    print(json.dumps({"program": result}), flush=True)
