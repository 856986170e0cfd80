//! Shell-style patterns for one name: `*`, `?` and `[...]`, with `!` or `^` to negate.

pub fn is_pattern(text: &[u8]) -> bool {
    text.iter().any(|byte| matches!(byte, b'*' | b'?' | b'['))
}

pub fn matches(mut pattern: &[u8], mut name: &[u8]) -> bool {
    // What follows the latest `*`, and where in the name to try that next.
    let mut retry: Option<(&[u8], &[u8])> = None;
    loop {
        if let Some(rest) = pattern.strip_prefix(b"*") {
            pattern = rest;
            retry = Some((pattern, name));
        } else if pattern.is_empty() && name.is_empty() {
            return true;
        } else if let Some(rest) = name.first().and_then(|&byte| step(pattern, byte)) {
            (pattern, name) = (rest, &name[1..]);
        } else if let Some((after, [_, later @ ..])) = retry {
            (pattern, name) = (after, later);
            retry = Some((pattern, name));
        } else {
            return false;
        }
    }
}

/// The rest of the pattern, if its first element takes `byte`.
fn step(pattern: &[u8], byte: u8) -> Option<&[u8]> {
    let (&first, rest) = pattern.split_first()?;
    let negated = matches!(rest.first(), Some(b'!' | b'^'));
    let body = &rest[usize::from(negated)..];
    let length = || Some(1 + body.iter().skip(1).position(|&it| it == b']')?);
    let Some(length) = (first == b'[').then(length).flatten() else {
        return (first == b'?' || first == byte).then_some(rest);
    };
    let class = &body[..length];
    let in_range = class.windows(3).any(|it| it[1] == b'-' && (it[0]..=it[2]).contains(&byte));
    let listed =
        |(at, &it): (usize, &u8)| it == byte && (it != b'-' || at == 0 || at + 1 == length);
    ((in_range || class.iter().enumerate().any(listed)) != negated).then_some(&body[length + 1..])
}
