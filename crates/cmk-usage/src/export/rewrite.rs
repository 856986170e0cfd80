//! Turning a property as the project wrote it into what an importer should see.

use cmk_interp::{DirectoryId, TargetId};
use cmk_values::{Value, cat, list, path};

use super::PREFIX;
use super::description::Exporter;
use crate::genex::syntax::{Call, Piece, literal, parse};
use crate::marker::{END_OF_DIRECTORY, marked_directory};
use crate::{Error, Result};

/// Writes pieces out again. `replace` may give other text for an expression.
fn render(
    pieces: &[Piece],
    replace: &mut dyn FnMut(&Call) -> Result<Option<Value>>,
) -> Result<Value> {
    let mut text = Value::new();
    for piece in pieces {
        match piece {
            Piece::Text(plain) => text.push(plain),
            Piece::Call(call) => text.push(match replace(call)? {
                Some(other) => other,
                None if call.arguments.is_empty() => cat!("$<", render(&call.name, replace)?, ">"),
                None => cat!("$<", render(&call.name, replace)?, ":", content(call, replace)?, ">"),
            }),
        }
    }
    Ok(text)
}

fn content(call: &Call, replace: &mut dyn FnMut(&Call) -> Result<Option<Value>>) -> Result<Value> {
    let arguments = call.arguments.iter().map(|argument| render(argument, replace));
    Ok(list::join_with(arguments.collect::<Result<Vec<_>>>()?, b","))
}

/// The items of a list, where a `;` inside an expression does not separate.
pub fn items(list: &Value) -> Result<Vec<Value>> {
    let (mut items, mut current) = (Vec::new(), Value::new());
    for piece in parse(list)? {
        match piece {
            Piece::Call(call) => current.push(call.source),
            Piece::Text(text) => {
                for (index, part) in text.split(|&byte| byte == b';').enumerate() {
                    if index > 0 {
                        items.push(std::mem::take(&mut current));
                    }
                    current.push(part);
                }
            }
        }
    }
    items.push(current);
    items.retain(|item| !item.is_empty());
    Ok(items)
}

pub fn under_prefix(path: &Value) -> Value {
    let is_placed =
        path::is_absolute(path) || path.starts_with(b"$<") || path.starts_with(PREFIX.as_bytes());
    if is_placed { path.clone() } else { cat!(PREFIX, "/", path) }
}

/// Keeps the `INSTALL_INTERFACE` or the `BUILD_INTERFACE`. Paths in the former hang on the prefix.
pub fn choose_interface(text: &Value, installed: bool, has_paths: bool) -> Result<Value> {
    fn choose(call: &Call, installed: bool, has_paths: bool) -> Result<Option<Value>> {
        let inner = || content(call, &mut |call| choose(call, installed, has_paths));
        Ok(Some(match (call.literal_name(), installed) {
            ("INSTALL_INTERFACE", true) if has_paths => {
                list::join(items(&inner()?)?.iter().map(under_prefix))
            }
            ("INSTALL_INTERFACE", true) | ("BUILD_INTERFACE", false) => inner()?,
            ("INSTALL_INTERFACE" | "BUILD_INTERFACE" | "BUILD_LOCAL_INTERFACE", _) => Value::new(),
            ("INSTALL_PREFIX", true) => PREFIX.into(),
            _ => return Ok(None),
        }))
    }
    let chosen = render(&parse(text)?, &mut |call| choose(call, installed, has_paths))?;
    Ok(list::join(chosen.split(|&byte| byte == b';').filter(|item| !item.is_empty())))
}

impl Exporter<'_> {
    /// Gives targets their exported names, in the expressions where CMake does.
    pub fn rename_in_expressions(
        &mut self,
        owner: TargetId,
        from: DirectoryId,
        text: &Value,
    ) -> Result<Value> {
        render(&parse(text)?, &mut |call| {
            let name = call.arguments.first().and_then(|first| literal(first));
            Ok(match (call.literal_name(), name, call.arguments.len()) {
                ("TARGET_NAME", Some(name), 1) => Some(self.rename(owner, from, name)?),
                (kind @ ("LINK_ONLY" | "COMPILE_ONLY"), Some(name), 1)
                | (kind @ "TARGET_PROPERTY", Some(name), 2) => {
                    let rest = &call.source[kind.len() + name.len() + "$<:".len()..];
                    Some(cat!("$<", kind, ":", self.rename(owner, from, name)?, rest))
                }
                _ => None,
            })
        })
    }

    pub fn rename_in_link_list(&mut self, owner: TargetId, text: &Value) -> Result<Value> {
        let home = self.interp.target(owner).directory;
        let (mut from, mut renamed) = (home, Vec::new());
        for item in items(text)? {
            if item.starts_with(END_OF_DIRECTORY.as_bytes()) {
                from = marked_directory(self.interp, &item).unwrap_or(home);
            } else if item.contains(&b'$') {
                renamed.push(self.rename_in_expressions(owner, from, &item)?);
            } else {
                renamed.push(self.rename(owner, from, &item)?);
            }
        }
        Ok(list::join(renamed))
    }

    fn rename(&mut self, owner: TargetId, from: DirectoryId, name: &Value) -> Result<Value> {
        self.interp
            .find_target_from(from, name)
            .map_or(Ok(name.clone()), |id| self.name_of(owner, id))
    }

    /// The name by which an importer knows a target that `owner` needs.
    pub fn name_of(&mut self, owner: TargetId, id: TargetId) -> Result<Value> {
        let name = self.qualified_name(owner, id)?;
        self.needed.insert(name.clone(), id);
        Ok(name)
    }

    fn qualified_name(&mut self, owner: TargetId, id: TargetId) -> Result<Value> {
        let (interp, target) = (self.interp, self.interp.target(id));
        if target.is_imported() {
            return Ok(target.name.clone());
        }
        let own_name = target
            .properties()
            .get("EXPORT_NAME")
            .filter(|it| !it.is_empty())
            .unwrap_or(&target.name);
        if self.export.has(interp, id) {
            return Ok(cat!(self.export.namespace, own_name));
        }
        let mut others: Vec<_> = self.others.iter().filter(|other| other.has(interp, id)).collect();
        others.sort_by_key(|other| (&other.set, &other.namespace));
        others.dedup_by(|a, b| a.set.is_some() && (&a.set, &a.namespace) == (&b.set, &b.namespace));
        let (owner, name) = (&interp.target(owner).name, &target.name);
        match others[..] {
            [only] => {
                let exported = cat!(only.namespace, own_name);
                self.from_other_sets.insert(exported.clone());
                Ok(exported)
            }
            [] => Err(Error::new(format!("{owner} is exported and needs {name}, which is in no export set"))
                .with_help(format!("export {name} too, or link it as $<BUILD_INTERFACE:{name}> if importers do not need it"))),
            _ => refuse!("{owner} is exported and needs {name}, which is in several other export sets"),
        }
    }
}
