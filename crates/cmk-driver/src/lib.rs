//! The one door into the engine: a [`Request`], a host and listeners go in, and a finished report
//! comes out. It owns the run's life: the temporary folder, the time limit and the children.
//!
//! Internal to cmk-eval: this API may change in any release.

mod cache_file;
mod compiler_arguments;
mod effects;
mod flags;
mod gather;
mod generators;
mod inherit;
mod journal;
mod other_folder;
pub mod presets;
mod removals;
mod request;
mod scout;
mod session;
mod stage;
mod startup;
mod trial;
mod wants;

use std::cell::RefCell;
use std::rc::Rc;

pub use cmk_commands::scripting::tools::run as run_tool;
use cmk_host::Host;
pub use cmk_interp::{DebugFind, Gate, Trace};
use cmk_report::Report;
use cmk_report::details::Details;
use cmk_report::run::{Console, Observer, Silent};

pub use cmk_toolchain::{CACHE_SIZE_LIMIT, measure_cache};

use cmk_toolchain::RememberedPkgConfig;

use self::journal::Journal;
pub use self::request::{CacheStep, Modules, Request, Subject};
pub use self::session::SetupError;
pub use self::wants::{Need, PackageQuery, Stage, Variables, Wants};

/// Who hears of a run as it goes. By default, nobody.
pub struct Listeners {
    pub console: Rc<dyn Console>,
    pub observers: Vec<Rc<RefCell<dyn Observer>>>,
}

impl Default for Listeners {
    fn default() -> Self {
        Self::printing_to(Rc::new(Silent))
    }
}

impl Listeners {
    pub fn printing_to(console: Rc<dyn Console>) -> Self {
        Self { console, observers: Vec::new() }
    }

    /// The caller keeps a handle, to read what the observer gathered after the run.
    #[must_use]
    pub fn observed_by(mut self, observer: Rc<RefCell<dyn Observer>>) -> Self {
        self.observers.push(observer);
        self
    }
}

/// A run that has ended.
pub struct Evaluated {
    pub report: Report,
    pub details: Details,
    /// The files as the run left them: with its held changes, the embedded modules, and its build
    /// folder. A temporary one lasts until this is dropped.
    pub files: Rc<dyn Host>,
    /// For [`Stage::Memory`], the machine with the project installed.
    pub staged: Option<Rc<dyn Host>>,
}

/// Evaluates a request. What goes wrong once the run has begun is in the report.
pub fn evaluate(
    request: &Request,
    host: Rc<dyn Host>,
    listeners: Listeners,
) -> Result<Evaluated, SetupError> {
    let _run = host.begin_run(request.timeout);
    let preset = request.preset.as_ref().map(|choice| choice.read(&*host)).transpose()?;
    let request = completed(request.clone(), preset.as_ref(), &*host)?;
    let pkg_config = Rc::new(RememberedPkgConfig::on(host, !request.no_cache));
    let (preset, journal) = (preset.map(Rc::new), Rc::new(Journal::on(pkg_config.clone())));
    let mut session = session::Session::new(&request, journal.clone(), listeners)?;
    session.build_with(scout::builder(&session, preset.clone(), journal));
    session.run(preset.as_deref());
    pkg_config.save();
    session.finish()
}

/// The request with what its preset, and CMake's own defaults, add to it.
fn completed(
    mut request: Request,
    preset: Option<&presets::Chosen>,
    host: &dyn Host,
) -> Result<Request, SetupError> {
    if let Some(preset) = preset {
        request = preset.merged(request, host)?;
    }
    if request.builds_in_place {
        request.build_dir.get_or_insert(".".into());
        request.generator.iter().try_for_each(|name| presets::check_generator(name, host))?;
    }
    Ok(request)
}
