//! Keeping a compiler's facts between runs, in the user's cache folder.
//!
//! An entry holds its whole key, a stamp of each file and folder that the facts came from, and a
//! checksum. One that is stale, damaged or half-written is passed over, and so changes no answer.

use std::hash::{DefaultHasher, Hasher};
use std::rc::Rc;
use std::time::SystemTime;

use bstr::ByteSlice;

use cmk_interp::{Host, Interp};
use cmk_values::{Map, Set, Value, cat, list};

use crate::compiler::Compiler;
use crate::facts::Facts;

const FORMAT: &str = concat!("cmk-eval compiler facts 1, from ", env!("CARGO_PKG_VERSION"));

/// What GCC and Clang read from the environment.
const ENVIRONMENT: [&str; 11] = [
    "PATH",
    "CPATH",
    "C_INCLUDE_PATH",
    "CPLUS_INCLUDE_PATH",
    "LIBRARY_PATH",
    "COMPILER_PATH",
    "GCC_EXEC_PREFIX",
    "CCC_OVERRIDE_OPTIONS",
    "SDKROOT",
    "DEVELOPER_DIR",
    "MACOSX_DEPLOYMENT_TARGET",
];

/// Flags whose effect depends on more than their own text.
const OPAQUE_FLAGS: [&str; 8] =
    ["@", "-specs", "--specs", "--config", "-include", "-imacros", "-B", "-march=native"];

/// The user's cache folder, if the run may use it.
#[derive(Clone, Default)]
pub struct FactStore(Option<(Rc<dyn Host>, Value)>);

pub struct Key(Value);

impl Key {
    /// For what the module tree concludes from a compiler's identity.
    pub fn of_features(interp: &Interp, language: &Value, facts: &Facts) -> Self {
        let settings = interp.settings();
        let tree = [
            settings.cmake_root.clone(),
            settings.dialect.0.to_string().into(),
            interp.value("CMAKE_SYSTEM_NAME"),
        ];
        let identity = ["COMPILER_ID", "COMPILER_VERSION"].map(|name| facts.get(name));
        Self(list::join_with([language].into_iter().chain(&identity).chain(&tree), b"\0"))
    }

    /// `None` where the facts could change without our noticing, as with a wrapper script.
    pub fn of(interp: &Interp, compiler: &Compiler) -> Option<Self> {
        let host = interp.host();
        let flags = || compiler.flags.iter().chain(&compiler.link_flags);
        let is_opaque =
            flags().any(|flag| OPAQUE_FLAGS.iter().any(|start| flag.starts_with(start.as_bytes())));
        let is_small = host.metadata(&compiler.program).ok()?.size < 64 * 1024;
        if is_opaque || is_small && host.read(&compiler.program).ok()?.starts_with(b"#!") {
            return None;
        }
        let program = [
            compiler.language.clone(),
            compiler.program.clone(),
            stamp(&**host, &compiler.program),
        ];
        let environment = ENVIRONMENT.map(|name| interp.env(name).cloned().unwrap_or_default());
        let text = list::join_with(program.iter().chain(&environment).chain(flags()), b"\0");
        (!text.contains(&b'\n')).then_some(Self(text))
    }
}

fn stamp(host: &dyn Host, path: &[u8]) -> Value {
    let Ok(it) = host.metadata(path) else { return "absent".into() };
    let time = it.modified.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
    let numbers = [it.identity.1, it.size, time.as_secs(), time.subsec_nanos().into()];
    list::join_with(numbers.map(Value::number), b" ")
}

fn digest(text: &[u8]) -> String {
    let mut hasher = DefaultHasher::new();
    hasher.write(text);
    format!("{:016x}", hasher.finish())
}

impl FactStore {
    pub fn of(interp: &Interp) -> Self {
        Self(interp.services.user_cache.clone())
    }

    fn entry(&self, key: &Key) -> Option<(&dyn Host, Value)> {
        self.0.as_ref().map(|(host, folder)| (&**host, cat!(folder, "/compiler-", digest(&key.0))))
    }

    /// `stamps` holds those just taken for another entry, as compilers share most of their files.
    pub(crate) fn recall(&self, key: &Key, stamps: &mut Map<Value, Value>) -> Option<Facts> {
        let (host, file) = self.entry(key)?;
        let text = host.read(&file).ok()?;
        let (body, checksum) = text.rsplit_once_str("\n")?;
        let entries = body
            .strip_prefix(cat!(FORMAT, "\n", key.0, "\n").bytes())
            .filter(|_| checksum == digest(body).as_bytes())?;
        let mut facts = Facts::default();
        for line in entries.lines() {
            match line.split_once_str("\t")? {
                (name, seen) if name.starts_with(b"/") => {
                    let now = stamps.entry(text.share(name)).or_insert_with(|| stamp(host, name));
                    (**now == *seen).then_some(())?
                }
                (name, value) => drop(facts.0.insert(text.share(name), text.share(value))),
            }
        }
        Some(facts)
    }

    /// A cache that cannot be written only costs the next run its time.
    pub(crate) fn keep(&self, key: &Key, facts: &Facts, witnesses: &[Value]) {
        let Some((host, file)) = self.entry(key) else { return };
        let paths: Set<_> = witnesses.iter().filter(|path| path.starts_with(b"/")).collect();
        let stamps = paths.into_iter().map(|path| cat!(path, "\t", stamp(host, path)));
        let lines = facts.0.iter().map(|(name, value)| cat!(name, "\t", value)).chain(stamps);
        let body = cat!(FORMAT, "\n", key.0, "\n", list::join_with(lines, b"\n"));
        _ = host.save(&file, &cat!(body, "\n", digest(&body)));
    }
}
