//! Link options, and the features that `$<LINK_LIBRARY>` and `$<LINK_GROUP>` name.

use bstr::ByteSlice;
use cmk_interp::{Policy, TargetKind};
use cmk_values::{Set, Value, cat, list, truth};

use crate::evaluator::{Evaluator, Node};
use crate::{LinkItem, Result, words};

/// What GNU-style linkers have, for module trees that do not say.
const USUAL_FEATURES: [(&str, &str); 2] = [
    (
        "LIBRARY_USING_WHOLE_ARCHIVE",
        "LINKER:--push-state,--whole-archive;<LINK_ITEM>;LINKER:--pop-state",
    ),
    ("GROUP_USING_RESCAN", "LINKER:--start-group;LINKER:--end-group"),
];

impl Evaluator<'_> {
    pub fn link_options(&mut self, node: Node) -> Result<Vec<Value>> {
        let mut flags = words::split(&self.raw(node, "LINK_FLAGS").unwrap_or_default());
        let for_config = self.raw(node, cat!("LINK_FLAGS_", self.config.upper()));
        flags.extend(words::split(&for_config.unwrap_or_default()));
        let options: Set<_> =
            self.requirement(node, "LINK_OPTIONS")?.into_iter().map(|it| it.1).collect();
        flags.extend(options.iter().flat_map(|option| self.option_words(node, option)));
        flags.extend(self.position_flags(node)?);
        if !self.calls_linker_directly(node) {
            flags.extend(self.chosen_linker(node)?);
        }
        if self.is_on(node, "LINK_WARNING_AS_ERROR") {
            let options = self.language_variable(node, "LINK_OPTIONS_WARNING_AS_ERROR");
            flags.extend(options.items().flat_map(|option| self.option_words(node, &option)));
        }
        Ok(flags)
    }

    /// Whether a program is linked as position independent, where the project has said so.
    fn position_flags(&mut self, node: Node) -> Result<Vec<Value>> {
        if self.kind(node) != TargetKind::Executable
            || !self.policies(node).is_new(Policy::PIE_GIVES_LINK_FLAGS)
        {
            return Ok(Vec::new());
        }
        let mode = match self.is_position_independent(node)? {
            true => "PIE",
            false if self.raw(node, "POSITION_INDEPENDENT_CODE").is_some() => "NO_PIE",
            false => return Ok(Vec::new()),
        };
        if !truth::is_on(&self.language_variable(node, cat!("LINK_", mode, "_SUPPORTED"))) {
            return Ok(Vec::new());
        }
        Ok(self.language_variable(node, cat!("LINK_OPTIONS_", mode)).items().collect())
    }

    /// Resolves `SHELL:` and `LINKER:`.
    pub(super) fn option_words(&self, node: Node, option: &Value) -> Vec<Value> {
        let Some(text) = option.strip_prefix(b"LINKER:") else { return words::of_option(option) };
        let arguments: Vec<Value> = match text.strip_prefix(b"SHELL:") {
            Some(line) => words::split(line),
            None => text.split_str(",").filter(|it| !it.is_empty()).map(Value::from).collect(),
        };
        if !self.has_compiler(node) && !arguments.is_empty() {
            return words::for_linker(&arguments);
        }
        let wrapper = self.language_variable(node, "LINKER_WRAPPER_FLAG");
        let separator = self.language_variable(node, "LINKER_WRAPPER_FLAG_SEP");
        // A last item of one space says that the argument is a word of its own.
        let flag = list::join_with(wrapper.items(), b" ");
        match () {
            () if arguments.is_empty() || flag.is_empty() => arguments,
            () if flag == "-Wl," => words::for_linker(&arguments),
            () if separator.is_empty() => {
                arguments.iter().flat_map(|argument| words::attach(&flag, argument)).collect()
            }
            () => words::attach(&flag, &list::join_with(arguments, &separator)),
        }
    }

    fn feature(&self, node: Node, name: &Value) -> Result<Vec<Value>> {
        let defined = [cat!("CMAKE_", self.language, "_LINK_", name), cat!("CMAKE_LINK_", name)]
            .into_iter()
            .find(|variable| truth::is_on(&self.variable(node, cat!(variable, "_SUPPORTED"))))
            .map(|variable| self.variable(node, variable));
        let usual = || USUAL_FEATURES.iter().find(|it| name == it.0).map(|it| Value::literal(it.1));
        match defined.or_else(usual) {
            Some(pieces) => Ok(list::split(&pieces).collect()),
            None => refuse!(
                "this linker does not have a feature that is asked for: CMAKE_LINK_{name} is not set"
            ),
        }
    }

    fn piece_words(&self, node: Node, piece: &Value) -> Vec<Value> {
        if piece.starts_with(b"LINKER:") {
            self.option_words(node, piece)
        } else {
            words::split(piece)
        }
    }

    pub(super) fn with_library_feature(
        &self,
        node: Node,
        feature: &Value,
        items: Vec<LinkItem>,
    ) -> Result<Vec<LinkItem>> {
        let pieces = self.feature(node, &cat!("LIBRARY_USING_", feature))?;
        let mut result = Vec::new();
        for item in items {
            let (LinkItem::File(library) | LinkItem::Name(library)) = &item else {
                result.push(item);
                continue;
            };
            let spelled = list::join_with(self.link_item_words(node, &item), b" ");
            for piece in
                pieces.iter().map(|piece| alternative(piece, matches!(item, LinkItem::File(_))))
            {
                result.extend(self.piece_words(node, &piece).into_iter().map(|word| {
                    if word == "<LINK_ITEM>" {
                        return item.clone();
                    }
                    let filled = word.replace("<LINK_ITEM>", &spelled);
                    let filled =
                        filled.replace("<LIBRARY>", library).replace("<LIB_ITEM>", library);
                    LinkItem::Flag(filled.into())
                }));
            }
        }
        Ok(result)
    }

    pub(super) fn with_group_feature(
        &self,
        node: Node,
        feature: &Value,
        items: Vec<LinkItem>,
    ) -> Result<Vec<LinkItem>> {
        let [start, end] = &self.feature(node, &cat!("GROUP_USING_", feature))?[..] else {
            refuse!("CMAKE_LINK_GROUP_USING_{feature} must have two items");
        };
        let flags = |piece| self.piece_words(node, piece).into_iter().map(LinkItem::Flag);
        Ok(flags(start).chain(items).chain(flags(end)).collect())
    }
}

/// Of `PATH{...}NAME{...}`, the part for this kind of library.
fn alternative(piece: &Value, is_path: bool) -> Value {
    let opening = if is_path { "PATH{" } else { "NAME{" };
    let inside = piece.split_once_str(opening).and_then(|(_, rest)| rest.split_once_str("}"));
    inside.map_or_else(|| piece.clone(), |(text, _)| text.into())
}
