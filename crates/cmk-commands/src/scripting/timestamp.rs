//! `string(TIMESTAMP)` and `file(TIMESTAMP)`.

use cmk_interp::{Code, Diagnostic, Interp, Outcome, Severity, Stop, bail};
use cmk_values::{Value, number, path};
use jiff::Timestamp;
use jiff::tz::{Offset, TimeZone};

use super::paths;

/// CMake ends at once, with this status.
const BAD_EPOCH_STATUS: i32 = 27;

pub fn now(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let time = match interp.non_empty_env("SOURCE_DATE_EPOCH") {
        Some(text) => match number::integer(text).map(Timestamp::from_second) {
            Some(Ok(time)) => time,
            _ => {
                let message =
                    format!("SOURCE_DATE_EPOCH is \"{text}\", which is not a number of seconds");
                interp.report(Diagnostic::new(Severity::Error, Code::Command, message));
                return Err(Stop::Exit(BAD_EPOCH_STATUS));
            }
        },
        None => interp.host().now().try_into().unwrap_or_default(),
    };
    let text = formatted(interp, time, &arguments[1..])?;
    interp.set(&arguments[0], text);
    Ok(())
}

/// A file that is missing has the empty string for its time.
pub fn of_file(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let metadata = interp.host().metadata(&paths::in_source(interp, &arguments[0])).ok();
    let time = metadata.and_then(|metadata| metadata.modified.try_into().ok());
    let text = formatted(interp, time.unwrap_or_default(), &arguments[2..])?;
    interp.set(&arguments[1], time.map(|_| text).unwrap_or_default());
    Ok(())
}

/// The zone that the run's `TZ` names, or else the machine's.
fn local_zone(interp: &Interp) -> Option<TimeZone> {
    if cfg!(windows) && interp.env("TZ").is_none() {
        let offset = Offset::from_seconds(super::windows_information::zone_offset(interp)?);
        return offset.ok().map(TimeZone::fixed);
    }
    let name =
        interp.env("TZ").map_or("/etc/localtime", |name| name.word().trim_start_matches(':'));
    match interp.host().read(&path::under(b"/usr/share/zoneinfo", name.as_bytes())) {
        Ok(rules) => TimeZone::tzif(name, &rules).ok(),
        Err(_) => TimeZone::posix(name).ok(),
    }
}

fn formatted(interp: &Interp, time: Timestamp, options: &[Value]) -> Outcome<Value> {
    let (format, utc) = match options {
        [] => (&b""[..], false),
        [word, ..] if word == "UTC" => (&b""[..], true),
        [format] => (format.bytes(), false),
        [format, word] if word == "UTC" => (format.bytes(), true),
        [.., word] => bail!("only UTC may follow the format, not `{word}`"),
    };
    let mut rest = match format {
        b"" if utc => b"%Y-%m-%dT%H:%M:%SZ",
        b"" => &b"%Y-%m-%dT%H:%M:%S"[..],
        given => given,
    };
    let zoned =
        time.to_zoned((!utc).then(|| local_zone(interp)).flatten().unwrap_or(TimeZone::UTC));
    let mut text = Value::new();
    while let Some(&byte) = rest.split_off_first() {
        match if byte == b'%' { rest.split_off_first() } else { None } {
            None => text.push([byte]),
            Some(b'f') => text.push(format!("{:06}", time.subsec_microsecond())),
            Some(b'Z') if utc => text.push("GMT"),
            Some(&field) if b"aAbBdHIjmMsSUVwyYzZ%".contains(&field) => {
                text.push(zoned.strftime(&[b'%', field]).to_string());
            }
            Some(&other) => text.push([b'%', other]),
        }
    }
    Ok(text)
}
