//! What is recorded of one result of a step besides its summary.

/// The choices themselves, if there is nothing else and 31 bits hold them; or else an index into [`Details`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Detail(u32);

impl Detail {
    #[inline]
    fn index(self) -> Option<usize> {
        (self.0 & 1 != 0).then_some(self.0 as usize >> 1)
    }

    /// Whether it needs no [`Details`], and so has no marks and stands for one way.
    #[inline]
    pub fn is_plain(self) -> bool {
        self.index().is_none()
    }
}

#[derive(Clone, Debug)]
struct Record {
    choices: Box<[u32]>,
    marks: Box<[u32]>,
    ways: u128,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Details {
    records: Vec<Record>,
    bytes: usize,
}

impl Details {
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn clear(&mut self) {
        self.records.clear();
        self.bytes = 0;
    }

    /// The recorded choices; the ranked marks; and for how many ways of deciding the tasks it stands.
    pub fn add(&mut self, choices: &[u32], marks: &[u32], ways: u128) -> Detail {
        match (choices, marks, ways) {
            ([], [], 1) => Detail(0),
            (&[bits], [], 1) if Detail(bits).is_plain() => Detail(bits),
            _ => {
                self.bytes += 2 * size_of::<Record>() + 4 * (choices.len() + marks.len());
                self.records.push(Record { choices: choices.into(), marks: marks.into(), ways });
                Detail((self.records.len() as u32 - 1) << 1 | 1)
            }
        }
    }

    /// The first word of the choices, and the others. Comparing these compares the choices.
    #[inline]
    pub fn choices(&self, detail: Detail) -> (u32, &[u32]) {
        match detail.index() {
            Some(index) => {
                self.records[index].choices.split_first().map_or((0, &[]), |(&first, rest)| (first, rest))
            }
            None => (detail.0, &[]),
        }
    }

    #[inline]
    pub fn marks(&self, detail: Detail) -> &[u32] {
        detail.index().map_or(&[], |index| &self.records[index].marks)
    }

    #[inline]
    pub fn ways(&self, detail: Detail) -> u128 {
        detail.index().map_or(1, |index| self.records[index].ways)
    }

    /// The detail of one step and then another that records no choices.
    #[inline]
    pub fn then(&mut self, first: Detail, second: Detail) -> Detail {
        if second == Detail(0) {
            return first;
        }
        let mut marks = [self.marks(first), self.marks(second)].concat();
        marks.sort_unstable();
        let (head, rest) = self.choices(first);
        let choices = [&[head], rest].concat();
        self.add(&choices, &marks, self.ways(first).saturating_mul(self.ways(second)))
    }

    #[inline]
    pub fn copy(&mut self, from: &Details, detail: Detail) -> Detail {
        match detail.index().map(|index| &from.records[index]) {
            Some(record) => self.add(&record.choices, &record.marks, record.ways),
            None => detail,
        }
    }
}
