//! The chart of one sentence: its calls, the constituents and parts that they found, and their links.

use crate::forest::{Below, Way};
use crate::program::CategoryId;
use crate::steps::{Item, Label, Step};

/// The end of a list of vertices, links or waiting edges; and the memo of a word.
pub(super) const NONE: u32 = u32::MAX;

/// The memo of one category at one position.
#[derive(Clone, Copy, Debug)]
pub(super) struct Memo {
    pub category: CategoryId,
    pub start: u32,
    /// The heads of the lists of its constituents, and of the parts that wait for more of them.
    pub found: u32,
    pub waiting: u32,
    /// Its place in [`Graph::memo_index`].
    pub slot: u32,
}

/// The memo that an edge works for, with what the inner loop needs to know of it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mother {
    pub memo: u32,
    pub category: CategoryId,
    /// How many controllers may be open, where the highest number means any.
    pub controllers: u8,
    pub is_left_recursive: bool,
}

/// An edge to extend, or a phrase to hand to the edges that wait for it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Task {
    pub item: Item,
    pub label: Label,
    pub end: u32,
    /// Nothing before the first daughter.
    pub vertex: Below,
    pub mother: Mother,
}

/// All the analyses of a constituent, or of its first daughters, that have one summary.
#[derive(Clone, Copy, Debug)]
pub(super) struct Vertex {
    pub item: Item,
    pub end: u32,
    /// `NONE` for the reading of a word.
    pub memo: u32,
    pub label: Label,
    /// The head of the list of its links. It has none if all the steps to it are doomed.
    pub links: u32,
    /// The next constituent of the memo.
    pub next: u32,
}

/// One way to a vertex.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub way: Way,
    pub next: u32,
}

#[derive(Debug, Default)]
pub(super) struct Graph {
    pub memos: Vec<Memo>,
    /// Memos, from 1, by position, category and open controllers.
    pub memo_index: Vec<u32>,
    /// The first so many are the readings of words, which `table` leaves out.
    pub vertices: Vec<Vertex>,
    pub words: usize,
    pub links: Vec<Link>,
    /// Each an edge, and the next in its list.
    pub waiting: Vec<(Task, u32)>,
    /// An open-addressed table of vertices. They are numbered from `base`, so it needs no clearing.
    table: Vec<u32>,
    base: u32,
}

/// Fewer links than these fit the processor's cache, and more would take too much memory to copy.
const GATHERED: std::ops::Range<usize> = 1 << 18..1 << 22;

const SMALLEST_TABLE: usize = 1 << 10;

impl Graph {
    pub fn bytes(&self) -> usize {
        self.memos.capacity() * size_of::<Memo>()
            + self.vertices.capacity() * size_of::<Vertex>()
            + self.links.capacity() * size_of::<Link>()
            + self.waiting.capacity() * size_of::<(Task, u32)>()
            + (self.memo_index.capacity() + self.table.capacity()) * 4
    }

    pub fn clear(&mut self, slots: usize) {
        self.memos.drain(..).for_each(|memo| self.memo_index[memo.slot as usize] = 0);
        if self.memo_index.len() < slots {
            self.memo_index = vec![0; slots];
        }
        self.base += self.vertices.len() as u32;
        if self.base == 0 || self.base >= 1 << 31 {
            (self.table, self.base) = (vec![0; SMALLEST_TABLE], 1);
        }
        self.vertices.clear();
        self.links.clear();
        self.waiting.clear();
    }

    #[inline]
    pub fn link(&mut self, vertex: u32, way: Way) {
        if way.step == Step::DOOMED {
            return;
        }
        let next = std::mem::replace(&mut self.vertices[vertex as usize].links, self.links.len() as u32);
        self.links.push(Link { way, next });
    }

    /// Puts each vertex's links side by side. Following lists that are strewn over a large chart would
    /// wait for memory at every link.
    pub fn gather_links(&mut self) {
        if !GATHERED.contains(&self.links.len()) {
            return;
        }
        let (mut owners, mut places) = (vec![0; self.links.len()], vec![0; self.vertices.len()]);
        for (vertex, id) in self.vertices.iter().zip(0..).filter(|(vertex, _)| vertex.links != NONE) {
            owners[vertex.links as usize] = id;
        }
        for (index, link) in self.links.iter().enumerate().rev() {
            let owner: u32 = owners[index];
            places[owner as usize] += 1;
            if link.next != NONE {
                owners[link.next as usize] = owner;
            }
        }
        let mut start = 0;
        places.iter_mut().for_each(|place: &mut u32| start += std::mem::replace(place, start));
        let mut gathered = self.links.clone();
        for (link, owner) in self.links.iter().zip(owners) {
            let place = places[owner as usize];
            gathered[place as usize] =
                Link { next: if link.next == NONE { NONE } else { place - 1 }, ..*link };
            (self.vertices[owner as usize].links, places[owner as usize]) = (place, place + 1);
        }
        self.links = gathered;
    }

    /// The vertex like this one, and whether it is new.
    #[inline(always)]
    pub fn intern(&mut self, vertex: Vertex) -> (u32, bool) {
        if self.vertices.len() * 2 >= self.table.len() {
            self.grow();
        }
        let mut slot = self.slot(&vertex);
        while let Some(id) = self.table[slot].checked_sub(self.base) {
            let other = &self.vertices[id as usize];
            if (other.item, other.end, other.memo) == (vertex.item, vertex.end, vertex.memo) {
                return (id, false);
            }
            slot = (slot + 1) & (self.table.len() - 1);
        }
        let id = self.vertices.len() as u32;
        self.table[slot] = self.base + id;
        self.vertices.push(vertex);
        (id, true)
    }

    #[inline]
    fn slot(&self, vertex: &Vertex) -> usize {
        let key = u64::from(vertex.item.0) ^ u64::from(vertex.end) << 24 ^ u64::from(vertex.memo) << 40;
        (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - self.table.len().trailing_zeros())) as usize
    }

    #[cold]
    fn grow(&mut self) {
        self.table = vec![0; (self.vertices.len() * 3).next_power_of_two()];
        for (id, vertex) in (self.base..).zip(&self.vertices).skip(self.words) {
            let mut slot = self.slot(vertex);
            while self.table[slot] != 0 {
                slot = (slot + 1) & (self.table.len() - 1);
            }
            self.table[slot] = id;
        }
    }
}
