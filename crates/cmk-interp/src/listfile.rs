//! A parsed file, with its blocks resolved and its commands ready to run.

use std::cell::OnceCell;
use std::ops::Range;

use cmk_syntax::{Delimiter, Span, Tree};
use cmk_values::Value;

use crate::Place;
use crate::symbol::Symbol;
use crate::template::Template;

/// An argument as written, without its delimiters.
#[derive(Debug, Clone)]
pub struct RawArgument {
    pub text: Value,
    pub delimiter: Delimiter,
    pub line: u32,
}

/// The commands that shape control flow, and cannot be redefined.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Call,
    If,
    ElseIf,
    Else,
    Foreach,
    While,
    Function,
    Macro,
    Block,
    End,
}

pub struct Prepared {
    /// The name in lower case.
    pub command: Symbol,
    pub templates: Box<[Template]>,
}

/// One command in a file.
pub struct Invocation {
    pub name: Value,
    pub line: u32,
    pub last_line: u32,
    pub span: Span,
    pub(crate) kind: Kind,
    /// For a clause of a block, the index of the next clause or of the end.
    pub(crate) next: usize,
    /// The index of the last command of the block that this opens, or its own.
    pub(crate) end: usize,
    arguments: Range<usize>,
    /// Made when the command first runs, as most of a package's functions never do.
    pub(crate) prepared: OnceCell<Prepared>,
}

impl Invocation {
    /// Whether this is an `if`, `elseif` or `while`.
    pub fn is_branch(&self) -> bool {
        matches!(self.kind, Kind::If | Kind::ElseIf | Kind::While)
    }

    /// Whether this only closes a block, and so never runs.
    pub fn is_end(&self) -> bool {
        self.kind == Kind::End
    }
}

pub struct Listfile {
    pub path: Value,
    pub text: Value,
    pub(crate) id: u32,
    commands: Vec<Invocation>,
    arguments: Vec<RawArgument>,
}

/// The role of a command name, and for an end the kind of block that it closes.
pub fn classify(name: &[u8]) -> (Kind, Kind) {
    let is = |word: &str| name.eq_ignore_ascii_case(word.as_bytes());
    match name.split_at_checked(3) {
        Some((end, rest)) if end.eq_ignore_ascii_case(b"end") => match classify(rest).0 {
            Kind::Call | Kind::ElseIf | Kind::Else | Kind::End => (Kind::Call, Kind::Call),
            opener => (Kind::End, opener),
        },
        _ if is("if") => (Kind::If, Kind::Call),
        _ if is("else") => (Kind::Else, Kind::If),
        _ if is("elseif") => (Kind::ElseIf, Kind::If),
        _ if is("foreach") => (Kind::Foreach, Kind::Call),
        _ if is("while") => (Kind::While, Kind::Call),
        _ if is("function") => (Kind::Function, Kind::Call),
        _ if is("macro") => (Kind::Macro, Kind::Call),
        _ if is("block") => (Kind::Block, Kind::Call),
        _ => (Kind::Call, Kind::Call),
    }
}

impl Listfile {
    pub(crate) fn new(id: u32, path: Value, text: Value, tree: &Tree) -> Self {
        let argument = |it: &cmk_syntax::Argument| RawArgument {
            text: text.slice(it.span.range()),
            delimiter: it.delimiter,
            line: it.line,
        };
        let command = |(index, it): (usize, &cmk_syntax::Command)| Invocation {
            name: text.slice(it.name.range()),
            line: it.line,
            last_line: it.last_line,
            span: it.span,
            kind: Kind::Call,
            next: index,
            end: index,
            arguments: it.arguments.start as usize..it.arguments.end as usize,
            prepared: OnceCell::new(),
        };
        let arguments = tree.arguments.iter().map(argument).collect();
        let commands = tree.commands.iter().enumerate().map(command).collect();
        Self { path, text, id, commands, arguments }
    }

    /// Pairs each block's clauses. On a misfit, returns the index of the command at fault and,
    /// if that one closes the wrong block, the index of the block that is open.
    pub(crate) fn resolve_blocks(&mut self) -> Result<(), (usize, Option<usize>)> {
        // For each open block, its first and its latest clause.
        let mut open: Vec<(usize, usize)> = Vec::new();
        for index in 0..self.commands.len() {
            let (kind, continues) = classify(&self.commands[index].name);
            self.commands[index].kind = kind;
            if continues == Kind::Call {
                open.extend((kind != Kind::Call).then_some((index, index)));
                continue;
            }
            let (first, latest) = open.pop().ok_or((index, None))?;
            let after_else = self.commands[latest].kind == Kind::Else && kind != Kind::End;
            if self.commands[first].kind != continues || after_else {
                return Err((index, Some(latest)));
            }
            self.commands[latest].next = index;
            self.commands[first].end = index;
            open.extend((kind != Kind::End).then_some((first, index)));
        }
        open.pop().map_or(Ok(()), |(_, latest)| Err((latest, None)))
    }

    pub fn commands(&self) -> &[Invocation] {
        &self.commands
    }

    pub fn arguments(&self, invocation: &Invocation) -> &[RawArgument] {
        &self.arguments[invocation.arguments.clone()]
    }

    pub fn place(&self, command: usize) -> Place {
        let whole = Place { file: self.path.clone(), text: self.text.clone(), ..Place::default() };
        match self.commands.get(command) {
            Some(it) => Place { line: it.line, command: it.name.clone(), span: it.span, ..whole },
            None => whole,
        }
    }

    fn without_commands(&self) -> Self {
        let (path, text) = (self.path.clone(), self.text.clone());
        Self { path, text, id: self.id, commands: Vec::new(), arguments: Vec::new() }
    }

    /// A file of one call, placed where the command at `index` is.
    pub(crate) fn call_at(&self, index: usize, name: Value, arguments: Vec<RawArgument>) -> Self {
        let Place { line, span, .. } = self.place(index);
        let call = Invocation {
            name,
            line,
            last_line: line,
            span,
            kind: Kind::Call,
            next: 0,
            end: 0,
            arguments: 0..arguments.len(),
            prepared: OnceCell::new(),
        };
        Self { commands: vec![call], arguments, ..self.without_commands() }
    }

    /// A copy of whole blocks, with each argument rewritten.
    pub(crate) fn excerpt(
        &self,
        range: Range<usize>,
        rewrite: impl Fn(&RawArgument) -> RawArgument,
    ) -> Self {
        let mut copy = self.without_commands();
        for original in &self.commands[range.clone()] {
            let first = copy.arguments.len();
            copy.arguments.extend(self.arguments(original).iter().map(&rewrite));
            copy.commands.push(Invocation {
                name: original.name.clone(),
                next: original.next - range.start,
                end: original.end - range.start,
                arguments: first..copy.arguments.len(),
                prepared: OnceCell::new(),
                ..*original
            });
        }
        copy
    }
}
