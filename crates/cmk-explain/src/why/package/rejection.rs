//! Why a candidate was turned down, with the line of its version file that decided.

use bstr::ByteSlice;
use cmk_report::run::find_event::Rejection;
use cmk_values::version;

use crate::Recording;
use crate::recording::{Call, Candidate, FrameKind, What};
use crate::why::Cause;

/// The condition that a version file tested last before it gave `verdict`, or before it ended.
fn deciding_line(run: &Recording, candidate: &Candidate, verdict: &str) -> String {
    let check = run
        .frames
        .iter()
        .rfind(|frame| frame.kind == FrameKind::VersionFile && frame.end < candidate.entry);
    let condition = check.and_then(|frame| {
        let given = run
            .writes_of(verdict)
            .rfind(|(index, _)| frame.inside().contains(index))
            .map(|it| it.0);
        run.between(frame.start..given.unwrap_or(frame.end)).rev().find_map(|(index, entry)| {
            match entry.what {
                What::Branch(taken) => Some((run.command_at(index)?.0, taken)),
                _ => None,
            }
        })
    });
    condition
        .map(|(index, taken)| {
            format!(" It decides{}, where {} is {taken}.", run.at(index), run.source_text(index))
        })
        .unwrap_or_default()
}

/// Whether a version is what the request seems to allow.
fn seems_to_fit(wanted: &[u8], version: &[u8]) -> bool {
    let (min, max) =
        wanted.split_once_str("...").map_or((wanted, None), |(min, max)| (min, Some(max)));
    let below = |max: &[u8]| match max.strip_prefix(b"<") {
        Some(max) => version::compare(version, max).is_lt(),
        None => version::compare(version, max).is_le(),
    };
    version::compare(version, min).is_ge() && max.is_none_or(below)
}

pub fn describe(run: &Recording, call: &Call, candidate: &Candidate) -> Cause {
    let file = run.path(&candidate.file);
    let wanted = call.wanted.version.clone().unwrap_or_default();
    let own = candidate.version.clone().unwrap_or("unknown".into());
    let shown = run.text(&own);
    let is_script = candidate.file.ends_with(b".cmake");
    match &candidate.rejection {
        None => Cause::new("taken", format!("{file} is acceptable.")),
        Some(Rejection::Incompatible) if is_script && seems_to_fit(&wanted, &own) => {
            let (relation, line) = (
                if wanted.contains_str("...") { "lies in the range" } else { "is not older than" },
                deciding_line(run, candidate, "PACKAGE_VERSION_COMPATIBLE"),
            );
            Cause::new(
                if wanted.contains_str("...") { "range-rule" } else { "version-rule" },
                format!(
                    "{file} is version {shown}, which {relation} {wanted}, but the package's own \
                     version file has the last word and refuses. Most want the same major \
                     version at both ends of a request.{line}"
                ),
            )
        }
        Some(Rejection::Incompatible) => Cause::new(
            "version",
            format!("{file} is version {shown}, which does not satisfy {wanted}."),
        ),
        Some(Rejection::NotExact) => Cause::new(
            "version",
            format!("{file} is version {shown}, and does not count as exactly {wanted}."),
        ),
        Some(Rejection::NoVersion) => Cause::new(
            "no-version",
            format!(
                "{file} has no version file beside it, so it cannot satisfy {wanted} or any \
                 other version."
            ),
        ),
        Some(Rejection::Unsuitable) => {
            let bytes = run
                .value_at("CMAKE_SIZEOF_VOID_P", candidate.entry)
                .map(|it| cmk_values::number::atoi(it));
            match bytes.filter(|_| own.ends_with(b"bit)")) {
                Some(bytes) => Cause::new(
                    "pointer-size",
                    format!(
                        "{file} is version {shown}, built for another pointer size than this \
                         {}-bit build.",
                        bytes.saturating_mul(8)
                    ),
                ),
                None => Cause::new(
                    "unsuitable",
                    format!(
                        "{file} is called unsuitable for this build by its version file.{}",
                        deciding_line(run, candidate, "PACKAGE_VERSION_UNSUITABLE")
                    ),
                ),
            }
        }
        Some(Rejection::Ignored(variable)) => Cause::new(
            "ignored",
            format!(
                "{file} is there, but its folder is listed in {variable}{}.",
                run.set_where(variable, candidate.entry)
            ),
        ),
        Some(why @ Rejection::MissingComponents(_)) => {
            Cause::new("component", format!("{file} was turned down: {why}."))
        }
        Some(why) => Cause::new(
            "malformed",
            format!("{file} was turned down: {}.", run.text(why.to_string().as_bytes())),
        ),
    }
}
