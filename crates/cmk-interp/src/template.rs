//! An argument split, once, into literal pieces and variable references.

use cmk_syntax::Delimiter;
use cmk_values::{Value, scan};

use crate::RawArgument;
use crate::symbol::{Symbol, Symbols};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Domain {
    Variable,
    Environment,
    Cache,
}

pub enum Piece {
    Text(Value),
    Variable(Symbol),
    /// What follows, up to the matching `Close`, builds a name.
    Open,
    Close(Domain),
}

pub enum Form {
    /// Exactly one argument, known in advance.
    Word(Value),
    /// Nothing but `${name}`.
    Variable(Symbol),
    Pieces(Box<[Piece]>),
    /// An error, raised only if the command runs.
    Invalid(Box<str>),
}

pub struct Template {
    pub form: Form,
    /// Quoted and bracket arguments are never split into a list.
    pub quoted: bool,
    /// Whether putting a macro's arguments in as text could change how it splits into pieces.
    pub fragile: bool,
    pub line: u32,
}

pub const LINE_VARIABLE: &[u8] = b"CMAKE_CURRENT_LIST_LINE";

pub fn is_name_byte(byte: u8) -> bool {
    const TABLE: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0_u8);
        while byte < 128 {
            table[byte as usize] =
                byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'/' | b'.' | b'+' | b'-');
            byte += 1;
        }
        table
    };
    TABLE[usize::from(byte)]
}

/// Makes templates, and keeps its buffers between them.
#[derive(Default)]
pub struct Splitter {
    templates: Vec<Template>,
    pieces: Vec<Piece>,
    text: Value,
    open: Vec<Domain>,
    /// Whether a `$` that could start a reference stands as plain text.
    dollar: bool,
}

/// The name in `name}`, if it is fixed, and what follows the brace.
fn plain_name(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let (name, rest) = text.split_at(text.iter().position(|&byte| !is_name_byte(byte))?);
    Some((name, rest.strip_prefix(b"}")?)).filter(|_| name != LINE_VARIABLE)
}

impl Splitter {
    #[inline]
    pub fn templates(
        &mut self,
        arguments: impl Iterator<Item = RawArgument>,
        symbols: &mut Symbols,
    ) -> Box<[Template]> {
        for argument in arguments {
            let template = self.template(argument, symbols);
            self.templates.push(template);
        }
        take_exactly(&mut self.templates)
    }

    #[inline]
    pub fn template(&mut self, argument: RawArgument, symbols: &mut Symbols) -> Template {
        let RawArgument { text, delimiter, line } = argument;
        let quoted = delimiter != Delimiter::Unquoted;
        let is_word = delimiter == Delimiter::Bracket
            || (quoted || !text.is_empty()) && !text.holds_any(b"$\\;");
        let (form, fragile) =
            if is_word { (Form::Word(text), false) } else { self.form(&text, quoted, symbols) };
        Template { form, quoted, fragile, line }
    }

    /// Also tells whether the argument is fragile.
    fn form(&mut self, text: &Value, quoted: bool, symbols: &mut Symbols) -> (Form, bool) {
        if let Some((name, b"")) = text.strip_prefix(b"${").and_then(plain_name) {
            return (Form::Variable(symbols.intern(name)), false);
        }
        (self.text, self.dollar) = (Value::new(), false);
        self.pieces.clear();
        self.open.clear();
        let form = match self.split(text, quoted, symbols).map(|()| &self.pieces[..]) {
            Err(message) => Form::Invalid(format!("in the argument \"{text}\", {message}").into()),
            Ok([Piece::Text(word)]) if quoted || !word.contains(&b';') => Form::Word(word.clone()),
            Ok(_) => Form::Pieces(take_exactly(&mut self.pieces)),
        };
        let odd = self.dollar || matches!(form, Form::Invalid(_));
        (form, odd && memchr::memmem::find(text, b"${").is_some())
    }

