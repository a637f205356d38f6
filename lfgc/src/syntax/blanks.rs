//! The text that the parser reads is the file's own, with its comments blanked in place until reading is over.

use std::ops::Range;

/// What has been overwritten in one text.
#[derive(Default)]
pub(super) struct Overwritten {
    ranges: Vec<Range<u32>>,
    text: String,
}

impl Overwritten {
    /// Puts `spelling` at `range`, and spaces after it. Lines and offsets stay as they are.
    pub fn replace(&mut self, text: &mut String, range: Range<u32>, spelling: &str) {
        let bytes = range.start as usize..range.end as usize;
        let old = &text[bytes.clone()];
        self.text.push_str(old);
        self.ranges.push(range);
        let spaces = old.bytes().skip(spelling.len()).map(|byte| if byte == b'\n' { byte } else { b' ' });
        let new: Vec<u8> = spelling.bytes().chain(spaces).collect();
        text.replace_range(bytes, &String::from_utf8_lossy(&new));
    }

    pub fn touches(&self, range: Range<u32>) -> bool {
        self.ranges.iter().any(|it| it.start < range.end && range.start < it.end)
    }

    pub fn restore(self, text: &mut String) {
        let mut rest = self.text.as_str();
        for range in self.ranges.iter().rev() {
            let old;
            (rest, old) = rest.split_at(rest.len() - range.len());
            text.replace_range(range.start as usize..range.end as usize, old);
        }
    }
}
