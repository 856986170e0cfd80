"""Random installed packages, Find modules and libraries, and statements that look for them."""

from dataclasses import dataclass

from language import DEEPEST, Context, Writer

# A package's files ask only for later ones.
PACKAGES = ("Foo", "Bar", "Baz")
PREFIXES = ("p", "q", "r", "root/usr")
VERSIONS = ("1", "1.2", "1.10", "2.0.1", "3")
REQUESTS = (*VERSIONS, "1.2 EXACT", "1...2", "1.2...<3", "2...3")
LAYOUTS = (
    ".",
    "cmake",
    "CMake",
    "{}",
    "{}/cmake",
    "{}/cmake/{}",
    "lib/cmake/{}",
    "share/{}",
    "share/cmake/{}",
    "lib/{}/cmake",
    "{}/lib/cmake/{}",
    "{}/share/{}/CMake",
    "lib64/cmake/{}",
    "lib/toy/cmake/{}",
    "build/{}",
    "{}/extra",
    "lib/cmake",
)
SWITCHES = (
    "QUIET",
    "QUIET",
    "CONFIG",
    "NO_MODULE",
    "GLOBAL",
    "NO_POLICY_SCOPE",
    "NO_DEFAULT_PATH",
    "NO_CMAKE_PATH",
    "NO_PACKAGE_ROOT_PATH",
    "NO_CMAKE_ENVIRONMENT_PATH",
    "NO_CMAKE_FIND_ROOT_PATH",
    "ONLY_CMAKE_FIND_ROOT_PATH",
    "PATH_SUFFIXES extra",
    "COMPONENTS one two",
    "OPTIONAL_COMPONENTS three",
)
RESULTS = (
    "FOUND",
    "DIR",
    "VERSION",
    "VERSION_COUNT",
    "CONFIG",
    "CONSIDERED_CONFIGS",
    "CONSIDERED_VERSIONS",
)
INTERFACE = (
    "VERSION",
    "VERSION_COMPLETE",
    "VERSION_EXACT",
    "VERSION_MAX",
    "COMPONENTS",
    "REQUIRED",
    "REQUIRED_one",
    "QUIETLY",
)


