//! Which of a package's targets, or variables, a user means.

use bstr::ByteSlice;
use cmk_interp::{Author, Interp, Target, TargetKind};
use cmk_usage::{Consumer, Error, Result};
use cmk_values::{Set, Value, cat, list, shell, truth};

use super::static_linking::static_names;
use crate::PackageQuery;

/// More choices than this are counted, not listed.
const MOST_LISTED: usize = 40;

/// The libraries that a package offers.
pub struct Offer<'a> {
    interp: &'a Interp,
    package: &'a Value,
    targets: Vec<&'a Target>,
    prefers_static: bool,
}

pub fn is_linkable(target: &Target) -> bool {
    !matches!(target.kind, TargetKind::Executable | TargetKind::ModuleLibrary | TargetKind::Utility)
}

/// A program that exports its symbols can be linked too, but is never the obvious choice.
fn takes_plugins(target: &Target) -> bool {
    target.kind == TargetKind::Executable && target.properties().is_on("ENABLE_EXPORTS")
}

/// The keywords of `find_package` that components follow.
const BEFORE_COMPONENTS: [&str; 4] = ["COMPONENTS", "OPTIONAL", "OPTIONAL_COMPONENTS", "REQUIRED"];
/// Its other keywords, but for those that start with `NO_`.
const OTHER_KEYWORDS: &str = "BYPASS_PROVIDER CMAKE_FIND_ROOT_PATH_BOTH CONFIG CONFIGS EXACT GLOBAL \
    HINTS MODULE NAMES ONLY_CMAKE_FIND_ROOT_PATH PATHS PATH_SUFFIXES QUIET REGISTRY_VIEW UNWIND_INCLUDE";

pub fn is_keyword(word: &Value) -> bool {
    let mut known = BEFORE_COMPONENTS.into_iter().chain(OTHER_KEYWORDS.split(' '));
    word.starts_with(b"NO_") || known.any(|it| *word == it)
}

fn components(arguments: &[Value]) -> impl Iterator<Item = &Value> {
    let mut inside = false;
    arguments.iter().filter(move |word| {
        let starts = BEFORE_COMPONENTS.contains(&word.word());
        inside = starts || inside && !is_keyword(word);
        inside && !starts
    })
}

impl<'a> Offer<'a> {
    /// Components may be packages of their own, such as `Qt6Core` or `boost_thread`.
    pub fn of(interp: &'a Interp, query: &'a PackageQuery) -> Self {
        let package = &query.name;
        let is_own = |target: &&Target| {
            matches!(interp.stack().author_of(target.origin),
                Author::Package(name) if name.lower().starts_with(&package.lower()))
        };
        let all = interp.target_ids().map(|id| interp.target(id));
        let targets = all.filter(|it| is_linkable(it)).filter(is_own).collect();
        Self { interp, package, targets, prefers_static: query.prefers_static }
    }

    pub fn names(&self) -> Vec<Value> {
        self.targets.iter().map(|target| target.name.clone()).collect()
    }

    fn choices(&self) -> String {
        let mut names: Vec<_> = self.names().iter().map(Value::to_string).collect();
        names.sort_unstable();
        if let Some(more @ 1..) = names.len().checked_sub(MOST_LISTED) {
            names.splice(
                MOST_LISTED..,
                [format!("and {more} more, which `cmk-eval find {}` shows", self.package)],
            );
        }
        match names[..] {
            [] => format!("{} makes no library targets", self.package),
            _ => format!("its targets are\n  {}", names.join("\n  ")),
        }
    }

    pub fn check(&self, named: Vec<Value>) -> Result<Vec<Value>> {
        for name in &named {
            let fault = match self.interp.find_target(name).map(|id| self.interp.target(id)) {
                None => format!("{} has no target named {name}", self.package),
                Some(target) if !is_linkable(target) && !takes_plugins(target) => {
                    format!("{name} is not a library that can be linked")
                }
                Some(_) => continue,
            };
            return Err(Error::new(fault).with_help(self.choices()));
        }
        Ok(named)
    }

    /// The first guess that names a target, with or without a namespace, in any letter case.
    fn named(&self, guesses: &[Value]) -> Option<Value> {
        let static_forms = if self.prefers_static { static_names(guesses) } else { Vec::new() };
        static_forms.iter().chain(guesses).find_map(|guess| {
            let qualified = cat!(self.package, "::", guess);
            let exact = self.interp.find_target(&qualified).map(|id| self.interp.target(id));
            if exact.is_some_and(is_linkable) {
                return Some(qualified);
            }
            let mut names = self.targets.iter().map(|target| &target.name);
            let fits = |last: &[u8]| last.eq_ignore_ascii_case(guess);
            names.find(|name| name.rsplit_str("::").next().is_some_and(fits)).cloned()
        })
    }

    /// One for each requested component. The main one, named as the package or alone in it,
    /// stands in where there is no component, or a component has no target.
    pub fn obvious(&self, arguments: &[Value], language: &Value) -> Option<Vec<Value>> {
        let package = self.package;
        let bare = Value::from(package.word().trim_end_matches(|it: char| it.is_ascii_digit()));
        let main = self.named(&[
            package.clone(),
            cat!(package, "_", language),
            cat!("lib", package),
            bare,
        ]);
        let main = main.or_else(|| (self.targets.len() == 1).then(|| self.targets[0].name.clone()));
        let of_component =
            |it: &Value| self.named(&[it.clone(), cat!(package, "_", it), cat!(package, it)]);
        let mut chosen: Set<_> =
            components(arguments).filter_map(|it| of_component(it).or(main.clone())).collect();
        chosen.extend(main.filter(|_| chosen.is_empty()));
        (!chosen.is_empty()).then(|| chosen.into_iter().collect())
    }

    /// The items of the first of `<Package><ending>` and `<PACKAGE><ending>` that is set.
    fn variable(&self, endings: &[&str]) -> Vec<Value> {
        let names = endings
            .iter()
            .flat_map(|end| [cat!(self.package, end), cat!(self.package.upper(), end)]);
        let value = names
            .filter_map(|name| self.interp.non_empty(name))
            .find(|it| !truth::is_not_found(it));
        value.map(|it| it.items().collect()).unwrap_or_default()
    }

    /// Gives the program what the package's classic variables say.
    pub fn classic(&self, mut program: Consumer) -> Result<Consumer> {
        let includes =
            self.variable(&["_INCLUDE_DIRS", "_INCLUDE_DIR", "_INCLUDES", "_INCLUDE_PATH"]);
        program.link_items = self.variable(&["_LIBRARIES", "_LIBRARY", "_LIBS"]);
        if program.link_items.is_empty() && (includes.is_empty() || !self.targets.is_empty()) {
            let fault =
                format!("{} has no obvious target, so name one, as with --target", self.package);
            return Err(Error::new(fault).with_help(self.choices()));
        }
        program.properties.append("INCLUDE_DIRECTORIES", list::join(includes));
        let folders = self
            .variable(&["_LIBRARY_DIRS"])
            .into_iter()
            .filter(|it| self.interp.host().path_style().is_absolute(it));
        program.properties.append("LINK_DIRECTORIES", list::join(folders));
        let flags =
            [self.variable(&["_DEFINITIONS"]), self.variable(&["_COMPILE_OPTIONS"])].concat();
        for flag in flags.iter().flat_map(|it| shell::split_native(it)) {
            let is_option = flag.starts_with(b"-") && !flag.starts_with(b"-D");
            program
                .properties
                .append(if is_option { "COMPILE_OPTIONS" } else { "COMPILE_DEFINITIONS" }, flag);
        }
        Ok(program)
    }
}
