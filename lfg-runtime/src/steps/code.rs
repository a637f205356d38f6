//! A grammar's schemata as code.

use crate::solver::Annotation;

/// The compiled blocks. Those that are missing are interpreted.
#[derive(Clone, Copy, Debug)]
pub struct Blocks {
    pub annotations: &'static [Annotation],
    pub frame: fn(u32) -> Option<Annotation>,
}

impl Blocks {
    pub const NONE: Blocks = Blocks { annotations: &[], frame: |_| None };

    #[inline]
    pub(crate) fn annotation(&self, annotation: u32) -> Option<Annotation> {
        self.annotations.get(annotation as usize).copied()
    }

    #[inline]
    pub(crate) fn frame(&self, frame: u32) -> Option<Annotation> {
        (self.frame)(frame)
    }
}
