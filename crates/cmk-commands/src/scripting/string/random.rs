//! `string(RANDOM)`.

use std::hash::{BuildHasher, RandomState};

use cmk_interp::{Interp, Outcome, bail, keywords};
use cmk_values::random::Generator;
use cmk_values::{Value, number};

use super::generate::MAX_GENERATED;

const ALPHABET: &[u8] = b"qwertyuiopasdfghjklzxcvbnmQWERTYUIOPASDFGHJKLZXCVBNM0123456789";

keywords! {
    struct Options {
        length: Option<Value> = "LENGTH",
        alphabet: Option<Value> = "ALPHABET",
        seed: Option<Value> = "RANDOM_SEED",
    }
}

pub fn run(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (words, out) = arguments.split_at(arguments.len() - 1);
    if words.len() == 1 {
        bail!("RANDOM takes options with their values, and then a variable");
    }
    let (options, _) = Options::parse(words);
    let length = options.length.map_or(5, |length| number::atoi(&length));
    if !(1..=MAX_GENERATED as i64).contains(&length) {
        bail!("the LENGTH of a random text is from 1 to {MAX_GENERATED}, not {length}");
    }
    let alphabet = options.alphabet.as_deref().filter(|it| !it.is_empty()).unwrap_or(ALPHABET);
    let unseeded = || Generator::new(RandomState::new().hash_one(0) as u32);
    let generator = interp.state.scripting.random.get_or_insert_with(unseeded);
    if let Some(seed) = options.seed {
        *generator = Generator::new(number::atoi(&seed) as u32);
    }
    let pick = |_| alphabet[((generator.draw() * alphabet.len() as u64) >> 31) as usize];
    let text: Vec<u8> = (0..length).map(pick).collect();
    interp.set(&out[0], text);
    Ok(())
}
