//! Interned names of variables and commands.

use cmk_values::{Set, Value};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(u32);

/// About as many names as `project()` and one package use. Tables start with room for them.
pub const USUAL_SYMBOLS: usize = 1700;

/// Names that the evaluator writes so often that their symbols are fixed.
const FIXED: [&str; 19] = [
    "ARGC",
    "ARGN",
    "ARGV",
    "CMAKE_CURRENT_FUNCTION",
    "CMAKE_CURRENT_FUNCTION_LIST_FILE",
    "CMAKE_CURRENT_FUNCTION_LIST_DIR",
    "CMAKE_CURRENT_FUNCTION_LIST_LINE",
    "CMAKE_MAXIMUM_RECURSION_DEPTH",
    "CMAKE_MATCH_COUNT",
    "CMAKE_MATCH_0",
    "CMAKE_MATCH_1",
    "CMAKE_MATCH_2",
    "CMAKE_MATCH_3",
    "CMAKE_MATCH_4",
    "CMAKE_MATCH_5",
    "CMAKE_MATCH_6",
    "CMAKE_MATCH_7",
    "CMAKE_MATCH_8",
    "CMAKE_MATCH_9",
];

impl Symbol {
    pub const ARGC: Self = Self(0);
    pub const ARGN: Self = Self(1);
    pub const ARGV: Self = Self(2);
    pub const FUNCTION: Self = Self(3);
    pub const FUNCTION_FILE: Self = Self(4);
    pub const FUNCTION_DIR: Self = Self(5);
    pub const FUNCTION_LINE: Self = Self(6);
    pub const RECURSION_DEPTH: Self = Self(7);
    pub const MATCH_COUNT: Self = Self(8);

    /// `CMAKE_MATCH_<group>`, for a group up to 9.
    pub fn match_group(group: usize) -> Self {
        Self(9 + group as u32)
    }

    pub fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub struct Symbols {
    names: Set<Value>,
    /// `ARGV<n>` by `n`.
    positional: Vec<Symbol>,
}

impl Default for Symbols {
    fn default() -> Self {
        let mut names = Set::with_capacity_and_hasher(USUAL_SYMBOLS, Default::default());
        names.extend(FIXED.map(Value::literal));
        Self { names, positional: Vec::new() }
    }
}

impl Symbols {
    #[inline]
    pub fn find(&self, name: &[u8]) -> Option<Symbol> {
        self.names.get_index_of(name).map(Symbol::from_index)
    }

    #[inline]
    pub fn intern(&mut self, name: &[u8]) -> Symbol {
        self.find(name).unwrap_or_else(|| Symbol::from_index(self.names.insert_full(name.into()).0))
    }

    pub fn count(&self) -> usize {
        self.names.len()
    }

    pub fn name(&self, symbol: Symbol) -> &Value {
        &self.names[symbol.index()]
    }

    #[inline]
    pub fn known_positional(&self, index: usize) -> Option<Symbol> {
        self.positional.get(index).copied()
    }

    #[inline]
    pub fn positional(&mut self, index: usize) -> Symbol {
        while self.positional.len() <= index {
            let symbol = self.intern(format!("ARGV{}", self.positional.len()).as_bytes());
            self.positional.push(symbol);
        }
        self.positional[index]
    }
}
