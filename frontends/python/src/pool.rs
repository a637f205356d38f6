//! Parsers or generators that threads borrow, so that their caches last from call to call.

use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub struct Pool<T>(Arc<Mutex<Vec<T>>>);

/// It goes back to its pool when it is dropped.
pub struct Borrowed<T>(Option<T>, Pool<T>);

impl<T> Pool<T> {
    pub fn new() -> Pool<T> {
        Pool(Arc::default())
    }

    fn idle(&self) -> MutexGuard<'_, Vec<T>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn borrow(&self, make: impl FnOnce() -> T) -> Borrowed<T> {
        let idle = self.idle().pop();
        Borrowed(Some(idle.unwrap_or_else(make)), Pool(self.0.clone()))
    }
}

impl<T> Deref for Borrowed<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.as_ref().expect("it is there until dropped")
    }
}

impl<T> DerefMut for Borrowed<T> {
    fn deref_mut(&mut self) -> &mut T {
        self.0.as_mut().expect("it is there until dropped")
    }
}

impl<T> Drop for Borrowed<T> {
    fn drop(&mut self) {
        self.1.idle().extend(self.0.take().filter(|_| !std::thread::panicking()));
    }
}
