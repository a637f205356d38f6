//! A word of up to seven bytes as one number, which is found without a loop over its letters.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Short(u64);

const ONES: u64 = u64::from_le_bytes([1; 8]);

impl Short {
    pub fn new(word: &[u8]) -> Option<Short> {
        let mut bytes = [0; 8];
        bytes[..7].get_mut(..word.len())?.copy_from_slice(word);
        bytes[7] = word.len() as u8;
        Some(Short(u64::from_le_bytes(bytes)))
    }

    /// The bytes from `start` up to the next space or the end, if they are few and the text has eight in all.
    #[inline(always)]
    pub fn at(text: &[u8], start: usize) -> Option<Short> {
        let from = start.min(text.len().checked_sub(8)?);
        let (window, skipped) = (u64::from_le_bytes(*text[from..].first_chunk()?), 8 * (start - from));
        // With spaces as zeros, the shift puts spaces past the end. The lowest bit of `zeros` is in the first.
        let rest = (window ^ (ONES * u64::from(b' '))) >> skipped;
        let zeros = rest.wrapping_sub(ONES) & !rest & (ONES << 7);
        let len = u64::from(zeros.trailing_zeros() / 8);
        (zeros != 0).then(|| Short((window >> skipped) & ((1 << (8 * len)) - 1) | len << 56))
    }

    #[inline]
    pub fn len(self) -> usize {
        (self.0 >> 56) as usize
    }
}

#[cfg(test)]
mod tests {
    use super::Short;

    #[test]
    fn reads_what_splitting_gives() {
        for text in ["a  b! seven77 eight888 é\0 !x", "12345678", " \u{1}!  one two", "the very end7777"] {
            for start in 0..text.len() {
                let word = text.as_bytes()[start..].split(|&byte| byte == b' ').next().unwrap();
                assert_eq!(Short::at(text.as_bytes(), start), Short::new(word), "{text:?} from {start}");
            }
        }
    }
}
