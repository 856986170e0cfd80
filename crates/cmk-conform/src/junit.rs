//! JUnit's XML, which CI services read.

use std::fmt::Write;

pub enum Result {
    Passed,
    Skipped(String),
    Failed(String),
}

pub struct Test {
    pub name: String,
    pub seconds: f64,
    pub result: Result,
    /// Shown whatever the result.
    pub output: String,
}

pub struct Suite {
    pub name: String,
    pub tests: Vec<Test>,
}

/// XML has no way to write most control codes, so they show as escapes.
fn escaped(text: &str) -> String {
    let text = cmk_values::quote::printable_lines(text.as_bytes())
        .replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn counts<'a>(tests: impl Iterator<Item = &'a Test> + Clone) -> String {
    let failures = tests.clone().filter(|test| matches!(test.result, Result::Failed(_))).count();
    let skipped = tests.clone().filter(|test| matches!(test.result, Result::Skipped(_))).count();
    format!(
        "tests=\"{}\" failures=\"{failures}\" errors=\"0\" skipped=\"{skipped}\"",
        tests.count()
    )
}

fn element(class: &str, Test { name, seconds, result, output }: &Test) -> String {
    let mut inside = match result {
        Result::Passed => String::new(),
        Result::Skipped(reason) => format!("<skipped message=\"{}\"/>", escaped(reason)),
        Result::Failed(text) => {
            let first = escaped(text.lines().next().unwrap_or_default());
            format!("<failure message=\"{first}\">{}</failure>", escaped(text))
        }
    };
    if !output.is_empty() {
        let _ = write!(inside, "<system-out>{}</system-out>", escaped(output));
    }
    let name = escaped(name);
    format!(
        "    <testcase name=\"{name}\" classname=\"{class}\" time=\"{seconds:.3}\">{inside}</testcase>\n"
    )
}

pub fn render(suites: &[Suite]) -> String {
    let all = counts(suites.iter().flat_map(|suite| &suite.tests));
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"cmk-eval\" {all}>\n"
    );
    for Suite { name, tests } in suites {
        let name = escaped(name);
        let _ = writeln!(xml, "  <testsuite name=\"{name}\" {}>", counts(tests.iter()));
        xml.extend(tests.iter().map(|test| element(&name, test)));
        xml += "  </testsuite>\n";
    }
    xml + "</testsuites>\n"
}
