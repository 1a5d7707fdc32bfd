//! Runs the library on other threads, while Python's own stays free to show progress and to notice
//! Ctrl-C.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use throng::calls::batches;

use crate::failure;

const BETWEEN_LOOKS: Duration = Duration::from_millis(50);
/// How long an interrupted call waits for its work to clear up. Work that takes longer to reach a
/// checkpoint ends by itself.
const TIME_TO_STOP: Duration = Duration::from_millis(500);

/// Hears what is going on, and the share that is done.
pub type Listener<'a> = &'a (dyn Fn(&str, f64) + Sync);

/// The result of `work`. Meanwhile `show` is called with its progress, and an exception from there
/// or from a signal cancels it.
pub fn in_background<T: Send + 'static>(
    show: &Bound<PyAny>,
    work: impl FnOnce(Listener) -> throng::Result<T> + Send + 'static,
) -> PyResult<T> {
    let is_cancelled = Arc::new(AtomicBool::new(false));
    let flag = is_cancelled.clone();
    // Each call has threads of its own. A shared pool would hang in a process that was forked, as
    // those of `multiprocessing` are.
    let pool = rayon::ThreadPoolBuilder::new()
        .start_handler(move |_| batches::cancel_when(flag.clone()))
        .build()
        .map_err(|cause| PyRuntimeError::new_err(format!("cannot start a thread: {cause}")))?;
    let latest = Arc::new(Mutex::new((String::new(), 0.0_f64)));
    let (told, (sender, mut receiver)) = (latest.clone(), channel());
    pool.spawn(move || {
        let listener = |activity: &str, done: f64| {
            batches::checkpoint();
            let mut told = told.lock().unwrap_or_else(PoisonError::into_inner);
            *told = (activity.into(), done.max(told.1));
        };
        let _ = sender.send(catch_unwind(AssertUnwindSafe(|| work(&listener))));
    });

    let py = show.py();
    let mut wait = |time| {
        let receiver = &mut receiver;
        py.detach(move || receiver.recv_timeout(time))
    };
    loop {
        match wait(BETWEEN_LOOKS) {
            Ok(Ok(result)) => return result.map_err(failure),
            Ok(Err(panic)) => {
                let text = panic.downcast_ref::<String>().map(String::as_str);
                let cause = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or_default();
                return Err(PyRuntimeError::new_err(format!("this is a bug in Throng: {cause}")));
            }
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("Throng's thread ended without a result"));
            }
            Err(RecvTimeoutError::Timeout) => {}
        }
        let progress = latest.lock().unwrap_or_else(PoisonError::into_inner).clone();
        if let Err(interruption) = py.check_signals().and_then(|()| show.call1(progress)) {
            is_cancelled.store(true, Ordering::Relaxed);
            drop(wait(TIME_TO_STOP));
            return Err(interruption);
        }
    }
}
