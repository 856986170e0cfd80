//! The `target_*` commands that add to a property and to its `INTERFACE_` twin.

use cmk_interp::{Interp, Outcome, Policy, TargetId, TargetKind, bail};
use cmk_usage::features::Standards;
use cmk_values::{Value, cat, list, path};

use super::{append, changeable, create, file_set, set};
use crate::project::{has_expression, rooted};

/// One run of items after `PUBLIC`, `PRIVATE` or `INTERFACE`.
#[derive(Clone, Copy)]
pub struct Group<'a> {
    pub id: TargetId,
    pub items: &'a [Value],
    /// Whether the target needs them, and whether its consumers do.
    pub own: bool,
    pub interface: bool,
    before: bool,
    system: bool,
}

impl Group<'_> {
    fn add(self, interp: &mut Interp, property: &str, items: impl Iterator<Item = Value>) {
        let items = list::join(items);
        let names = [(self.own, cat!(property)), (self.interface, cat!("INTERFACE_", property))];
        for (_, name) in names.into_iter().filter(|(applies, _)| *applies) {
            match interp.target(self.id).properties().get(&name).filter(|_| self.before) {
                Some(earlier) => set(interp, self.id, name, cat!(items, ";", earlier)),
                None => append(interp, self.id, name, &items),
            }
        }
    }
}