    fn split(&mut self, whole: &Value, quoted: bool, symbols: &mut Symbols) -> Result<(), String> {
        let mut rest = whole.bytes();
        loop {
            let plain = match self.open.last() {
                Some(_) => rest.iter().position(|&byte| !is_name_byte(byte)),
                None => scan::position(rest, b"$\\"),
            };
            let (text, special) = rest.split_at(plain.unwrap_or(rest.len()));
            match self.text.is_empty() {
                true => self.text = whole.share(text),
                false => self.text.push(text),
            }
            rest = match special {
                [] => break,
                [b'$', tail @ ..] => self.dollar(tail, symbols)?,
                [b'\\', b'\n', tail @ ..] if quoted => tail,
                [b'\\', escaped, tail @ ..] => self.escape(*escaped).map(|()| tail)?,
                [b'\\'] => return Err("a backslash has nothing after it".into()),
                [b'}', tail @ ..] => {
                    self.close(symbols);
                    tail
                }
                [b'\n', tail @ ..] => {
                    self.text.push("\n");
                    tail
                }
                [byte, ..] => {
                    return Err(format!(
                        "`{}` cannot stand in a variable's name",
                        byte.escape_ascii()
                    ));
                }
            };
        }
        self.flush();
        if self.open.is_empty() { Ok(()) } else { Err("a variable reference has no `}`".into()) }
    }

    fn dollar<'t>(&mut self, tail: &'t [u8], symbols: &mut Symbols) -> Result<&'t [u8], String> {
        if let Some((name, rest)) = tail.strip_prefix(b"{").and_then(plain_name) {
            self.flush();
            self.pieces.push(Piece::Variable(symbols.intern(name)));
            return Ok(rest);
        }
        let (word, after) =
            tail.split_at(tail.iter().take_while(|&&byte| is_name_byte(byte)).count());
        let Some(inside) = after.strip_prefix(b"{") else {
            self.dollar |= !tail.starts_with(b"<");
            self.text.push("$");
            return Ok(tail);
        };
        self.open.push(match word {
            b"" => Domain::Variable,
            b"ENV" => Domain::Environment,
            b"CACHE" => Domain::Cache,
            _ => {
                return Err(format!(
                    "`${}{{` is no kind of reference; use ${{}}, $ENV{{}} or $CACHE{{}}",
                    word.escape_ascii()
                ));
            }
        });
        self.flush();
        self.pieces.push(Piece::Open);
        Ok(inside)
    }

    fn escape(&mut self, byte: u8) -> Result<(), String> {
        self.dollar |= byte == b'$';
        match byte {
            b't' => self.text.push("\t"),
            b'n' => self.text.push("\n"),
            b'r' => self.text.push("\r"),
            // Kept for the splitting of lists, which comes later.
            b';' if self.open.is_empty() => self.text.push("\\;"),
            _ if byte.is_ascii_alphanumeric() => {
                return Err(format!(
                    "`\\{0}` is not an escape sequence; write `\\\\{0}` for a backslash",
                    char::from(byte)
                ));
            }
            _ => self.text.push([byte]),
        }
        Ok(())
    }

    fn close(&mut self, symbols: &mut Symbols) {
        let domain = self.open.pop().unwrap_or(Domain::Variable);
        let fixed = domain == Domain::Variable && *self.text != *LINE_VARIABLE;
        if fixed && self.pieces.pop_if(|piece| matches!(piece, Piece::Open)).is_some() {
            self.pieces.push(Piece::Variable(symbols.intern(&std::mem::take(&mut self.text))));
        } else {
            self.flush();
            self.pieces.push(Piece::Close(domain));
        }
    }

    fn flush(&mut self) {
        if !self.text.is_empty() {
            self.pieces.push(Piece::Text(std::mem::take(&mut self.text)));
        }
    }
}

/// Moves the items to an allocation of their own size, and leaves the buffer its room.
#[inline]
fn take_exactly<T>(buffer: &mut Vec<T>) -> Box<[T]> {
    let mut taken = Vec::with_capacity(buffer.len());
    taken.append(buffer);
    taken.into()
}
