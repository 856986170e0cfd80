//! `file(STRINGS)`.

use cmk_interp::host::Chunks;
use cmk_interp::limits::allow_length;
use cmk_interp::{Host, Interp, Outcome, Policy, bail, keywords};
use cmk_values::{Value, list, number};

use super::hex_records;
use crate::scripting::paths::{self, cannot};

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

/// The encoding that is named, or else marked, and the length of the mark.
fn encoding(start: &[u8], name: Option<&Value>) -> Outcome<(Encoding, usize)> {
    let marked = ENCODINGS.iter().find(|(_, mark, _)| start.starts_with(mark));
    let encoding = match name.map(|name| (name, ENCODINGS.iter().find(|it| name == it.0))) {
        None => marked.map_or(Encoding::Ascii, |marked| marked.2),
        Some((_, Some(known))) => known.2,
        Some((name, None)) => {
            bail!("`{name}` is not one of UTF-8, UTF-16LE, UTF-16BE, UTF-32LE and UTF-32BE")
        }
    };
    Ok((encoding, marked.map_or(0, |marked| marked.1.len())))
}

/// The text of a file in single bytes, in pieces that end where a run of text must.
struct Pieces<'a> {
    file: &'a Value,
    chunks: Chunks<'a>,
    encoding: Encoding,
    keep_newlines: bool,
    /// How many more bytes of the file count.
    allowance: usize,
    undecoded: Value,
    /// Text whose last run may go on in the next chunk.
    unfinished: Value,
}

impl<'a> Pieces<'a> {
    fn new(host: &'a dyn Host, file: &'a Value, options: &Options) -> Outcome<Self> {
        let mut chunks = host.chunks(file, 0);
        let mut first = match chunks.next().transpose() {
            Err(_) if host.is_folder(file) => Value::new(),
            first => first.map_err(cannot("read", file))?.unwrap_or_default(),
        };
        let first_line = first.split(|&byte| byte == b'\n').next().unwrap_or_default();
        if !options.no_hex_conversion && hex_records::decode(first_line.trim_ascii_end()).is_some()
        {
            for chunk in &mut chunks {
                first.push(chunk.map_err(cannot("read", file))?);
                allow_length(first.len())?;
            }
            first = hex_records::decode(&first).unwrap_or(first);
        }

        let (encoding, mark) = encoding(&first, options.encoding.as_ref())?;
        let limit = size(&options.limit_input)?.unwrap_or(usize::MAX);
        let end = limit.min(first.len());
        let (undecoded, unfinished) = (first.slice(mark.min(end)..end), Value::new());
        let (allowance, keep_newlines) = (limit - end, options.keep_newlines);
        Ok(Self { file, chunks, encoding, keep_newlines, allowance, undecoded, unfinished })
    }

    fn decode(&mut self) -> Value {
        let bytes = std::mem::take(&mut self.undecoded);
        let Encoding::Wide { width, big_endian } = self.encoding else { return bytes };
        let narrow = |unit: &[u8]| {
            let low = unit[if big_endian { width - 1 } else { 0 }];
            if unit.iter().filter(|&&byte| byte != 0).count() == 1 { low } else { 0 }
        };
        let units = bytes.chunks_exact(width);
        self.undecoded = units.remainder().into();
        units.map(narrow).collect::<Vec<_>>().into()
    }

    fn next(&mut self) -> Outcome<Option<Value>> {
        let decoded = self.decode();
        let mut text = std::mem::take(&mut self.unfinished);
        let fresh = text.len();
        if text.is_empty() {
            text = decoded
        } else {
            text.push(decoded)
        }
        allow_length(text.len())?;

        let chunk = if self.allowance > 0 { self.chunks.next() } else { None };
        let Some(chunk) = chunk.transpose().map_err(cannot("read", self.file))? else {
            return Ok(Some(text).filter(|text| !text.is_empty()));
        };
        let counted = &chunk[..self.allowance.min(chunk.len())];
        self.allowance -= counted.len();
        self.undecoded.push(counted);
        let ends_run = |&byte: &u8| byte == 0 || byte == b'\n' && !self.keep_newlines;
        let Some(last) = text[fresh..].iter().rposition(ends_run) else {
            self.unfinished = text;
            return Ok(Some(Value::new()));
        };
        self.unfinished = text[fresh + last + 1..].into();
        Ok(Some(text.slice(..=fresh + last)))
    }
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
            // Binaries have long stretches of zeros.
            if run.is_empty() {
                self.at += bytes[self.at..].iter().take_while(|&&byte| byte == 0).count();
            }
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
    let limit_output = size(&options.limit_output)?;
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
    let (host, file) = (interp.host().clone(), paths::in_source(interp, &arguments[0]));
    let mut pieces = Pieces::new(&*host, &file, &options)?;
    let (utf8, keep_newlines) = (pieces.encoding == Encoding::Utf8, options.keep_newlines);
    // Headers are searched for one line among thousands.
    let required = regex.as_ref().map(|regex| regex.required_text()).unwrap_or_default();
    let (mut strings, mut output) = (Vec::new(), 0);
    'file: while let Some(text) = pieces.next()? {
        let is_by_line =
            !keep_newlines && !required.is_empty() && memchr::memchr(b'\r', &text).is_none();
        let text = if is_by_line { lines_with(&text, &required) } else { text };
        let runs = Runs { text: &text, at: 0, utf8, keep_newlines, longest };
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
                break 'file;
            }
            // A copy, so that the piece of the file is not kept with it.
            strings.push(list::escape(&run.bytes().into()));
            if strings.len() == count {
                break 'file;
            }
        }
        allow_length(output)?;
    }
    interp.set(&arguments[1], list::join(strings));
    Ok(())
}
