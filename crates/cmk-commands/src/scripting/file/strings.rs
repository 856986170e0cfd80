//! `file(STRINGS)`.

use cmk_interp::{Interp, Outcome, Policy, bail, keywords};
use cmk_values::{Value, list, number};

keywords! {
    struct Options {
        limit_input: Option<Value> = "LIMIT_INPUT",
        limit_output: Option<Value> = "LIMIT_OUTPUT",
        limit_count: Option<Value> = "LIMIT_COUNT",
        shortest: Option<Value> = "LENGTH_MINIMUM",
        longest: Option<Value> = "LENGTH_MAXIMUM",
        regex: Option<Value> = "REGEX",
        encoding: Option<Value> = "ENCODING",
        keep_newlines: bool = "NEWLINE_CONSUME",
        no_hex_conversion: bool = "NO_HEX_CONVERSION",
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Encoding {
    Ascii,
    Utf8,
    /// Units of several bytes, of which only the ASCII ones are text.
    Wide {
        width: usize,
        big_endian: bool,
    },
}

/// Longer marks come before those that they start with.
const ENCODINGS: [(&str, &[u8], Encoding); 5] = [
    ("UTF-8", b"\xEF\xBB\xBF", Encoding::Utf8),
    ("UTF-32LE", b"\xFF\xFE\0\0", Encoding::Wide { width: 4, big_endian: false }),
    ("UTF-32BE", b"\0\0\xFE\xFF", Encoding::Wide { width: 4, big_endian: true }),
    ("UTF-16LE", b"\xFF\xFE", Encoding::Wide { width: 2, big_endian: false }),
    ("UTF-16BE", b"\xFE\xFF", Encoding::Wide { width: 2, big_endian: true }),
];

fn size(option: &Option<Value>) -> Outcome<Option<usize>> {
    let Some(text) = option else { return Ok(None) };
    match number::integer_prefix(text).and_then(|(size, _)| usize::try_from(size).ok()) {
        Some(size) => Ok(Some(size)),
        None => bail!("a limit or length must be a number of 0 or more, and `{text}` is not one"),
    }
}

/// The text in single bytes, and whether UTF-8 sequences count as text.
fn decode(bytes: Value, name: Option<&Value>, limit: usize) -> Outcome<(Value, bool)> {
    let marked = ENCODINGS.iter().find(|(_, mark, _)| bytes.starts_with(mark));
    let encoding = match name {
        Some(name) => match ENCODINGS.iter().find(|(known, ..)| name == known) {
            Some(known) => known.2,
            None => {
                bail!("`{name}` is not one of UTF-8, UTF-16LE, UTF-16BE, UTF-32LE and UTF-32BE")
            }
        },
        None => marked.map_or(Encoding::Ascii, |marked| marked.2),
    };
    let end = limit.min(bytes.len());
    let text = bytes.slice(marked.map_or(0, |marked| marked.1.len()).min(end)..end);
    let Encoding::Wide { width, big_endian } = encoding else {
        return Ok((text, encoding == Encoding::Utf8));
    };
    let narrow = |unit: &[u8]| {
        let low = unit[if big_endian { width - 1 } else { 0 }];
        if unit.iter().filter(|&&byte| byte != 0).count() == 1 { low } else { 0 }
    };
    Ok((text.chunks_exact(width).map(narrow).collect::<Vec<_>>().into(), false))
}

/// Cuts bytes into runs of text.
struct Runs<'a> {
    text: &'a Value,
    at: usize,
    utf8: bool,
    keep_newlines: bool,
    longest: usize,
}

impl Runs<'_> {
    /// The length of the character at the current position, if it is text.
    #[inline]
    fn character(&self, rest: &[u8]) -> Option<usize> {
        match *rest.first()? {
            b' '..=b'~' | b'\t' => Some(1),
            b'\n' if self.keep_newlines => Some(1),
            lead @ 0xC0..=0xF7 if self.utf8 => {
                let length = lead.leading_ones() as usize;
                rest.get(1..length)?.iter().all(|byte| byte & 0xC0 == 0x80).then_some(length)
            }
            _ => None,
        }
    }
}

