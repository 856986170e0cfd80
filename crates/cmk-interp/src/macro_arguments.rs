//! The arguments of a running macro. They are not variables: they replace `${name}` as text.

use bstr::ByteSlice;
use cmk_syntax::Delimiter;
use cmk_values::{Value, cat, list};

use crate::RawArgument;
use crate::symbol::{Symbol, Symbols};

pub struct Replacement {
    name: Symbol,
    pub value: Value,
    /// Whether the value reads the same after it has been expanded again.
    pub inert: bool,
}

/// In the order in which they are put in, which shows when one holds a reference to another.
pub struct MacroArguments(Vec<Replacement>);

impl MacroArguments {
    pub fn new(parameters: &[Symbol], values: &[Value], symbols: &mut Symbols) -> Self {
        let mut all = Vec::with_capacity(parameters.len() + values.len() + 3);
        let (joined, extra) = list::join_with_tail(values, parameters.len());
        let all_inert = memchr::memchr2(b'$', b'\\', &joined).is_none();
        let mut add = |name, value: Value| {
            let active = |at: usize| value[at] == b'\\' || value.get(at + 1) != Some(&b'<');
            let inert = all_inert || !memchr::memchr2_iter(b'$', b'\\', &value).any(active);
            all.push(Replacement { name, value, inert });
        };
        parameters.iter().zip(values).for_each(|(&name, value)| add(name, value.clone()));
        add(Symbol::ARGC, Value::number(values.len()));
        add(Symbol::ARGN, extra);
        add(Symbol::ARGV, joined);
        values
            .iter()
            .enumerate()
            .for_each(|(at, value)| add(symbols.positional(at), value.clone()));
        Self(all)
    }

    #[inline]
    pub fn get(&self, name: Symbol) -> Option<&Replacement> {
        self.0.iter().find(|replacement| replacement.name == name)
    }

    pub fn substitute(&self, argument: &RawArgument, symbols: &Symbols) -> RawArgument {
        let mut text = argument.text.clone();
        if argument.delimiter != Delimiter::Bracket && text.contains_str("${") {
            for Replacement { name, value, .. } in &self.0 {
                let reference = cat!("${", symbols.name(*name), "}");
                if text.contains_str(&reference) {
                    text = text.replace(&reference, value).into();
                }
            }
        }
        RawArgument { text, ..*argument }
    }
}
