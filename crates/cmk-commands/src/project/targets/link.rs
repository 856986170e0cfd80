//! `target_link_libraries`.

use cmk_interp::state::Signature;
use cmk_interp::{CacheType, Interp, Outcome, Policy, Stop, TargetId, TargetKind, bail, fatal};
use cmk_usage::marker::{END_OF_DIRECTORY, directory_marker};
use cmk_values::{Value, cat, list, path};

use super::names::is_valid_name;
use super::{append, changeable};
use crate::project::has_expression;

/// Who links an item: the target, its consumers, or both.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    Private,
    Public,
    Interface,
}

/// `debug`, `optimized` or `general`.
#[derive(Clone, Copy, PartialEq)]
struct When(&'static str);

impl When {
    const ALWAYS: Self = Self("general");

    fn parse(word: &Value) -> Option<Self> {
        ["debug", "optimized", "general"].into_iter().find(|it| word == it).map(Self)
    }

    fn guard(self, interp: &Interp, item: &Value) -> Value {
        if self == Self::ALWAYS {
            return item.clone();
        }
        let named = interp.global_properties().get("DEBUG_CONFIGURATIONS").map(Value::upper);
        let configs = named.filter(|it| !it.is_empty()).unwrap_or("DEBUG".into());
        let tests: Vec<_> = configs.items().map(|it| cat!("$<CONFIG:", it, ">")).collect();
        let debug = match &tests[..] {
            [only] => only.clone(),
            _ => cat!("$<OR:", list::join_with(&tests, b","), ">"),
        };
        let test = if self.0 == "debug" { debug } else { cat!("$<NOT:", debug, ">") };
        cat!("$<", test, ":", item, ">")
    }
}

pub fn target_link_libraries(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let Some((name, words)) = arguments.split_first() else {
        bail!("target_link_libraries() takes a target and what it links");
    };
    let id = match interp.find_target(name) {
        Some(_) => changeable(interp, name)?,
        None => return Err(super::unknown(interp, name).into_fatal()),
    };
    let target = interp.target(id);
    if target.directory != interp.directory_id() && interp.find_global_target(name) != Some(id) {
        fatal!("{name} is imported by another directory, so its links cannot be changed here");
    }
    if target.kind == TargetKind::Utility {
        bail!("{name} is a custom target, which links nothing");
    }
    let (mut reach, mut signature, mut when) = (Reach::Public, Signature::Plain, None);
    let mut words = words.iter().enumerate().peekable();
    while let Some((at, word)) = words.next() {
        if let Some((named, family)) = keyword(word) {
            let first = keyword(&arguments[1]).map(|(_, family)| family);
            if at > 0 && (first != Some(family) || family == Family::InterfaceList) {
                bail!("{word} cannot follow here: the keywords must start right after the target");
            }
            reach = named;
            signature =
                if family == Family::InterfaceList { signature } else { Signature::Keywords };
        } else if let Some(next) = When::parse(word) {
            if let Some(When(earlier)) = when.replace(next) {
                interp.warn_author(format!("`{earlier}` is ignored, as `{word}` follows it"));
            }
        } else {
            let mut item = word.clone();
            while is_open_expression(&item)
                && let Some((_, next)) = words.next_if(|(_, next)| keyword(next).is_none())
            {
                item.push_item(next);
            }
            let when = when.take().unwrap_or_else(|| legacy_link_type(interp, name));
            check_item(interp, id, &item, reach, signature)?;
            add_item(interp, id, &item, reach, when);
        }
    }
    match when {
        Some(When(word)) => fatal!("`{word}` needs a library after it"),
        None => Ok(()),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Family {
    Current,
    Link,
    InterfaceList,
}

fn keyword(word: &Value) -> Option<(Reach, Family)> {
    Some(match word.word() {
        "PUBLIC" => (Reach::Public, Family::Current),
        "PRIVATE" => (Reach::Private, Family::Current),
        "INTERFACE" => (Reach::Interface, Family::Current),
        "LINK_PUBLIC" => (Reach::Public, Family::Link),
        "LINK_PRIVATE" => (Reach::Private, Family::Link),
        "LINK_INTERFACE_LIBRARIES" => (Reach::Interface, Family::InterfaceList),
        _ => return None,
    })
}

fn is_open_expression(text: &[u8]) -> bool {
    let mut depth = 0_usize;
    for (at, &byte) in text.iter().enumerate() {
        match byte {
            b'<' if at > 0 && text[at - 1] == b'$' => depth += 1,
            b'>' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    depth > 0
}

fn legacy_link_type(interp: &Interp, name: &Value) -> When {
    interp.get(cat!(name, "_LINK_TYPE")).and_then(When::parse).unwrap_or(When::ALWAYS)
}

fn check_item(
    interp: &mut Interp,
    id: TargetId,
    item: &Value,
    reach: Reach,
    signature: Signature,
) -> Outcome {
    let target = interp.target(id);
    let (name, elsewhere) = (target.name.clone(), target.directory != interp.directory_id());
    if (target.is_imported() || target.kind == TargetKind::InterfaceLibrary)
        && (reach, signature) != (Reach::Interface, Signature::Keywords)
    {
        bail!("{name} is not linked by this project, so it takes only INTERFACE items");
    }
    if *interp.state.project.link_signatures.entry(id).or_insert(signature) != signature {
        if interp.is_new(Policy::NO_MIXED_LINK_SIGNATURES) {
            return Err(Stop::error(format!("{name} is linked both with and without keywords"))
                .with_help("give PUBLIC, PRIVATE or INTERFACE in every call for it, or in none"));
        }
        interp.warn_if_unset(
            Policy::NO_MIXED_LINK_SIGNATURES,
            format!("{name} is linked with and without keywords."),
        );
    }
    if elsewhere && !interp.is_new(Policy::LINK_ACROSS_DIRECTORIES) {
        if reach != Reach::Interface {
            return Err(Stop::error(format!("{name} is built in another directory"))
                .with_help("set policy CMP0079 to NEW to link it from here"));
        }
        if !path::is_absolute(item) {
            interp.warn_if_unset(
                Policy::LINK_ACROSS_DIRECTORIES,
                format!("{item} is looked up where {name} was made."),
            );
        }
    }
    if let Some(linked) = interp.find_global_target(item).map(|id| interp.target(id))
        && reach != Reach::Interface
        && match linked.kind {
            TargetKind::ModuleLibrary | TargetKind::Utility => true,
            TargetKind::Executable => !linked.properties().is_on("ENABLE_EXPORTS"),
            _ => false,
        }
    {
        bail!("{item} is of type {}, which cannot be linked", linked.kind.name());
    }
    Ok(())
}

fn add_item(interp: &mut Interp, id: TargetId, item: &Value, reach: Reach, when: When) {
    let target = interp.target(id);
    let is_archive = matches!(target.kind, TargetKind::StaticLibrary | TargetKind::ObjectLibrary);
    let foreign =
        target.directory != interp.directory_id() && interp.is_new(Policy::LINK_ACROSS_DIRECTORIES);
    let add = |interp: &mut Interp, property: &str, entry: Value| {
        let entry = match foreign {
            true => {
                let marker = directory_marker(interp, interp.directory_id());
                cat!(marker, ";", entry, ";", END_OF_DIRECTORY)
            }
            false => entry,
        };
        cmk_usage::note_link_place(interp, id, property.as_bytes(), &entry);
        append(interp, id, property, entry);
    };
    let guarded = when.guard(interp, item);
    if reach != Reach::Interface {
        let is_built = interp.find_target(item).is_some_and(|it| !interp.target(it).is_imported());
        let own = match is_built && when != When::ALWAYS {
            true => when.guard(interp, &cat!("$<TARGET_NAME:", item, ">")),
            false => guarded.clone(),
        };
        add(interp, "LINK_LIBRARIES", own);
        note_in_cache(interp, id, item, when);
    }
    match reach {
        Reach::Private if !is_archive => {}
        Reach::Private if is_valid_name(item) || has_expression(item) => {
            add(interp, "INTERFACE_LINK_LIBRARIES", cat!("$<LINK_ONLY:", guarded, ">"));
        }
        _ => add(interp, "INTERFACE_LINK_LIBRARIES", guarded),
    }
}

/// Before CMP0073, a library's links are also kept in the cache.
fn note_in_cache(interp: &mut Interp, id: TargetId, item: &Value, when: When) {
    use TargetKind::{
        InterfaceLibrary, ModuleLibrary, ObjectLibrary, SharedLibrary, StaticLibrary,
    };
    let target = interp.target(id);
    let linked = interp.find_target(item).map(|id| interp.target(id).kind);
    if matches!(target.kind, StaticLibrary | SharedLibrary | ModuleLibrary)
        && !target.policies.is_new(Policy::NO_LIB_DEPENDS_ENTRIES)
        && !matches!(linked, Some(InterfaceLibrary | ObjectLibrary))
        && !has_expression(item)
        && target.name != *item
    {
        let entry = cat!(target.name, "_LIB_DEPENDS");
        let links = cat!(interp.value(&entry), when.0, ";", item, ";");
        interp.store_cache(entry, links, CacheType::Static, "What the target links.");
    }
}

/// Gives a new target what `link_libraries` has named.
pub fn link_as_directory_says(interp: &mut Interp, id: TargetId, items: &Value) {
    let mut when = When::ALWAYS;
    for item in items.items() {
        match When::parse(&item) {
            Some(next) => when = next,
            None => {
                add_item(interp, id, &item, Reach::Public, when);
                when = When::ALWAYS;
            }
        }
    }
}