impl Iterator for Runs<'_> {
    type Item = Value;

    fn next(&mut self) -> Option<Value> {
        let (bytes, mut run) = (self.text.bytes(), Value::new());
        while self.at < bytes.len() {
            let start = self.at;
            let room = &bytes[start..bytes.len().min(start + (self.longest - run.len()).min(256))];
            let line = &room[..memchr::memchr(b'\n', room).unwrap_or(room.len())];
            // Not `all`, whose early exit would keep this from checking many bytes at once.
            if line.iter().fold(true, |plain, byte| plain & matches!(byte, b' '..=b'~' | b'\t')) {
                self.at += line.len();
            }
            while run.len() + self.at - start < self.longest
                && let Some(length) = self.character(&bytes[self.at..])
            {
                self.at += length;
            }
            if run.is_empty() {
                run = self.text.slice(start..self.at);
            } else {
                run.push(&bytes[start..self.at]);
            }
            if run.len() >= self.longest {
                return Some(run);
            }
            self.at += 1;
            // Only a newline ends an empty run, and a CR is as if it were not there.
            match bytes.get(self.at - 1) {
                Some(b'\r') => {}
                Some(b'\n') => return Some(run),
                _ if !run.is_empty() => return Some(run),
                _ => {}
            }
        }
        (!run.is_empty()).then_some(run)
    }
}

fn lines_with(mut text: &[u8], required: &[u8]) -> Value {
    let (finder, mut lines) = (memchr::memmem::Finder::new(required), Value::new());
    while let Some(at) = finder.find(text) {
        let start = memchr::memrchr(b'\n', &text[..at]).map_or(0, |newline| newline + 1);
        let end = memchr::memchr(b'\n', &text[at..]).map_or(text.len(), |newline| at + newline + 1);
        lines.push(&text[start..end]);
        text = &text[end..];
    }
    lines
}

pub fn run(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (options, rest) = Options::parse(&arguments[2..]);
    rest.refuse_unknown()?;
    let positive = |option| Ok(size(option)?.filter(|&size| size > 0).unwrap_or(usize::MAX));
    let (count, longest): (Outcome<_>, Outcome<_>) =
        (positive(&options.limit_count), positive(&options.longest));
    let (count, longest, shortest) = (count?, longest?, size(&options.shortest)?.unwrap_or(0));
    let (limit_input, limit_output) = (size(&options.limit_input)?, size(&options.limit_output)?);
    let regex = options.regex.as_ref().map(|pattern| interp.regex(pattern)).transpose()?;
    let publishes = regex.is_some() && interp.is_new(Policy::STRINGS_SETS_MATCHES);
    if publishes {
        interp.clear_matches();
    } else if regex.is_some() && interp.is_on("CMAKE_POLICY_WARNING_CMP0159") {
        interp.warn_if_unset(
            Policy::STRINGS_SETS_MATCHES,
            "file(STRINGS) leaves CMAKE_MATCH_<n> alone.",
        );
    }
    let mut bytes = super::read::load(interp, &arguments[0])?;
    if !options.no_hex_conversion {
        bytes = super::hex_records::decode(&bytes).unwrap_or(bytes);
    }
    let (text, utf8) = decode(bytes, options.encoding.as_ref(), limit_input.unwrap_or(usize::MAX))?;
    // Headers are searched for one line among thousands.
    let required = regex.as_ref().map(|regex| regex.required_text()).unwrap_or_default();
    let is_by_line =
        !options.keep_newlines && !required.is_empty() && memchr::memchr(b'\r', &text).is_none();
    let text = if is_by_line { lines_with(&text, &required) } else { text };
    let runs = Runs { text: &text, at: 0, utf8, keep_newlines: options.keep_newlines, longest };
    let (mut strings, mut output) = (Vec::new(), 0);
    for run in runs.filter(|run| run.len() >= shortest) {
        match regex.as_ref().map(|regex| regex.find(&run)) {
            Some(None) => continue,
            Some(Some(found)) if publishes => {
                interp.clear_matches();
                interp.store_matches(&run, &found);
            }
            _ => {}
        }
        output += run.len() + 1;
        if limit_output.is_some_and(|limit| output >= limit) {
            break;
        }
        strings.push(list::escape(&run));
        if strings.len() == count {
            break;
        }
    }
    interp.set(&arguments[1], list::join(strings));
    Ok(())
}
