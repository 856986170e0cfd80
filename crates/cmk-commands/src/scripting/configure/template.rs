//! Putting variables into a template: `@name@`, `${name}` and `#cmakedefine`.

use bstr::ByteSlice;
use cmk_interp::{Interp, Outcome, fatal};
use cmk_values::{Value, cat, truth};

#[derive(Debug, Clone, Copy, Default)]
pub struct Substitute {
    /// Leaves `${name}` alone.
    pub at_only: bool,
    pub escape_quotes: bool,
}

pub fn configure_text(interp: &Interp, text: &[u8], how: Substitute) -> Outcome<Value> {
    if !text.contains_str("cmakedefine") {
        return references(interp, text, how);
    }
    let lines = text.split_str("\n").map(|line| definition(interp, line).unwrap_or(line.into()));
    references(interp, &cmk_values::list::join_with(lines, b"\n"), how)
}

/// The directive's spelling from its `#`, and the name after it.
fn directive<'a>(line: &'a [u8], word: &str) -> Option<(&'a [u8], &'a [u8])> {
    let blanks = |text: &[u8]| text.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    line.find_iter("#").find_map(|hash| {
        let start = hash + 1 + blanks(&line[hash + 1..]);
        let after = line[start..].strip_prefix(word.as_bytes()).filter(|it| blanks(it) > 0)?;
        let name = &after[blanks(after)..];
        let length =
            name.iter().take_while(|&&it| it.is_ascii_alphanumeric() || it == b'_').count();
        Some((&line[hash..start + word.len()], &name[..length]))
    })
}

fn definition(interp: &Interp, line: &[u8]) -> Option<Value> {
    let is_on = |name: &[u8]| !truth::is_off(&interp.value(name));
    let defined =
        |spelling: &[u8], word: &str| line.replace(spelling, spelling.replace(word, "define"));
    if let Some((spelling, name)) = directive(line, "cmakedefine") {
        return Some(match is_on(name) {
            true => defined(spelling, "cmakedefine").into(),
            false => cat!("/* #undef ", name, " */"),
        });
    }
    let (spelling, name) = directive(line, "cmakedefine01")?;
    Some(cat!(defined(spelling, "cmakedefine01"), if is_on(name) { " 1" } else { " 0" }))
}

fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_/.+-".contains(&byte)
}

fn split_name(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().take_while(|&&byte| is_name_byte(byte)).count())
}

fn look_up(interp: &Interp, domain: &[u8], name: &[u8], how: Substitute) -> Value {
    let value = match domain {
        b"ENV" => interp.env(name).cloned(),
        b"CACHE" => interp.cached(name).cloned(),
        _ if name == b"CMAKE_CURRENT_LIST_LINE" => {
            Some(Value::number(interp.stack().origin().line))
        }
        _ => interp.get(name).cloned(),
    };
    let value = value.unwrap_or_default();
    if how.escape_quotes { value.replace("\"", "\\\"").into() } else { value }
}

fn references(interp: &Interp, mut rest: &[u8], how: Substitute) -> Outcome<Value> {
    let mut result = Vec::with_capacity(rest.len());
    // For each open `${`, its kind and where its name starts in the result.
    let mut open: Vec<(&[u8], usize)> = Vec::new();
    while let Some(&byte) = rest.split_off_first() {
        let (name, after) =
            if matches!(byte, b'@' | b'$') { split_name(rest) } else { (&[][..], rest) };
        match (byte, after.first()) {
            (b'@', Some(b'@')) if !name.is_empty() => {
                result.extend_from_slice(&look_up(interp, b"", name, how));
                rest = &after[1..];
            }
            (b'$', Some(b'{')) if !how.at_only => {
                if !matches!(name, b"" | b"ENV" | b"CACHE") {
                    fatal!(
                        "the template has `${}{{`, which is no kind of reference; @ONLY would leave it alone",
                        name.as_bstr()
                    );
                }
                open.push((name, result.len()));
                rest = &after[1..];
            }
            (b'}', _) if !open.is_empty() => {
                let (domain, start) = open.pop().unwrap_or_default();
                let value = look_up(interp, domain, &result[start..], how);
                result.splice(start.., value.iter().copied());
            }
            _ if open.is_empty() || is_name_byte(byte) || b"$\\\n".contains(&byte) => {
                result.push(byte)
            }
            _ => fatal!(
                "the template has `{}` inside a ${{...}}; @ONLY would leave that alone",
                byte.escape_ascii()
            ),
        }
    }
    if !open.is_empty() {
        fatal!("a ${{ in the template has no }}");
    }
    Ok(result.into())
}
