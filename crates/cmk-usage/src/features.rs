//! Language standards, and the compile features that ask for them.

use std::collections::BTreeSet;

use cmk_interp::{DirectoryId, Interp, TargetId, TargetKind};
use cmk_values::{Set, Value, cat, list, path};

use crate::Setting;
use crate::evaluator::Effort;
use crate::imported::Imported;
use crate::sources::Source;

/// A language that has standards.
pub struct Standards {
    pub language: &'static str,
    /// What the names of its features start with.
    prefix: &'static str,
    /// Oldest first.
    pub levels: &'static [&'static str],
    /// The single features of each level, without the prefix.
    features: &'static [&'static str],
}

const C_LEVELS: &[&str] = &["90", "99", "11", "17", "23"];
const CXX_LEVELS: &[&str] = &["98", "11", "14", "17", "20", "23", "26"];
const CUDA_LEVELS: &[&str] = &["03", "11", "14", "17", "20", "23", "26"];

const C_FEATURES: &[&str] = &["function_prototypes", "restrict variadic_macros", "static_assert"];
const CXX_FEATURES: &[&str] = &[
    "template_template_parameters",
    "alias_templates alignas alignof attributes auto_type constexpr decltype \
     decltype_incomplete_return_types default_function_template_args defaulted_functions \
     defaulted_move_initializers delegating_constructors deleted_functions \
     enum_forward_declarations explicit_conversions extended_friend_declarations \
     extern_templates final func_identifier generalized_initializers inheriting_constructors \
     inline_namespaces lambdas local_type_template_args long_long_type noexcept \
     nonstatic_member_init nullptr override range_for raw_string_literals \
     reference_qualified_functions right_angle_brackets rvalue_references sizeof_member \
     static_assert strong_enums thread_local trailing_return_types unicode_literals \
     uniform_initialization unrestricted_unions user_literals variadic_macros variadic_templates",
    "aggregate_default_initializers attribute_deprecated binary_literals contextual_conversions \
     decltype_auto digit_separators generic_lambdas lambda_init_captures relaxed_constexpr \
     return_type_deduction variable_templates",
];

const LANGUAGES: [Standards; 4] = [
    Standards { language: "C", prefix: "c_", levels: C_LEVELS, features: C_FEATURES },
    Standards { language: "CXX", prefix: "cxx_", levels: CXX_LEVELS, features: CXX_FEATURES },
    Standards { language: "CUDA", prefix: "cuda_", levels: CUDA_LEVELS, features: &[] },
    Standards { language: "HIP", prefix: "hip_", levels: CXX_LEVELS, features: &[] },
];

impl Standards {
    pub fn of(language: &[u8]) -> Option<&'static Self> {
        LANGUAGES.iter().find(|it| it.language.as_bytes() == language)
    }

    /// The language of a feature, and the rank of the first standard that has it.
    pub fn of_feature(feature: &Value) -> Option<(&'static Self, usize)> {
        LANGUAGES.iter().find_map(|it| {
            let name = feature.word().strip_prefix(it.prefix)?;
            let rank = match name.strip_prefix("std_") {
                Some(level) => it.rank(level.as_bytes()),
                None => it.features.iter().position(|all| all.split(' ').any(|it| it == name)),
            };
            Some((it, rank?))
        })
    }

    /// The position of a standard such as `17` among [`Self::levels`].
    pub fn rank(&self, level: &[u8]) -> Option<usize> {
        self.levels.iter().position(|it| it.as_bytes() == level)
    }

    /// The rank of the standard that the compiler follows without a flag.
    pub fn default_rank(&self, interp: &Interp, directory: DirectoryId) -> Option<usize> {
        self.rank(interp.get_in(directory, cat!("CMAKE_", self.language, "_STANDARD_DEFAULT"))?)
    }

    /// Whether the compiler has a feature in any of its modes.
    pub fn is_available(&self, interp: &Interp, directory: DirectoryId, feature: &Value) -> bool {
        let available =
            interp.get_in(directory, cat!("CMAKE_", self.language, "_COMPILE_FEATURES"));
        available.is_some_and(|all| list::position(all, feature).is_some())
    }

    fn named(&self, features: &str) -> Value {
        list::join(features.split(' ').map(|name| cat!(self.prefix, name)))
    }
}

