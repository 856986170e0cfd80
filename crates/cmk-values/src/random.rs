//! Random numbers for `string(RANDOM)`.

use std::collections::VecDeque;

/// The additive generator of glibc's `rand`, so that a seed gives the text that it gives in CMake.
pub struct Generator(VecDeque<u32>);

impl Generator {
    /// Equal seeds give equal numbers.
    pub fn new(seed: u32) -> Self {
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
    pub fn draw(&mut self) -> u64 {
        let next = self.0[0].wrapping_add(self.0[28]);
        self.0.pop_front();
        self.0.push_back(next);
        (next >> 1).into()
    }
}
