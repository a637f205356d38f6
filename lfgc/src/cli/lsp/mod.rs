//! `lfgc lsp`: the language server. What it answers comes from `lfgc::editor`.

mod diagnostics;
mod files;
mod requests;

use crate::cli::options::GrammarLimitArgs;
use crate::cli::status::Status;
use diagnostics::Publisher;
use files::Files;
use lsp_server::{Connection, ErrorCode, Message, Request, Response};
use serde_json::{Value, json};
use std::time::Duration;

/// How long typing has to pause before the grammar is checked.
const PAUSE: Duration = Duration::from_millis(80);

#[derive(clap::Args)]
pub struct Args {
    /// Some editors pass this; the server always uses standard input and output
    #[arg(long, hide = true)]
    stdio: bool,
    #[command(flatten)]
    limits: GrammarLimitArgs,
}

pub fn run(args: Args) -> anyhow::Result<Status> {
    let (connection, _threads) = Connection::stdio();
    let (id, client) = connection.initialize_start()?;
    let server = json!({ "name": "lfgc", "version": env!("CARGO_PKG_VERSION") });
    connection
        .initialize_finish(id, json!({ "capabilities": requests::capabilities(), "serverInfo": server }))?;
    if client["capabilities"]["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"] == true {
        connection.sender.send(watch_files().into())?;
    }

    let (mut files, mut publisher) = (Files::new(args.limits.limits()), Publisher::new(&connection));
    let (mut has_changed, mut is_shut_down) = (false, false);
    loop {
        let message = match connection.receiver.recv_timeout(if has_changed { PAUSE } else { Duration::MAX })
        {
            Ok(message) => message,
            Err(error) if error.is_disconnected() => break,
            Err(_) => {
                publisher.publish(&mut files);
                has_changed = false;
                continue;
            }
        };
        match message {
            Message::Request(Request { id, method, params }) => {
                let response = match method.as_str() {
                    _ if is_shut_down => Err((ErrorCode::InvalidRequest, "the server is shut down".into())),
                    "shutdown" => Ok(Value::Null),
                    _ => requests::answer(&method, &params, &mut files),
                };
                is_shut_down |= method == "shutdown";
                connection.sender.send(Message::Response(match response {
                    Ok(result) => Response::new_ok(id, result),
                    Err((code, message)) => Response::new_err(id, code as i32, message),
                }))?;
            }
            Message::Notification(notice) if notice.method == "exit" => break,
            Message::Notification(notice) => {
                if files.notice(&notice.method, &notice.params) {
                    publisher.cancel_suites();
                    has_changed = true;
                }
            }
            Message::Response(_) => {}
        }
    }
    Ok(if is_shut_down { Status::Success } else { Status::Failure })
}

fn watch_files() -> Request {
    let watchers = json!({ "watchers": [{ "globPattern": "**/*.{lfg,glue,att,fst,pl,txt}" }] });
    let registration =
        json!({ "id": "files", "method": "workspace/didChangeWatchedFiles", "registerOptions": watchers });
    Request::new(0.into(), "client/registerCapability".into(), json!({ "registrations": [registration] }))
}
