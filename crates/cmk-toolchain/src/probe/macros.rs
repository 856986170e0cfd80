//! What a compiler's predefined macros tell of it and of its target.

use bstr::ByteSlice;
use cmk_values::{Map, Value, cat, list, number};

use super::Facts;

/// Compilers that also define GCC's or Clang's macros, and are neither.
const IMITATORS: [&str; 9] = [
    "__INTEL_COMPILER",
    "__INTEL_LLVM_COMPILER",
    "__NVCOMPILER",
    "__PGI",
    "__LCC__",
    "__ARMCOMPILER_VERSION",
    "__ibmxl__",
    "__ti__",
    "__cray__",
];

/// Conditions with a name each; the first that holds counts. A condition is macros that must all
/// be defined, each perhaps with `=` and the value that it must have.
type Table = [(&'static str, &'static str)];

const PLATFORMS: &Table = &[
    ("__linux__", "Linux"),
    ("__MSYS__", "MSYS"),
    ("__CYGWIN__", "Cygwin"),
    ("__MINGW32__", "MinGW"),
    ("__APPLE__", "Darwin"),
    ("_WIN32", "Windows"),
    ("__FreeBSD__", "FreeBSD"),
    ("__NetBSD__", "NetBSD"),
    ("__OpenBSD__", "OpenBSD"),
    ("__sun", "SunOS"),
    ("__HAIKU__", "Haiku"),
    ("__wasi__", "WASI"),
];

const ARCHITECTURES: &Table = &[
    ("_MSC_VER _M_ARM64EC", "ARM64EC"),
    ("_MSC_VER _M_X64", "x64"),
    ("_MSC_VER _M_IX86", "X86"),
    ("_MSC_VER _M_ARM64", "ARM64"),
    ("_MSC_VER _M_ARM=7", "ARMV7"),
    ("__x86_64__", "x86_64"),
    ("__i686__", "i686"),
    ("__i586__", "i586"),
    ("__i486__", "i486"),
    ("__i386__", "i386"),
    ("__APPLE__ __ARM64_ARCH_8_32__", "arm64_32"),
    ("__APPLE__ __arm64e__", "arm64e"),
    ("__APPLE__ __aarch64__", "arm64"),
    ("__arm64ec__", "arm64ec"),
    ("__aarch64__", "aarch64"),
    ("__APPLE__ __ARM_ARCH_7K__", "armv7k"),
    ("__APPLE__ __ARM_ARCH_7S__", "armv7s"),
    ("__ARM_ARCH=7", "armv7"),
    ("__ARM_ARCH=6", "armv6"),
    ("__ARM_ARCH=5", "armv5"),
    ("__riscv_xlen=64", "riscv64"),
    ("__riscv_xlen=32", "riscv32"),
    ("__powerpc64__ __LITTLE_ENDIAN__", "ppc64le"),
    ("__powerpc64__", "ppc64"),
    ("__powerpc__ __LITTLE_ENDIAN__", "ppcle"),
    ("__powerpc__", "ppc"),
    ("__mips64 _MIPSEL", "mips64el"),
    ("__mips64", "mips64"),
    ("__mips__ _MIPSEL", "mipsel"),
    ("__mips__", "mips"),
    ("__s390x__", "s390x"),
    ("__s390__", "s390"),
    ("__loongarch64", "loongarch64"),
    ("__loongarch__", "loongarch32"),
    ("__sparcv9", "sparcv9"),
    ("__sparc64__", "sparcv9"),
    ("__sparc__", "sparc"),
    ("__hppa__ __LP64__", "parisc64"),
    ("__hppa__", "parisc"),
    ("__wasm64__", "wasm64"),
    ("__wasm32__", "wasm32"),
    ("__alpha", "alpha"),
    ("__ia64__", "ia64"),
    ("__m68k__", "m68k"),
    ("__sw_64", "sw_64"),
];

