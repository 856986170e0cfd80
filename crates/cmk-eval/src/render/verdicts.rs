//! What `check` found, as text.

use cmk_conform::check::report::Unchecked;
use cmk_conform::check::{Finding, Kind, RULES, Rule, Severity, Status, Verdict};
use cmk_values::Map;
use cmk_values::quote::printable;

use super::style::{BAD, DOUBTFUL, FAINT, GOOD, HEADING, counted};

fn shown(text: &str) -> String {
    printable(text.as_bytes())
}

fn shown_path(file: &str, here: &str) -> String {
    shown(file.strip_prefix(here).and_then(|rest| rest.strip_prefix('/')).unwrap_or(file))
}

fn finding(rule: &Rule, finding: &Finding, here: &str) -> String {
    let style = if finding.severity == Severity::Error { BAD } else { DOUBTFUL }.bold();
    let call = finding.call.lines().map(shown).collect::<Vec<_>>().join("\n            ");
    let place = format!("{}:{}", shown_path(&finding.file, here), finding.line);
    let rows = [("at", &*place), ("effect", rule.effect), ("fix", rule.fix), ("call", &call)];
    let rows: String = rows
        .iter()
        .filter(|(_, text)| !text.is_empty())
        .map(|(label, text)| format!("    {FAINT}{label:<7}{FAINT:#} {text}\n"))
        .collect();
    format!(
        "  {style}{}[{}]{style:#}: {}\n{rows}",
        finding.severity.name(),
        rule.name,
        shown(&finding.message)
    )
}

fn verdict(verdict: &Verdict, here: &str) -> String {
    let version = verdict.version.as_ref().map(|it| format!(" {it}")).unwrap_or_default();
    let kind = match verdict.kind {
        Kind::Module => "Find module",
        Kind::Config => "Config package",
        Kind::Project => "project",
    };
    let with = if verdict.components.is_empty() {
        String::new()
    } else {
        format!(" with {}", verdict.components.join(", "))
    };
    let title = shown(&format!("{}{version}{with}", verdict.package));
    let mut text =
        format!("{HEADING}{title}{HEADING:#}, {kind} {}\n", shown_path(&verdict.file, here));
    text.extend(verdict.findings().into_iter().map(|(rule, it)| finding(rule, it, here)));
    let mut others = Map::<String, Vec<&str>>::default();
    for (rule, status) in &verdict.rules {
        match status {
            Status::NotTried(reason) => {
                others.entry(format!("not tried ({})", shown(reason))).or_default().push(rule.name)
            }
            Status::Allowed(_) => others.entry("allowed".into()).or_default().push(rule.name),
            _ => {}
        }
    }
    text.extend(
        others
            .iter()
            .map(|(why, names)| format!("  {FAINT}{why}:{FAINT:#} {}\n", names.join(", "))),
    );
    text + "\n"
}

pub fn render(verdicts: &[Verdict], unchecked: &[Unchecked], here: &str) -> String {
    let mut text: String = verdicts.iter().map(|it| verdict(it, here)).collect();
    text.extend(unchecked.iter().map(|it| format!("{BAD}error{BAD:#}: {}\n\n", shown(&it.reason))));
    let findings = |severity| verdicts.iter().map(|it| it.count(severity)).sum::<usize>();
    let rules = |wanted: fn(&Status) -> bool| {
        verdicts.iter().flat_map(|it| &it.rules).filter(|it| wanted(&it.1)).count()
    };
    let errors = findings(Severity::Error) + unchecked.len();
    let style = if errors == 0 { GOOD } else { BAD };
    format!(
        "{text}{style}{}{style:#}, {}; {} passed, {} not tried\n",
        counted(errors, "error"),
        counted(findings(Severity::Warning), "warning"),
        counted(rules(|it| matches!(it, Status::Passed)), "rule"),
        rules(|it| matches!(it, Status::NotTried(_))),
    )
}

pub fn rules() -> String {
    let row = |rule: &Rule| {
        let kinds: Vec<_> = rule.kinds.iter().map(|kind| kind.name()).collect();
        format!("{HEADING}{:<21}{HEADING:#} {:<15} {}\n", rule.name, kinds.join(", "), rule.summary)
    };
    RULES.iter().map(row).collect()
}
