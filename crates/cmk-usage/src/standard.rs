//! From compile features and `<LANG>_STANDARD` to a flag such as `-std=gnu++17`.

use cmk_interp::Policy;
use cmk_values::{Value, cat, truth};

use crate::evaluator::{Evaluator, Node};
use crate::features::Standards;
use crate::{Error, Result};

impl Evaluator<'_> {
    /// The rank of the standard that `node` asks for, if it or a feature asks for one.
    pub fn requested_standard(
        &mut self,
        node: Node,
        standards: &Standards,
    ) -> Result<Option<usize>> {
        let language = standards.language;
        let mut requested = match self.raw(node, cat!(language, "_STANDARD")) {
            Some(level) if !level.is_empty() => match standards.rank(&level) {
                None => refuse!("{language}_STANDARD is `{level}`, which is not a standard"),
                rank => rank,
            },
            _ => None,
        };
        let default = self.default_standard(node, standards);
        for (owner, feature) in self.requirement(node, "COMPILE_FEATURES")? {
            let asker = self.name(owner);
            let fault =
                |text| self.blame(Error::new(format!("{asker} needs {feature}, {text}")), owner);
            let Some((of, needed)) = Standards::of_feature(&feature) else {
                return Err(fault("which is not a compile feature"));
            };
            if of.language != language || default.is_none() {
                continue;
            }
            if !standards.is_available(self.interp, self.directory(node), &feature) {
                return Err(fault("which the compiler does not have"));
            }
            if requested.or(default).is_none_or(|current| current < needed) {
                requested = Some(needed);
            }
        }
        Ok(requested)
    }

    pub fn default_standard(&self, node: Node, standards: &Standards) -> Option<usize> {
        standards.default_rank(self.interp, self.directory(node))
    }

    pub fn standard_flags(&mut self, node: Node) -> Result<Vec<Value>> {
        let Some(standards) = Standards::of(&self.language) else { return Ok(Vec::new()) };
        let requested = self.requested_standard(node, standards)?;
        let Some(default) = self.default_standard(node, standards) else { return Ok(Vec::new()) };
        let language = standards.language;
        // From CMP0128 on, a flag is given only where the compiler's default will not do.
        let sparing = self.policies(node).is_new(Policy::STANDARD_FLAG_ONLY_IF_NEEDED);
        let by_default = truth::is_on(&self.language_variable(node, "EXTENSIONS_DEFAULT"));
        let extensions = self
            .raw(node, cat!(language, "_EXTENSIONS"))
            .map_or(by_default || !sparing, |value| truth::is_on(&value));
        let flag = |rank: usize| {
            let mode = if extensions { "_EXTENSION" } else { "_STANDARD" };
            let name = cat!("CMAKE_", language, standards.levels[rank], mode, "_COMPILE_OPTION");
            self.interp.get_in(self.directory(node), name).map(|it| it.items().collect())
        };
        let as_default = extensions == by_default;
        let flags = match requested {
            None => (sparing && !as_default).then(|| flag(default)).flatten(),
            Some(rank) if self.is_on(node, cat!(language, "_STANDARD_REQUIRED")) => {
                match flag(rank) {
                    None => {
                        refuse!("the compiler has no flag for {language}{}", standards.levels[rank])
                    }
                    flags => flags,
                }
            }
            Some(rank) if sparing && rank == default && as_default => None,
            Some(rank) if rank <= default => flag(rank),
            Some(rank) => (default + 1..=rank).rev().find_map(flag),
        };
        Ok(flags.unwrap_or_default())
    }
}
