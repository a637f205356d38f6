//! The schemata of an entry as bytes.

use super::schemata::{Base, Designator, Form, Relation, Schema, SchemaKind, Step};
use crate::diagnostic::Span;
use lfg_runtime::wire::{Wire, wire};

pub(super) fn pack(mut schemata: Vec<Schema>, entry: Span, out: &mut Vec<u8>) {
    let calls = schemata.iter().map(|schema| schema.span.call);
    let near = Span { call: calls.filter(|&call| call > 0).min().unwrap_or(0), ..entry };
    shorten(&mut schemata, near);
    (near, schemata).put(out);
}

pub(super) fn unpack(mut bytes: &[u8]) -> (Vec<Schema>, Span) {
    let (near, mut schemata) = <(Span, Vec<Schema>)>::take(&mut bytes);
    shorten(&mut schemata, near);
    (schemata, Span { call: 0, ..near })
}

/// Makes small numbers of the places and calls that are near the entry's own. It is its own inverse.
fn shorten(schemata: &mut [Schema], near: Span) {
    Schema::each_mut(schemata, &mut |Schema { span, .. }| match span.call {
        0 => (span.start, span.end) = (span.start ^ near.start, span.end ^ near.start),
        // Calls count from 1, before and after.
        call => span.call = ((call - 1) ^ near.call) + 1,
    });
}

impl Wire for Span {
    fn put(&self, out: &mut Vec<u8>) {
        [self.file, self.start, self.end ^ self.start, self.call].iter().for_each(|number| number.put(out));
    }

    fn take(input: &mut &[u8]) -> Self {
        let [file, start, end, call] = std::array::from_fn(|_| u32::take(input));
        Span { file, start, end: end ^ start, call }
    }
}

wire!(struct Schema { kind, span });
wire!(struct Designator { base, path });
wire!(struct Form { name, thematic, nonthematic });
wire!(enum SchemaKind {
    0 Relation(relation, left, right), 1 Exists(value), 2 Not(inner), 3 Or(branches), 4 Among(value, atoms),
    5 Link(root), 6 Mark(name), 7 Cat(value, categories), 8 Concat(parts, whole),
});
wire!(enum Relation { 0 Define, 1 Constrain, 2 Weak, 3 Member, 4 IsMember, 5 Subsumes, 6 Precedes, 7 Scopes });
wire!(enum Base {
    0 Up, 1 Down, 2 Local(name), 3 Private(name), 4 Atom(name), 5 Instance(name), 6 Stem, 7 Form(form),
    8 Controller(subscript, root), 9 Controllee(subscript), 10 Node, 11 Mother, 12 PathSource, 13 PathTarget,
    14 Restricted(whole, attributes),
});
wire!(enum Step {
    0 Attribute(name), 1 Named(value), 2 Member, 3 Outward(name), 4 OffPath(step, tests), 5 Union(paths),
    6 Star(path),
});