@dataclass
class Packages:
    writer: Writer
    # Those that the file being written may ask for.
    reachable: tuple[str, ...] = PACKAGES

    def prefix(self) -> str:
        return f"${{top}}/{self.writer.pick(*PREFIXES)}"

    def install(self) -> None:
        writer = self.writer
        writer.extras += [(3, self.setting), (5, self.find_package), (1, self.find_item)]
        for index, name in reversed(list(enumerate(PACKAGES))):
            self.reachable = PACKAGES[index + 1 :]
            for _ in range(writer.random.randint(1, 4)):
                self.install_copy(name)
            if writer.random.random() < 0.35:
                inner = (
                    [f"find_package({name} CONFIG QUIET)"] if writer.random.random() < 0.5 else []
                )
                verdict = writer.pick(
                    f"set({name}_FOUND TRUE)", f"set({name.upper()}_FOUND TRUE)", ""
                )
                writer.files[f"modules/Find{name}.cmake"] = [
                    *inner,
                    *self.package_body(name),
                    verdict,
                ]
        for _ in range(4):
            folder = writer.pick(
                "lib", "lib64", "lib/toy", "lib/extra", "include", "include/extra", "."
            )
            file = writer.pick("libz9.a", "libz9.so", "liby9.so", "z9.h")
            writer.files[f"{writer.pick(*PREFIXES)}/{folder}/{file}"] = []
        self.reachable = PACKAGES
        # What those files define may never have run, and may ask for any package.
        writer.callables.clear()

    def package_body(self, name: str) -> list[str]:
        shown = self.writer.show(
            ["CMAKE_FIND_PACKAGE_NAME", *(f"{name}_FIND_{it}" for it in INTERFACE)]
        )
        return shown + self.writer.body(Context(depth=DEEPEST - 1, once=False), 3)

    def install_copy(self, name: str) -> None:
        writer, version = self.writer, self.writer.pick(*VERSIONS)
        folder = writer.pick(name, name.lower(), f"{name}-{version}", name.upper() + version)
        place = f"{writer.pick(*PREFIXES)}/{writer.pick(*LAYOUTS).replace('{}', folder)}/".replace(
            "/./", "/"
        )
        stem, ending = writer.random.choice(
            [(f"{name}Config", "Version"), (f"{name.lower()}-config", "-version")]
        )
        declines = writer.maybe(0.15, f"set({name}_FOUND FALSE)")
        writer.files[f"{place}{stem}.cmake"] = [declines, *self.package_body(name)]
        if writer.random.random() < 0.8:
            rule = writer.pick("VERSION_LESS_EQUAL", "VERSION_LESS_EQUAL", "VERSION_EQUAL")
            writer.files[f"{place}{stem}{ending}.cmake"] = [
                f"set(PACKAGE_VERSION {version})",
                f"if(PACKAGE_FIND_VERSION {rule} PACKAGE_VERSION)",
                f"  set(PACKAGE_VERSION_{writer.pick('COMPATIBLE', 'COMPATIBLE', 'EXACT')} TRUE)",
                "endif()",
                writer.maybe(0.1, "set(PACKAGE_VERSION_UNSUITABLE TRUE)"),
                *writer.write(Context()),
            ]

    def setting(self, _: Context) -> list[str]:
        writer, name = self.writer, self.writer.pick(*PACKAGES)
        return [
            writer.pick(
                f"list(PREPEND CMAKE_PREFIX_PATH {self.prefix()})",
                f"set(ENV{{CMAKE_PREFIX_PATH}} {self.prefix()})",
                f"set({writer.pick(name, name.upper())}_ROOT {self.prefix()})",
                f"set(ENV{{{writer.pick(name, name.upper())}_ROOT}} {self.prefix()})",
                f"set({name}_DIR {self.prefix()})",
                f"unset({name}_DIR CACHE)",
                f"unset({name}_DIR CACHE)",
                f"set(CMAKE_IGNORE{writer.pick('', '_PREFIX')}_PATH {self.prefix()})",
                f"set(CMAKE_FIND_PACKAGE_PREFER_CONFIG {writer.pick('ON', 'OFF')})",
                f"set(CMAKE_FIND_PACKAGE_SORT_DIRECTION {writer.pick('ASC', 'DEC')})",
                f"set(CMAKE_FIND_PACKAGE_SORT_ORDER {writer.pick('NAME', 'NATURAL')})",
                f"set(CMAKE_DISABLE_FIND_PACKAGE_{name} {writer.pick('ON', 'OFF', 'OFF')})",
                "set(CMAKE_LIBRARY_ARCHITECTURE toy)",
                "set(CMAKE_SIZEOF_VOID_P 8)",
                "set_property(GLOBAL PROPERTY FIND_LIBRARY_USE_LIB64_PATHS TRUE)",
                "set(CMAKE_FIND_LIBRARY_SUFFIXES .a)",
                "set(CMAKE_FIND_ROOT_PATH ${top}/root)",
                f"set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE {writer.pick('ONLY', 'NEVER', 'BOTH')})",
            )
        ]

    def find_package(self, _: Context) -> list[str]:
        if not self.reachable:
            return []
        writer, name = self.writer, self.writer.pick(*self.reachable)
        words = [name, writer.maybe(0.5, writer.pick(*REQUESTS))]
        words += writer.random.sample(SWITCHES, writer.random.choice([0, 0, 1, 1, 2]))
        words.append(writer.maybe(0.2, f"{writer.pick('HINTS', 'PATHS')} {self.prefix()}"))
        words.append(writer.maybe(0.1, writer.pick("REQUIRED", "OPTIONAL", "MODULE")))
        if self.reachable != PACKAGES:
            words.append(writer.maybe(0.15, "UNWIND_INCLUDE"))
        shown = [*(f"{name}_{it}" for it in RESULTS), f"{name}_FIND_VERSION"]
        return [f"find_package({' '.join(filter(None, words))})", *writer.show(shown)]

    def find_item(self, _: Context) -> list[str]:
        writer, variable = self.writer, self.writer.name()
        command = writer.pick(
            f"find_library({variable} NAMES y9 z9{writer.maybe(0.5, ' NAMES_PER_DIR')}",
            f"find_path({variable} NAMES z9.h",
            f"find_file({variable} NAMES z9.h",
        )
        options = writer.maybe(0.3, " NO_CACHE") + writer.maybe(0.3, " PATH_SUFFIXES extra")
        return [
            f"{command}{options}{writer.maybe(0.3, ' HINTS ' + self.prefix())})",
            *writer.show(),
        ]
