//! Asking GCC and Clang for their facts, side by side.
//!
//! One call preprocesses nothing and prints the predefined macros and the include path. Two more
//! only print the commands that would build a program, and where the driver looks for its parts.
//! None compiles or links.

pub mod driver;
pub mod facts;
mod macros;
pub mod memory;

use bstr::ByteSlice;
use cmk_interp::Host;
use cmk_interp::host::{Change, Exit, Finished, Process, Running};
use cmk_values::{Map, Value, cat, path};

pub use self::facts::Facts;
use crate::store::Store;

/// Declaring the built-in functions would be a tenth of this call, and no fact depends on them.
const MACROS: [&str; 5] = ["-E", "-dM", "-v", "-w", "-fno-builtin"];
/// The same question, for Clang in the guise of Microsoft's compiler.
const CL_MACROS: [&str; 4] = ["/E", "/clang:-dM", "-v", "/w"];

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Compiler {
    pub language: Value,
    pub program: Value,
    /// What follows the program in every call.
    pub flags: Vec<Value>,
    /// `None` where the toolchain is not expected to link.
    pub link_flags: Option<Vec<Value>>,
}

impl Compiler {
    pub fn command(&self) -> Vec<Value> {
        [std::slice::from_ref(&self.program), &self.flags].concat()
    }

    fn source(&self) -> &'static str {
        if self.language == "C" { "empty.c" } else { "empty.cpp" }
    }
}

pub struct Failure {
    pub reason: String,
    /// The compiler could not even be started, so no other way of asking it would do better.
    pub never_ran: bool,
}

/// Where compilers are asked.
pub struct Prober<'a> {
    pub host: &'a dyn Host,
    pub environment: &'a Map<Value, Value>,
    pub store: &'a Store,
    /// Made for the calls and removed after, with whatever flags such as `-MMD` leave there.
    pub scratch: Value,
}

/// What each linker has printed of itself.
type Linkers = Map<Value, Vec<u8>>;

