//! Where results go: to standard output, or to a file that is replaced only when all is written.

use crate::cli::output;
use crate::cli::status::Status;
use anyhow::{Context, bail};
use lfg_text::Replacement;
use std::path::{Path, PathBuf};
use std::{io, process};

/// Takes the output for a sentence.
pub trait Writer {
    /// A part of the results.
    fn result(&mut self, text: &str);
    /// A line for standard error.
    fn message(&mut self, text: String);
    /// Waits until the output of all earlier sentences is written.
    fn wait_for_turn(&mut self) {}
}

/// The default is standard output.
#[derive(Default)]
pub struct Destination {
    file: Option<(PathBuf, Replacement)>,
}

impl Destination {
    /// Refuses one of the grammar's own files, and a name that promises more than text. `-` is standard output.
    pub fn open(path: Option<&Path>, grammar: &lfgc::Grammar) -> anyhow::Result<Self> {
        let Some(path) = path.filter(|&path| path != "-") else { return Ok(Destination::default()) };
        refuse_binary(path)?;
        if let Ok(real) = path.canonicalize()
            && grammar.files().iter().any(|file| file.canonicalize().is_ok_and(|file| file == real))
        {
            bail!("{} is part of the grammar; choose another file for the output", path.display());
        }
        let replacement = Replacement::of(path).with_context(|| cannot_write(path))?;
        Ok(Destination { file: Some((path.to_owned(), replacement)) })
    }

    pub fn finish(self) -> anyhow::Result<()> {
        self.file
            .map_or(Ok(()), |(path, replacement)| replacement.commit().with_context(|| cannot_write(&path)))
    }
}

/// Says how to make such a file from one that can be written.
fn refuse_binary(path: &Path) -> anyhow::Result<()> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let (name, [svg, tex]) = (path.display(), ["svg", "tex"].map(|other| path.with_extension(other)));
    let (svg, tex) = (svg.display(), tex.display());
    let way = match extension.as_str() {
        "pdf" => format!(
            "write {tex} and run `lualatex {tex}`, or write {svg} and run `rsvg-convert -f pdf {svg} -o {name}`"
        ),
        "png" | "ps" | "eps" => format!("write {svg} and run `rsvg-convert -f {extension} {svg} -o {name}`"),
        "jpg" | "jpeg" | "gif" | "webp" | "bmp" | "tif" | "tiff" | "avif" | "heic" | "emf" | "wmf"
        | "svgz" | "dvi" | "doc" | "docx" | "odt" | "ppt" | "pptx" | "odp" | "xls" | "xlsx" | "ods" => {
            format!("write {svg}, which browsers, office programs and image editors open")
        }
        _ => return Ok(()),
    };
    bail!("lfgc does not make .{extension} files; {way}")
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

impl Writer for Destination {
    /// Ends the process if the text cannot be written, since any thread may find that out.
    fn result(&mut self, text: &str) {
        let Some((path, replacement)) = &mut self.file else { return output::print(text) };
        let status = match replacement.write_all(text.as_bytes()) {
            Ok(()) => return,
            Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Status::Success,
            Err(cause) => {
                output::error(format_args!("{}: {cause}", cannot_write(path)));
                Status::Error
            }
        };
        self.file = None;
        process::exit(status as i32)
    }

    fn message(&mut self, text: String) {
        output::eprint(&text);
    }
}
