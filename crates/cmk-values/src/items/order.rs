//! Sorting a list.

use crate::{Value, path, version};

const OPTIONS: [(&str, &[&str]); 3] = [
    ("COMPARE", &["STRING", "FILE_BASENAME", "NATURAL"]),
    ("CASE", &["SENSITIVE", "INSENSITIVE"]),
    ("ORDER", &["ASCENDING", "DESCENDING"]),
];

/// The choice for each option, where one is made.
#[derive(Default)]
pub struct Order([Option<&'static str>; OPTIONS.len()]);

impl Order {
    pub fn choose(&mut self, option: &str, word: &str) -> Result<(), String> {
        let Some(index) = OPTIONS.iter().position(|(name, _)| *name == option) else {
            return Err(format!("SORT takes COMPARE, CASE and ORDER, not `{option}`"));
        };
        let choices = OPTIONS[index].1;
        let Some(choice) = choices.iter().find(|&&choice| choice == word) else {
            return Err(format!("{option} needs one of {} after it", choices.join(", ")));
        };
        match self.0[index].replace(choice) {
            Some(_) => Err(format!("{option} is given twice")),
            None => Ok(()),
        }
    }

    /// Two items as a comparison that knows neither `CASE` nor `ORDER` must get them.
    pub fn pair(&self, first: &Value, second: &Value) -> [Value; 2] {
        let [_, case, order] = self.0;
        let pair = if order == Some("DESCENDING") { [second, first] } else { [first, second] };
        pair.map(|item| if case == Some("INSENSITIVE") { item.lower() } else { item.clone() })
    }

    pub fn sort(&self, items: &mut Vec<Value>) {
        let [compare, case, order] = self.0;
        let (by_name, any_case) = (compare == Some("FILE_BASENAME"), case == Some("INSENSITIVE"));
        let key = |item: &Value| {
            let part = if by_name { item.share(path::name(item)) } else { item.clone() };
            if any_case { part.lower() } else { part }
        };
        let ascending = if compare == Some("NATURAL") { version::natural } else { <[u8]>::cmp };
        let descending = order == Some("DESCENDING");
        let mut keyed: Vec<_> = items.drain(..).map(|item| (key(&item), item)).collect();
        keyed.sort_by(|(a, _), (b, _)| if descending { ascending(b, a) } else { ascending(a, b) });
        items.extend(keyed.into_iter().map(|(_, item)| item));
    }
}
