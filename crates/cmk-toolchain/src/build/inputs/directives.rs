//! The headers that the text of a C or C++ file names, whatever conditions stand around them.

use std::borrow::Cow;

use bstr::ByteSlice;
use cmk_values::Value;

/// With these a build reads files that no `#include` names, or depends on the clock.
const UNKNOWN_INPUTS: [&str; 9] = [
    ".incbin",
    ".include",
    "GCC dependency",
    "pch_preprocess",
    "%:include",
    "??=",
    "__DATE__",
    "__TIME__",
    "__TIMESTAMP__",
];

/// A header's name, as a directive spells it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Header {
    pub name: Value,
    /// In quotes, it is first looked for beside the file that names it.
    pub is_quoted: bool,
}

#[derive(Debug, Default)]
pub struct Directives {
    pub headers: Vec<Header>,
    /// How many of them are included before any condition.
    pub certain: usize,
    /// The macros that stand for a header, as in `#include CONFIG_FILE`.
    pub macros: Vec<Value>,
}

impl Directives {
    /// `None` if the file may read something that its text does not name.
    pub fn read(text: &[u8]) -> Option<Self> {
        let text = &*spliced(text);
        if UNKNOWN_INPUTS.iter().any(|word| text.contains_str(word)) {
            return None;
        }
        let (mut found, mut certain) = (Self::default(), None);
        for (keyword, rest) in directives(text) {
            match keyword {
                b"include" | b"include_next" | b"import" | b"embed" => match header(rest) {
                    Some(header) => found.headers.push(header),
                    None => found.macros.extend(Some(word(rest).0.into()).filter(is_named)),
                },
                [b'i', b'f', ..] => _ = certain.get_or_insert(found.headers.len()),
                _ => {}
            }
        }
        found.certain = certain.unwrap_or(found.headers.len());
        for test in ["__has_include", "__has_embed"] {
            for at in text.find_iter(test) {
                found.headers.extend(tested(line_before(text, at), word(&text[at..]).1)?);
            }
        }
        Some(found)
    }
}

fn is_named(name: &Value) -> bool {
    !name.is_empty()
}

/// Every header that a text defines a macro as. `None` if it defines it as anything else.
pub fn meanings(text: &[u8], name: &[u8]) -> Option<Vec<Header>> {
    if !text.contains_str(name) {
        return Some(Vec::new());
    }
    let text = spliced(text);
    let definitions = directives(&text).filter(|(keyword, _)| *keyword == b"define");
    let bodies = definitions.map(|(_, rest)| word(rest)).filter(|(defined, _)| *defined == name);
    bodies.map(|(_, body)| header(body)).collect()
}

/// The header that `__has_include` asks about. `None` if only the preprocessor could tell which.
fn tested(before: &[u8], after: &[u8]) -> Option<Option<Header>> {
    let operand = after.strip_prefix(b"(").map(skip_blanks);
    if let Some(header) = operand.and_then(header) {
        return Some(Some(header));
    }
    let directive = directives(before).next();
    let is_only_named = match directive {
        None => !before.contains_str("*/"),
        Some((b"define", b"")) => true,
        Some((b"define", _)) => {
            before.trim_end_with(|it| " \t(".contains(it)).ends_with(b"defined")
        }
        Some((b"if" | b"elif", _)) => operand.is_none(),
        Some(_) => true,
    };
    is_only_named.then_some(None)
}

/// The text with each line that ends in a backslash joined to the next.
fn spliced(text: &[u8]) -> Cow<'_, [u8]> {
    let mut text = Cow::Borrowed(text.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(text));
    for joint in ["\\\n", "\\\r\n"] {
        if text.contains_str(joint) {
            text = text.replace(joint, "").into();
        }
    }
    text
}

fn line_before(text: &[u8], at: usize) -> &[u8] {
    &text[text[..at].rfind_byteset("\n\r").map_or(0, |end| end + 1)..at]
}

/// The keyword of each directive, and all the text after it. Some may be inside comments.
fn directives(text: &[u8]) -> impl Iterator<Item = (&[u8], &[u8])> {
    let begins_line = |&at: &usize| {
        let before = text[..at].trim_end_with(|it| " \t\x0B\x0C".contains(it));
        matches!(before, [] | [.., b'\n' | b'\r'] | [.., b'*', b'/'])
    };
    text.find_iter("#").filter(begins_line).map(|at| word(skip_blanks(&text[at + 1..])))
}

fn skip_blanks(mut text: &[u8]) -> &[u8] {
    loop {
        text = match text {
            [b' ' | b'\t' | b'\x0B' | b'\x0C', rest @ ..] => rest,
            [b'/', b'*', rest @ ..] => rest.split_once_str("*/").map_or(&[], |it| it.1),
            _ => return text,
        };
    }
}

/// The identifier that a text starts with, and what follows it after any blanks.
fn word(text: &[u8]) -> (&[u8], &[u8]) {
    let length = text.iter().take_while(|it| it.is_ascii_alphanumeric() || **it == b'_').count();
    (&text[..length], skip_blanks(&text[length..]))
}

fn header(text: &[u8]) -> Option<Header> {
    let (is_quoted, ends, rest) = match text {
        [b'"', rest @ ..] => (true, "\"\n", rest),
        [b'<', rest @ ..] => (false, ">\n", rest),
        _ => return None,
    };
    Some(Header { name: rest[..rest.find_byteset(ends)?].into(), is_quoted })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_an_include_is_seen() {
        let text = "#include <a.h>\n#ifdef __has_include\n # /* */ include_next \"b.h\"\r\n\
                    /* */ #inc\\\nlude<c.h>\n#include D\n#if __has_include ( <e.h> )\n\
                    #endif // __has_include\n#define __has_include(x) 0\nint x; // #include <no.h>";
        let found = Directives::read(text.as_bytes()).unwrap();
        let names: Vec<_> = found.headers.iter().map(|it| it.name.word()).collect();
        assert_eq!(names, ["a.h", "b.h", "c.h", "e.h"]);
        assert_eq!((found.certain, found.macros), (1, vec!["D".into()]));
    }

    #[test]
    fn a_header_that_only_the_preprocessor_could_name_is_unknown() {
        let texts = [
            "#if __has_include(NAME)",
            "#define HAS(x) __has_include(x)",
            "#define HAS __has_include",
            "asm(\".incbin \\\"data\\\"\");",
        ];
        for text in texts {
            assert!(Directives::read(text.as_bytes()).is_none(), "{text}");
        }
    }

    #[test]
    fn a_macro_means_each_header_that_it_is_defined_as() {
        let found = meanings(b"#define A <a.h>\n#define AB 1\n#define A \"b.h\"", b"A");
        assert_eq!(found.map(|headers| headers.len()), Some(2));
        assert_eq!(meanings(b"#define A OTHER", b"A"), None);
        assert_eq!(meanings(b"#define A(x) <x>", b"A"), None);
    }
}
