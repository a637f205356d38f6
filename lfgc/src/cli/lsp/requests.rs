//! Answers in the protocol's terms.

use super::files::{self, Files};
use lfgc::editor::{Place, Position, Range, Role, Symbol};
use lsp_server::ErrorCode;
use serde_json::{Value, json};

/// The protocol's standard types of token, which themes know.
const TOKEN_TYPES: [&str; 11] = [
    "comment",
    "keyword",
    "type",
    "macro",
    "parameter",
    "string",
    "property",
    "enumMember",
    "function",
    "variable",
    "operator",
];

/// A role's number in [`TOKEN_TYPES`], its kind of completion, and its kind of symbol.
fn kinds(role: Role) -> (u32, u32, u32) {
    match role {
        Role::Comment => (0, 1, 15),
        Role::Keyword => (1, 14, 20),
        Role::Category => (2, 7, 5),
        Role::Template => (3, 3, 12),
        Role::Parameter => (4, 6, 13),
        Role::Headword => (5, 1, 15),
        Role::File => (5, 17, 1),
        Role::Attribute => (6, 10, 7),
        Role::Value => (7, 20, 22),
        Role::Form => (8, 1, 15),
        Role::Variable => (9, 6, 13),
        Role::Operator => (10, 24, 25),
    }
}

const MODULE: u32 = 2;

pub fn capabilities() -> Value {
    json!({
        "textDocumentSync": { "openClose": true, "change": 1, "save": true },
        "definitionProvider": true,
        "referencesProvider": true,
        "hoverProvider": true,
        "completionProvider": { "triggerCharacters": ["@", "="] },
        "documentSymbolProvider": true,
        "semanticTokensProvider": { "legend": { "tokenTypes": TOKEN_TYPES, "tokenModifiers": [] }, "full": true },
    })
}

pub fn answer(method: &str, params: &Value, files: &mut Files) -> Result<Value, (ErrorCode, String)> {
    let lacks = |what| (ErrorCode::InvalidParams, format!("{method} needs {what}"));
    let path = params["textDocument"]["uri"].as_str().map(files::path).ok_or_else(|| lacks("a document"));
    let position =
        serde_json::from_value::<Position>(params["position"].clone()).map_err(|_| lacks("a position"));
    let workspace = &mut files.workspace;
    let locations = |places: Vec<Place>, files: &Files| places.iter().map(|at| files.location(at)).collect();
    Ok(match method {
        "textDocument/definition" => locations(workspace.definitions(&path?, position?), files),
        "textDocument/references" => {
            let with_definitions = params["context"]["includeDeclaration"] == true;
            locations(workspace.references(&path?, position?, with_definitions), files)
        }
        "textDocument/hover" => workspace.hover(&path?, position?).map_or(Value::Null, |(range, blocks)| {
            json!({ "range": range, "contents": { "kind": "markdown", "value": fenced(&blocks) } })
        }),
        "textDocument/completion" => {
            let found = workspace.completions(&path?, position?);
            let items = found.names.iter().map(|(name, role, detail)| {
                let edit = json!({ "range": found.range, "newText": name });
                json!({ "label": name, "kind": kinds(*role).1, "detail": detail, "textEdit": edit })
            });
            json!({ "isIncomplete": found.incomplete, "items": items.collect::<Vec<_>>() })
        }
        "textDocument/documentSymbol" => symbols(&workspace.outline(&path?)),
        "textDocument/semanticTokens/full" => json!({ "data": relative(&workspace.highlight(&path?)) }),
        _ => return Err((ErrorCode::MethodNotFound, format!("{method} is not supported"))),
    })
}

/// Blocks of Markdown, each with a fence that its text cannot close.
fn fenced(blocks: &[String]) -> String {
    let each = blocks.iter().map(|block| {
        let longest = block.split(|c| c != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest.max(2) + 1);
        format!("{fence}lfg\n{block}\n{fence}")
    });
    each.collect::<Vec<_>>().join("\n\n")
}

fn symbols(outline: &[Symbol]) -> Value {
    let each = outline.iter().map(|symbol| {
        json!({
            "name": symbol.name,
            "kind": symbol.role.map_or(MODULE, |role| kinds(role).2),
            "range": symbol.range,
            "selectionRange": symbol.selection,
            "children": symbols(&symbol.children),
        })
    });
    each.collect()
}

/// Five numbers for each token, its place counted from the one before.
fn relative(tokens: &[(Range, Role)]) -> Vec<u32> {
    let mut last = Position::default();
    let each = tokens.iter().flat_map(|&(Range { start, end }, role)| {
        let before = std::mem::replace(&mut last, start);
        let column = start.character - if start.line == before.line { before.character } else { 0 };
        [start.line - before.line, column, end.character - start.character, kinds(role).0, 0]
    });
    each.collect()
}
