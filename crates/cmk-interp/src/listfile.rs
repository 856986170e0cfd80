//! A parsed file, with its blocks resolved and its commands ready to run.

use std::cell::OnceCell;
use std::ops::Range;

use cmk_syntax::{Command, Span, Tree};
use cmk_values::Value;

use crate::symbol::{Symbol, Symbols};
use crate::template::{Splitter, Template};
use crate::{Place, RawArgument};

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
    next: u32,
    end: u32,
    /// Lexed when they are first asked for, unless no file holds them.
    arguments: OnceCell<Box<[RawArgument]>>,
    /// Made when the command first runs, as most of a package's functions never do.
    pub(crate) prepared: OnceCell<Prepared>,
}

impl Invocation {
    /// For a clause of a block, the index of the next clause or of the end.
    #[inline]
    pub(crate) fn next(&self) -> usize {
        self.next as usize
    }

    /// The index of the last command of the block that this opens, or its own.
    #[inline]
    pub(crate) fn end(&self) -> usize {
        self.end as usize
    }

    /// Whether it is written as `name()`, with nothing else.
    #[inline]
    pub(crate) fn is_bare(&self) -> bool {
        self.span.range().len() == self.name.len() + 2
    }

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
}

/// The role of a command name, and for an end the kind of block that it closes.
pub fn classify(name: &[u8]) -> (Kind, Kind) {
    let is = |word: &str| name.eq_ignore_ascii_case(word.as_bytes());
    match (name.first().map(u8::to_ascii_lowercase), name.len()) {
        (Some(b'i'), 2) if is("if") => (Kind::If, Kind::Call),
        (Some(b'e'), 4) if is("else") => (Kind::Else, Kind::If),
        (Some(b'e'), 6) if is("elseif") => (Kind::ElseIf, Kind::If),
        (Some(b'e'), 5..=11) if name[..3].eq_ignore_ascii_case(b"end") => {
            match classify(&name[3..]).0 {
                Kind::Call | Kind::ElseIf | Kind::Else | Kind::End => (Kind::Call, Kind::Call),
                opener => (Kind::End, opener),
            }
        }
        (Some(b'f'), 7) if is("foreach") => (Kind::Foreach, Kind::Call),
        (Some(b'f'), 8) if is("function") => (Kind::Function, Kind::Call),
        (Some(b'w'), 5) if is("while") => (Kind::While, Kind::Call),
        (Some(b'm'), 5) if is("macro") => (Kind::Macro, Kind::Call),
        (Some(b'b'), 5) if is("block") => (Kind::Block, Kind::Call),
        _ => (Kind::Call, Kind::Call),
    }
}

impl Listfile {
    pub(crate) fn new(id: u32, path: Value, text: Value, tree: &Tree) -> Self {
        let invocation = |(index, it): (usize, &Command)| Invocation {
            name: text.slice(it.name.range()),
            line: it.line,
            last_line: it.last_line,
            span: it.span,
            kind: Kind::Call,
            next: index as u32,
            end: index as u32,
            arguments: OnceCell::new(),
            prepared: OnceCell::new(),
        };
        let commands = tree.commands.iter().enumerate().map(invocation).collect();
        Self { path, text, id, commands }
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
            self.commands[latest].next = index as u32;
            self.commands[first].end = index as u32;
            open.extend((kind != Kind::End).then_some((first, index)));
        }
        open.pop().map_or(Ok(()), |(_, latest)| Err((latest, None)))
    }

    pub fn commands(&self) -> &[Invocation] {
        &self.commands
    }

    #[inline]
    pub fn arguments<'a>(&self, invocation: &'a Invocation) -> &'a [RawArgument] {
        invocation.arguments.get_or_init(|| self.lex(invocation).collect())
    }

    fn lex(&self, invocation: &Invocation) -> impl Iterator<Item = RawArgument> {
        let &Invocation { line, last_line, span, .. } = invocation;
        let name = Span { end: span.start + invocation.name.len() as u32, ..span };
        Command { name, span, line, last_line }.arguments(&self.text).map(|it| RawArgument {
            text: self.text.slice(it.span.range()),
            delimiter: it.delimiter,
            line: it.line,
        })
    }

    #[inline(never)]
    pub(crate) fn prepare(
        &self,
        invocation: &Invocation,
        splitter: &mut Splitter,
        symbols: &mut Symbols,
    ) -> Prepared {
        let templates = match invocation.arguments.get() {
            Some(known) => splitter.templates(known.iter().cloned(), symbols),
            None => splitter.templates(self.lex(invocation), symbols),
        };
        Prepared { command: symbols.intern(&invocation.name.lower()), templates }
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
        Self { path, text, id: self.id, commands: Vec::new() }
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
            arguments: arguments.into_boxed_slice().into(),
            prepared: OnceCell::new(),
        };
        Self { commands: vec![call], ..self.without_commands() }
    }

    /// A copy of whole blocks, with each argument rewritten.
    pub(crate) fn excerpt(
        &self,
        range: Range<usize>,
        rewrite: impl Fn(&RawArgument) -> RawArgument,
    ) -> Self {
        let mut copy = self.without_commands();
        for original in &self.commands[range.clone()] {
            let arguments: Box<[_]> = self.arguments(original).iter().map(&rewrite).collect();
            copy.commands.push(Invocation {
                name: original.name.clone(),
                next: original.next - range.start as u32,
                end: original.end - range.start as u32,
                arguments: arguments.into(),
                prepared: OnceCell::new(),
                ..*original
            });
        }
        copy
    }
}
