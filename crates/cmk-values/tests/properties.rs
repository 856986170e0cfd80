//! Laws of the pure rules, on seeded random input.

use cmk_values::regex::Regex;
use cmk_values::{Value, glob, list, path, version};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn text(alphabet: &'static str, longest: usize) -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(prop::sample::select(alphabet.as_bytes()), 0..longest)
}

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_value_acts_as_a_vector_of_bytes(parts in prop::collection::vec(text("ab\0", 30), 0..5), cut in 0..40_usize) {
        let (mut value, mut model) = (Value::new(), Vec::new());
        for part in &parts {
            let (copy, before) = (value.clone(), model.clone());
            value.push(part);
            model.extend(part);
            prop_assert_eq!(copy.bytes(), before);
        }
        let cut = cut.min(model.len());
        let mut head = value.slice(..cut);
        prop_assert_eq!(&value, &Value::concat(&[&model[..cut], &model[cut..]]));
        prop_assert_eq!(value.slice(cut..), Value::from(&model[cut..]));
        drop(value);
        head.push("!");
        prop_assert_eq!(head.bytes(), [&model[..cut], b"!"].concat());
    }

    #[test]
    fn escaped_items_survive_joining(items in prop::collection::vec(text("ab; ", 6), 2..6)) {
        let items: Vec<_> = items.into_iter().map(Value::from).collect();
        prop_assert_eq!(list::split(&list::join(items.iter().map(list::escape))).collect::<Vec<_>>(), items);
    }

    #[test]
    fn list_shortcuts_agree_with_splitting(plain in text("aab;;", 200), odd in text("[]\\;", 3), item in text("ab;", 3), index in -4..4_i64) {
        let whole = Value::from([plain, odd].concat());
        let items: Vec<_> = list::split(&whole).collect();
        prop_assert_eq!(list::length(&whole), items.len());
        prop_assert_eq!(list::position(&whole, &item), items.iter().position(|it| **it == *item));
        let at = usize::try_from(if index < 0 { index + items.len() as i64 } else { index }).ok();
        prop_assert_eq!(list::item(&whole, index), at.and_then(|at| items.get(at).cloned()));
    }

    #[test]
    fn versions_are_ordered_as_their_numbers(a in prop::collection::vec(0..12_u32, 4), b in prop::collection::vec(0..12_u32, 4)) {
        let spell = |parts: &[u32]| list::join_with(parts.iter().map(|&part| Value::number(part)), b".");
        prop_assert_eq!(version::compare(&spell(&a), &spell(&b)), a.cmp(&b));
        prop_assert_eq!(version::natural(&spell(&a), &spell(&b)), a.cmp(&b));
    }

    #[test]
    fn natural_order_is_total(a in text("0019a.", 6), b in text("0019a.", 6), c in text("0019a.", 6)) {
        prop_assert_eq!(version::natural(&a, &b), version::natural(&b, &a).reverse());
        if version::natural(&a, &b).is_le() && version::natural(&b, &c).is_le() {
            prop_assert!(version::natural(&a, &c).is_le());
        }
    }

    #[test]
    fn a_relative_path_leads_where_it_should(from in text("ab./", 12), to in text("ab./", 12)) {
        let (from, to) = (path::collapse(b"/", &from), path::collapse(b"/", &to));
        prop_assert_eq!(&path::collapse(b"/elsewhere", &to), &to);
        prop_assert_eq!(path::collapse(&from, &path::relative(&from, &to)), to);
    }

    #[test]
    fn a_trailing_slash_changes_no_collapsed_path(rest in text("a../\\", 8)) {
        let full = [b"/", &rest[..]].concat();
        prop_assert_eq!(path::collapse(b"/", &full), path::collapse(b"/", &[&full[..], b"/"].concat()));
    }

    #[test]
    fn both_regex_engines_agree(pattern in text("aab.*+?|()[]^$-\\", 9), subject in text("ab-]\n", 10)) {
        if let Ok(regex) = Regex::new(&pattern) {
            prop_assert_eq!(regex.find(&subject), regex.find_linear(&subject, 0));
            let required = regex.required_text();
            prop_assert!(!regex.is_match(&subject) || required.is_empty() || subject.windows(required.len()).any(|it| it == required));
        }
    }

    #[test]
    fn a_glob_is_a_simple_regex(pattern in text("ab*?", 7), name in text("ab", 8)) {
        let body = String::from_utf8_lossy(&pattern).replace('?', ".").replace('*', ".*");
        prop_assert_eq!(glob::matches(&pattern, &name), Regex::new(format!("^{body}$").as_bytes()).unwrap().is_match(&name));
    }
}
