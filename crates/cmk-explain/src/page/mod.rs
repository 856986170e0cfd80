//! One self-contained page to step through a run. The run goes in as JSON, and the page's script
//! puts its texts into the document as text only.

mod captions;
mod data;

use crate::Recording;

const TEMPLATE: &str = include_str!("page.html");
const STYLE: &str = concat!(include_str!("colours.css"), include_str!("page.css"));
const SCRIPTS: [&str; 3] =
    [include_str!("state.js"), include_str!("view.js"), include_str!("controls.js")];

pub fn render(run: &Recording) -> String {
    // With no `<` in it, nothing in the data can close the element that holds it.
    let data = data::of(run).to_string().replace('<', "\\u003c");
    TEMPLATE
        .replacen("/*STYLE*/", STYLE, 1)
        .replacen("/*SCRIPT*/", &SCRIPTS.concat(), 1)
        .replacen("/*DATA*/", &data, 1)
}
