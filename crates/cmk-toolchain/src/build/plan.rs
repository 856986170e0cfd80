//! A build whose commands are understood: what it starts from, where it looks, and its key.

use std::rc::Rc;

use cmk_interp::Host;
use cmk_interp::build::{Action, Build, Step};
use cmk_interp::host::{Bare, Process};
use cmk_values::{Map, Set, Value, cat, path};

use super::flags::Flags;
use super::folder::BuildFolder;
use super::run::{Command, commands};
use super::tools::Tools;
use crate::probe::driver::{is_script, relevant_environment};
use crate::probe::{Compiler, Prober};
use crate::store::{Key, Store};

pub struct Plan {
    /// Of the commands, the tools and the written sources, without the build folder's name.
    pub key: Key,
    pub commands: Vec<Command>,
    /// The part of the environment that tools read.
    pub environment: Vec<Value>,
    pub programs: Set<Value>,
    pub sources: Vec<Value>,
    /// The flags of each compile command.
    pub compiles: Vec<Flags>,
    pub header_folders: Set<Value>,
    /// The flags and the tools of the link command.
    pub link: Option<(Flags, Rc<Tools>)>,
    pub library_folders: Set<Value>,
}

/// Makes plans, and remembers the tools that they use.
pub struct Planner {
    bare: Bare,
    store: Store,
    folder: BuildFolder,
    tools: Map<(Compiler, Vec<Value>), Option<Rc<Tools>>>,
}

impl Planner {
    pub fn new(bare: Bare, store: Store, folder: BuildFolder) -> Self {
        Self { bare, store, folder, tools: Map::default() }
    }

    /// `host` is the one that the build's sources were written to.
    pub fn plan(&mut self, host: &dyn Host, build: &Build<'_>) -> Option<Plan> {
        let mut plan = Plan {
            key: Key([0; 32]),
            commands: commands(build.steps),
            environment: relevant_environment(build.environment),
            programs: Set::default(),
            sources: Vec::new(),
            compiles: Vec::new(),
            header_folders: Set::default(),
            link: None,
            library_folders: Set::default(),
        };
        let mut parts =
            vec![cat!("trial", if build.product.is_some() { " with product" } else { "" })];
        let steps = build.steps.iter().flat_map(|step| step.lines.iter().map(move |_| step));
        for (step, command) in steps.zip(plan.commands.clone()) {
            if !is_started_as_it_is(host, &command) || !self.folder.holds(&step.output) {
                return None;
            }
            match step.action {
                Action::Archive => self.add_archiver(&mut plan, &command.words)?,
                _ => parts.push(self.add_compiler(&mut plan, build, step, &command)?.0[..].into()),
            }
            let words = command.words.iter().chain([&command.folder]);
            parts.extend(words.map(|word| self.folder.marked(word).into()));
        }

        for source in plan.sources.iter().filter(|source| self.folder.holds(source)) {
            host.metadata(source).ok().filter(|it| !it.is_special)?;
            parts.push(host.read(source).ok()?);
        }
        plan.key = Key::of(parts.iter().chain(&plan.environment));
        (!plan.sources.is_empty()).then_some(plan)
    }

    /// `ar` and `ranlib` read only what the steps before have made.
    fn add_archiver(&self, plan: &mut Plan, words: &[Value]) -> Option<()> {
        let (program, arguments) = words.split_first()?;
        let is_own = |word: &Value| !path::is_full(word) && !word.holds_any(b"@= ");
        let is_known = ["ar", "ranlib"].iter().any(|name| {
            let last = path::program_name(program).rsplit(|&byte| byte == b'-').next();
            last == Some(name.as_bytes())
        });
        let is_plain = is_known && path::is_absolute(program) && arguments.iter().all(is_own);
        plan.programs.insert(program.clone());
        (is_plain && !is_script(&*self.bare.host, program)).then_some(())
    }

    /// Gives the key of the command's tools.
    fn add_compiler(
        &mut self,
        plan: &mut Plan,
        build: &Build<'_>,
        step: &Step,
        command: &Command,
    ) -> Option<Key> {
        let (program, rest) = command.words.split_first()?;
        let (launched, rest) =
            rest.split_at_checked(usize::from(path::program_name(program) == b"ccache"))?;
        let mut flags =
            Flags::read(rest).filter(|_| matches!(step.language.word(), "C" | "CXX"))?;
        let compiler = Compiler {
            language: step.language.clone(),
            program: program.clone(),
            flags: [launched, &flags.layout].concat(),
            link_flags: Some(Vec::new()),
        };
        let tools = self.tools(compiler, &plan.environment, build.environment)?;
        let key = tools.key;
        plan.programs.extend(tools.programs.iter().cloned());

        let placed = |path: &Value| path::under(&step.folder, path);
        flags.files = flags.files.iter().map(placed).collect();
        if step.action == Action::Compile {
            plan.header_folders.extend(flags.header_folders.iter().map(placed));
            plan.header_folders.extend(tools.header_folders.iter().map(placed));
            plan.sources.append(&mut flags.files);
            plan.compiles.push(flags);
        } else {
            plan.library_folders.extend(flags.library_folders.iter().map(placed));
            plan.library_folders.extend(tools.linker.as_ref()?.folders.iter().map(placed));
            flags.files.retain(|file| build.steps.iter().all(|step| step.output != *file));
            if plan.link.replace((flags, tools)).is_some() {
                return None;
            }
        }
        Some(key)
    }

    fn tools(
        &mut self,
        compiler: Compiler,
        relevant: &[Value],
        environment: &Map<Value, Value>,
    ) -> Option<Rc<Tools>> {
        let ask = |(compiler, _): &(Compiler, _)| {
            let scratch = cat!(self.folder.0, "/CMakeFiles/CMakeScratch/Probe");
            let prober =
                Prober { host: &*self.bare.host, environment, store: &self.store, scratch };
            Tools::of(&prober, compiler).map(Rc::new)
        };
        self.tools.entry((compiler, relevant.to_vec())).or_insert_with_key(ask).clone()
    }
}

fn is_started_as_it_is(host: &dyn Host, command: &Command) -> bool {
    let process = Process { pipeline: vec![command.words.clone()], ..Process::default() };
    !command.needs_shell && host.rewritten(process).pipeline[0] == command.words
}
