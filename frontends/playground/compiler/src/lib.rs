//! The module's interface: the page writes a request into a buffer, and reads the reply from it.
//!
//! A request is a line of JSON, and then the bytes of a file if it gives one. A reply is JSON.

mod session;

use session::Session;
use std::cell::RefCell;

thread_local! {
    static STATE: RefCell<(Vec<u8>, Session)> = RefCell::default();
}

/// Gives the buffer a length, and says where it is.
#[unsafe(no_mangle)]
pub extern "C" fn buffer(length: usize) -> *mut u8 {
    STATE.with_borrow_mut(|(buffer, _)| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Replaces the request in the buffer by its reply, and gives that one's length.
#[unsafe(no_mangle)]
pub extern "C" fn answer() -> usize {
    STATE.with_borrow_mut(|(buffer, session)| {
        let mut parts = buffer.splitn(2, |&byte| byte == b'\n');
        let request =
            serde_json::from_slice(parts.next().unwrap_or_default()).map_err(|error| error.to_string());
        let reply = request.and_then(|request| session.answer(request, parts.next().unwrap_or_default()));
        *buffer = serde_json::json!(reply).to_string().into_bytes();
        buffer.len()
    })
}
