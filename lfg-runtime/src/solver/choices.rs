//! The choices made in one step. A step is run again for each combination, like an odometer.
//!
//! They are recorded as a string of bits, the first choice in the highest, so that comparing two
//! records compares the choices.

/// The bits that a choice among so many alternatives takes.
#[inline]
pub(crate) fn width(alternatives: u32) -> u32 {
    u32::BITS - alternatives.saturating_sub(1).leading_zeros()
}

/// Records choices, each with the number of its alternatives. Trailing zeros are left out.
pub(crate) fn record(choices: &[(u32, u32)], words: &mut Vec<u32>) {
    let mut used = 0;
    words.clear();
    for &(choice, alternatives) in choices {
        let (index, bits) = (used as usize / 32, width(alternatives));
        let window = u64::from(choice) << 32 << (32 - bits) >> (used % 32);
        words.resize(index + 2, 0);
        words[index] |= (window >> 32) as u32;
        words[index + 1] |= window as u32;
        used += bits;
    }
    words.truncate(words.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1));
}

/// Reads recorded choices.
#[derive(Debug, Default)]
pub(crate) struct Reader {
    /// The next bits, from the highest; so many of them are not just padding.
    window: u64,
    filled: u32,
    /// The words after those, the last first.
    later: Vec<u32>,
}

impl Reader {
    #[inline]
    pub fn load(&mut self, first: u32, later: &[u32]) {
        (self.window, self.filled) = (u64::from(first) << 32, 32);
        self.later.clear();
        if !later.is_empty() {
            self.later.extend(later.iter().rev());
            self.refill();
        }
    }

    fn refill(&mut self) {
        if let Some(word) = self.later.pop_if(|_| self.filled <= 32) {
            self.window |= u64::from(word) << (32 - self.filled);
            self.filled += 32;
        }
    }

    #[inline]
    pub fn read(&mut self, alternatives: u32) -> u32 {
        let bits = width(alternatives);
        let choice = (self.window >> 32 >> (32 - bits)) as u32;
        (self.window, self.filled) = (self.window << bits, self.filled.saturating_sub(bits));
        self.refill();
        choice.min(alternatives.saturating_sub(1))
    }

    /// The next 32 bits.
    #[inline]
    pub fn peek(&self) -> u32 {
        (self.window >> 32) as u32
    }
}

#[derive(Debug, Default)]
pub(crate) struct Odometer {
    /// Each choice with the number of its alternatives.
    made: Vec<(u32, u32)>,
    next: usize,
    /// The first so many choices are held fixed.
    fixed: usize,
    /// The alternatives of the choice after those, once one has been met.
    pub first_free: Option<u32>,
}

impl Odometer {
    /// Starts on the first combination that begins with these choices.
    pub fn begin(&mut self, fixed: &[(u32, u32)]) {
        self.made.clear();
        self.made.extend_from_slice(fixed);
        (self.next, self.fixed, self.first_free) = (0, fixed.len(), None);
    }

    /// Notes that a choice comes up, and says whether it is free to be put off.
    pub fn meet(&mut self, alternatives: u32) -> bool {
        if self.next == self.fixed {
            self.first_free.get_or_insert(alternatives);
        }
        self.next >= self.fixed
    }

    pub fn choose(&mut self, alternatives: u32) -> u32 {
        if alternatives < 2 {
            return 0;
        }
        self.meet(alternatives);
        if self.next == self.made.len() {
            self.made.push((0, alternatives));
        }
        self.next += 1;
        self.made[self.next - 1].0
    }

    /// Moves on to the next combination, if there is one.
    pub fn advance(&mut self) -> bool {
        self.made.truncate(self.next.max(self.fixed));
        self.next = 0;
        while self.made.len() > self.fixed
            && let Some((choice, alternatives)) = self.made.pop()
        {
            if choice + 1 < alternatives {
                self.made.push((choice + 1, alternatives));
                return true;
            }
        }
        false
    }

    pub fn made(&self) -> &[(u32, u32)] {
        &self.made[..self.next]
    }
}

#[cfg(test)]
mod tests {
    use super::{Reader, record};

    #[test]
    fn choices_come_back_across_the_ends_of_words() {
        let choices: Vec<(u32, u32)> = (2..200).map(|n| (n * 7 % (n * n), n * n)).collect();
        let (mut words, mut reader) = (Vec::new(), Reader::default());
        record(&choices, &mut words);
        reader.load(words[0], &words[1..]);
        assert_eq!(choices.iter().map(|&(_, n)| (reader.read(n), n)).collect::<Vec<_>>(), choices);
    }
}
