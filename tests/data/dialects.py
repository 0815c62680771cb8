"""An interpreter of IMP whose syntax, numbers and output are switches, for `profile new` to work out.

It reads the file that it is given, or else standard input. `--help` lists the switches.
"""

import argparse
import re
import sys
from collections.abc import Callable

Value = Callable[[], int]
Action = Callable[[], object]

flags = argparse.ArgumentParser()
flags.add_argument("file", nargs="?")
flags.add_argument("--words", default="", help="other spellings, as in 'while>mientras :=><-'")
flags.add_argument("--bodies", choices=["closed", "braces", "parentheses"], default="closed")
flags.add_argument("--declared", action="store_true", help="variables need `var x;`")
flags.add_argument("--output", choices=["print", "nonzero", "trace", "json"], default="json")
flags.add_argument("--names", default="[A-Za-z_][A-Za-z0-9_]*")
flags.add_argument("--bits", type=int)
flags.add_argument("--naturals", action="store_true")
flags.add_argument("--floor", action="store_true")
flags.add_argument("--strict", action="store_true")
flags.add_argument("--variables", type=int, default=10**6)
flags.add_argument("--status", type=int, help="its exit status, whatever happens")
flags.add_argument("--fault", choices=["le", "sub"])
options = flags.parse_args()

spelled = dict(re.findall(r"(\S+?)>(\S+)", options.words))
state: dict[str, int] = {}
tokens: list[str] = []


class Refusal(Exception):
    pass


def take(word: str) -> bool:
    found = tokens[-1] == spelled.get(word, word)
    if found:
        tokens.pop()
    return found


def need(word: str) -> None:
    if not take(word):
        raise Refusal(f"syntax error at {tokens[-1]}")


def name() -> str:
    if not re.fullmatch(options.names, tokens[-1]) or tokens[-1] in spelled.values():
        raise Refusal(f"syntax error at {tokens[-1]}")
    return tokens.pop()


def quotient(a: int, b: int) -> int:
    if b == 0:
        raise Refusal("cannot divide by zero")
    return a // b if options.floor or (a < 0) == (b < 0) else -(-a // b)


def fitted(n: int) -> int:
    if options.naturals:
        return max(n, 0)
    half: int = 2 ** ((options.bits or 1) - 1)
    return (n + half) % (2 * half) - half if options.bits else n


LEVELS: list[dict[str, Callable[[int, Value], int]]] = [
    {"and": lambda a, b: b() and a if options.strict else a and b()},
    {
        "=": lambda a, b: a == b(),
        "<=": lambda a, b: a < b() if options.fault == "le" else a <= b(),
    },
    {"+": lambda a, b: a + b(), "-": lambda a, b: b() - a if options.fault == "sub" else a - b()},
    {
        "*": lambda a, b: a * b(),
        "/": lambda a, b: quotient(a, b()),
        "%": lambda a, b: a - b() * quotient(a, b()),
    },
]


def applied(operator: Callable[[int, Value], int], left: Value, right: Value) -> Value:
    return lambda: fitted(operator(left(), right))


def expression(level: int = 0) -> Value:
    if level == len(LEVELS):
        return atom()
    value = expression(level + 1)
    while symbol := next((symbol for symbol in LEVELS[level] if take(symbol)), None):
        value = applied(LEVELS[level][symbol], value, expression(level + 1))
    return value


def atom() -> Value:
    if take("("):
        inner = expression()
        need(")")
        return inner
    if take("not"):
        operand = atom()
        return lambda: not operand()
    if tokens[-1].isdigit():
        number = fitted(int(tokens.pop()))
        return lambda: number
    variable = name()
    return lambda: state.get(variable, 0)


def assign(variable: str, value: int) -> None:
    if options.declared and variable not in state:
        raise Refusal(f"{variable} is not declared")
    state[variable] = value
    if len(state) > options.variables:
        raise Refusal("out of memory")
    if options.output == "trace":
        print("step [" + ", ".join(f"{x} |-> {n}" for x, n in state.items() if n) + "]")


def body(opener: str, closer: str | None) -> Action:
    if options.bodies == "braces":
        need("{")
        return sequence("}")
    need(opener)
    return statement() if options.bodies == "parentheses" else sequence(closer)


def statement() -> Action:
    if options.bodies == "parentheses" and take("("):
        return sequence(")")
    if take("if"):
        test, yes, no = expression(), body("then", None), otherwise()
        return lambda: yes() if test() else no()
    if take("while"):
        test, round_ = expression(), body("do", "od")

        def loop() -> None:
            while test():
                round_()

        return loop
    action = simple_statement()
    if options.bodies == "braces":
        need(";")
    return action


def otherwise() -> Action:
    if options.bodies == "braces":
        need("else")
    return body("else", "fi")


def simple_statement() -> Action:
    if options.declared and take("var"):
        declared = name()
        return lambda: state.setdefault(declared, 0)
    if options.output == "print" and take("print"):
        need("(")
        shown = expression()
        need(")")
        return lambda: print(f"debug: 2 words on the stack\n> {shown()}")
    variable = name()
    need(":=")
    value = expression()
    return lambda: assign(variable, value())


def sequence(closer: str | None) -> Action:
    actions = [statement()]
    while tokens[-1] != closer if options.bodies == "braces" else take(";"):
        actions.append(statement())
    if closer:
        need(closer)
    return lambda: [action() for action in actions]


def main() -> int:
    with open(options.file or 0, encoding="utf-8") as source:
        words = re.findall(r"\w+|[-:<=>!&|]+|\S", source.read())
    tokens.extend(["<end>", *reversed(words)])
    try:
        sequence("<end>")()
    except Refusal as refusal:
        print(f"error: {refusal}", file=sys.stderr)
        return 1
    if options.output == "json":
        print("{" + ", ".join(f'"{x}": {n}' for x, n in state.items()) + "}")
    elif options.output == "nonzero":
        print("Final store:", *(f"  {x} is {n}" for x, n in state.items() if n), sep="\n")
    return 0


status = main()
sys.exit(status if options.status is None else options.status)
