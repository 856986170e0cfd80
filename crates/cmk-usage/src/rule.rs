//! Filling in the tree's rule variables, such as `CMAKE_C_COMPILE_OBJECT`.

use bstr::ByteSlice;
use cmk_values::{Map, Value, cat};

use crate::evaluator::{Evaluator, Node};
use crate::{Result, words};

/// The shell text for each `<NAME>` of a rule.
pub type Placeholders = Map<&'static str, Value>;

/// Variables that hold a program's path, which may need quoting.
const PROGRAMS: [&str; 6] =
    ["CMAKE_AR", "CMAKE_RANLIB", "CMAKE_LINKER", "CMAKE_MT", "CMAKE_TAPI", "CMAKE_COMMAND"];

impl Evaluator<'_> {
    /// The command lines of the rule in a variable.
    pub fn fill_rule(
        &self,
        node: Node,
        variable: &Value,
        values: &Placeholders,
    ) -> Result<Vec<Value>> {
        let rule = self.variable(node, variable);
        if rule.is_empty() {
            refuse!("{} cannot be built, because {variable} is not set", self.name(node));
        }
        let lines = rule.items().map(|line| self.fill_line(node, &line, values));
        let lines = lines.map(|line| line.share(line.trim_ascii()));
        // `:` stands for a tool that the platform does without.
        Ok(lines.filter(|line| !line.is_empty() && !line.starts_with(b":")).collect())
    }

    fn fill_line(&self, node: Node, mut rest: &[u8], values: &Placeholders) -> Value {
        let mut line = Value::new();
        while let Some((before, after)) = rest.split_once_str("<") {
            line.push(before);
            let filled = after.split_once_str(">").and_then(|(name, tail)| {
                Some((self.placeholder(node, name.to_str().ok()?, values)?, tail))
            });
            let (text, tail) = filled.unwrap_or((Value::literal("<"), after));
            line.push(text);
            rest = tail;
        }
        line.push(rest);
        line
    }

    fn placeholder(&self, node: Node, name: &str, values: &Placeholders) -> Option<Value> {
        if let Some(text) = values.get(name) {
            return Some(text.clone());
        }
        let of_cmake = name.strip_prefix("CMAKE_").filter(|it| !it.contains(' '))?;
        Some(match of_cmake.strip_suffix("_COMPILER") {
            Some(language) => {
                self.compiler_command(node, language.as_bytes(), values.contains_key("OBJECTS"))
            }
            None if PROGRAMS.contains(&name) => words::quote(&self.variable(node, name)),
            None => self.variable(node, name),
        })
    }

    /// The compiler with the words that always follow it, as shell text.
    pub fn compiler_command(&self, node: Node, language: &[u8], is_linking: bool) -> Value {
        let setting = |name: &str| self.variable(node, cat!("CMAKE_", language, "_", name));
        let mut line = words::quote(&setting("COMPILER"));
        words::add_text(&mut line, &setting("COMPILER_ARG1"));

        let for_step = if is_linking { "CMAKE_SYSROOT_LINK" } else { "CMAKE_SYSROOT_COMPILE" };
        let sysroot = Some(self.variable(node, for_step)).filter(|it| !it.is_empty());
        let options = [
            ("COMPILE_OPTIONS_TARGET", setting("COMPILER_TARGET")),
            ("COMPILE_OPTIONS_EXTERNAL_TOOLCHAIN", setting("COMPILER_EXTERNAL_TOOLCHAIN")),
            ("COMPILE_OPTIONS_SYSROOT", sysroot.unwrap_or(self.variable(node, "CMAKE_SYSROOT"))),
        ];
        for (option, argument) in options {
            let flag = setting(option);
            if !flag.is_empty() && !argument.is_empty() {
                words::add_words(&mut line, words::attach(&flag, &argument));
            }
        }
        line
    }
}
