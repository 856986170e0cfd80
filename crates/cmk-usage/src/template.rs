//! Filling in the fixed texts of files that cmk-eval writes.

use cmk_values::Value;

/// Puts each value in place of its `@NAME@`. What a value holds is not looked at again.
pub fn fill(template: &str, values: &[(&str, &[u8])]) -> Value {
    let mut text = Value::new();
    for (index, piece) in template.split('@').enumerate() {
        let value = values.iter().find(|(name, _)| index % 2 == 1 && *name == piece);
        text.push(value.map_or(piece.as_bytes(), |(_, value)| value));
    }
    text
}
