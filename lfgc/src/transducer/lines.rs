//! The lines of a transducer in text form, and what is wrong with them.

use crate::diagnostic::{Problem, Span};

/// A file with this many faulty lines is in some other format, and more errors would not help.
const MAX_ERRORS: usize = 20;

/// One line of a file, without its end.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub text: &'a str,
    pub span: Span,
}

impl<'a> Line<'a> {
    pub fn all(text: &'a str, file: u32) -> impl Iterator<Item = Line<'a>> + Clone {
        text.split('\n').scan(0, move |start, text| {
            let span = Span::new(file, *start..*start + text.len());
            *start += text.len() + 1;
            Some(Line { text, span })
        })
    }

    pub fn is_blank(&self) -> bool {
        self.text.trim_start().is_empty()
    }

    /// A lone `#`, as spaced text has for a word boundary, is no comment.
    pub fn is_comment(&self) -> bool {
        self.text.trim_start().starts_with("# ")
    }
}

/// The problems of one file.
pub(super) struct Report<'a> {
    pub problems: &'a mut Vec<Problem>,
    pub errors: usize,
}

impl Report<'_> {
    /// Records what is wrong with a line, and says whether to read on.
    pub fn check(&mut self, line: Line, result: Result<(), String>) -> bool {
        let Err(message) = result else { return true };
        let problem = Problem::error(line.span, message);
        self.errors += 1;
        let reads_on = self.errors < MAX_ERRORS && !problem.is_limit();
        self.problems.push(problem);
        reads_on
    }
}
