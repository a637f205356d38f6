//! Why bytes could not be read as text.

use std::{fmt, io};

/// Why input could not be read as text. The message does not name the file; put that before it.
#[derive(Debug)]
#[non_exhaustive]
pub enum TextError {
    /// The system refused.
    Io(io::Error),
    /// The path names a folder.
    Folder,
    /// The file is in this well-known format, which is not plain text.
    Document(&'static str),
    /// This line has bytes that no text has.
    Binary { line: u64 },
    /// This line has a byte that means nothing in UTF-8 or Windows-1252.
    Ambiguous { line: u64, byte: u8 },
    /// A declared encoding has an unknown name.
    UnknownEncoding(String),
    /// The bytes are not in this encoding, which the file declares.
    NotAsDeclared(&'static str),
    /// The file has more MiB than `limit`.
    FileTooLarge { limit: u64 },
    /// This line has more MiB than `limit`. The lines after it can still be read.
    LineTooLong { line: u64, limit: u64 },
}

impl From<io::Error> for TextError {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::IsADirectory { TextError::Folder } else { TextError::Io(error) }
    }
}

impl fmt::Display for TextError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            TextError::Io(error) if error.kind() == io::ErrorKind::NotFound => f.write_str("no such file"),
            TextError::Io(error) => error.fmt(f),
            TextError::Folder => f.write_str("this is a folder, not a file"),
            TextError::Document(kind) => write!(f, "this is {kind}; save it as plain text in UTF-8"),
            TextError::Binary { line } => {
                write!(f, "line {line} is binary data or damaged UTF-16, not text; save it as UTF-8")
            }
            TextError::Ambiguous { line, byte } => write!(
                f,
                "the encoding is unknown: byte 0x{byte:02X} on line {line} is neither UTF-8 nor \
                 Windows-1252; save it as UTF-8"
            ),
            TextError::UnknownEncoding(label) => {
                write!(f, "the encoding `{label}` is unknown; save the file as UTF-8")
            }
            TextError::NotAsDeclared(name) => {
                write!(f, "the text is not in its declared encoding, {name}; save it as UTF-8")
            }
            TextError::FileTooLarge { limit } => {
                write!(f, "the file passes the size limit of {limit} MiB; split it into several")
            }
            TextError::LineTooLong { line, limit } => {
                write!(f, "line {line} passes the line limit of {limit} MiB; raise it with --max-line")
            }
        }
    }
}

impl std::error::Error for TextError {}
