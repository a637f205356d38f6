//! Sends errors, warnings and the failures of suites.

use super::files::Files;
use lfgc::Grammar;
use lfgc::editor::{self, Finding};
use lsp_server::{Connection, Notification};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, mpsc};

const ERROR: u8 = 1;
const WARNING: u8 = 2;

pub struct Publisher<'c> {
    connection: &'c Connection,
    /// The addresses that have been sent diagnostics, which must be cleared when they have none.
    sent: BTreeSet<String>,
    /// Suites run on a thread of their own, since a sentence may take seconds.
    suites: mpsc::Sender<Run>,
    /// Rises with each change.
    revision: Arc<AtomicU64>,
}

struct Run {
    revision: u64,
    grammar: Grammar,
    path: PathBuf,
    uri: String,
    text: String,
}

impl<'c> Publisher<'c> {
    pub fn new(connection: &'c Connection) -> Self {
        let ((suites, runs), revision) = (mpsc::channel::<Run>(), Arc::new(AtomicU64::new(0)));
        let (sender, latest) = (connection.sender.clone(), revision.clone());
        std::thread::spawn(move || {
            let mut finished = runs.iter().filter_map(|run| run.failures(&latest));
            finished.try_for_each(|notification| sender.send(notification.into()).ok())
        });
        Publisher { connection, sent: BTreeSet::new(), suites, revision }
    }

    pub fn cancel_suites(&self) {
        self.revision.fetch_add(1, Ordering::Relaxed);
    }

    /// Checks the grammar of each open file.
    pub fn publish(&mut self, files: &mut Files) {
        let cleared = std::mem::take(&mut self.sent).into_iter().map(|uri| (uri, Vec::new()));
        let (mut lists, mut mains) = (cleared.collect::<BTreeMap<_, _>>(), BTreeSet::new());
        for (path, uri) in files.open.clone() {
            let (main, list) = (files.workspace.main_of(&path), lists.entry(uri.clone()).or_default());
            if !files.workspace.is_suite(&path) {
                mains.insert(main);
            } else if main == path {
                list.push(on_line(0, "", WARNING, "no grammar is found beside this suite, so it is not run"));
            } else if let Some(grammar) = files.workspace.grammar(&main) {
                let text = files.workspace.text(&path).unwrap_or_default();
                let revision = self.revision.load(Ordering::Relaxed);
                lists.remove(&uri);
                self.sent.insert(uri.clone());
                _ = self.suites.send(Run { revision, grammar, path, uri, text });
                mains.insert(main);
            } else {
                list.push(on_line(0, "", WARNING, "the grammar has errors, so this suite is not run"));
                mains.insert(main);
            }
        }
        // Grammars that share a file may find the same in it.
        let mut seen = BTreeSet::new();
        for main in mains {
            for finding in files.workspace.findings(&main) {
                let (uri, diagnostic) = (files.uri(&finding.place.path), diagnostic(&finding, files));
                if seen.insert(format!("{uri} {diagnostic}")) {
                    lists.entry(uri).or_default().push(diagnostic);
                }
            }
        }
        for (uri, list) in lists {
            self.sent.extend((!list.is_empty()).then(|| uri.clone()));
            _ = self.connection.sender.send(notification(&uri, list).into());
        }
    }
}

impl Run {
    /// `None` once a change has made the results stale.
    fn failures(&self, latest: &AtomicU64) -> Option<Notification> {
        let (lines, mut list) = (self.text.lines().collect::<Vec<_>>(), Vec::new());
        let mut verdicts = editor::verdicts(&self.grammar, &self.path, &self.text);
        let mut is_done = false;
        while latest.load(Ordering::Relaxed) == self.revision {
            if is_done {
                return Some(notification(&self.uri, list));
            }
            let verdict = verdicts.next();
            is_done = verdict.is_none();
            list.extend(verdict.and_then(|verdict| {
                let text = lines.get(verdict.line as usize).unwrap_or(&"");
                Some(on_line(verdict.line, text, ERROR, &verdict.failure?))
            }));
        }
        None
    }
}

fn on_line(line: u32, text: &str, severity: u8, message: &str) -> Value {
    let [start, end] = [0, text.encode_utf16().count()].map(|at| json!({ "line": line, "character": at }));
    json!({ "range": { "start": start, "end": end }, "severity": severity, "source": "lfgc", "message": message })
}

fn diagnostic(finding: &Finding, files: &Files) -> Value {
    let related =
        finding.related.iter().map(|(at, label)| json!({ "location": files.location(at), "message": label }));
    json!({
        "range": finding.place.range,
        "severity": if finding.is_error { ERROR } else { WARNING },
        "source": "lfgc",
        "message": finding.message,
        "relatedInformation": related.collect::<Vec<_>>(),
    })
}

fn notification(uri: &str, diagnostics: Vec<Value>) -> Notification {
    Notification::new(
        "textDocument/publishDiagnostics".into(),
        json!({ "uri": uri, "diagnostics": diagnostics }),
    )
}
