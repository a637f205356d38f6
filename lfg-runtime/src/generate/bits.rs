//! Rows of bits of one width, with a bit for each fact.

#[derive(Clone)]
pub(super) struct Rows {
    pub width: usize,
    pub words: Vec<u64>,
}

impl Rows {
    pub fn new(rows: usize, width: usize) -> Rows {
        Rows { width, words: vec![0; rows * width] }
    }

    #[inline]
    pub fn row(&self, row: u32) -> &[u64] {
        &self.words[row as usize * self.width..][..self.width]
    }

    #[inline]
    pub fn row_mut(&mut self, row: u32) -> &mut [u64] {
        &mut self.words[row as usize * self.width..][..self.width]
    }
}

#[inline]
pub(super) fn set(row: &mut [u64], bit: u32) {
    row[bit as usize / 64] |= 1 << (bit % 64);
}

#[inline]
pub(super) fn clear(row: &mut [u64], bit: u32) {
    row[bit as usize / 64] &= !(1 << (bit % 64));
}

#[inline]
pub(super) fn has(row: &[u64], bit: u32) -> bool {
    row[bit as usize / 64] >> (bit % 64) & 1 == 1
}

/// Adds the bits of `more`, and says whether any was new.
#[inline]
pub(super) fn add(row: &mut [u64], more: &[u64]) -> bool {
    row.iter_mut()
        .zip(more)
        .fold(false, |is_new, (word, more)| is_new | (std::mem::replace(word, *word | more) != *word))
}

#[inline]
pub(super) fn keep(row: &mut [u64], mask: &[u64]) {
    row.iter_mut().zip(mask).for_each(|(word, mask)| *word &= mask);
}

#[inline]
pub(super) fn meet(one: &[u64], other: &[u64]) -> bool {
    one.iter().zip(other).any(|(one, other)| one & other != 0)
}

/// The first bit from `from` on.
#[inline]
pub(super) fn next(row: &[u64], from: u32) -> Option<u32> {
    let words = (from / 64..).zip(row.get(from as usize / 64..)?);
    let masked = words.map(|(index, &word)| {
        (index, if index == from / 64 { word & u64::MAX << (from % 64) } else { word })
    });
    masked.filter(|word| word.1 != 0).map(|(index, word)| 64 * index + word.trailing_zeros()).next()
}
