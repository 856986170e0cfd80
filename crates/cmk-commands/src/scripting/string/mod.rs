//! `string`.

mod generate;
mod json;
mod random;
mod regex;
mod text;
mod uuid;

use cmk_interp::{Interp, Outcome, bail};
use cmk_values::{Value, list};

use super::hash;
use super::subcommand::{ANY, Subcommand, dispatch};

#[rustfmt::skip]
const SUBCOMMANDS: &[Subcommand] = &[
    Subcommand("APPEND", 1..=ANY, "<variable> <text>...", text::append),
    Subcommand("REGEX", 0..=ANY, "", regex::run),
    Subcommand("REPLACE", 4..=ANY, "<old> <new> <out-var> <text>...", text::replace),
    Subcommand("TOLOWER", 2..=ANY, "<text> <out-var>", text::lower),
    Subcommand("TOUPPER", 2..=ANY, "<text> <out-var>", text::upper),
    Subcommand("FIND", 3..=4, "<text> <part> <out-var> [REVERSE]", text::find),
    Subcommand("SUBSTRING", 4..=4, "<text> <begin> <length> <out-var>", text::substring),
    Subcommand("STRIP", 2..=2, "<text> <out-var>", text::strip),
    Subcommand("LENGTH", 2..=2, "<text> <out-var>", text::length),
    Subcommand("PREPEND", 1..=ANY, "<variable> <text>...", text::prepend),
    Subcommand("CONCAT", 1..=ANY, "<out-var> <text>...", text::concat),
    Subcommand("JOIN", 2..=ANY, "<glue> <out-var> <text>...", text::join),
    Subcommand("COMPARE", 4..=ANY, "<relation> <left> <right> <out-var>", text::compare),
    Subcommand("GENEX_STRIP", 2..=2, "<text> <out-var>", text::strip_generator_expressions),
    Subcommand("REPEAT", 3..=3, "<text> <count> <out-var>", generate::repeat),
    Subcommand("ASCII", 2..=ANY, "<code>... <out-var>", generate::ascii),
    Subcommand("HEX", 2..=2, "<text> <out-var>", generate::hex),
    Subcommand("CONFIGURE", 2..=ANY, "<text> <out-var> [@ONLY] [ESCAPE_QUOTES]", generate::configure),
    Subcommand("MAKE_C_IDENTIFIER", 2..=2, "<text> <out-var>", generate::c_identifier),
    Subcommand("JSON", 2..=ANY, "<out-var> [ERROR_VARIABLE <variable>] <mode> <json>...", json::run),
    Subcommand("RANDOM", 1..=ANY, "[LENGTH <n>] [ALPHABET <text>] [RANDOM_SEED <n>] <out-var>", random::run),
    Subcommand("TIMESTAMP", 1..=3, "<out-var> [<format>] [UTC]", super::timestamp::now),
    Subcommand("UUID", 1..=ANY, "<out-var> NAMESPACE <uuid> NAME <name> TYPE MD5|SHA1 [UPPER]", uuid::run),
];

pub fn run(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let Some(algorithm) = arguments.first().and_then(|name| hash::algorithm(name)) else {
        return dispatch(interp, "string", SUBCOMMANDS, arguments);
    };
    let [_, out, text] = arguments else {
        bail!("string({}) takes a variable and one text", arguments[0]);
    };
    interp.set(out, algorithm.of_bytes(text));
    Ok(())
}

/// Several sub-commands take their text in pieces.
fn concatenated(pieces: &[Value]) -> Value {
    match pieces {
        [text] => text.clone(),
        _ => list::join_with(pieces, b""),
    }
}
