//! A thread for the interpreter, which recurses as its scripts do and must know how far it may.

use std::io;
use std::sync::{Arc, Mutex};
use std::thread::{Builder, JoinHandle};

/// The first is enough for the most calls that the language allows. Only the part in use takes memory, but
/// a system may refuse the addresses; then recursion ends sooner.
pub const STACK_SIZES: [usize; 2] = [512 << 20, 64 << 20];

#[derive(Clone, Copy)]
pub struct Stack {
    start: usize,
    bytes: usize,
}

/// An address near the top of the stack.
#[inline(always)]
fn position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

impl Stack {
    /// Runs `work` on a new thread, and tells it of that thread's stack.
    pub fn spawn<T: Send + 'static>(
        work: impl FnOnce(Self) -> T + Send + 'static,
    ) -> io::Result<JoinHandle<Option<T>>> {
        // A failed start drops its closure, so the work waits outside that.
        let waiting = Arc::new(Mutex::new(Some(work)));
        let start = |bytes: usize| {
            let waiting = Arc::clone(&waiting);
            Builder::new().name("gbs".into()).stack_size(bytes).spawn(move || {
                let work = waiting.lock().ok()?.take()?;
                Some(work(Self { start: position(), bytes }))
            })
        };
        start(STACK_SIZES[0]).or_else(|_| start(STACK_SIZES[1]))
    }

    /// A quarter is kept for what needs no call: nested expressions and lists, and the kernel.
    #[inline(always)]
    pub fn is_nearly_full(self) -> bool {
        self.start.abs_diff(position()) > self.bytes / 4 * 3
    }
}