/// Reads the target, the `options` that this command has and the groups, and hands on each group.
fn each_group(
    interp: &mut Interp,
    arguments: &[Value],
    options: &[&str],
    mut handle: impl FnMut(&mut Interp, Group<'_>) -> Outcome,
) -> Outcome {
    let [name, _, ..] = arguments else {
        bail!("this command takes a target, then PUBLIC, PRIVATE or INTERFACE and items");
    };
    let id = changeable(interp, name)?;
    let (kind, imported) = (interp.target(id).kind, interp.target(id).is_imported());
    let is_sources = options.contains(&"FILE_SET");
    if kind == TargetKind::Utility && !is_sources {
        bail!("{name} is a custom target, which compiles nothing");
    }
    let mut words = &arguments[1..];
    let mut take = |option: &str| {
        let given = options.contains(&option) && words.first().is_some_and(|it| it == option);
        given && words.split_off_first().is_some()
    };
    let (system, before) = (take("SYSTEM"), take("BEFORE"));
    if !before {
        take("AFTER");
    }
    if words.is_empty() {
        bail!("PUBLIC, PRIVATE or INTERFACE must follow the options");
    }
    let is_scope = |word: &Value| matches!(word.word(), "PUBLIC" | "PRIVATE" | "INTERFACE");
    for group in words.chunk_by(|_, next| !is_scope(next)) {
        let (scope, items) = (&group[0], &group[1..]);
        if !is_scope(scope) {
            bail!("PUBLIC, PRIVATE or INTERFACE must come before `{scope}`");
        }
        let (own, interface) = (*scope != "INTERFACE", *scope != "PRIVATE");
        if items.is_empty() {
            continue;
        }
        if own && (imported || kind == TargetKind::InterfaceLibrary && !is_sources) {
            bail!("{name} is not compiled by this project, so it takes only INTERFACE items");
        }
        if interface && kind == TargetKind::Utility {
            bail!("{name} is a custom target, so it takes only PRIVATE items");
        }
        handle(interp, Group { id, items, own, interface, before, system })?;
    }
    Ok(())
}

pub fn target_compile_definitions(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    each_group(interp, arguments, &[], |interp, group| {
        let bare = |it: &Value| it.share(it.strip_prefix(b"-D").unwrap_or(it));
        group.add(interp, "COMPILE_DEFINITIONS", group.items.iter().map(bare));
        Ok(())
    })
}

pub fn target_compile_options(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    each_group(interp, arguments, &["BEFORE"], |interp, group| {
        // Before CMP0101, BEFORE had no effect on the target's own options.
        let own = Group {
            interface: false,
            before: group.before && interp.is_new(Policy::OPTIONS_HEED_BEFORE),
            ..group
        };
        own.add(interp, "COMPILE_OPTIONS", group.items.iter().cloned());
        Group { own: false, ..group }.add(interp, "COMPILE_OPTIONS", group.items.iter().cloned());
        Ok(())
    })
}

pub fn target_link_options(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    each_group(interp, arguments, &["BEFORE"], |interp, group| {
        group.add(interp, "LINK_OPTIONS", group.items.iter().cloned());
        Ok(())
    })
}

pub fn target_link_directories(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    each_group(interp, arguments, &["BEFORE"], |interp, group| {
        let base = interp.source_dir().clone();
        let folders = group.items.iter().map(|it| rooted(&base, &path::tidy(it)));
        group.add(interp, "LINK_DIRECTORIES", folders);
        Ok(())
    })
}

pub fn target_include_directories(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    each_group(interp, arguments, &["SYSTEM", "BEFORE", "AFTER"], |interp, group| {
        let base = interp.source_dir().clone();
        let folders = group.items.iter().map(|it| rooted(&base, it));
        group.add(interp, "INCLUDE_DIRECTORIES", folders.clone());
        let folders = list::join(folders);
        if group.system && group.interface {
            append(interp, group.id, "INTERFACE_SYSTEM_INCLUDE_DIRECTORIES", &folders);
        }
        if group.system && group.own {
            let marked = &mut interp.state.project.system_includes.of_target;
            marked.entry(group.id).or_default().push_item(folders);
        }
        Ok(())
    })
}

pub fn target_precompile_headers(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    if let [name, keyword, rest @ ..] = arguments
        && *keyword == "REUSE_FROM"
    {
        let (id, [other]) = (changeable(interp, name)?, rest) else {
            bail!("REUSE_FROM takes exactly one target");
        };
        set(interp, id, "PRECOMPILE_HEADERS_REUSE_FROM", other);
        return Ok(());
    }
    each_group(interp, arguments, &[], |interp, group| {
        let base = interp.source_dir().clone();
        let full = |it: &Value| match it.first() {
            Some(b'<' | b'"') => it.clone(),
            _ => rooted(&base, it),
        };
        group.add(interp, "PRECOMPILE_HEADERS", group.items.iter().map(full));
        Ok(())
    })
}

pub fn target_compile_features(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    each_group(interp, arguments, &[], |interp, group| {
        for feature in group.items.iter().filter(|it| group.own && !has_expression(it)) {
            require_feature(interp, group.id, feature)?;
        }
        group.add(interp, "COMPILE_FEATURES", group.items.iter().cloned());
        Ok(())
    })
}

/// Checks that the compiler has a feature, and raises the target's standard if it is too low.
fn require_feature(interp: &mut Interp, id: TargetId, feature: &Value) -> Outcome {
    let Some((standards, needed)) = Standards::of_feature(feature) else {
        bail!("{feature} is not a compile feature that CMake knows");
    };
    let language = standards.language;
    let enabled = interp.global_properties().get("ENABLED_LANGUAGES");
    if enabled.and_then(|all| list::position(all, language.as_bytes())).is_none() {
        bail!("{feature} needs the language {language}, which is not enabled");
    }
    if !standards.is_available(interp, interp.directory_id(), feature) {
        bail!("the {language} compiler does not have the feature {feature}");
    }
    let property = cat!(language, "_STANDARD");
    let current = match interp.target(id).properties().get(&property) {
        Some(level) => match standards.rank(level) {
            None => bail!("{property} is `{level}`, which is not a standard of {language}"),
            rank => rank,
        },
        None => standards.default_rank(interp, interp.directory_id()),
    };
    if current.is_none_or(|current| current < needed) {
        set(interp, id, property, standards.levels[needed]);
    }
    Ok(())
}

pub fn target_sources(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    each_group(interp, arguments, &["FILE_SET"], |interp, group| {
        if group.items[0] == "FILE_SET" {
            return file_set::add(interp, group);
        }
        if group.own {
            let elsewhere = interp.target(group.id).directory != interp.directory_id();
            let files =
                if elsewhere { from_here(interp, group.items) } else { group.items.to_vec() };
            create::add_sources(interp, group.id, &files);
        }
        if group.interface {
            let files = from_here(interp, group.items);
            append(interp, group.id, "INTERFACE_SOURCES", list::join(files));
        }
        Ok(())
    })
}

/// From CMP0076 on, relative sources are taken from the current directory.
fn from_here(interp: &mut Interp, files: &[Value]) -> Vec<Value> {
    let full: Vec<_> = files.iter().map(|file| rooted(interp.source_dir(), file)).collect();
    if full == files || interp.is_new(Policy::SOURCES_BECOME_ABSOLUTE) {
        return full;
    }
    interp.warn_if_unset(Policy::SOURCES_BECOME_ABSOLUTE, "Relative sources stay relative.");
    files.to_vec()
}