impl Prober<'_> {
    pub fn probe_all(&self, compilers: &[Compiler]) -> Vec<Result<Facts, Failure>> {
        let keys: Vec<_> =
            compilers.iter().map(|it| memory::key(self.host, self.environment, it)).collect();
        let mut stamps = Map::default();
        let mut recall = |key| memory::recall(self.host, self.store, key, &mut stamps);
        let known: Vec<_> = keys.iter().map(|key| key.and_then(&mut recall)).collect();
        if known.iter().all(Option::is_some) {
            return known.into_iter().flatten().map(Ok).collect();
        }

        // The longest calls start first: those for macros, and that of C++, which is usually last.
        let begin = |(known, compiler): (Option<Facts>, &Compiler)| {
            known.ok_or_else(|| {
                // If it cannot be written, the compiler says so.
                _ = self.host.write(&path::join(&self.scratch, compiler.source()), b"");
                self.start(compiler, &MACROS, &[])
            })
        };
        let begun: Vec<_> = known.into_iter().zip(compilers).rev().map(begin).collect();

        let (mut results, mut linkers) = (Vec::new(), Linkers::default());
        for ((begun, compiler), key) in begun.into_iter().rev().zip(compilers).zip(keys) {
            results.push(begun.or_else(|macros| {
                let (facts, witnesses) =
                    self.finish(compiler, macros, key.is_some(), &mut linkers)?;
                key.inspect(|&key| memory::keep(self.host, self.store, key, &facts, &witnesses));
                Ok(facts)
            }));
        }
        _ = self.host.change(&self.scratch, Change::RemoveFolder);
        results
    }

    fn process(&self, words: Vec<Value>) -> Process {
        let mut environment = self.environment.clone();
        environment.insert("LC_ALL".into(), "C".into());
        Process {
            pipeline: vec![words],
            folder: self.scratch.clone(),
            environment,
            ..Process::default()
        }
    }

    fn start(&self, compiler: &Compiler, options: &[&str], last: &[Value]) -> Box<dyn Running> {
        let mut words = compiler.command();
        words.extend(options.iter().chain(&[compiler.source()]).map(|&word| word.into()));
        words.extend_from_slice(last);
        self.host.start(&self.process(words))
    }

    /// Gives the facts, and the files and folders whose change would change them.
    fn finish(
        &self,
        compiler: &Compiler,
        macros: Box<dyn Running>,
        is_known_driver: bool,
        linkers: &mut Linkers,
    ) -> Result<(Facts, Vec<Value>), Failure> {
        let plan = match &compiler.link_flags {
            Some(flags) => self.start(compiler, &["-###"], flags),
            None => self.start(compiler, &["-###", "-c"], &[]),
        };
        let searches = self.start(compiler, &["-print-search-dirs"], &[]);
        let (plan, searches) = (Finished::gather(plan), Finished::gather(searches));
        let mut own_folders = facts::searched(&searches.output, "programs");
        own_folders.extend(driver::folders_in(self.host, self.environment, "PATH"));
        let mut witnesses = Vec::new();
        let programs = self.programs(&plan.error, &own_folders, &mut witnesses);
        let linker = programs.last().filter(|_| compiler.link_flags.is_some() && plan.succeeded());
        if let Some(program) = linker {
            linkers.entry(program.clone()).or_insert_with(|| self.ask_linker(program));
        }

        let (mut facts, said) = self.identify(compiler, Finished::gather(macros))?;
        if !plan.succeeded() {
            return Err(fails_on_empty_file(&plan));
        }
        facts.add_include_folders(&said);
        if let Some(program) = linker {
            facts.add_link_defaults(&facts::link_command(&plan.error));
            facts.add_linker(program, &linkers[program]);
        }
        // GCC tells whether it was built with a sysroot. A wrapper may pretend to one.
        if facts.get("COMPILER_ID") == "GNU" && (!is_known_driver || said.contains_str("sysroot")) {
            facts.set("COMPILER_SYSROOT", self.own_sysroot(compiler));
        }

        let mut libraries = facts::searched(&searches.output, "libraries");
        libraries.extend(driver::folders_in(self.host, self.environment, "LIBRARY_PATH"));
        let settings = facts::settings_files(&said);
        facts.set_words(facts::HEADER_FOLDERS, facts::header_folders(&said));
        facts.set_words(facts::LIBRARY_FOLDERS, &libraries);
        facts.set_words(facts::PARTS, programs.iter().chain(&settings));
        facts.set_words(facts::LINK_COMMAND, facts::link_command(&plan.error));

        // Clang takes the newest GCC that it finds in the folder above its first for libraries,
        // and looks for a file of settings beside itself.
        let link_folders = facts.get("IMPLICIT_LINK_DIRECTORIES");
        witnesses.extend(link_folders.items().next().map(|folder| path::parent(&folder).into()));
        witnesses.extend(programs.first().map(|program| path::parent(program).into()));
        witnesses.extend(link_folders.items().chain(libraries).chain(settings));
        witnesses.extend(facts.words(facts::HEADER_FOLDERS));
        Ok((facts, witnesses))
    }

    /// The facts in a compiler's macros, and what it said beside them.
    fn identify(&self, compiler: &Compiler, first: Finished) -> Result<(Facts, Vec<u8>), Failure> {
        if let [Exit::NotStarted(kind)] = first.exits[..] {
            let reason = format!("it could not be started ({kind})");
            return Err(Failure { reason, never_ran: true });
        }
        if let Some(facts) = Facts::from_macros(&first.output).filter(|_| first.succeeded()) {
            return Ok((facts, first.error));
        }
        let second = Finished::gather(self.start(compiler, &CL_MACROS, &[]));
        if let Some(mut facts) = Facts::from_macros(&second.output).filter(|_| second.succeeded()) {
            facts.set("COMPILER_FRONTEND_VARIANT", "MSVC");
            return Ok((facts, second.error));
        }
        if !first.succeeded() {
            return Err(fails_on_empty_file(&first));
        }
        let reason = "it is neither GCC nor Clang, the two that the embedded modules know".into();
        Err(Failure { reason, never_ran: false })
    }

    /// The programs that a build would start, in order. `tried` gets each place looked at.
    fn programs(&self, plan: &[u8], folders: &[Value], tried: &mut Vec<Value>) -> Vec<Value> {
        let mut programs = Vec::new();
        for name in facts::programs(plan) {
            let places = match path::is_absolute(&name) {
                true => vec![name.clone()],
                false => folders.iter().map(|folder| path::join(folder, &name)).collect(),
            };
            let places: Vec<_> = places.iter().flat_map(|it| path::program_files(it)).collect();
            let found = places.iter().position(|place| self.host.is_program(place));
            programs.push(found.map_or(name, |at| places[at].clone()));
            tried.extend(places.into_iter().take(found.map_or(usize::MAX, |at| at + 1)));
        }
        programs
    }

    /// Its version and its options. GNU's linkers tell both in one call; LLD's help lacks the version.
    fn ask_linker(&self, program: &Value) -> Vec<u8> {
        let ask = |options: &[Value]| {
            let words = [std::slice::from_ref(program), options].concat();
            self.host.run(&Process { merge: true, ..self.process(words) }).output
        };
        let text = ask(&["-v".into(), "--help".into()]);
        if text.starts_with(b"GNU ") { text } else { [ask(&["-v".into()]), text].concat() }
    }

    /// The `usr` of the sysroot that is built into the compiler, as in conda's.
    fn own_sysroot(&self, compiler: &Compiler) -> Value {
        let words = vec![compiler.program.clone(), "-print-sysroot".into()];
        let told = self.host.run(&self.process(words));
        let root = told.output.trim_ascii_end();
        let is_told = told.succeeded() && told.error.is_empty() && root.len() > 1;
        let folder = path::tidy(&cat!(root, "/usr"));
        if is_told && self.host.is_folder(&folder) { folder } else { Value::new() }
    }
}

fn fails_on_empty_file(call: &Finished) -> Failure {
    let complaint = call.error.lines().find(|line| line.contains_str("error")).unwrap_or_default();
    Failure {
        reason: format!("it fails on an empty file. {}", complaint.as_bstr()),
        never_ran: false,
    }
}
