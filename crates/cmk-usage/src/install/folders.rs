//! `install(DIRECTORY)`: a walk with filters.

use cmk_interp::host::FileKind;
use cmk_report::details::Content;
use cmk_values::regex::Regex;
use cmk_values::{Value, path};

use super::tree::Stager;
use super::{Filter, Folders, ends_in_glob};
use crate::{Error, Result};

impl Stager<'_> {
    pub(super) fn folders(&mut self, rule: &Folders, destination: &Value) -> Result<()> {
        let compile = |Filter { pattern, is_regex, .. }: &Filter| {
            let regex = is_regex.then(|| Regex::new(pattern)).transpose();
            regex.map_err(|error| Error::new(format!("`{pattern}` is not a pattern: {error}")))
        };
        let regexes = rule.filters.iter().map(compile).collect::<Result<Vec<_>>>()?;
        let host = self.interp.host();
        self.add(destination.clone(), Content::Folder, 0o755);
        let mut pending = Vec::new();
        for folder in self.paths(&rule.folders)?.into_iter().rev() {
            // With a slash at its end, a folder stands for what it holds.
            let to = path::collapse(destination, path::name(&folder));
            let from = path::collapse(b"/", &folder);
            if host.exists(&from) {
                pending.push((from, to, true));
            } else if (self.is_built)(&from)
                || path::is_inside(&from, &self.interp.settings().binary_dir)
            {
                self.add(to, Content::Folder, 0o755);
            } else if !self.rule.optional {
                refuse!("the folder {from} is to be installed, but it does not exist");
            }
        }
        while let Some((from, to, is_top)) = pending.pop() {
            let matching =
                rule.filters.iter().zip(&regexes).filter(|(filter, regex)| match regex {
                    Some(regex) => regex.is_match(&from),
                    None => ends_in_glob(&from, &filter.pattern),
                });
            let filters: Vec<_> = matching.map(|(filter, _)| filter).collect();
            let metadata = if is_top { host.metadata(&from) } else { host.link_metadata(&from) };
            let Some(metadata) = metadata.ok().filter(|_| !filters.iter().any(|it| it.exclude))
            else {
                continue;
            };
            if metadata.kind == FileKind::Folder {
                let mut names = host.list(&from).unwrap_or_default();
                names.sort_unstable();
                pending.extend(
                    names
                        .iter()
                        .rev()
                        .map(|it| (path::join(&from, it), path::join(&to, it), false)),
                );
                self.add(to, Content::Folder, 0o755);
            } else if !(rule.only_matching && filters.is_empty()) {
                let given = filters.iter().find_map(|it| it.permissions).or(self.rule.permissions);
                self.copy(
                    &from,
                    to,
                    given.unwrap_or(if rule.keep_permissions { metadata.mode } else { 0o644 }),
                )?;
            }
        }
        Ok(())
    }
}
