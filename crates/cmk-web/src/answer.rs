//! The page's questions. `site/src/protocol.ts` has the same shapes.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::error::Error;
use std::rc::Rc;
use std::time::Duration;

use cmk_conform::check;
use cmk_driver::{Listeners, Modules, Request, Subject, Variables, Wants};
use cmk_explain::{Recording, page, why};
use cmk_host::Host;
use cmk_report::details::Call;
use cmk_values::path;
use serde::Deserialize;
use serde_json::{Value as Json, json};

use crate::machine::{self, Clock, PROJECT};
use crate::place::Extent;
use crate::transcript::{ChildNotes, Transcript, shortened};

const TIME_LIMIT: Duration = Duration::from_secs(2);
/// Of a longer list or table in an answer, only the start is kept.
const MOST_ITEMS: usize = 1_000;
/// A larger page of steps would hold up the browser.
const LARGEST_PAGE: usize = 2 << 20;

#[derive(Deserialize)]
struct Question {
    files: BTreeMap<String, String>,
    /// As `-D` gives them.
    #[serde(default)]
    defines: BTreeMap<String, String>,
    #[serde(flatten)]
    ask: Ask,
}

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "lowercase")]
enum Ask {
    /// The messages, and the report of `--format json`.
    Evaluate,
    /// The page of `explain --html`.
    Steps,
    /// `call` chooses among a package's calls, from 1.
    Why { name: String, kind: Option<String>, call: Option<usize> },
    /// The verdict of `check` on a Find module, by its path in the project.
    Check { module: String },
}

type Answered = Result<Json, Box<dyn Error>>;

/// Gives an object with `answer`, or with `failure` if there is none.
pub fn answer(question: &[u8], clock: Clock) -> String {
    match try_answer(question, clock) {
        Ok(answer) => json!({"answer": answer}).to_string(),
        Err(error) => json!({"failure": error.to_string()}).to_string(),
    }
}

fn try_answer(question: &[u8], clock: Clock) -> Answered {
    let Question { files, defines, ask } = serde_json::from_slice(question)?;
    let host = machine::with_files(&files, clock)?;

    let mut request = Request::new(Subject::Project(PROJECT.into()));
    request.modules = Modules::Embedded;
    request.no_exec = true;
    request.timeout = Some(TIME_LIMIT);
    defines.iter().for_each(|(name, value)| request.define(name, value));

    match ask {
        Ask::Evaluate => evaluate(request, host),
        Ask::Steps => steps(&request, host),
        Ask::Why { name, kind, call } => {
            let kind = kind.as_deref().and_then(why::Kind::parse);
            let question = why::Question { name: name.into(), kind, call, verify: true };
            Ok(abridged(crate::why::json(&why::why(&question, &request, host)?)))
        }
        Ask::Check { module } => {
            let file = path::join(PROJECT.as_bytes(), module);
            let subject = check::Subject::parse(&*host, file.as_path())?;
            let verdict = check::check(host, &request, &subject, &check::Options::default())?;
            let ok = verdict.count(check::Severity::Error) == 0;
            Ok(abridged(check::report::json(&[verdict], &[], ok)))
        }
    }
}

fn evaluate(mut request: Request, host: Rc<dyn Host>) -> Answered {
    request.wants = Wants::state(Variables::Public);
    let transcript = Rc::new(Transcript::default());
    let children = Rc::new(RefCell::new(ChildNotes::new(transcript.clone())));
    let listeners = Listeners::printing_to(transcript.clone()).observed_by(children);
    let run = cmk_driver::evaluate(&request, host, listeners)?;

    let call = |it: &Call| json!({"name": it.name.to_string(), "place": Extent::of(&it.place)});
    Ok(json!({
        "messages": *transcript.entries.borrow(),
        "left_out": transcript.left_out.get(),
        "cut_short": transcript.is_cut_short.get(),
        "calls": run.details.calls.iter().take(MOST_ITEMS).map(call).collect::<Json>(),
        "report": abridged(serde_json::to_value(&run.report)?),
    }))
}

fn steps(request: &Request, host: Rc<dyn Host>) -> Answered {
    let (run, _) = Recording::of(request, host, Listeners::default(), None)?;
    let page = page::render(&run);
    if page.len() > LARGEST_PAGE {
        return Err("This run has too many steps to show here. Download the project, and run \
            `cmk-eval explain --html` on it."
            .into());
    }
    Ok(page.into())
}

/// Cuts what is too large for a page to show.
fn abridged(json: Json) -> Json {
    match json {
        Json::String(text) => shortened(text.as_bytes()).into(),
        Json::Array(items) => items.into_iter().take(MOST_ITEMS).map(abridged).collect(),
        Json::Object(members) => {
            members.into_iter().take(MOST_ITEMS).map(|(key, it)| (key, abridged(it))).collect()
        }
        other => other,
    }
}

#[cfg(test)]
mod tests {
    use std::time::SystemTime;

    use super::*;

    fn evaluated(listfile: &str) -> Json {
        let files = json!({"CMakeLists.txt": listfile, "p/GearConfig.cmake": "set(teeth 12)"});
        let question = json!({"ask": "evaluate", "files": files}).to_string();
        let reply: Json =
            serde_json::from_str(&answer(question.as_bytes(), SystemTime::now)).unwrap();
        reply["answer"].clone()
    }

    const START: &str = "cmake_minimum_required(VERSION 3.25)\nproject(App NONE)\n";

    #[test]
    fn a_package_is_found_among_the_files() {
        let run =
            evaluated(&format!("{START}find_package(Gear PATHS p)\nmessage(STATUS ${{teeth}})"));
        assert_eq!(run["messages"][0]["text"], "-- 12");
        assert_eq!(run["report"]["packages"][0]["file"], "/project/p/GearConfig.cmake");
    }

    #[test]
    fn a_program_that_cannot_start_is_named_once() {
        let run = evaluated(&format!("{START}{}", "execute_process(COMMAND git log)\n".repeat(2)));
        let [note] = &run["messages"].as_array().unwrap()[..] else { panic!("{run}") };
        assert_eq!(note["kind"], "note");
        assert!(note["text"].as_str().unwrap().contains("git"));
    }

    #[test]
    fn an_error_is_placed_in_utf_16_units_after_a_flood() {
        let before = format!("{START}foreach(i RANGE 999)\nmessage(😀)\nendforeach()\n");
        let run = evaluated(&format!("{before}oops()"));
        let error = run["messages"].as_array().unwrap().last().unwrap();
        assert_eq!(error["places"][0]["from"], before.encode_utf16().count());
        assert_eq!(run["left_out"], 500);
    }
}
