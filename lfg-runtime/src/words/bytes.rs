//! Stretches of a text.

/// A range of bytes.
pub(super) type Bytes = (u32, u32);

#[inline]
pub(super) fn slice(text: &str, (start, end): Bytes) -> &str {
    &text[start as usize..end as usize]
}