const ABIS: &Table = &[
    ("__x86_64__ __ILP32__ __ELF__", "ELF X32"),
    ("__ARMEB__", "ELF ARM"),
    ("__ARMEL__", "ELF ARM"),
    ("__ELF__", "ELF"),
];

const FORMATS: &Table = &[("__ELF__", "ELF"), ("__MACH__", "MACHO"), ("", "Unknown")];

const IDENTITIES: &Table =
    &[("__clang__ __apple_build_version__", "AppleClang"), ("__clang__", "Clang"), ("", "GNU")];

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

struct Macros<'a>(Map<&'a [u8], &'a [u8]>);

impl Macros<'_> {
    fn get(&self, name: &str) -> Option<&[u8]> {
        self.0.get(name.as_bytes()).copied()
    }

    fn choose(&self, table: &Table) -> &'static str {
        let holds = |term: &str| match term.split_once('=') {
            Some((name, value)) => self.get(name) == Some(value.as_bytes()),
            None => self.get(term).is_some(),
        };
        table.iter().find(|(terms, _)| terms.split_whitespace().all(holds)).map_or("", |it| it.1)
    }

    fn version(&self) -> Option<Value> {
        let names = match self.get("__clang__") {
            Some(_) => ["__clang_major__", "__clang_minor__", "__clang_patchlevel__"],
            None => ["__GNUC__", "__GNUC_MINOR__", "__GNUC_PATCHLEVEL__"],
        };
        let parts = names.iter().map(|name| self.get(name)).collect::<Option<Vec<_>>>()?;
        Some(list::join_with(parts.into_iter().chain(self.get("__apple_build_version__")), b"."))
    }

    fn standard(&self) -> Option<&'static str> {
        let (level, standards) = match self.get("__cplusplus") {
            Some(level) => (level, &CXX_STANDARDS[..]),
            None => (self.get("__STDC_VERSION__").unwrap_or_default(), &C_STANDARDS[..]),
        };
        Some(standards.iter().find(|(below, _)| number::atoi(level) > *below)?.1)
    }
}

impl Facts {
    /// Reads the output of `-E -dM`. `None` if the compiler is neither GCC nor Clang.
    pub fn from_macros(text: &[u8]) -> Option<Self> {
        let lines = text.lines().filter_map(|line| line.strip_prefix(b"#define "));
        let macros = Macros(lines.filter_map(|line| line.split_once_str(" ")).collect());
        if IMITATORS.iter().any(|name| macros.get(name).is_some()) {
            return None;
        }

        let mut facts = Self::default();
        facts.set("COMPILER_ID", macros.choose(IDENTITIES));
        facts.set("COMPILER_VERSION", macros.version()?);
        facts.set("PLATFORM_ID", macros.choose(PLATFORMS));
        facts.set("COMPILER_ARCHITECTURE_ID", macros.choose(ARCHITECTURES));
        facts.set("COMPILER_ABI", macros.choose(ABIS));
        facts.set("EXECUTABLE_FORMAT", macros.choose(FORMATS));
        facts.set("STANDARD_COMPUTED_DEFAULT", macros.standard()?);
        let extensions = macros.choose(&[("__STRICT_ANSI__", "OFF"), ("", "ON")]);
        facts.set("EXTENSIONS_COMPUTED_DEFAULT", extensions);
        facts.set("SIZEOF_DATA_PTR", macros.get("__SIZEOF_POINTER__")?);
        let orders = [("__BYTE_ORDER__=__ORDER_BIG_ENDIAN__", "BIG_ENDIAN"), ("", "LITTLE_ENDIAN")];
        facts.set("BYTE_ORDER", macros.choose(&orders));
        if let Some(version) = macros.get("_MSC_VER").map(number::atoi) {
            facts.set("SIMULATE_ID", "MSVC");
            let [major, minor] = [version / 100, version % 100].map(Value::number);
            facts.set("SIMULATE_VERSION", cat!(major, ".", minor));
        }
        Some(facts)
    }
}
