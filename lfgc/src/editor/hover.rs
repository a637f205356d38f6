//! What a name stands for: a call or an entry written out, a category's rules.

use super::position::composed;
use super::{Position, Range, Role, Workspace};
use crate::diagnostic::Sources;
use crate::disk::identity;
use crate::expand::{self, Input};
use crate::syntax::Kind;
use crate::{expanded, show};
use std::path::Path;

/// How many definitions, uses of a call, or entries are shown.
const FEW: usize = 6;

/// How many of a category's headwords are named.
const WORDS: usize = 12;

/// The longest block, in bytes.
const LONGEST: usize = 4_000;

impl Workspace {
    /// The name at a position, and blocks of grammar that say what it stands for.
    pub fn hover(&mut self, path: &Path, position: Position) -> Option<(Range, Vec<String>)> {
        let here = self.document(path);
        let token = here.token_at(here.text.offset(position))?;
        let mut blocks = match token.role {
            Role::Headword => {
                let (grammar, _) = self.expand(path, None);
                let name = grammar.names.find(&here.name(token));
                let entries = grammar.entries.iter().filter(|entry| Some(entry.headword) == name);
                entries.take(FEW).map(|entry| show::entry(&grammar, entry)).collect()
            }
            Role::Template if !token.defines => {
                let offset = composed(here.written(&(0..token.range.start))).map(char::len_utf8).sum();
                let mut uses = self.expand(path, Some(offset)).1.written_out;
                uses.truncate(FEW);
                [uses, self.as_written(path, position)].concat()
            }
            Role::Category | Role::Template => self.as_written(path, position),
            _ => Vec::new(),
        };
        for block in blocks.iter_mut().filter(|block| block.len() > LONGEST) {
            block.replace_range(block.floor_char_boundary(LONGEST).., " …");
        }
        (!blocks.is_empty()).then(|| (here.text.range(&token.range), blocks))
    }

    /// Expands the grammar, errors or not, and keeps what the call with its name at an offset gives.
    fn expand(&mut self, path: &Path, call: Option<usize>) -> (expanded::Grammar, Sources) {
        let main = self.main_of(path);
        let file = self.project(&main).number_of(&identity(path));
        let watched = file.zip(call).map(|(file, offset)| (file as u32, offset as u32));
        let mut sources = Sources::watching(watched);
        (expand::read(Input::File(&main), &self.disk, &self.limits, &mut sources, &mut Vec::new()), sources)
    }

    /// The statements that define a name; of entries, only the headwords.
    fn as_written(&mut self, path: &Path, position: Position) -> Vec<String> {
        let defining = self.defining(path, position);
        let statements = defining.iter().filter_map(|it| Some((&it.document, it.statement()?)));
        if !defining.first().is_some_and(|it| it.is_in(Kind::Entry)) {
            return statements.take(FEW).map(|(document, it)| document.written(&it.range).into()).collect();
        }
        let words = statements.filter_map(|(document, it)| Some(document.written(&document.head(it)?.range)));
        let more = defining.len().checked_sub(WORDS).filter(|&more| more > 0);
        let more = more.map(|more| format!(", and {more} more")).unwrap_or_default();
        vec![format!("// entries: {}{more}", words.take(WORDS).collect::<Vec<_>>().join(", "))]
    }
}
