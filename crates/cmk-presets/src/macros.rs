//! Macros such as `${sourceDir}` and `$env{PATH}`.

use cmk_host::Host;
use cmk_values::{Map, Set, Value, path};

use crate::Fault;
use crate::files::Written;
use crate::json::{Json, Node};

const NAMESPACES: [&str; 4] = ["", "env", "penv", "vendor"];
/// The fields, besides the environment and conditions, in which macros count.
const EXPANDED: &str = "binaryDir cacheVariables configFile execution filter graphviz installDir \
    nativeToolOptions output overwriteConfigurationFile packageDirectory packageName \
    packageVersion targets toolchainFile variables vendorName";
/// The versions from which `include` may use `$penv{}`, and from which it may use `${}` too.
const INCLUDE_HAS_PENV: u8 = 7;
const INCLUDE_HAS_MACROS: u8 = 9;
const DEEPEST_REFERENCE: usize = 200;
const LONGEST_TEXT: usize = 1 << 20;

/// What the macros of every file draw on.
pub struct Context {
    pub source_dir: Value,
    system_name: Value,
    list_separator: &'static str,
    environment: Map<Value, Value>,
    names_ignore_case: bool,
}

impl Context {
    pub fn new(host: &dyn Host, source_dir: &Value) -> Self {
        Self {
            source_dir: source_dir.clone(),
            system_name: host.system().name,
            list_separator: host.path_style().list_separator(),
            environment: host.environment(),
            names_ignore_case: host.path_style() == path::PathStyle::Windows,
        }
    }

    fn variable(&self, name: &str) -> Value {
        let in_any_case = || {
            let mut all = self.environment.iter().filter(|_| self.names_ignore_case);
            all.find(|(known, _)| known.eq_ignore_ascii_case(name.as_bytes())).map(|it| it.1)
        };
        self.environment.get(name.as_bytes()).or_else(in_any_case).cloned().unwrap_or_default()
    }
}

pub enum Unexpandable {
    /// The preset is for another tool, and the others stay usable.
    Vendor,
    Faulty(Fault),
}

pub type Expansion<T = Value> = Result<T, Unexpandable>;

pub fn faulty(node: &Node, message: impl Into<String>) -> Unexpandable {
    Unexpandable::Faulty(node.fault(message))
}

pub struct Expander<'a> {
    context: &'a Context,
    file: &'a Value,
    version: u8,
    /// The preset, and the configure preset that it is or that it follows.
    preset: Option<(&'a Written, &'a Written)>,
    environment: Map<&'a Value, &'a Node>,
    expanded: Map<&'a Value, Value>,
    under_way: Set<&'a Value>,
}

impl<'a> Expander<'a> {
    pub fn for_file(context: &'a Context, file: &'a Value, version: u8) -> Self {
        let (environment, expanded, under_way) = Default::default();
        Self { context, file, version, preset: None, environment, expanded, under_way }
    }

    pub fn enter_preset(
        &mut self,
        preset: &'a Written,
        configure: Option<&'a Written>,
        environment: Map<&'a Value, &'a Node>,
    ) {
        self.preset = Some((preset, configure.unwrap_or(preset)));
        self.environment = environment;
    }

    pub fn expand_include(&mut self, entry: &Node) -> Expansion {
        if self.version < INCLUDE_HAS_PENV {
            return Ok(entry.text().cloned().unwrap_or_default());
        }
        self.expand(entry)
    }

    pub fn expand_fields(&mut self, preset: &mut Node) -> Expansion<()> {
        let Json::Object(fields) = &mut preset.json else { return Ok(()) };
        for (name, field) in fields {
            if *name == "environment" || EXPANDED.split(' ').any(|known| name == known) {
                field.change_texts(&mut |text| self.expand(text))?;
            }
        }
        Ok(())
    }

    pub fn expand(&mut self, node: &Node) -> Expansion {
        let (mut result, mut rest) = (Value::new(), node.text().map_or("", Value::word));
        while let Some((before, after)) = rest.split_once('$') {
            result.push(before);
            let opened = NAMESPACES.iter().find_map(|namespace| {
                Some((*namespace, after.strip_prefix(namespace)?.strip_prefix('{')?))
            });
            let Some((namespace, inside)) = opened else {
                // CMake takes `$$` as two plain dollars, so the second opens no macro.
                let plain = if after.starts_with('$') { "$$" } else { "$" };
                result.push(plain);
                rest = &after[plain.len() - 1..];
                continue;
            };
            let Some((name, tail)) = inside.split_once('}') else {
                return Err(faulty(node, format!("${namespace}{{{inside} lacks its closing }}")));
            };
            result.push(self.value_of(node, namespace, name)?);
            if result.len() > LONGEST_TEXT {
                return Err(faulty(node, "this text expands to more than a megabyte"));
            }
            rest = tail;
        }
        result.push(rest);
        Ok(result)
    }

    fn value_of(&mut self, node: &Node, namespace: &str, name: &str) -> Expansion {
        let in_preset = self.preset.is_some();
        match namespace {
            "vendor" => Err(Unexpandable::Vendor),
            _ if name.is_empty() => Err(faulty(node, format!("${namespace}{{}} lacks a name"))),
            "penv" => Ok(self.context.variable(name)),
            "env" if in_preset => self.variable(node, name),
            "" if in_preset || self.version >= INCLUDE_HAS_MACROS => match self.built_in(name) {
                Some((since, value)) if self.version >= since => Ok(value),
                Some((since, _)) => {
                    Err(faulty(node, format!("${{{name}}} needs a \"version\" of {since} or more")))
                }
                None => Err(faulty(node, format!("there is no macro ${{{name}}} here"))),
            },
            _ => Err(faulty(node, format!("\"include\" cannot use ${namespace}{{{name}}}"))),
        }
    }

    /// A macro's value, after the version that brought it.
    fn built_in(&self, name: &str) -> Option<(u8, Value)> {
        let source_dir = &self.context.source_dir;
        Some(match name {
            "sourceDir" => (1, source_dir.clone()),
            "sourceParentDir" => (1, path::parent(source_dir).into()),
            "sourceDirName" => (1, path::name(source_dir).into()),
            "dollar" => (1, "$".into()),
            "presetName" => (1, self.preset?.0.name.clone()),
            "generator" => {
                (1, self.preset?.1.fields.text_of("generator").cloned().unwrap_or_default())
            }
            "hostSystemName" => (3, self.context.system_name.clone()),
            "fileDir" => (4, path::parent(self.file).into()),
            "pathListSep" => (5, self.context.list_separator.into()),
            "configurePresetName" => (13, self.preset?.1.name.clone()),
            _ => return None,
        })
    }

    /// `$env{name}`: the preset's own entry, or else that of the process.
    fn variable(&mut self, node: &Node, name: &str) -> Expansion {
        let own = self.environment.get_key_value(&Value::from(name));
        let Some((&name, &entry)) = own.filter(|(_, entry)| entry.text().is_some()) else {
            return Ok(self.context.variable(name));
        };
        if let Some(known) = self.expanded.get(name) {
            return Ok(known.clone());
        }
        if self.under_way.len() >= DEEPEST_REFERENCE {
            return Err(faulty(node, format!("$env{{}} nests over {DEEPEST_REFERENCE} deep")));
        }
        if !self.under_way.insert(name) {
            let advice = format!("$penv{{{name}}} gives the value from outside");
            return Err(faulty(node, format!("$env{{{name}}} refers to itself ({advice})")));
        }
        let value = self.expand(entry)?;
        self.under_way.pop();
        self.expanded.insert(name, value.clone());
        Ok(value)
    }
}
