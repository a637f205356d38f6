//! The choices made in one step. A step is run again for each combination, like an odometer.

#[derive(Debug, Default)]
pub(crate) struct Choices {
    /// Each choice with the number of its alternatives.
    made: Vec<(u32, u32)>,
    next: usize,
    /// While replaying, the choices still to come as digits of mixed radix.
    packed: u32,
}

impl Choices {
    /// Starts on the first combination.
    pub fn begin(&mut self) {
        self.replay(0, &[]);
    }

    /// Makes the choices that were packed, or else those that were listed.
    pub fn replay(&mut self, packed: u32, listed: &[u32]) {
        self.made.clear();
        self.made.extend(listed.iter().map(|&choice| (choice, 0)));
        (self.next, self.packed) = (0, packed);
    }

    pub fn choose(&mut self, alternatives: u32) -> u32 {
        if alternatives < 2 {
            return 0;
        }
        if self.next == self.made.len() {
            self.made.push((self.packed % alternatives, alternatives));
            self.packed /= alternatives;
        }
        self.next += 1;
        self.made[self.next - 1].0.min(alternatives - 1)
    }

    /// Moves on to the next combination, if there is one.
    pub fn advance(&mut self) -> bool {
        self.made.truncate(self.next);
        self.next = 0;
        while let Some((choice, alternatives)) = self.made.pop() {
            if choice + 1 < alternatives {
                self.made.push((choice + 1, alternatives));
                return true;
            }
        }
        false
    }

    pub fn listed(&self) -> impl ExactSizeIterator<Item = u32> {
        self.made[..self.next].iter().map(|made| made.0)
    }

    /// The choices as one number, if 31 bits hold them.
    pub fn packed(&self) -> Option<u32> {
        let digit = |sum: u32, &(choice, alternatives): &(u32, u32)| {
            sum.checked_mul(alternatives)?.checked_add(choice).filter(|&sum| sum < 1 << 31)
        };
        self.made[..self.next].iter().rev().try_fold(0, digit)
    }
}
