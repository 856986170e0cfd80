//! The four signatures of `try_compile`, and what `try_run` adds to two of them.

use bstr::ByteSlice;
use cmk_interp::{Interp, Outcome, bail, keywords};
use cmk_values::{Map, Value, path};

keywords! {
    pub struct Options {
        sources: Vec<Value> = "SOURCES",
        _sources_type: Option<Value> = "SOURCES_TYPE",
        from_content: Vec<Vec<Value>> = "SOURCE_FROM_CONTENT",
        from_variable: Vec<Vec<Value>> = "SOURCE_FROM_VAR",
        from_file: Vec<Vec<Value>> = "SOURCE_FROM_FILE",
        project: Option<Value> = "PROJECT",
        source_dir: Option<Value> = "SOURCE_DIR",
        binary_dir: Option<Value> = "BINARY_DIR",
        target: Option<Value> = "TARGET",
        _description: Option<Value> = "LOG_DESCRIPTION",
        internal: Option<Value> = "__CMAKE_INTERNAL",
        _no_log: bool = "NO_LOG",
        no_cache: bool = "NO_CACHE",
        cmake_flags: Vec<Value> = "CMAKE_FLAGS",
        definitions: Vec<Value> = "COMPILE_DEFINITIONS",
        link_options: Vec<Value> = "LINK_OPTIONS",
        libraries: Option<Vec<Value>> = "LINK_LIBRARIES",
        linker_language: Option<Value> = "LINKER_LANGUAGE",
        output: Option<Value> = "OUTPUT_VARIABLE",
        copy_file: Option<Value> = "COPY_FILE",
        copy_file_error: Option<Value> = "COPY_FILE_ERROR",
        compile_output: Option<Value> = "COMPILE_OUTPUT_VARIABLE",
        run_output: Option<Value> = "RUN_OUTPUT_VARIABLE",
        run_stdout: Option<Value> = "RUN_OUTPUT_STDOUT_VARIABLE",
        run_stderr: Option<Value> = "RUN_OUTPUT_STDERR_VARIABLE",
        working_dir: Option<Value> = "WORKING_DIRECTORY",
        run_arguments: Vec<Value> = "ARGS",
    }
}

pub const STANDARD_SETTINGS: [&str; 3] = ["_STANDARD", "_STANDARD_REQUIRED", "_EXTENSIONS"];
const LANGUAGES_WITH_STANDARDS: [&str; 6] = ["C", "CXX", "CUDA", "HIP", "OBJC", "OBJCXX"];

#[derive(Default)]
pub enum Form {
    #[default]
    Sources,
    Project {
        source_dir: Value,
    },
}

#[derive(Default)]
pub struct Request {
    pub form: Form,
    pub is_run: bool,
    pub options: Options,
    pub binary_dir: Option<Value>,
    /// `CXX_STANDARD` and its kin.
    pub standards: Map<Value, Value>,
    /// The `-D` options among `CMAKE_FLAGS`.
    pub settings: Map<Value, Value>,
}

fn is_standard_keyword(word: &Value) -> bool {
    let setting = |language: &&str| {
        word.word().strip_prefix(*language).is_some_and(|rest| STANDARD_SETTINGS.contains(&rest))
    };
    LANGUAGES_WITH_STANDARDS.iter().any(setting)
}

impl Request {
    /// `words` are those after the result variables.
    pub fn parse(interp: &mut Interp, mut words: &[Value], is_run: bool) -> Outcome<Self> {
        let (mut plain, mut standards) = (Vec::new(), Map::default());
        while let Some(word) = words.split_off_first() {
            if !is_standard_keyword(word) {
                plain.push(word.clone());
                continue;
            }
            let Some(value) = words.split_off_first() else {
                bail!("{word} needs a value after it")
            };
            standards.insert(word.clone(), value.clone());
        }
        let (mut options, mut rest) = Options::parse(&plain);
        let may_be_empty =
            ["CMAKE_FLAGS", "COMPILE_DEFINITIONS", "LINK_OPTIONS", "LINK_LIBRARIES", "ARGS"];
        rest.without_value.retain(|keyword| !may_be_empty.contains(&keyword.word()));
        rest.refuse_missing()?;

        let leading = plain.iter().zip(&rest.unknown).take_while(|(a, b)| a == b).count();
        let (positional, mut unknown) = (&plain[..leading], rest.unknown.split_off(leading));
        let mut binary_dir = options.binary_dir.take();
        let mut source_dir = options.source_dir.take();
        match positional {
            [] if options.project.is_some()
                && source_dir.as_ref().is_none_or(|it| it.is_empty()) =>
            {
                bail!("PROJECT needs SOURCE_DIR")
            }
            [] => {}
            [folder] => binary_dir = Some(folder.clone()),
            [folder, file, more @ ..] if more.is_empty() || is_run => {
                binary_dir = Some(folder.clone());
                options.sources.push(file.clone());
                unknown.extend_from_slice(more);
            }
            [folder, source, more @ ..] => {
                (binary_dir, source_dir) = (Some(folder.clone()), Some(source.clone()));
                options.target = more.get(1).cloned().filter(|target| !target.is_empty());
                unknown.extend(more.iter().skip(2).cloned());
            }
        }
        if options.project.is_some() {
            unknown.extend(options.copy_file.take().map(|_| "COPY_FILE".into()));
        }
        let is_for_running = |word: &&Value| {
            word.starts_with(b"RUN_OUTPUT_")
                || matches!(word.word(), "ARGS" | "WORKING_DIRECTORY" | "COMPILE_OUTPUT_VARIABLE")
        };
        unknown.extend(plain.iter().filter(is_for_running).filter(|_| !is_run).cloned());
        if let Some(word) = unknown.first() {
            interp.warn_author(format!(
                "`{word}` is not an argument that this command takes, and is ignored"
            ));
        }
        if let Some(folder) = binary_dir.as_ref().filter(|folder| !path::is_absolute(folder)) {
            bail!("the build folder `{folder}` must be an absolute path");
        }
        if options.copy_file_error.is_some() && options.copy_file.is_none() {
            bail!("COPY_FILE_ERROR needs COPY_FILE");
        }
        let form = match source_dir {
            Some(_) if is_run => bail!("try_run() takes source files, not a project"),
            Some(folder) if folder.is_empty() => bail!("the project's source folder is empty"),
            Some(_)
                if options.copy_file.is_some()
                    || !options.definitions.is_empty()
                    || !standards.is_empty() =>
            {
                bail!(
                    "COPY_FILE, COMPILE_DEFINITIONS and standards go with source files, not with a project"
                )
            }
            Some(folder) => {
                Form::Project { source_dir: path::collapse(interp.working_dir(), &folder) }
            }
            None => Form::Sources,
        };
        Ok(Self {
            form,
            is_run,
            settings: settings(&options.cmake_flags),
            options,
            binary_dir,
            standards,
        })
    }
}

fn settings(mut flags: &[Value]) -> Map<Value, Value> {
    let mut settings = Map::default();
    while let Some(flag) = flags.split_off_first() {
        let entry = if *flag == "-D" {
            flags.split_off_first().map(Value::bytes)
        } else {
            flag.strip_prefix(b"-D")
        };
        if let Some((name, value)) = entry.and_then(|entry| entry.split_once_str("=")) {
            settings.insert(name.split_str(":").next().unwrap_or(name).into(), value.into());
        }
    }
    settings
}
