//! Running the compiler, the linker and the archiver, and keeping a log of it.

use bstr::ByteSlice;
use cmk_interp::host::{Exit, Process};
use cmk_interp::{DirectoryId, Interp};
use cmk_values::{Value, cat, list, shell};

use crate::enable::variable;

pub struct Builder<'a> {
    interp: &'a Interp,
    /// Whose variables describe the compilers.
    pub directory: DirectoryId,
    folder: Value,
    /// Each command and what it printed.
    pub log: Value,
}

impl<'a> Builder<'a> {
    pub fn new(interp: &'a Interp, folder: &Value) -> Self {
        let log = cat!("Working in ", folder, "\n\n");
        Self { interp, directory: interp.directory_id(), folder: folder.clone(), log }
    }

    pub fn get(&self, name: impl AsRef<[u8]>) -> Value {
        self.interp.get_in(self.directory, name).cloned().unwrap_or_default()
    }

    /// The words of a variable of flags, and of its variant for a configuration.
    pub fn flags(&self, name: impl AsRef<[u8]>, config: &Value) -> Vec<Value> {
        let specific = if config.is_empty() {
            Value::new()
        } else {
            self.get(cat!(name, "_", config.upper()))
        };
        shell::split_unix(&cat!(self.get(name), " ", specific))
    }

    /// The compiler with the words that always follow it.
    pub fn driver(&self, language: &Value) -> Vec<Value> {
        let mut words = vec![self.get(variable(language, "COMPILER"))];
        words.extend(shell::split_unix(&self.get(variable(language, "COMPILER_ARG1"))));
        let settings = [
            ("TARGET", variable(language, "COMPILER_TARGET")),
            ("EXTERNAL_TOOLCHAIN", variable(language, "COMPILER_EXTERNAL_TOOLCHAIN")),
            ("SYSROOT", "CMAKE_SYSROOT".into()),
        ];
        for (option, setting) in settings {
            let (option, setting) =
                (self.get(variable(language, cat!("COMPILE_OPTIONS_", option))), self.get(setting));
            if !option.is_empty() && !setting.is_empty() {
                words.push(cat!(option, setting));
            }
        }
        words
    }

    fn is_gcc(&self, language: &Value) -> bool {
        matches!(language.word(), "C" | "CXX")
            && self.get(variable(language, "COMPILER_ID")) == "GNU"
    }

    /// Whether GCC is called with nothing but what the caller adds.
    pub fn is_plain(&self, language: &Value, flags: &[Value]) -> bool {
        self.is_gcc(language)
            && flags.is_empty()
            && self.get(variable(language, "STANDARD_INCLUDE_DIRECTORIES")).is_empty()
    }

    pub fn compile(
        &mut self,
        language: &Value,
        flags: &[Value],
        source: &Value,
        object: &Value,
    ) -> bool {
        let piped = Vec::from_iter(self.is_gcc(language).then(|| "-pipe".into()));
        self.log.push(cat!("Building ", language, " object ", object, "\n"));
        let standard = self.get(variable(language, "STANDARD_INCLUDE_DIRECTORIES"));
        let standard: Vec<_> =
            standard.items().flat_map(|folder| ["-isystem".into(), folder]).collect();
        self.run(
            [
                &self.driver(language),
                flags,
                &piped,
                &standard,
                &["-o".into(), object.clone(), "-c".into(), source.clone()],
            ]
            .concat(),
        )
    }

    /// `flags` stand before the objects, `libraries` after.
    pub fn link(
        &mut self,
        language: &Value,
        flags: &[Value],
        objects: &[Value],
        libraries: &[Value],
        output: &Value,
    ) -> bool {
        // Loading the plugin for link-time optimisation is a tenth of a small link.
        let needs_plugin =
            !libraries.is_empty() || self.log.contains_str("lto") || !flags.is_empty();
        let quick = Vec::from_iter(
            (self.is_gcc(language) && !needs_plugin).then(|| "-fno-use-linker-plugin".into()),
        );
        self.log.push(cat!("Linking ", language, " executable ", output, "\n"));
        let standard = shell::split_unix(&self.get(variable(language, "STANDARD_LIBRARIES")));
        self.run(
            [
                &self.driver(language),
                flags,
                &quick,
                objects,
                &["-o".into(), output.clone()],
                libraries,
                &standard,
            ]
            .concat(),
        )
    }

    pub fn archive(
        &mut self,
        archiver: Value,
        options: &[Value],
        objects: &[Value],
        output: &Value,
    ) -> bool {
        self.run(
            [&[archiver, "rcs".into()], options, std::slice::from_ref(output), objects].concat(),
        )
    }

    fn run(&mut self, words: Vec<Value>) -> bool {
        self.log.push(cat!(list::join_with(&words, b" "), "\n"));
        let process =
            Process { folder: self.folder.clone(), merge: true, ..self.interp.process(words) };
        let finished = self.interp.host().run(&process);
        self.log.push(&finished.output);
        if let [Exit::NotStarted(kind)] = finished.exits[..] {
            self.log.push(format!("It could not be started: {kind}\n"));
        }
        finished.succeeded()
    }

    /// The language whose compiler must link objects of all these.
    pub fn link_language<'l>(
        &self,
        languages: impl Iterator<Item = &'l Value>,
    ) -> Option<&'l Value> {
        languages.max_by_key(|language| {
            cmk_values::number::atoi(&self.get(variable(language, "LINKER_PREFERENCE")))
        })
    }
}
