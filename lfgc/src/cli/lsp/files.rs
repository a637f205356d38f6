//! The open files, and their addresses.

use lfgc::GrammarLimits;
use lfgc::editor::{Place, Workspace};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b':');

pub struct Files {
    pub workspace: Workspace,
    /// With the editor's own address of each, which may lead through a link.
    pub open: BTreeMap<PathBuf, String>,
}

impl Files {
    pub fn new(limits: GrammarLimits) -> Files {
        Files { workspace: Workspace::new(limits), open: BTreeMap::new() }
    }

    /// Takes in a notification, and says whether any file may have changed.
    pub fn notice(&mut self, method: &str, params: &Value) -> bool {
        let (document, changes) = (&params["textDocument"], params["contentChanges"].as_array());
        let text = changes.and_then(|changes| changes.last()).unwrap_or(document)["text"].as_str();
        match (method, document["uri"].as_str(), text) {
            ("textDocument/didOpen" | "textDocument/didChange", Some(uri), Some(text)) => {
                if self.open.insert(path(uri), uri.into()).is_none() {
                    self.workspace.refresh();
                }
                self.workspace.set(&path(uri), Some(text.as_bytes()));
            }
            ("textDocument/didClose", Some(uri), _) => {
                self.open.remove(&path(uri));
                self.workspace.set(&path(uri), None);
            }
            ("textDocument/didSave" | "workspace/didChangeWatchedFiles", ..) => self.workspace.refresh(),
            _ => return false,
        }
        true
    }

    pub fn uri(&self, path: &Path) -> String {
        self.open.get(path).cloned().unwrap_or_else(|| {
            let text = path.to_string_lossy();
            let text =
                if cfg!(windows) { text.replace(r"\\?\", "/").replace('\\', "/") } else { text.into() };
            format!("file://{}", utf8_percent_encode(&text, ESCAPED))
        })
    }

    pub fn location(&self, place: &Place) -> Value {
        json!({ "uri": self.uri(&place.path), "range": place.range })
    }
}

/// Text that has no file yet gets a name in the current folder.
pub fn path(uri: &str) -> PathBuf {
    let Some(path) = uri.strip_prefix("file://") else {
        return Workspace::identity(uri.replace('/', "_").as_ref());
    };
    let path = percent_decode_str(path.strip_prefix("localhost").unwrap_or(path)).decode_utf8_lossy();
    Workspace::identity(if cfg!(windows) { path.trim_start_matches('/') } else { &path }.as_ref())
}
