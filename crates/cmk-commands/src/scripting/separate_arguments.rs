//! `separate_arguments`.

use bstr::ByteSlice;
use cmk_interp::{Interp, Outcome, bail, keywords};
use cmk_values::{Value, list, number, shell};

use super::paths;

keywords! {
    struct Options {
        unix: bool = "UNIX_COMMAND",
        windows: bool = "WINDOWS_COMMAND",
        native: bool = "NATIVE_COMMAND",
        program: bool = "PROGRAM",
        separate: bool = "SEPARATE_ARGS",
    }
}

pub fn run(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let Some((out, rest)) = arguments.split_first() else {
        bail!("separate_arguments() needs the name of a variable");
    };
    if rest.is_empty() {
        if let Some(text) = interp.get(out) {
            interp.set(out, text.replace(" ", ";"));
        }
        return Ok(());
    }
    let (options, rest) = Options::parse(rest);
    if [options.unix, options.windows, options.native].iter().filter(|&&on| on).count() != 1 {
        bail!("give exactly one of UNIX_COMMAND, WINDOWS_COMMAND and NATIVE_COMMAND");
    }
    if options.separate && !options.program {
        bail!("SEPARATE_ARGS has a meaning only with PROGRAM");
    }
    let words = match &rest.unknown[..] {
        [] => Vec::new(),
        [line] => words(interp, line, &options).unwrap_or_default(),
        [_, extra, ..] => bail!("`{extra}` follows the command line; quote that as one argument"),
    };
    interp.set(out, list::join(words.iter().map(list::escape)));
    Ok(())
}

fn words(interp: &Interp, line: &Value, options: &Options) -> Option<Vec<Value>> {
    if options.program && !options.separate {
        let whole = (!number::trim(line).is_empty()).then(|| paths::find_program(interp, line));
        if let Some(program) = whole.flatten() {
            return Some(vec![program, Value::new()]);
        }
        let (first, rest) = shell::split_program(line)?;
        return Some(vec![paths::find_program(interp, &first)?, rest.into()]);
    }
    let is_windows = options.windows || options.native && cfg!(windows);
    let mut words = if is_windows { shell::split_windows(line) } else { shell::split_unix(line) };
    if options.program {
        words[0] = paths::find_program(interp, words.first()?)?;
    }
    Some(words)
}
