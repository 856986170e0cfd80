//! The arguments of `install(TARGETS)`.

use cmk_interp::{Interp, Outcome, bail};
use cmk_values::{Map, Value};

use super::{Common, warn_unless_normal};

const GROUPS: &str = "ARCHIVE LIBRARY RUNTIME OBJECTS FRAMEWORK BUNDLE PRIVATE_HEADER PUBLIC_HEADER \
    RESOURCE CXX_MODULES_BMI FILE_SET INCLUDES";

/// The arguments, sorted by the kind of file that they are for.
#[derive(Default)]
pub struct Request {
    pub targets: Vec<Value>,
    pub export: Option<Value>,
    pub has_runtime_dependencies: bool,
    general: Vec<Value>,
    groups: Map<Value, Vec<Value>>,
    pub file_sets: Map<Value, Vec<Value>>,
    pub includes: Vec<Value>,
}

impl Request {
    pub fn parse(words: &[Value]) -> Outcome<Self> {
        let is_group = |word: &Value| GROUPS.split(' ').any(|it| word == it);
        let is_own = |word: &Value| {
            matches!(word.word(), "EXPORT" | "RUNTIME_DEPENDENCIES" | "RUNTIME_DEPENDENCY_SET")
        };
        let (head, groups) = words.split_at(words.iter().position(is_group).unwrap_or(words.len()));
        let mut request = Self::default();
        for run in head.chunk_by(|_, next| !is_own(next)) {
            request.general.extend_from_slice(match (run[0].word(), &run[1..]) {
                ("EXPORT", [name, rest @ ..]) => {
                    request.export = Some(name.clone());
                    rest
                }
                ("EXPORT", []) => &[],
                ("RUNTIME_DEPENDENCIES" | "RUNTIME_DEPENDENCY_SET", rest) => {
                    request.has_runtime_dependencies = true;
                    &rest[Common::parse(rest).1.unknown.len()..]
                }
                _ => run,
            });
        }
        request.targets = Common::parse(&request.general).1.unknown;
        if !request.general.starts_with(&request.targets) {
            bail!("the targets must come first, and only options after them");
        }
        request.general.drain(..request.targets.len());
        for run in groups.chunk_by(|_, next| !is_group(next)) {
            match (run[0].word(), &run[1..]) {
                ("INCLUDES", folders) => {
                    request
                        .includes
                        .extend(folders.iter().filter(|it| **it != "DESTINATION").cloned());
                }
                ("FILE_SET", [name, rest @ ..]) => {
                    drop(request.file_sets.insert(name.clone(), rest.to_vec()))
                }
                ("FILE_SET", []) => bail!("FILE_SET needs a name after it"),
                (_, rest) => {
                    request.groups.entry(run[0].clone()).or_default().extend_from_slice(rest)
                }
            }
        }
        request.check()?;
        Ok(request)
    }

    fn check(&self) -> Outcome {
        let general = (&Value::literal("all files"), &self.general);
        for (group, words) in self.groups.iter().chain(&self.file_sets).chain([general]) {
            let (options, rest) = Common::parse(words);
            rest.refuse_unknown()?;
            let has_name_link = options.name_link_only
                || options.name_link_skip
                || options.name_link_component.is_some();
            if has_name_link && !matches!(group.word(), "LIBRARY" | "ARCHIVE") {
                bail!("the NAMELINK options are for the LIBRARY group, not for {group}");
            }
            if options.name_link_only && options.name_link_skip || options.kind.is_some() {
                bail!("TYPE, or NAMELINK_ONLY with NAMELINK_SKIP, cannot be given for targets");
            }
        }
        Ok(())
    }

    /// A group's options, over those given before any group.
    pub(super) fn options(&self, words: Option<&Vec<Value>>) -> Common {
        Common::parse(&[&self.general[..], words.map_or(&[], |it| it)].concat()).0
    }

    pub(super) fn group(&self, name: &str) -> Common {
        self.options(self.groups.get(name.as_bytes()))
    }

    pub fn warn_about_destinations(&self, interp: &mut Interp) {
        for words in
            [&self.general].into_iter().chain(self.groups.values()).chain(self.file_sets.values())
        {
            Common::parse(words).0.destination.iter().for_each(|it| warn_unless_normal(interp, it));
        }
    }
}
