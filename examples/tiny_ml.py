"""Tiny ML, a simply typed language in which every binder must state its type.

    let val fact : (int -> int) =
      fix f (n : int) : int => if n < 1 then 1 else n * f (n - 1)
    in fact 5 end

It knows nothing of juicio, which tests it through a profile:

    juicio test --profile examples/profiles/tiny-ml.toml --against 'python3 examples/tiny_ml.py {}'

With --bug NAME before the file, it has one of the faults in BUGS.
"""

import operator
import re
import sys
from collections.abc import Callable
from typing import Any

BUGS = {
    "shadowing": "a let that hides a variable of its own type overwrites it",
}
KEYWORDS = {"fn", "fix", "let", "val", "in", "end", "if", "then", "else"}
# Each operator's level, the type of its result, and its meaning. All take integers.
OPERATORS: dict[str, tuple[int, str, Callable[[int, int], Any]]] = {
    "=": (0, "bool", operator.eq),
    "<": (0, "bool", operator.lt),
    "+": (1, "int", operator.add),
    "-": (1, "int", operator.sub),
    "*": (2, "int", operator.mul),
}

Type = str | tuple["Type", "Type"]  # A pair is a function's type.
Scope = dict[str, Type]
Cells = dict[str, list[Any]]  # Each variable's value, in a list of one.
Code = Callable[[Cells], Any]
Typed = tuple[Type, Code]


class TinyError(Exception):
    """The program cannot be read, or has no type."""


def having(wanted: Type, typed: Typed) -> Code:
    if typed[0] != wanted:
        raise TinyError(f"expected the type {wanted}, found {typed[0]}")
    return typed[1]


def constant(of: Type, value: object) -> Typed:
    return of, lambda _: value


def operation(sign: str, left: Typed, right: Typed) -> Typed:
    _, result, meaning = OPERATORS[sign]
    a, b = having("int", left), having("int", right)
    return result, lambda cells: meaning(a(cells), b(cells))


def application(function: Typed, argument: Typed) -> Typed:
    of, f = function
    if isinstance(of, str):
        raise TinyError(f"expected a function, found {of}")
    x = having(of[0], argument)
    return of[1], lambda cells: f(cells)(x(cells))


class Compiler:
    """Checks types as it parses, and turns each expression into a Python function."""

    def __init__(self, text: str, bug: str) -> None:
        self.bug = bug
        tokens = re.findall(r"[A-Za-z_]\w*|~?\d+|[-=]>|\S", text)
        self.unread: list[str] = ["the end", *reversed(tokens)]

    def accept(self, token: str) -> bool:
        is_next = self.unread[-1] == token
        if is_next:
            self.unread.pop()
        return is_next

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise TinyError(f"expected {token}, found {self.unread[-1]}")

    def name(self) -> str:
        name = self.unread.pop()
        if not name.isidentifier() or name in KEYWORDS:
            raise TinyError(f"expected a name, found {name}")
        return name

    def type_after(self, token: str) -> Type:
        self.expect(token)
        if self.unread[-1] == "(":
            first = self.type_after("(")
            self.expect(")")
        elif (first := self.name()) not in ("int", "bool"):
            raise TinyError(f"expected a type, found {first}")
        return (first, self.type_after("->")) if self.unread[-1] == "->" else first

    def parameter(self) -> tuple[str, Type]:
        self.expect("(")
        name, of = self.name(), self.type_after(":")
        self.expect(")")
        return name, of

    def after(self, token: str, scope: Scope) -> Typed:
        self.expect(token)
        return self.expression(scope)

    def expression(self, scope: Scope) -> Typed:
        if self.accept("fn"):
            x, of = self.parameter()
            result, body = self.after("=>", scope | {x: of})
            return (of, result), lambda cells: lambda v: body(cells | {x: [v]})
        if self.accept("fix"):
            return self.recursive_function(scope)
        if self.accept("if"):
            test = having("bool", self.expression(scope))
            result, yes = self.after("then", scope)
            no = having(result, self.after("else", scope))
            return result, lambda cells: yes(cells) if test(cells) else no(cells)
        return self.operations(scope, 0)

    def recursive_function(self, scope: Scope) -> Typed:
        f, (x, of), result = self.name(), self.parameter(), self.type_after(":")
        body = having(result, self.after("=>", scope | {f: (of, result)} | {x: of}))

        def close(cells: Cells) -> object:
            def function(v: object) -> object:
                return body(cells | {f: [function]} | {x: [v]})

            return function

        return (of, result), close

    def let(self, scope: Scope) -> Typed:
        self.expect("val")
        x, of = self.name(), self.type_after(":")
        value = having(of, self.after("=", scope))
        result, body = self.after("in", scope | {x: of})
        self.expect("end")
        reuses_cell = self.bug == "shadowing" and scope.get(x) == of

        def bind(cells: Cells) -> object:
            cell = cells[x] if reuses_cell else [None]
            cell[0] = value(cells)
            return body(cells | {x: cell})

        return result, bind

    def operations(self, scope: Scope, loosest: int) -> Typed:
        left = self.atom(scope)
        while self.unread[-1] not in (*OPERATORS, ")", "the end", *KEYWORDS - {"let"}):
            left = application(left, self.atom(scope))
        while (sign := self.unread[-1]) in OPERATORS and OPERATORS[sign][0] >= loosest:
            self.expect(sign)
            left = operation(sign, left, self.operations(scope, OPERATORS[sign][0] + 1))
        return left

    def atom(self, scope: Scope) -> Typed:
        if self.accept("("):
            inner = self.expression(scope)
            self.expect(")")
            return inner
        if self.accept("let"):
            return self.let(scope)
        if self.unread[-1] in ("true", "false"):
            return constant("bool", self.unread.pop() == "true")
        if re.fullmatch(r"~?\d+", self.unread[-1]):
            return constant("int", int(self.unread.pop().replace("~", "-")))
        if (x := self.name()) not in scope:
            raise TinyError(f"{x} is not bound")
        return scope[x], lambda cells: cells[x][0]


def main() -> None:
    match sys.argv[1:]:
        case ["--bug", bug, path] if bug in BUGS:
            pass
        case [path] if not path.startswith("-"):
            bug = ""
        case _:
            faults = "".join(f"\n  {name:12}{what}" for name, what in BUGS.items())
            sys.exit(f"usage: tiny_ml.py [--bug NAME] FILE{faults}")
    sys.setrecursionlimit(200_000)
    try:
        with open(path, encoding="utf-8") as file:
            compiler = Compiler(file.read(), bug)
        _, code = compiler.expression({})
        compiler.expect("the end")
    except (OSError, TinyError) as error:
        sys.exit(f"tiny_ml: {error}")
    value = code({})
    print("val it =", "fn" if callable(value) else str(value).lower().replace("-", "~"))


if __name__ == "__main__":
    main()
