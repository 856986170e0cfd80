//! Keeping the outcomes of builds between runs, each with the inputs that it came from.

use bstr::ByteSlice;
use cmk_interp::host::Exit;
use cmk_values::{Map, Value, list};

use super::inputs::{Files, Fingerprint, Inputs};
use super::plan::Plan;
use super::run::Outcome;
use crate::store::Store;

/// What tools say when the machine has failed them, and not the code.
const ACCIDENTS: [&str; 14] = [
    "No space left",
    "quota exceeded",
    "File too large",
    "File size limit",
    "Read-only file system",
    "Input/output error",
    "Too many open files",
    "annot allocate",
    "ut of memory",
    "memory exhausted",
    "Resource temporarily",
    "temporary file",
    " signal ",
    "internal compiler error",
];

/// Whether a build may have failed for a reason that is gone the next time.
pub fn is_accident(outcome: &Outcome) -> bool {
    let said = outcome.printed.last().map_or(&[][..], Vec::as_slice);
    match outcome.failure {
        None => false,
        Some(Exit::Code(1)) => said.is_empty() || ACCIDENTS.iter().any(|it| said.contains_str(it)),
        Some(_) => true,
    }
}

/// Whether tools report in English, so that an accident would be known by its words.
pub fn reports_in_english(environment: &Map<Value, Value>) -> bool {
    let setting = |name: &str| environment.get(name.as_bytes()).filter(|it| !it.is_empty());
    let Some(locale) = ["LC_ALL", "LC_MESSAGES", "LANG"].into_iter().find_map(setting) else {
        return true;
    };
    let language = setting("LANGUAGE").unwrap_or(locale);
    matches!(locale.word(), "C" | "POSIX")
        || language.starts_with(b"C.")
        || language.starts_with(b"en")
}

/// `only_for` is the one build folder that the outcome holds for, if it does not hold for all.
pub fn keep(
    store: &Store,
    plan: &Plan,
    (inputs, fingerprint): (&Inputs, Fingerprint),
    only_for: Option<&Value>,
    outcome: &Outcome,
) {
    let (product, mode) = outcome.product.clone().unwrap_or_default();
    let head: [Value; 7] = [
        only_for.cloned().unwrap_or_default(),
        list::join_with(&inputs.headers, b"\0"),
        list::join_with(&inputs.libraries, b"\0"),
        fingerprint.of_all.0[..].into(),
        if outcome.failure.is_some() { "failed" } else { "built" }.into(),
        product.into(),
        Value::number(mode),
    ];
    let printed = outcome.printed.iter().map(Vec::as_slice);
    store.keep(plan.key, head.iter().map(Value::bytes).chain(printed));
}

/// The outcome of the same build, if none of its inputs has changed since.
pub fn recall(store: &Store, plan: &Plan, files: &mut Files<'_>) -> Option<Outcome> {
    let fields = store.recall(plan.key)?;
    let [only_for, headers, libraries, fingerprint, ending, product, mode, printed @ ..] =
        &fields[..]
    else {
        return None;
    };
    if !only_for.is_empty() && *only_for != files.folder.0 {
        return None;
    }
    let inputs = Inputs { headers: names(headers), libraries: names(libraries) };
    if inputs.fingerprint(plan, files).of_all.0 != **fingerprint {
        return None;
    }

    let mode = mode.word().parse().ok()?;
    Some(Outcome {
        printed: printed.iter().map(|text| text.to_vec()).collect(),
        failure: (*ending == "failed").then_some(Exit::Code(1)),
        product: (!product.is_empty()).then(|| (product.to_vec(), mode)),
    })
}

fn names(list: &Value) -> Vec<Value> {
    let all = list.split(|&byte| byte == 0).filter(|_| !list.is_empty());
    all.map(|name| list.share(name)).collect()
}
