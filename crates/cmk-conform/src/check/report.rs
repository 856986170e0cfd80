//! Verdicts for programs: JSON, JUnit and SARIF.

use cmk_report::SCHEMA;
use serde_json::{Value as Json, json};

use super::{Finding, Kind, RULES, Rule, Severity, Status, Verdict};
use crate::junit;

/// A subject that could not be checked at all, and why.
pub struct Unchecked {
    pub subject: String,
    pub reason: String,
}

impl Severity {
    pub fn name(self) -> &'static str {
        if self == Self::Error { "error" } else { "warning" }
    }
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Module => "module",
            Self::Config => "config",
            Self::Project => "project",
        }
    }
}

fn finding_json(
    rule: &Rule,
    Finding { severity, message, file, line, call, .. }: &Finding,
) -> Json {
    json!({
        "rule": rule.name, "severity": severity.name(), "message": message,
        "file": file, "line": line, "effect": rule.effect, "fix": rule.fix, "call": call,
    })
}

fn rule_json((rule, status): &(&Rule, Status)) -> Json {
    match status {
        Status::Passed => json!({"rule": rule.name, "status": "passed"}),
        Status::NotTried(reason) => {
            json!({"rule": rule.name, "status": "not tried", "reason": reason})
        }
        Status::Failed(_) => json!({"rule": rule.name, "status": "failed"}),
        Status::Allowed(_) => json!({"rule": rule.name, "status": "allowed"}),
    }
}

pub fn json(verdicts: &[Verdict], unchecked: &[Unchecked], ok: bool) -> Json {
    let subject = |it: &Verdict| {
        let findings = it.findings().into_iter().map(|(rule, it)| finding_json(rule, it));
        json!({
            "package": it.package, "kind": it.kind.name(), "file": it.file,
            "components": it.components, "found": it.found, "version": it.version,
            "findings": findings.collect::<Json>(),
            "rules": it.rules.iter().map(rule_json).collect::<Json>(),
        })
    };
    let failure = |it: &Unchecked| json!({"subject": it.subject, "reason": it.reason});
    json!({
        "schema": SCHEMA,
        "ok": ok,
        "subjects": verdicts.iter().map(subject).collect::<Json>(),
        "unchecked": unchecked.iter().map(failure).collect::<Json>(),
    })
}

fn prose(rule: &Rule, finding: &Finding) -> String {
    format!(
        "{}. {}. Fix: {}.\n{}",
        finding.message.trim_end_matches('.'),
        rule.effect,
        rule.fix,
        finding.call
    )
}

/// A rule is a test. It fails on findings down to `failing`; milder ones are its output.
pub fn junit(verdicts: &[Verdict], unchecked: &[Unchecked], failing: Severity) -> String {
    let test = |name: &str, result, output| junit::Test {
        name: name.into(),
        time: Default::default(),
        result,
        output,
    };
    let of_rule = |(rule, status): &(&Rule, Status)| {
        let line = |it: &Finding| {
            format!("{}:{}: {}: {}\n", it.file, it.line, it.severity.name(), prose(rule, it))
        };
        let text = |findings: &[Finding]| findings.iter().map(line).collect::<String>();
        match status {
            Status::Passed => test(rule.name, junit::Result::Passed, String::new()),
            Status::NotTried(reason) => test(
                rule.name,
                junit::Result::Skipped(format!("not tried: {reason}")),
                String::new(),
            ),
            Status::Allowed(all) => {
                test(rule.name, junit::Result::Skipped("allowed".into()), text(all))
            }
            Status::Failed(all) if all.iter().any(|it| it.severity <= failing) => {
                test(rule.name, junit::Result::Failed(text(all)), String::new())
            }
            Status::Failed(all) => test(rule.name, junit::Result::Passed, text(all)),
        }
    };
    let checked = verdicts.iter().map(|it| junit::Suite {
        name: it.package.clone(),
        tests: it.rules.iter().map(of_rule).collect(),
    });
    let failed = |it: &Unchecked| {
        vec![test("loads", junit::Result::Failed(it.reason.clone()), String::new())]
    };
    let others =
        unchecked.iter().map(|it| junit::Suite { name: it.subject.clone(), tests: failed(it) });
    junit::render(&checked.chain(others).collect::<Vec<_>>())
}

/// Relative to `root` where possible, which is how code hosts match a result to a file.
fn uri(file: &str, root: &str) -> String {
    let encode = |byte: u8| match byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    let relative = file.strip_prefix(root).and_then(|rest| rest.strip_prefix('/'));
    let (drive, _) = cmk_values::path::split_drive(file.as_bytes());
    let (start, rest) = match relative {
        Some(relative) => (String::new(), relative),
        None if drive.len() == 2 => (format!("file:///{}", &file[..2]), &file[2..]),
        None if drive.len() == 1 => ("file:".into(), file),
        None => ("file://".into(), file),
    };
    start + &rest.bytes().map(encode).collect::<String>()
}

/// In SARIF a single brace starts a placeholder.
fn literal(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

pub fn sarif(verdicts: &[Verdict], unchecked: &[Unchecked], root: &str) -> Json {
    let note =
        |level: &str, text: String| json!({"level": level, "message": {"text": literal(&text)}});
    let mut notes: Vec<_> = unchecked.iter().map(|it| note("error", it.reason.clone())).collect();
    let mut results = Vec::new();
    for verdict in verdicts {
        for (rule, status) in &verdict.rules {
            if let Status::NotTried(reason) = status {
                notes.push(note(
                    "note",
                    format!("{}: {} was not tried: {reason}", verdict.package, rule.name),
                ));
            }
        }
        results.extend(verdict.findings().into_iter().map(|(rule, it)| {
            let place = json!({
                "artifactLocation": {"uri": uri(&it.file, root)},
                "region": {"startLine": it.line},
            });
            json!({
                "ruleId": rule.name, "level": it.severity.name(),
                "message": {"text": literal(&prose(rule, it))},
                "locations": [{"physicalLocation": place}],
            })
        }));
    }
    let describe = |rule: &Rule| {
        json!({
            "id": rule.name, "shortDescription": {"text": literal(rule.summary)},
            "fullDescription": {"text": literal(rule.effect)}, "help": {"text": literal(rule.fix)},
        })
    };
    let driver = json!({
        "name": "cmk-eval", "version": env!("CARGO_PKG_VERSION"),
        "rules": RULES.iter().map(describe).collect::<Json>(),
    });
    let invocation =
        json!({"executionSuccessful": unchecked.is_empty(), "toolExecutionNotifications": notes});
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{"tool": {"driver": driver}, "invocations": [invocation], "results": results}],
    })
}
