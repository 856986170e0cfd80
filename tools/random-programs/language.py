"""Random statements over scopes, the cache, policies, functions, macros and includes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from random import Random

# The lines of each file, by its path in the source folder.
Files = dict[str, list[str]]

NAMES = ("a", "b", "c", "d")
WORDS = ("1", "0", "x", "y", "a", "b", "ON", '""', '"x;y"', '"p q"', "x-NOTFOUND", r'"x\;y"')
# Those that change what these programs do.
POLICIES = ("CMP0074", "CMP0077", "CMP0124", "CMP0125", "CMP0126", "CMP0140", "CMP0144")
VERSIONS = ("3.10", "3.13", "3.20", "3.21", "3.25", "3.27", "4.2")
DEEPEST = 4


@dataclass(frozen=True)
class Context:
    """What a statement stands inside of."""

    depth: int = 0
    in_loop: bool = False
    in_callable: bool = False
    # Whether it runs exactly once, and so may add a directory.
    once: bool = True


@dataclass
class Writer:
    random: Random
    is_script: bool
    files: Files = field(default_factory=dict)
    # Further kinds of statement, each with its weight.
    extras: list[tuple[int, Callable[[Context], list[str]]]] = field(default_factory=list)
    callables: list[str] = field(default_factory=list)
    count: int = 0

    def pick(self, *choices: str) -> str:
        return self.random.choice(choices)

    def maybe(self, chance: float, text: str) -> str:
        return text if self.random.random() < chance else ""

    def fresh(self, stem: str) -> str:
        self.count += 1
        return f"{stem}{self.count}"

    def name(self) -> str:
        return self.pick(*NAMES)

    def word(self, context: Context) -> str:
        references = [f"${{{self.name()}}}", f'"${{{self.name()}}}"', f"$CACHE{{{self.name()}}}"]
        if context.in_callable:
            references += ["${ARGN}", "${ARGV0}", '"${ARGV}"', "${ARGC}", "${ARGV1}"]
        return self.pick(*WORDS) if self.random.random() < 0.6 else self.pick(*references)

    def words(self, context: Context, least: int = 0) -> str:
        return " ".join(self.word(context) for _ in range(self.random.randint(least, 3)))

    def show(self, names: Sequence[str] = NAMES) -> list[str]:
        values = " ".join(f"{name}=[${{{name}}}|$CACHE{{{name}}}]" for name in names)
        return [f'message(STATUS "{self.fresh("at")} {values}")']

    def body(self, context: Context, most: int = 4) -> list[str]:
        lines = [
            line for _ in range(self.random.randint(1, most)) for line in self.statement(context)
        ]
        return lines + self.show()

    def nested(self, context: Context) -> list[str]:
        return ["  " + line for line in self.body(replace(context, depth=context.depth + 1))]

    def statement(self, context: Context) -> list[str]:
        simple = [
            (10, self.write),
            (3, self.policy),
            (4, self.call),
            (1, self.jump),
            (3, self.probe),
        ]
        compound = [
            (2, self.branch),
            (2, self.loop),
            (2, self.block),
            (3, self.define),
            (2, self.include),
            (1, self.directory),
            (1, self.indirect),
        ]
        kinds = simple + self.extras + (compound if context.depth < DEEPEST else [])
        (kind,) = self.random.choices([it[1] for it in kinds], [it[0] for it in kinds])
        return kind(context)

    def write(self, context: Context) -> list[str]:
        name, words = self.name(), self.words(context)
        kind = self.pick("STRING", "BOOL", "INTERNAL")
        return [
            self.pick(
                f"set({name} {words})",
                f"set({name} {words})",
                f"set({name} {words} PARENT_SCOPE)",
                f'set({name} {words} CACHE {kind} ""{self.maybe(0.3, " FORCE")})',
                f"unset({name}{self.pick('', '', ' CACHE', ' PARENT_SCOPE')})",
                f"list(APPEND {name} {words})",
                f"list(POP_FRONT {name} {self.name()})",
                f"string(APPEND {name} {words})",
                f'option({name} "" {self.pick("ON", "OFF", "")})',
            )
        ]

    def policy(self, context: Context) -> list[str]:
        if context.depth < DEEPEST and self.random.random() < 0.2:
            return ["cmake_policy(PUSH)", *self.nested(context), "cmake_policy(POP)"]
        return [
            self.pick(
                f"cmake_policy(SET {self.pick(*POLICIES)} {self.pick('NEW', 'NEW', 'OLD')})",
                f"cmake_policy(VERSION {self.pick(*VERSIONS)})",
            )
        ]

    def probe(self, _: Context) -> list[str]:
        scope = self.pick("", "", " PARENT_SCOPE")
        return [
            f"cmake_policy(GET {self.pick(*POLICIES)} seen{scope})",
            *self.show(
                (
                    "seen",
                    "CMAKE_CURRENT_LIST_FILE",
                    "CMAKE_PARENT_LIST_FILE",
                    "CMAKE_CURRENT_FUNCTION",
                    *NAMES,
                )
            ),
        ]

    def condition(self, context: Context) -> str:
        name = self.name()
        test = self.pick(
            name,
            f"DEFINED {name}",
            f"DEFINED CACHE{{{name}}}",
            f"x IN_LIST {name}",
            f"{name} STREQUAL {self.pick(*WORDS)}",
            f'"${{{name}}}"',
            "ARGN" if context.in_callable else "1",
        )
        more = f" {self.pick('AND', 'OR')} {self.name()}"
        return self.maybe(0.3, "NOT ") + test + self.maybe(0.2, more)

    def branch(self, context: Context) -> list[str]:
        lines = [f"if({self.condition(context)})", *self.nested(context)]
        if self.random.random() < 0.4:
            lines += [self.pick("else()", f"elseif({self.name()})"), *self.nested(context)]
        return [*lines, "endif()"]

    def loop(self, context: Context) -> list[str]:
        items = self.pick("x y", "RANGE 1", "IN ITEMS 1 0", "IN ITEMS", 'IN ITEMS ""')
        inside = self.nested(replace(context, in_loop=True, once=False))
        return [f"foreach({self.name()} {items})", *inside, "endforeach()"]

    def block(self, context: Context) -> list[str]:
        handed = self.maybe(0.5, f" PROPAGATE {self.name()} {self.name()}")
        options = self.pick(handed, "SCOPE_FOR VARIABLES" + handed, "SCOPE_FOR POLICIES")
        return [f"block({options})", *self.nested(context), "endblock()"]

    def jump(self, context: Context) -> list[str]:
        jumps = ["return()", f"return(PROPAGATE {self.name()})"] if context.depth else []
        jumps += ["break()", "continue()"] if context.in_loop else []
        if not jumps:
            return []
        return [f"if({self.condition(context)})", "  " + self.pick(*jumps), "endif()"]

    def define(self, context: Context) -> list[str]:
        """A callable can call only earlier ones, so every program ends."""
        kind, name = self.pick("function", "macro"), self.fresh("call")
        inside = self.nested(replace(context, in_loop=False, in_callable=True, once=False))
        self.callables.append(name)
        header = f"{kind}({name} {self.maybe(0.6, self.name())})"
        return [header, *inside, f"end{kind}()", f"{name}(x {self.words(context)})"]

    def call(self, context: Context) -> list[str]:
        if not self.callables:
            return []
        name = self.pick(*self.callables)
        words = f"{self.pick('x', 'a', '1')} {self.words(context)}"
        text = self.pick(
            f"{name}({words})", f"{name}({words})", f"cmake_language(CALL {name} {words})"
        )
        return [f"if(COMMAND {name})", "  " + text, "endif()"]

    def file_body(self, context: Context) -> list[str]:
        return self.body(Context(depth=context.depth + 1, once=context.once))

    def include(self, context: Context) -> list[str]:
        name = self.fresh("part") + ".cmake"
        guard = self.pick(
            "", "", "include_guard()", "include_guard(GLOBAL)", "include_guard(DIRECTORY)"
        )
        self.files[name] = [guard, *self.file_body(replace(context, once=False))]
        line = f'include("${{top}}/{name}"{self.maybe(0.3, " NO_POLICY_SCOPE")})'
        return [line] * self.random.randint(1, 2)

    def directory(self, context: Context) -> list[str]:
        if self.is_script or not context.once:
            return []
        name = self.fresh("dir")
        self.files[f"{name}/CMakeLists.txt"] = self.file_body(context)
        return [f'add_subdirectory("${{top}}/{name}" {name})']

    def indirect(self, context: Context) -> list[str]:
        (write,) = self.write(context)
        if self.is_script or self.random.random() < 0.5:
            return [f"cmake_language(EVAL CODE [[{write}]])"]
        return [f'cmake_language(DEFER CALL message STATUS "deferred ${{{self.name()}}}")']
