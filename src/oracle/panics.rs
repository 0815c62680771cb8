//! Catching a panic quietly, with its message and its place.

use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    /// `Some` while this thread is catching, and then the last panic's description.
    static CAUGHT: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// Runs `work`. Shrinking makes one bug panic hundreds of times, so a panic in here is
/// not printed; any other still goes to the hook that was there before.
pub(super) fn catch<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            let is_ours = CAUGHT
                .with_borrow_mut(|caught| caught.as_mut().map(|text| *text = info.to_string()));
            if is_ours.is_none() {
                previous(info);
            }
        }));
    });
    let outer = CAUGHT.replace(Some(String::new()));
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    let description = CAUGHT.replace(outer).filter(|text| !text.is_empty());
    result.map_err(|_| {
        description.map_or_else(|| "it panicked".to_owned(), |text| text.replace('\n', " "))
    })
}
