"""An implementation of IMP in all four roles, speaking juicio's JSON lines.

    juicio test imp --role compiler --against 'python3 examples/subject.py compiler'

With --bug after the role, its liveness analysis goes round each loop only once.
"""

import json
import sys
from collections.abc import Callable
from typing import Any

Tree = list[Any]  # A syntax tree: its tag, then its children.
Message = dict[str, Any]

HAS_BUG = "--bug" in sys.argv


class OutOfFuelError(Exception):
    """The interpreter has executed as many commands as it was asked to."""


class Interpreter:
    def __init__(self, request: Message) -> None:
        self.state = {name: int(n) for name, n in request["state"].items()}
        self.is_natural: bool = request["numbers"] == "nat"
        self.fuel: int = request["fuel"]

    def value(self, tree: Tree) -> int:
        if tree[0] == "num":
            return int(tree[1])
        if tree[0] == "var":
            return self.state.get(tree[1], 0)
        left, right = self.value(tree[1]), self.value(tree[2])
        if tree[0] in ("div", "mod"):
            # Python rounds down, and IMP toward zero.
            quotient = abs(left) // abs(right) * (-1 if left * right < 0 else 1)
            return quotient if tree[0] == "div" else left - quotient * right
        if tree[0] == "sub":
            return max(left - right, 0) if self.is_natural else left - right
        return left + right if tree[0] == "add" else left * right

    def truth(self, tree: Tree) -> bool:
        match tree:
            case ["eq", left, right]:
                return self.value(left) == self.value(right)
            case ["le", left, right]:
                return self.value(left) <= self.value(right)
            case ["not", test]:
                return not self.truth(test)
            case ["and", left, right]:
                return self.truth(left) and self.truth(right)
        return bool(tree[1])

    def execute(self, tree: Tree) -> None:
        self.fuel -= 1
        if self.fuel < 0:
            raise OutOfFuelError
        match tree:
            case ["assign", name, expression]:
                self.state[name] = self.value(expression)
            case ["seq", *commands]:
                for command in commands:
                    self.execute(command)
            case ["if", test, yes, no]:
                self.execute(yes if self.truth(test) else no)
            case ["while", test, body]:
                while self.truth(test):
                    self.execute(body)


def interpret(request: Message) -> Message:
    interpreter = Interpreter(request)
    try:
        interpreter.execute(request["program"])
    except OutOfFuelError:
        return {"outcome": "unknown"}
    except ZeroDivisionError:
        return {"outcome": "stuck"}
    state = {name: str(n) for name, n in interpreter.state.items()}
    return {"outcome": "terminates", "state": state}


def jump_if(wanted: bool, test: Tree, offset: int) -> list[str]:
    """Code that skips `offset` instructions if the test comes out as wanted."""
    match test:
        case ["bool", truth]:
            return [f"branch_forward {offset}"] if truth == wanted else []
        case ["not", inner]:
            return jump_if(not wanted, inner, offset)
        case ["and", left, right]:
            rest = jump_if(wanted, right, offset)
            return jump_if(False, left, len(rest) + (0 if wanted else offset)) + rest
    branch = {"eq": ("bne", "beq"), "le": ("bgt", "ble")}[test[0]][wanted]
    return [*code(test[1]), *code(test[2]), f"{branch} {offset}"]


def code(tree: Tree) -> list[str]:
    """Stack code for a command or an expression. A loop has its test at the bottom."""
    match tree:
        case ["num", n]:
            return [f"const {n}"]
        case ["var", name]:
            return [f"var {name}"]
        case ["skip" | "seq", *commands]:
            return [line for command in commands for line in code(command)]
        case ["assign", name, expression]:
            return [*code(expression), f"setvar {name}"]
        case ["if", test, yes, no]:
            first, second = code(no), code(yes)
            first.append(f"branch_forward {len(second)}")
            return jump_if(True, test, len(first)) + first + second
        case ["while", test, body]:
            inside, check = code(body), jump_if(False, test, 1)
            back = f"branch_backward {len(inside) + len(check) + 1}"
            return [f"branch_forward {len(inside)}", *inside, *check, back]
    return [*code(tree[1]), *code(tree[2]), tree[0]]


def reads(tree: Tree) -> set[str]:
    if tree[0] == "var":
        return {tree[1]}
    return {name for part in tree if isinstance(part, list) for name in reads(part)}


def sweep(tree: Tree, live: set[str]) -> tuple[Tree, set[str]]:
    """The command without its dead assignments, and what is live before it."""
    match tree:
        case ["assign", name, expression] if name in live:
            return tree, live - {name} | reads(expression)
        case ["seq", *commands]:
            kept = []
            for command in reversed(commands):
                swept, live = sweep(command, live)
                kept.append(swept)
            return ["seq", *reversed(kept)], live
        case ["if", test, yes, no]:
            (yes, before_yes), (no, before_no) = sweep(yes, live), sweep(no, live)
            return ["if", test, yes, no], reads(test) | before_yes | before_no
        case ["while", test, body]:
            live = live | reads(test)
            while True:
                swept, before = sweep(body, live)
                if before <= live or HAS_BUG:
                    return ["while", test, swept], live | before
                live = live | before
    return ["skip"], live


def compile_program(request: Message) -> Message:
    return {"code": "\n".join([*code(request["program"]), "halt"])}


def optimize(request: Message) -> Message:
    return {"program": sweep(request["program"], set(request["live"]))[0]}


def allocate(request: Message) -> Message:
    """Variables that are never live share a register; the others keep their names."""
    swept, _ = sweep(request["program"], set(request["live"]))
    idle = set(request["state"]) - reads(swept) - set(request["live"])
    return {"mapping": dict.fromkeys(sorted(idle), "idle")}


ROLES: dict[str, Callable[[Message], Message]] = {
    "interpreter": interpret,
    "compiler": compile_program,
    "optimizer": optimize,
    "allocator": allocate,
}

if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in ROLES:
        sys.exit(f"usage: subject.py {'|'.join(ROLES)} [--bug]")
    for request_line in sys.stdin:
        print(json.dumps(ROLES[sys.argv[1]](json.loads(request_line))), flush=True)
