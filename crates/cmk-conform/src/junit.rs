//! JUnit's XML, which CI services read.

use std::time::Duration;

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

pub enum Result {
    Passed,
    Skipped(String),
    Failed(String),
}

pub struct Test {
    pub name: String,
    pub time: Duration,
    pub result: Result,
    /// Shown whatever the result.
    pub output: String,
}

pub struct Suite {
    pub name: String,
    pub tests: Vec<Test>,
}

/// XML has no way to write most control codes, so they show as escapes.
fn writable(text: &str) -> String {
    cmk_values::quote::printable_lines(text.as_bytes())
        .replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
}

fn status(result: &Result) -> TestCaseStatus {
    let (mut status, text) = match result {
        Result::Passed => return TestCaseStatus::success(),
        Result::Skipped(reason) => (TestCaseStatus::skipped(), reason),
        Result::Failed(text) => (TestCaseStatus::non_success(NonSuccessKind::Failure), text),
    };
    status.set_message(writable(text.lines().next().unwrap_or_default()));
    if matches!(result, Result::Failed(_)) {
        status.set_description(writable(text));
    }
    status
}

pub fn render(suites: &[Suite]) -> String {
    let mut report = Report::new("cmk-eval");
    for Suite { name, tests } in suites {
        let mut suite = TestSuite::new(writable(name));
        for test in tests {
            let mut case = TestCase::new(writable(&test.name), status(&test.result));
            case.set_classname(writable(name)).set_time(test.time);
            if !test.output.is_empty() {
                case.set_system_out(writable(&test.output));
            }
            suite.add_test_case(case);
        }
        report.add_test_suite(suite);
    }
    report.to_string().expect("memory takes any text")
}
