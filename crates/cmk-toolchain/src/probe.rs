//! Asking compilers for their facts, side by side.
//!
//! One call preprocesses nothing and prints the predefined macros and the include path. Another
//! only prints the commands that would build a program. Neither compiles or links.

use bstr::ByteSlice;
use cmk_interp::Interp;
use cmk_interp::host::{Exit, Finished, Process, Running};
use cmk_values::{Map, Value, path};

use crate::compiler::Compiler;
use crate::facts::{self, Facts};
use crate::store::{FactStore, Key};

/// Declaring the built-in functions would be a tenth of this call, and no fact depends on them.
const MACROS: [&str; 5] = ["-E", "-dM", "-v", "-w", "-fno-builtin"];

pub struct Failure {
    pub reason: String,
    /// The compiler could not even be started, so no other way of asking it would do better.
    pub never_ran: bool,
}

struct Started {
    macros: Box<dyn Running>,
    commands: Box<dyn Running>,
}

pub fn probe_all(interp: &Interp, compilers: &[Compiler]) -> Vec<Result<Facts, Failure>> {
    let store = FactStore::of(interp);
    let mut stamps = Map::default();
    let begin = |compiler| {
        let key = Key::of(interp, compiler);
        let known = key.as_ref().and_then(|key| store.recall(key, &mut stamps));
        (known.ok_or_else(|| start(interp, compiler, &MACROS, &[])), key)
    };
    // The longest calls start first: those for macros, and that of C++, which is usually last.
    let begun: Vec<_> = compilers.iter().rev().map(begin).collect();
    let go_on = |((known, key), compiler): ((Result<Facts, _>, _), &Compiler)| {
        let commands = || start(interp, compiler, &["-###"], &compiler.link_flags);
        (known.map_err(|macros| Started { macros, commands: commands() }), key)
    };
    let begun: Vec<_> = begun.into_iter().rev().zip(compilers).map(go_on).collect();
    let mut linkers = Map::default();
    let end = |(known, key): (Result<Facts, Started>, Option<Key>)| {
        known.or_else(|started| {
            let (facts, witnesses) = finish(interp, started, &mut linkers)?;
            key.inspect(|key| store.keep(key, &facts, &witnesses));
            Ok(facts)
        })
    };
    begun.into_iter().map(end).collect()
}

fn process(interp: &Interp, words: Vec<Value>) -> Process {
    let mut process = interp.process(words);
    process.environment.insert("LC_ALL".into(), "C".into());
    process
}

fn start(
    interp: &Interp,
    compiler: &Compiler,
    options: &[&str],
    last: &[Value],
) -> Box<dyn Running> {
    let input = ["-x", if compiler.language == "C" { "c" } else { "c++" }, "/dev/null"];
    let own: Vec<_> = options.iter().chain(&input).map(|&word| word.into()).collect();
    let words = [std::slice::from_ref(&compiler.program), &compiler.flags, &own, last].concat();
    interp.host().start(&process(interp, words))
}

/// Gives the facts, and the files and folders whose change would change them.
fn finish(
    interp: &Interp,
    started: Started,
    linkers: &mut Map<Value, Vec<u8>>,
) -> Result<(Facts, Vec<Value>), Failure> {
    let commands = Finished::gather(started.commands);
    let mut candidates = facts::linker_candidates(&commands.error, interp.env_paths("PATH"));
    let found = candidates.iter().position(|program| interp.host().is_program(program));
    candidates.truncate(found.map_or(candidates.len(), |at| at + 1));
    let linker = found.map(|at| &candidates[at]);
    let linker = linker.map(|program| {
        (program, &*linkers.entry(program.clone()).or_insert_with(|| ask_linker(interp, program)))
    });

    let macros = Finished::gather(started.macros);
    if let [Exit::NotStarted(kind)] = macros.exits[..] {
        return Err(Failure {
            reason: format!("it could not be started ({kind})"),
            never_ran: true,
        });
    }
    let failure = |reason| Failure { reason, never_ran: false };
    if let Some(failed) = [&macros, &commands].into_iter().find(|it| !it.succeeded()) {
        let complaint =
            failed.error.lines().find(|line| line.contains_str("error")).unwrap_or_default();
        return Err(failure(format!("it fails on an empty file. {}", complaint.as_bstr())));
    }
    let unknown =
        || failure("it is neither GCC nor Clang, the two that the embedded modules know".into());
    let mut facts = Facts::from_macros(&macros.output).ok_or_else(unknown)?;
    facts.add_include_folders(&macros.error);
    let link = facts::link_command(&commands.error);
    facts.add_link_defaults(&link);
    if let Some((program, text)) = linker {
        facts.add_linker(program, text);
    }

    let programs = facts::commands(&commands.error)
        .map(|words| words[0].clone())
        .filter(|it| path::is_absolute(it));
    let absent = macros.error.lines().filter_map(|line| {
        line.strip_prefix(b"ignoring nonexistent directory \"")?.strip_suffix(b"\"")
    });
    let mut witnesses: Vec<_> = programs.chain(absent.map(Value::from)).chain(candidates).collect();
    witnesses.extend(facts.get("IMPLICIT_INCLUDE_DIRECTORIES").items());
    // Clang takes the newest GCC that it finds in the folder above this one.
    let link_folders = facts.get("IMPLICIT_LINK_DIRECTORIES");
    witnesses.extend(link_folders.items().next().map(|folder| path::parent(&folder).into()));
    witnesses.extend(link_folders.items());
    Ok((facts, witnesses))
}

/// Its version and its options. GNU's linkers tell both in one call; LLD's help lacks the version.
fn ask_linker(interp: &Interp, program: &Value) -> Vec<u8> {
    let ask = |options: &[Value]| {
        let words = [std::slice::from_ref(program), options].concat();
        interp.host().run(&Process { merge: true, ..process(interp, words) }).output
    };
    let text = ask(&["-v".into(), "--help".into()]);
    if text.starts_with(b"GNU ") { text } else { [ask(&["-v".into()]), text].concat() }
}
