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
    pub(super) fn link_options(&mut self, node: Node) -> Result<Vec<Value>> {
        let mut flags = words::split(&self.raw(node, "LINK_FLAGS").unwrap_or_default());
        let options: Set<_> =
            self.requirement(node, "LINK_OPTIONS")?.into_iter().map(|it| it.1).collect();
        flags.extend(options.iter().flat_map(|option| self.option_words(node, option)));
        if self.kind(node) == TargetKind::Executable
            && self.policies(node).is_new(Policy::PIE_GIVES_LINK_FLAGS)
            && truth::is_on(&self.language_variable(node, "LINK_PIE_SUPPORTED"))
            && self.is_position_independent(node)?
        {
            flags.extend(self.language_variable(node, "LINK_OPTIONS_PIE").items());
        }
        Ok(flags)
    }

    /// Resolves `SHELL:` and `LINKER:`.
    pub(super) fn option_words(&self, node: Node, option: &Value) -> Vec<Value> {
        let Some(text) = option.strip_prefix(b"LINKER:") else { return words::of_option(option) };
        let arguments: Vec<Value> = match text.strip_prefix(b"SHELL:") {
            Some(line) => words::split(line),
            None => text.split_str(",").filter(|it| !it.is_empty()).map(Value::from).collect(),
        };
        let wrapper = self.language_variable(node, "LINKER_WRAPPER_FLAG");
        match wrapper.strip_suffix(b"; ") {
            _ if arguments.is_empty() => arguments,
            Some(flag) => arguments.into_iter().flat_map(|it| [flag.into(), it]).collect(),
            None => words::for_linker(&arguments),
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

    fn flags(&self, node: Node, piece: &Value) -> Vec<LinkItem> {
        let words = if piece.starts_with(b"LINKER:") {
            self.option_words(node, piece)
        } else {
            words::split(piece)
        };
        words.into_iter().map(LinkItem::Flag).collect()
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
            for piece in
                pieces.iter().map(|piece| alternative(piece, matches!(item, LinkItem::File(_))))
            {
                result.extend(self.flags(node, &piece).into_iter().map(|flag| match flag.word() {
                    word if word == "<LINK_ITEM>" => item.clone(),
                    word => {
                        let filled = word.replace("<LINK_ITEM>", item.word());
                        LinkItem::Flag(
                            filled
                                .replace("<LIBRARY>", library)
                                .replace("<LIB_ITEM>", library)
                                .into(),
                        )
                    }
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
        Ok([self.flags(node, start), items, self.flags(node, end)].concat())
    }
}

/// Of `PATH{...}NAME{...}`, the part for this kind of library.
fn alternative(piece: &Value, is_path: bool) -> Value {
    let opening = if is_path { "PATH{" } else { "NAME{" };
    let inside = piece.split_once_str(opening).and_then(|(_, rest)| rest.split_once_str("}"));
    inside.map_or_else(|| piece.clone(), |(text, _)| text.into())
}
