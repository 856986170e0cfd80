//! What a compiler tells of itself: read from its predefined macros and its verbose output.

use bstr::ByteSlice;
use cmk_values::{Map, Set, Value, cat, list, number, path, shell};

/// Each fact under the suffix of the `CMAKE_<LANG>_` variable that shows it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Facts(pub Map<Value, Value>);

/// Compilers that also define GCC's or Clang's macros, and are neither.
const IMITATORS: [&str; 10] = [
    "__INTEL_COMPILER",
    "__INTEL_LLVM_COMPILER",
    "__NVCOMPILER",
    "__PGI",
    "__LCC__",
    "__ARMCOMPILER_VERSION",
    "__ibmxl__",
    "__ti__",
    "__cray__",
    "_MSC_VER",
];

const PLATFORMS: [(&str, &str); 7] = [
    ("__linux__", "Linux"),
    ("__CYGWIN__", "Cygwin"),
    ("__MINGW32__", "MinGW"),
    ("__APPLE__", "Darwin"),
    ("__FreeBSD__", "FreeBSD"),
    ("__NetBSD__", "NetBSD"),
    ("__OpenBSD__", "OpenBSD"),
];

const ARCHITECTURES: [(&str, &str); 6] = [
    ("__x86_64__", "x86_64"),
    ("__i386__", "i386"),
    ("__aarch64__", "aarch64"),
    ("__s390x__", "s390x"),
    ("__loongarch64", "loongarch64"),
    ("__powerpc64__", "ppc64le"),
];

/// Each standard with the value of the language's version macro that it goes beyond.
const C_STANDARDS: [(i64, &str); 5] =
    [(201710, "23"), (201112, "17"), (201000, "11"), (199900, "99"), (-1, "90")];
const CXX_STANDARDS: [(i64, &str); 7] = [
    (202302, "26"),
    (202002, "23"),
    (201703, "20"),
    (201402, "17"),
    (201103, "14"),
    (201102, "11"),
    (-1, "98"),
];

impl Facts {
    pub fn get(&self, name: &str) -> Value {
        self.0.get(name.as_bytes()).cloned().unwrap_or_default()
    }

    fn set(&mut self, name: &str, value: impl Into<Value>) {
        self.0.insert(name.into(), value.into());
    }

