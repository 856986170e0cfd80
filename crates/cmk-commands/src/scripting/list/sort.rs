//! `list(SORT)`.

use cmk_interp::{Interp, Outcome, bail};
use cmk_values::{Value, path, version};

use super::edit::rewrite;

const OPTIONS: [(&str, &[&str]); 3] = [
    ("COMPARE", &["STRING", "FILE_BASENAME", "NATURAL"]),
    ("CASE", &["SENSITIVE", "INSENSITIVE"]),
    ("ORDER", &["ASCENDING", "DESCENDING"]),
];

pub fn run(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let mut chosen = [None; OPTIONS.len()];
    for pair in arguments[1..].chunks(2) {
        let keyword = &pair[0];
        let Some(index) = OPTIONS.iter().position(|(name, _)| keyword == name) else {
            bail!("SORT takes COMPARE, CASE and ORDER, not `{keyword}`");
        };
        let choices = OPTIONS[index].1;
        let Some(choice) = choices.iter().find(|&it| pair.get(1).is_some_and(|word| word == it))
        else {
            bail!("{keyword} needs one of {} after it", choices.join(", "));
        };
        if chosen[index].replace(*choice).is_some() {
            bail!("{keyword} is given twice");
        }
    }
    let [compare, case, order] = chosen;
    let key = |item: &Value| {
        let part = if compare == Some("FILE_BASENAME") {
            item.share(path::name(item))
        } else {
            item.clone()
        };
        if case == Some("INSENSITIVE") { part.lower() } else { part }
    };
    let ascending = if compare == Some("NATURAL") { version::natural } else { <[u8]>::cmp };
    let descending = order == Some("DESCENDING");
    rewrite(interp, &arguments[0], |items| {
        let mut keyed: Vec<_> = items.drain(..).map(|item| (key(&item), item)).collect();
        keyed.sort_by(|(a, _), (b, _)| if descending { ascending(b, a) } else { ascending(a, b) });
        items.extend(keyed.into_iter().map(|(_, item)| item));
    })
}
