//! A project's presets: listing them, and turning one into the options of a request.

use cmk_host::Host;
use cmk_interp::{Author, Code, Diagnostic, Interp, LogLevel, Outcome, Place, Severity, Stop};
use cmk_interp::{Stream, Trace};
pub use cmk_presets::Kind;
use cmk_presets::{CacheVariable, Configure, Fault, Obstacle, Preset, Presets};
use cmk_values::version::Version;
use cmk_values::{Value, cat, path};

use crate::{CacheStep, Request, SetupError, Subject, generators};

/// A configure preset, by name.
#[derive(Debug, Clone)]
pub struct Choice {
    pub name: Value,
    /// The folder of the presets files, or a file in it.
    pub project: Value,
}

/// Why there is no preset to use.
#[derive(Debug, thiserror::Error)]
pub enum PresetError {
    #[error(transparent)]
    File(#[from] Fault),
    #[error("{0} has neither a CMakePresets.json nor a CMakeUserPresets.json")]
    NoFile(String),
    #[error("there is no configure preset \"{name}\"{}", alternatives(.usable))]
    Unknown { name: String, usable: Vec<Listed> },
    #[error("the preset \"{name}\" is hidden: only other presets may use it{}", alternatives(.usable))]
    Hidden { name: String, usable: Vec<Listed> },
    #[error("the preset \"{0}\" is disabled here, since its condition does not hold")]
    Disabled(String),
    #[error("the preset \"{0}\" has a $vendor{{}} macro, which only the tool that it is for knows")]
    VendorMacro(String),
}

fn alternatives(usable: &[Listed]) -> String {
    let names: Vec<_> = usable.iter().map(|preset| preset.name.as_str()).collect();
    if names.is_empty() { String::new() } else { format!(". Choose from {}", names.join(", ")) }
}

/// A preset that can be used on this machine.
#[derive(Debug, Clone)]
pub struct Listed {
    pub kind: Kind,
    pub name: String,
    pub display_name: Option<String>,
}

fn folder_of(host: &dyn Host, project: &Value) -> Value {
    let full = host.absolute(project);
    if host.is_file(&full) { path::parent(&full).into() } else { full }
}

/// Whether a project has a presets file.
pub fn exist(host: &dyn Host, project: &Value) -> bool {
    cmk_presets::exist_in(host, &folder_of(host, project))
}

fn read(host: &dyn Host, folder: &Value) -> Result<Presets, PresetError> {
    if !cmk_presets::exist_in(host, folder) {
        return Err(PresetError::NoFile(folder.to_string()));
    }
    Ok(Presets::read(host, folder)?)
}

/// The usable presets of every kind, in the order of their files.
pub fn list(host: &dyn Host, project: &Value) -> Result<Vec<Listed>, PresetError> {
    Ok(usable(host, &read(host, &folder_of(host, project))?))
}

fn usable(host: &dyn Host, presets: &Presets) -> Vec<Listed> {
    let system = host.system().name;
    let is_usable = |preset: &&Preset| {
        let has_generator = |name: &Value| generators::exists(name.word(), system.word());
        preset.obstacle.is_none() && preset.generator().is_none_or(has_generator)
    };
    let listed = |preset: &Preset| Listed {
        kind: preset.kind,
        name: preset.name.to_string(),
        display_name: preset.display_name().map(Value::to_string),
    };
    presets.all.iter().filter(is_usable).map(listed).collect()
}

/// The configure preset that a request names.
pub struct Chosen {
    options: Configure,
    needs: Vec<(Version, Fault)>,
}

impl Choice {
    /// A subject that is no project takes the presets of the working folder.
    pub fn for_subject(name: Value, subject: &Subject) -> Self {
        let project =
            if let Subject::Project(folder) = subject { folder.clone() } else { ".".into() };
        Self { name, project }
    }

    pub fn read(&self, host: &dyn Host) -> Result<Chosen, PresetError> {
        let (folder, name) = (folder_of(host, &self.project), self.name.to_string());
        let presets = read(host, &folder)?;
        let usable = || {
            let mut all = usable(host, &presets);
            all.retain(|preset| preset.kind == Kind::Configure);
            all
        };
        let Some(preset) = presets.get(Kind::Configure, &self.name) else {
            return Err(PresetError::Unknown { name, usable: usable() });
        };
        let mut options = match preset.obstacle {
            Some(Obstacle::Hidden) => return Err(PresetError::Hidden { name, usable: usable() }),
            Some(Obstacle::Disabled) => return Err(PresetError::Disabled(name)),
            Some(Obstacle::VendorMacro) => return Err(PresetError::VendorMacro(name)),
            None => preset.to_configure(&folder),
        };
        options.locate_toolchain(host, &folder);
        Ok(Chosen { options, needs: presets.needs })
    }
}

impl Chosen {
    /// The build folder that CMake would use.
    pub fn binary_dir(&self) -> Option<&Value> {
        self.options.binary_dir.as_ref()
    }