    /// Reads the output of `-E -dM`. `None` if the compiler is neither GCC nor Clang.
    pub fn from_macros(text: &[u8]) -> Option<Self> {
        let macros: Map<&[u8], &[u8]> = text
            .lines()
            .filter_map(|it| it.strip_prefix(b"#define ")?.split_once_str(" "))
            .collect();
        let value = |name: &str| macros.get(name.as_bytes()).copied();
        let first = |table: &[(&str, &'static str)]| {
            table.iter().find(|(name, _)| value(name).is_some()).map_or("", |it| it.1)
        };
        let (id, parts) = match () {
            () if IMITATORS.iter().any(|name| value(name).is_some()) => return None,
            () if value("__clang__").is_none() => {
                ("GNU", ["__GNUC__", "__GNUC_MINOR__", "__GNUC_PATCHLEVEL__"])
            }
            () => (
                if value("__apple_build_version__").is_some() { "AppleClang" } else { "Clang" },
                ["__clang_major__", "__clang_minor__", "__clang_patchlevel__"],
            ),
        };
        let mut facts = Self::default();
        facts.set("COMPILER_ID", id);
        let version = parts.iter().map(|name| value(name)).collect::<Option<Vec<_>>>()?;
        facts.set(
            "COMPILER_VERSION",
            list::join_with(version.into_iter().chain(value("__apple_build_version__")), b"."),
        );
        facts.set("PLATFORM_ID", first(&PLATFORMS));
        facts.set("COMPILER_ARCHITECTURE_ID", first(&ARCHITECTURES));
        let (level, standards) = match value("__cplusplus") {
            Some(level) => (level, &CXX_STANDARDS[..]),
            None => (value("__STDC_VERSION__").unwrap_or_default(), &C_STANDARDS[..]),
        };
        facts.set(
            "STANDARD_COMPUTED_DEFAULT",
            standards.iter().find(|(below, _)| number::atoi(level) > *below)?.1,
        );
        facts.set(
            "EXTENSIONS_COMPUTED_DEFAULT",
            if value("__STRICT_ANSI__").is_some() { "OFF" } else { "ON" },
        );
        facts.set("SIZEOF_DATA_PTR", value("__SIZEOF_POINTER__")?);
        let big = value("__BYTE_ORDER__") == Some(b"__ORDER_BIG_ENDIAN__");
        facts.set("BYTE_ORDER", if big { "BIG_ENDIAN" } else { "LITTLE_ENDIAN" });
        let is_x32 = value("__x86_64__").and(value("__ILP32__")).is_some();
        let abi = first(&[("__ARMEB__", "ELF ARM"), ("__ARMEL__", "ELF ARM"), ("__ELF__", "ELF")]);
        facts.set("COMPILER_ABI", if is_x32 { "ELF X32" } else { abi });
        let format = first(&[("__ELF__", "ELF"), ("__MACH__", "MACHO")]);
        facts.set("EXECUTABLE_FORMAT", if format.is_empty() { "Unknown" } else { format });
        Some(facts)
    }

    /// Reads what `-E -v` prints on standard error.
    pub fn add_include_folders(&mut self, text: &[u8]) {
        let listed = text.lines().skip_while(|line| !line.starts_with(b"#include <...>")).skip(1);
        let folders = listed
            .take_while(|line| line.starts_with(b" "))
            .filter(|line| !line.ends_with(b"(framework directory)"));
        self.set(
            "IMPLICIT_INCLUDE_DIRECTORIES",
            list::join(folders.map(|it| path::collapse(b"/", it.trim_ascii())).collect::<Set<_>>()),
        );
    }

    /// Reads the linker's command line, as [`link_command`] gives it.
    pub fn add_link_defaults(&mut self, command: &[Value]) {
        let (mut folders, mut libraries) = (Set::default(), Vec::new());
        for word in command.iter().skip(1) {
            match word.bytes() {
                [b'-', b'L', folder @ ..] if folder.starts_with(b"/") => {
                    folders.extend([path::collapse(b"/", folder)])
                }
                b"-lgcc_eh" | b"-lto_library" | b"-lSystem" => {}
                [b'-', b'l', name @ ..] => libraries.push(Value::from(name)),
                [b'/', ..] if word.ends_with(b".a") && !word.contains_str("libclang_rt") => {
                    libraries.push(path::collapse(b"/", word))
                }
                _ => {}
            }
        }
        self.set("IMPLICIT_LINK_DIRECTORIES", list::join(folders));
        self.set("IMPLICIT_LINK_LIBRARIES", list::join(libraries));
    }

    /// Reads what the linker prints for `-v` and `--help`.
    pub fn add_linker(&mut self, program: &Value, text: &[u8]) {
        let kinds =
            [("mold ", "MOLD"), ("LLD ", "LLD"), ("GNU ld ", "GNU"), ("GNU gold ", "GNUgold")];
        let identity = text.lines().find_map(|line| {
            kinds.iter().find_map(|(mark, id)| Some((*id, line.split_once_str(mark)?.1)))
        });
        self.set("COMPILER_LINKER", program);
        if let Some((id, rest)) = identity {
            let rest = rest
                .strip_prefix(b"(")
                .and_then(|it| it.split_once_str(") "))
                .map_or(rest, |it| it.1);
            let rest = rest.strip_prefix(b"version ").unwrap_or(rest);
            let length = rest.iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.')).count();
            self.set("COMPILER_LINKER_ID", id);
            self.set("COMPILER_LINKER_VERSION", &rest[..length]);
            self.set("COMPILER_LINKER_FRONTEND_VARIANT", "GNU");
        }
        for (fact, option) in [
            ("LINKER_DEPFILE_SUPPORTED", "--dependency-file"),
            ("LINKER_PUSHPOP_STATE_SUPPORTED", "--push-state"),
        ] {
            self.set(fact, if text.contains_str(option) { "TRUE" } else { "FALSE" });
        }
    }
}

/// The commands that `-###` shows, as words.
pub fn commands(text: &[u8]) -> impl DoubleEndedIterator<Item = Vec<Value>> {
    let lines: Vec<_> =
        text.lines().filter(|line| line.starts_with(b" ") && !line.starts_with(b" (")).collect();
    lines.into_iter().map(shell::split_unix).filter(|words| !words.is_empty())
}

/// The last command is the link.
pub fn link_command(text: &[u8]) -> Vec<Value> {
    commands(text).next_back().unwrap_or_default()
}

/// The places where the linker may be, best first. GCC's `collect2` looks for it.
pub fn linker_candidates(text: &[u8], search: Vec<Value>) -> Vec<Value> {
    let command = link_command(text);
    match command.first() {
        Some(program) if path::name(program) == b"collect2" => {
            let flavour = command.iter().rev().find_map(|word| word.strip_prefix(b"-fuse-ld="));
            let name = flavour.map_or("ld".into(), |flavour| cat!("ld.", flavour));
            let own = text
                .lines()
                .find_map(|line| line.strip_prefix(b"COMPILER_PATH="))
                .unwrap_or_default();
            own.split_str(":")
                .map(Value::from)
                .chain(search)
                .map(|folder| path::join(&folder, &name))
                .collect()
        }
        program => program.cloned().into_iter().collect(),
    }
}
