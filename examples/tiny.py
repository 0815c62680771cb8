"""Tiny, a language with braces and 32-bit numbers, compiled to three-address code and run.

    n = 5; f = 1;
    while (n != 0) { f = f * n; n = n - 1; }

It knows nothing of juicio, which tests it through a profile:

    juicio test --profile examples/profiles/tiny.toml --against 'python3 examples/tiny.py {}'

With --bug NAME before the file, it has one of the faults in BUGS.
"""

import re
import sys
from collections.abc import Callable

BUGS = {
    "precedence": "% binds as loosely as +",
    "grouping": "a - b - c is read as a - (b - c)",
    "keyword": "a name that starts with a keyword is split",
    "temporary": "temporaries are called t0, t1 and so on, as a variable may be",
    "compare": "a < b is worked out as a - b < 0",
    "rounding": "a quotient is rounded down, and not toward zero",
}
KEYWORDS = ("if", "else", "while")
LEVELS = (("&&",), ("==", "!=", "<", "<="), ("+", "-"), ("*", "/", "%"))

# An operation, the variable it sets or the label it jumps to, and its two operands.
Instruction = tuple[str, str, str, str]


class TinyError(Exception):
    """The program cannot be read, or cannot go on."""


def tokens_of(text: str, bug: str) -> list[str]:
    token = r"[A-Za-z_]\w*|\d+|[=!<]=|&&|\S"
    if bug == "keyword":
        token = "|".join([*KEYWORDS, token])
    return re.findall(token, text)


class Compiler:
    """Emits code as it parses. An expression gives the literal or variable with its value."""

    def __init__(self, text: str, bug: str) -> None:
        self.bug = bug
        self.unread = ["the end", *reversed(tokens_of(text, bug))]
        self.levels = {sign: n for n, signs in enumerate(LEVELS) for sign in signs}
        if bug == "precedence":
            self.levels["%"] = self.levels["+"]
        self.code: list[Instruction] = []
        self.variables: set[str] = set()
        self.temporaries = 0
        self.labels = 0

    def accept(self, token: str) -> bool:
        is_next = self.unread[-1] == token
        if is_next:
            self.unread.pop()
        return is_next

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise TinyError(f"expected {token}, found {self.unread[-1]}")

    def emit(self, operation: str, target: str, a: str = "0", b: str = "0") -> str:
        self.code.append((operation, target, a, b))
        return target

    def temporary(self) -> str:
        self.temporaries += 1
        return ("t" if self.bug == "temporary" else "$") + str(self.temporaries - 1)

    def label(self) -> str:
        self.labels += 1
        return f"L{self.labels}"

    def variable(self) -> str:
        name = self.unread.pop()
        if not name.isidentifier() or name in KEYWORDS:
            raise TinyError(f"expected a name, found {name}")
        self.variables.add(name)
        return name

    def operand(self) -> str:
        if self.accept("("):
            inner = self.expression()
            self.expect(")")
            return inner
        if self.accept("-"):
            return self.emit("-", self.temporary(), "0", self.operand())
        if self.accept("!"):
            return self.emit("==", self.temporary(), "0", self.operand())
        return self.unread.pop() if self.unread[-1].isdecimal() else self.variable()

    def expression(self, loosest: int = 0) -> str:
        left = self.operand()
        while (level := self.levels.get(self.unread[-1], -1)) >= loosest:
            sign, result = self.unread.pop(), self.temporary()
            if sign == "&&":
                self.emit("+", result, left)
                end = self.emit("unless", self.label(), left)
                self.emit("+", result, self.expression(level + 1))
                self.emit("label", end)
            else:
                groups_right = self.bug == "grouping" and sign == "-"
                right = self.expression(level if groups_right else level + 1)
                self.emit(sign, result, left, right)
            left = result
        return left

    def guarded_block(self) -> str:
        """Reads `(test) { … }`, and gives the label that a false test jumps to."""
        self.expect("(")
        otherwise = self.emit("unless", self.label(), self.expression())
        self.expect(")")
        self.block()
        return otherwise

    def block(self) -> None:
        self.expect("{")
        self.statements_until("}")

    def statements_until(self, closer: str) -> None:
        while not self.accept(closer):
            self.statement()

    def statement(self) -> None:
        self.temporaries = 0
        if self.accept("if"):
            otherwise = self.guarded_block()
            end = self.emit("unless", self.label(), "0")
            self.emit("label", otherwise)
            if self.accept("else"):
                self.block()
            self.emit("label", end)
        elif self.accept("while"):
            start = self.emit("label", self.label())
            end = self.guarded_block()
            self.emit("unless", start, "0")
            self.emit("label", end)
        elif not self.accept(";"):
            name = self.variable()
            self.expect("=")
            self.emit("+", name, self.expression())
            self.expect(";")


def wrapped(n: int) -> int:
    return (n + 2**31) % 2**32 - 2**31


def operations(bug: str) -> dict[str, Callable[[int, int], int]]:
    def quotient(a: int, b: int) -> int:
        if b == 0:
            raise TinyError("division by zero")
        return a // b if bug == "rounding" or a * b > 0 else -(-a // b)

    def is_less(a: int, b: int) -> bool:
        return wrapped(a - b) < 0 if bug == "compare" else a < b

    return {
        "+": lambda a, b: a + b,
        "-": lambda a, b: a - b,
        "*": lambda a, b: a * b,
        "/": quotient,
        "%": lambda a, b: a - b * quotient(a, b),
        "==": lambda a, b: a == b,
        "!=": lambda a, b: a != b,
        "<": is_less,
        "<=": lambda a, b: not is_less(b, a),
    }


def run(code: list[Instruction], bug: str) -> dict[str, int]:
    memory: dict[str, int] = {}
    places = {line[1]: n for n, line in enumerate(code) if line[0] == "label"}
    apply = operations(bug)

    def value(operand: str) -> int:
        return wrapped(int(operand)) if operand.isdecimal() else memory.get(operand, 0)

    counter = 0
    while counter < len(code):
        operation, target, a, b = code[counter]
        if operation in apply:
            memory[target] = wrapped(apply[operation](value(a), value(b)))
        elif operation == "unless" and value(a) == 0:
            counter = places[target]
        counter += 1
    return memory


def main() -> None:
    match sys.argv[1:]:
        case ["--bug", bug, path] if bug in BUGS:
            pass
        case [path] if not path.startswith("-"):
            bug = ""
        case _:
            faults = "".join(f"\n  {name:12}{what}" for name, what in BUGS.items())
            sys.exit(f"usage: tiny.py [--bug NAME] FILE{faults}")
    try:
        with open(path, encoding="utf-8") as file:
            compiler = Compiler(file.read(), bug)
        compiler.statements_until("the end")
        memory = run(compiler.code, bug)
    except (OSError, TinyError) as error:
        sys.exit(f"tiny: {error}")
    print("Memory at exit")
    for name in sorted(compiler.variables):
        print(f"  {name} -> {memory.get(name, 0)}")


if __name__ == "__main__":
    main()
