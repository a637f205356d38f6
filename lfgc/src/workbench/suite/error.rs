//! Why a suite could not be read.

use std::fmt;

/// A suite that cannot be read, or a malformed line in one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SuiteError {
    file: String,
    line: Option<u64>,
    message: String,
}

impl SuiteError {
    pub(super) fn new(file: &str, line: Option<u64>, message: impl fmt::Display) -> Self {
        SuiteError { file: file.to_owned(), line, message: message.to_string() }
    }

    /// The number of the malformed line, from 1; `None` when the file as a whole is at fault.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// What is wrong, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for SuiteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}:{line}: {}", self.file, self.message),
            None => write!(f, "{}: {}", self.file, self.message),
        }
    }
}

impl std::error::Error for SuiteError {}
