//! An argument split, once, into literal pieces and variable references.

use cmk_syntax::Delimiter;
use cmk_values::Value;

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
    Invalid(String),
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

impl Template {
    pub fn new(argument: &RawArgument, symbols: &mut Symbols) -> Self {
        let (text, line) = (&argument.text, argument.line);
        let quoted = argument.delimiter != Delimiter::Unquoted;
        let splits = |text: &[u8]| !quoted && (text.is_empty() || text.contains(&b';'));
        if argument.delimiter == Delimiter::Bracket
            || !(splits(text) || text.iter().fold(false, |any, b| any | matches!(b, b'$' | b'\\')))
        {
            return Self { form: Form::Word(text.clone()), quoted, fragile: false, line };
        }
        let mut splitter = Splitter {
            symbols,
            pieces: Vec::new(),
            text: Value::new(),
            open: Vec::new(),
            dollar: false,
        };
        let form = match splitter.split(text, quoted).map(|()| &splitter.pieces[..]) {
            Err(message) => Form::Invalid(format!("in the argument \"{text}\", {message}")),
            Ok([Piece::Text(word)]) if !splits(word) => Form::Word(word.clone()),
            Ok(&[Piece::Variable(name)]) => Form::Variable(name),
            Ok(_) => Form::Pieces(splitter.pieces.into()),
        };
        let odd = splitter.dollar || matches!(form, Form::Invalid(_));
        Self { form, quoted, fragile: odd && memchr::memmem::find(text, b"${").is_some(), line }
    }
}

struct Splitter<'s> {
    symbols: &'s mut Symbols,
    pieces: Vec<Piece>,
    text: Value,
    open: Vec<Domain>,
    /// Whether a `$` that could start a reference stands as plain text.
    dollar: bool,
}

impl Splitter<'_> {
    fn split(&mut self, mut rest: &[u8], quoted: bool) -> Result<(), String> {
        loop {
            let plain = match self.open.last() {
                Some(_) => rest.iter().position(|&byte| !is_name_byte(byte)),
                None => memchr::memchr2(b'$', b'\\', rest),
            };
            let (text, special) = rest.split_at(plain.unwrap_or(rest.len()));
            self.text.push(text);
            rest = match special {
                [] => break,
                [b'$', tail @ ..] => self.dollar(tail)?,
                [b'\\', b'\n', tail @ ..] if quoted => tail,
                [b'\\', escaped, tail @ ..] => self.escape(*escaped).map(|()| tail)?,
                [b'\\'] => return Err("a backslash has nothing after it".into()),
                [b'}', tail @ ..] => {
                    self.close();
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

    fn dollar<'t>(&mut self, tail: &'t [u8]) -> Result<&'t [u8], String> {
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

    fn close(&mut self) {
        let domain = self.open.pop().unwrap_or(Domain::Variable);
        let fixed = domain == Domain::Variable && *self.text != *LINE_VARIABLE;
        if fixed && self.pieces.pop_if(|piece| matches!(piece, Piece::Open)).is_some() {
            self.pieces.push(Piece::Variable(self.symbols.intern(&std::mem::take(&mut self.text))));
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
