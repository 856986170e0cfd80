//! Expressions about the configuration, the platform and the compilers.

use cmk_interp::Policy;
use cmk_values::{Value, cat, version};

use super::{digit, wrong_count};
use crate::Result;
use crate::evaluator::{Context, Evaluator, Node};
use crate::features::Standards;
use crate::imported::Imported;

const LANGUAGES: [&str; 8] = ["C", "CXX", "CUDA", "OBJC", "OBJCXX", "Fortran", "HIP", "ISPC"];

/// The value itself, or with arguments whether it is one of them.
fn value_or_test(value: Value, choices: &[Value]) -> Value {
    if choices.is_empty() { value } else { digit(choices.contains(&value)) }
}

impl Evaluator<'_> {
    pub(super) fn about_toolchain(
        &mut self,
        name: &str,
        arguments: &[Value],
        context: Context,
    ) -> Result<Option<Value>> {
        let variable =
            |name: Value| self.interp.get_in(context.directory, name).cloned().unwrap_or_default();
        if let Some((language, fact)) =
            name.split_once("_COMPILER_").filter(|it| LANGUAGES.contains(&it.0))
        {
            let value = variable(cat!("CMAKE_", language, "_COMPILER_", fact));
            return Ok(match (fact, arguments) {
                ("VERSION", []) => Some(value),
                ("VERSION", [wanted]) => Some(digit(version::compare(&value, wanted).is_eq())),
                ("ID" | "FRONTEND_VARIANT" | "LINKER_ID" | "LINKER_FRONTEND_VARIANT", _) => {
                    Some(value_or_test(value, arguments))
                }
                _ => None,
            });
        }
        Ok(Some(match (name, arguments) {
            ("CONFIG" | "CONFIGURATION", []) => self.config.clone(),
            ("CONFIG", _) => digit(self.is_config(arguments, context)),
            ("PLATFORM_ID", _) => value_or_test(variable("CMAKE_SYSTEM_NAME".into()), arguments),
            ("COMPILE_LANGUAGE" | "LINK_LANGUAGE", _) => {
                value_or_test(self.language.clone(), arguments)
            }
            ("COMPILE_LANG_AND_ID" | "LINK_LANG_AND_ID", [language, ids @ ..])
                if !ids.is_empty() =>
            {
                let id = variable(cat!("CMAKE_", language, "_COMPILER_ID"));
                digit(*language == self.language && ids.contains(&id))
            }
            ("COMPILE_FEATURES", [_, ..]) => digit(self.has_features(arguments, context)?),
            ("COMPILE_LANG_AND_ID" | "LINK_LANG_AND_ID" | "COMPILE_FEATURES", _) => {
                return wrong_count(name);
            }
            _ => return Ok(None),
        }))
    }

    /// In an imported target, the configuration that serves the consumer's counts too.
    fn is_config(&self, wanted: &[Value], context: Context) -> bool {
        let mut configs = vec![self.config.upper()];
        if let Some(Node::Target(id)) = context.owner
            && let target = self.interp.target(id)
            && target.is_imported()
            && let Some(selected) = Imported::select(target, &self.config)
        {
            let mapped = target.properties().get(cat!("MAP_IMPORTED_CONFIG_", configs[0]));
            if target.from_cps && !selected.suffix.is_empty() {
                configs.clear();
            }
            match mapped.filter(|_| {
                !target.from_cps && !target.policies.is_new(Policy::CONFIG_IGNORES_UNUSED_MAPPING)
            }) {
                Some(mapped) => configs.extend(mapped.upper().items()),
                None => configs.extend(selected.suffix.strip_prefix(b"_").map(Value::from)),
            }
        }
        wanted.iter().any(|config| configs.contains(&config.upper()))
    }

    fn has_features(&mut self, features: &[Value], context: Context) -> Result<bool> {
        let Some(head) = context.head else {
            refuse!("$<COMPILE_FEATURES> needs a target to ask about")
        };
        for feature in features {
            let Some((standards, needed)) = Standards::of_feature(feature) else {
                refuse!("{feature} is not a compile feature");
            };
            let level = match context.links {
                Some(_) => self
                    .raw(head, cat!(standards.language, "_STANDARD"))
                    .and_then(|it| standards.rank(&it)),
                None => self.requested_standard(head, standards)?,
            };
            let level = level.or(self.default_standard(head, standards));
            if !standards.is_available(self.interp, context.directory, feature)
                || level < Some(needed)
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