    /// The request with the preset's options. Those of the request itself win.
    pub(crate) fn merged(
        &self,
        mut request: Request,
        host: &dyn Host,
    ) -> Result<Request, SetupError> {
        let options = &self.options;
        if request.generator.is_none() {
            options.generator.iter().try_for_each(|name| check_generator(name, host))?;
            request.generator.clone_from(&options.generator);
        }
        if request.builds_in_place && request.build_dir.is_none() {
            request.build_dir.clone_from(&options.binary_dir);
        }
        request.debug_find.all |= options.debug_find;
        let trace =
            options.trace.clone().map(|cmk_presets::Trace { expand, json, sources, file }| Trace {
                expand,
                json,
                sources,
                file,
            });
        // A preset's trace file is a write that the user has not asked for.
        let may_write = request.allow_writes;
        let trace = trace.map(|it| Trace { file: it.file.filter(|_| may_write), ..it });
        request.trace = request.trace.or(trace);

        let mut steps: Vec<_> = options.warnings.iter().cloned().map(CacheStep::Warning).collect();
        for (name, choice) in [("PLATFORM", &options.architecture), ("TOOLSET", &options.toolset)] {
            let entry = choice.as_ref().map(|it| cat!("CMAKE_GENERATOR_", name, ":INTERNAL=", it));
            steps.extend(entry.map(CacheStep::Define));
        }
        for (name, variable) in &options.cache {
            if request.toolchain.is_some() && name == "CMAKE_TOOLCHAIN_FILE" {
                continue;
            }
            // The quotes keep a colon in the name, and blanks at the end of the value.
            let entry = cat!("\"", name, "\"", typed(variable), "='", variable.value, "'");
            steps.push(CacheStep::Define(entry));
        }
        request.cache_steps.splice(..0, steps);
        Ok(request)
    }

    /// Sets the environment, and tells of a file that is too new for the release of CMake.
    pub(crate) fn begin(&self, interp: &mut Interp) -> Outcome {
        let (release, like_cmake) = (interp.settings().dialect.0, interp.settings().like_cmake);
        if let Some((_, fault)) = self.needs.iter().find(|(needed, _)| *needed > release) {
            if like_cmake {
                let error = Stop::fatal(format!("{fault}, and this is {release}"));
                return Err(error.with_code(Code::NewerFeature));
            }
            let message = format!("{}, so CMake {release} refuses it", fault.message);
            let place =
                Place { file: fault.file.as_str().into(), line: fault.line, ..Place::default() };
            let warning = Diagnostic::new(Severity::Warning, Code::NewerFeature, message);
            interp.report(warning.at(vec![place]));
        }
        interp.as_author(Author::CommandLine, |interp| {
            for (name, value) in &self.options.environment {
                interp.set_env(name, Some(value.clone()));
            }
        });
        Ok(())
    }

    /// At the level `VERBOSE`, prints the settings that no other option has overridden.
    pub(crate) fn tell(&self, interp: &Interp) {
        if interp.log_level() < LogLevel::Verbose {
            return;
        }
        let line = |name: &[u8], value: &Value| cat!("  ", name, "=\"", value, "\"\n");
        let cache = self.options.cache.iter();
        let cache = cache.filter(|(name, variable)| interp.cached(name) == Some(&variable.value));
        let cache: Vec<_> =
            cache.map(|(name, it)| line(&cat!(name, typed(it)), &it.value)).collect();
        let environment = self.options.environment.iter().map(|(name, it)| line(name, it));
        for (kind, lines) in [("CMake", cache), ("environment", environment.collect())] {
            if !lines.is_empty() {
                let text = cat!(
                    "Preset ",
                    kind,
                    " variables:\n\n",
                    cmk_values::list::join_with(lines, b""),
                    "\n"
                );
                interp.print(Stream::Output, &text);
            }
        }
    }
}

fn typed(variable: &CacheVariable) -> Value {
    variable.kind.as_ref().map(|kind| cat!(":", kind)).unwrap_or_default()
}

pub(crate) fn check_generator(name: &Value, host: &dyn Host) -> Result<(), SetupError> {
    match generators::exists(name.word(), host.system().name.word()) {
        true => Ok(()),
        false => Err(SetupError::NoGenerator(name.to_string())),
    }
}