/// The global property `CMAKE_<subject>_KNOWN_FEATURES`, for a subject such as `C` or `CXX11`.
pub(crate) fn known_features(subject: &str) -> Option<Value> {
    let language = subject.trim_end_matches(|it: char| it.is_ascii_digit());
    let standards = Standards::of(language.as_bytes())?;
    let level = &subject[language.len()..];
    if !level.is_empty() {
        return Some(standards.named(standards.features.get(standards.rank(level.as_bytes())?)?));
    }
    let levels = standards.levels.iter().map(|level| cat!(standards.prefix, "std_", level));
    Some(list::join(levels.chain(standards.features.iter().map(|it| standards.named(it)))))
}

/// The enabled language that compiles a file, by its extension.
pub fn language_of(interp: &Interp, file: &[u8]) -> Option<Value> {
    let name = path::name(file);
    let extension = &name[name.iter().rposition(|&byte| byte == b'.')? + 1..];
    interp.global_properties().get("ENABLED_LANGUAGES")?.items().find(|language| {
        let known = interp.value(cat!("CMAKE_", language, "_SOURCE_FILE_EXTENSIONS"));
        list::position(&known, extension).is_some()
    })
}

/// The languages that a target's object files were compiled from, sorted.
pub fn languages_of(interp: &Interp, id: TargetId, config: &Value) -> Vec<Value> {
    languages_nested(interp, id, config, &Effort::default())
}

pub(crate) fn languages_nested(
    interp: &Interp,
    id: TargetId,
    config: &Value,
    effort: &Effort,
) -> Vec<Value> {
    let target = interp.target(id);
    if target.is_imported() {
        let listed = Imported::select(target, config)
            .and_then(|it| it.get("IMPORTED_LINK_INTERFACE_LANGUAGES"));
        return listed.map(|it| it.items().collect()).unwrap_or_default();
    }
    let (mut languages, mut seen) = (BTreeSet::new(), Set::from_iter([id]));
    let mut next = 0;
    while let Some(&id) = seen.get_index(next) {
        let target = interp.target(id);
        let setting = Setting { effort: effort.clone(), ..Setting::for_target(interp, id, config) };
        let written = target.properties().get("SOURCES").cloned().unwrap_or_default();
        let sources = crate::evaluate(interp, &written, &setting).unwrap_or_default();
        languages.extend(sources.items().filter_map(|file| Source::of(interp, id, &file).language));
        // Object libraries give their files to those that name or link them.
        let linked = target.properties().get("LINK_LIBRARIES").into_iter().flat_map(Value::items);
        let named = object_providers(&written);
        let others =
            linked.chain(named).filter_map(|it| interp.find_target_from(target.directory, &it));
        seen.extend(others.filter(|&it| interp.target(it).kind == TargetKind::ObjectLibrary));
        next += 1;
    }
    languages.into_iter().collect()
}

/// The targets that a list of sources names with `$<TARGET_OBJECTS>`.
pub(crate) fn object_providers(sources: &Value) -> impl Iterator<Item = Value> {
    let name =
        |item: Value| Some(item.strip_prefix(b"$<TARGET_OBJECTS:")?.strip_suffix(b">")?.into());
    sources.items().filter_map(name)
}

/// The language that a target counts as: C++ if any of it is.
pub fn link_language(interp: &Interp, id: TargetId, config: &Value) -> Option<Value> {
    let languages = languages_of(interp, id, config);
    ["CXX", "C"]
        .into_iter()
        .map(Value::from)
        .find(|it| languages.contains(it))
        .or(languages.last().cloned())
}
