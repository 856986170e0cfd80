//! How deep the running command stands in blocks and loops.

#[derive(Default)]
pub struct Nesting {
    /// The blocks, calls and files around the running command.
    depth: u32,
    /// The loops around it, inside the running function or directory.
    loops: u32,
}

/// The loops that a `break()` cannot reach from inside a function or directory.
pub struct HiddenLoops(u32);

impl Nesting {
    #[inline]
    pub fn depth(&self) -> u32 {
        self.depth
    }

    #[inline]
    pub fn enter(&mut self) {
        self.depth += 1;
    }

    #[inline]
    pub fn leave(&mut self) {
        self.depth -= 1;
    }

    pub fn is_in_loop(&self) -> bool {
        self.loops > 0
    }

    pub fn enter_loop(&mut self) {
        self.loops += 1;
    }

    pub fn leave_loop(&mut self) {
        self.loops -= 1;
    }

    pub fn hide_loops(&mut self) -> HiddenLoops {
        HiddenLoops(std::mem::take(&mut self.loops))
    }

    pub fn restore_loops(&mut self, hidden: HiddenLoops) {
        self.loops = hidden.0;
    }
}

#[cfg(test)]
mod tests {
    use super::Nesting;

    #[test]
    fn a_function_is_outside_its_callers_loop() {
        let mut nesting = Nesting::default();
        nesting.enter_loop();
        let hidden = nesting.hide_loops();
        assert!(!nesting.is_in_loop());

        nesting.restore_loops(hidden);
        assert!(nesting.is_in_loop());
    }
}
