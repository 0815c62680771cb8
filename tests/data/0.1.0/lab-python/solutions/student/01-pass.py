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


def reads(tree: Tree) -> set[str]:
    if tree[0] == "var":
        return {tree[1]}
    return {name for part in tree if isinstance(part, list) for name in reads(part)}


def prune(command: Tree, after: set[str]) -> tuple[Tree, set[str]]:
    """The command without its dead code, and the variables that are live before it."""
    tag, *parts = command
    if tag == "assign" and parts[0] in after:
        return command, (after - {parts[0]}) | reads(parts[1])
    if tag == "seq":
        for position in reversed(range(len(parts))):
            parts[position], after = prune(parts[position], after)
        return ["seq", *parts], after
    if tag == "if":
        yes, before_yes = prune(parts[1], after)
        no, before_no = prune(parts[2], after)
        return ["if", parts[0], yes, no], reads(parts[0]) | before_yes | before_no
    if tag == "while":
        head = after | reads(parts[0])
        body, before = prune(parts[1], head)
        while not before <= head:
            head = head | before
            body, before = prune(parts[1], head)
        return ["while", parts[0], body], head
    return ["skip"], after


def optimise(program: Tree, live: set[str]) -> Tree:
    """The program without its dead code, given the variables that are live at its end."""
    return prune(program, live)[0]


sys.setrecursionlimit(10_000)
for line in sys.stdin:
    request = json.loads(line)
    result = optimise(request["program"], set(request["live"]))
    print(json.dumps({"program": result}), flush=True)
