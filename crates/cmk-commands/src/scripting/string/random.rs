//! `string(RANDOM)`.

use std::collections::VecDeque;
use std::hash::{BuildHasher, RandomState};

use cmk_interp::{Interp, Outcome, bail, keywords};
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

/// The additive generator of glibc's `rand`, so that a seed gives the text that it gives in CMake.
struct Generator(VecDeque<u32>);

impl Generator {
    fn new(seed: u32) -> Self {
        let step =
            |&last: &u32| Some((i64::from(last as i32) * 16807).rem_euclid(0x7FFF_FFFF) as u32);
        let mut state: VecDeque<_> =
            std::iter::successors(Some(seed.max(1)), step).take(31).collect();
        state.rotate_left(3);
        let mut generator = Self(state);
        for _ in 0..310 {
            generator.draw();
        }
        generator
    }

    /// 31 bits.
    fn draw(&mut self) -> u64 {
        let next = self.0[0].wrapping_add(self.0[28]);
        self.0.pop_front();
        self.0.push_back(next);
        (next >> 1).into()
    }
}

impl Default for Generator {
    fn default() -> Self {
        Self::new(RandomState::new().hash_one(0) as u32)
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
    let generator = interp.state_mut::<Generator>();
    if let Some(seed) = options.seed {
        *generator = Generator::new(number::atoi(&seed) as u32);
    }
    let pick = |_| alphabet[((generator.draw() * alphabet.len() as u64) >> 31) as usize];
    let text: Vec<u8> = (0..length).map(pick).collect();
    interp.set(&out[0], text);
    Ok(())
}
