//! The hidden folder in which files are written before they move into place. It is also removed
//! when the command is interrupted.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, Once, PoisonError};
use std::time::Duration;
use std::{fs, io, thread};

use signal_hook::consts::{SIGINT, SIGTERM};
use tempfile::TempDir;

const BETWEEN_LOOKS: Duration = Duration::from_millis(20);
/// A writer may start a file while the folder is being emptied.
const REMOVAL_TRIES: u32 = 20;

/// The staging folder that exists, if any. An interruption waits for this lock, and keeps it.
static FOLDER: Mutex<Option<PathBuf>> = Mutex::new(None);

/// Inside another program, such as Python, the signals are that program's business.
static HANDLES_SIGNALS: AtomicBool = AtomicBool::new(false);

/// From the next staging folder on, an interruption removes the folder and ends the process.
pub fn handle_signals() {
    HANDLES_SIGNALS.store(true, Ordering::SeqCst);
}

fn lock() -> MutexGuard<'static, Option<PathBuf>> {
    FOLDER.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct Staging {
    path: PathBuf,
    folder: Option<TempDir>,
}

impl Staging {
    pub fn within(folder: &Path) -> io::Result<Self> {
        static WATCHING: Once = Once::new();
        if HANDLES_SIGNALS.load(Ordering::SeqCst) {
            WATCHING.call_once(watch_for_interruption);
        }
        fs::create_dir_all(folder)?;
        let mut known = lock();
        let staging = tempfile::Builder::new().prefix(".throng-").tempdir_in(folder)?;
        *known = Some(staging.path().into());
        Ok(Self { path: staging.path().into(), folder: Some(staging) })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Runs `finish`, which no interruption cuts short, so that no folder is left half replaced.
    pub fn finish<T>(mut self, finish: impl FnOnce(TempDir) -> T) -> T {
        let mut known = lock();
        *known = None;
        finish(self.folder.take().expect("only this takes the folder"))
    }
}

impl Drop for Staging {
    /// During an interruption this waits, so that a writer's failure is not reported as the cause.
    fn drop(&mut self) {
        drop(lock());
    }
}

/// A flag is polled, since that is the one way to learn of a signal that Windows has too.
fn watch_for_interruption() {
    let received = Arc::new(AtomicUsize::new(0));
    for signal in [SIGINT, SIGTERM] {
        // Without a handler, the signal still ends the command.
        let _ = signal_hook::flag::register_usize(signal, received.clone(), signal as usize);
    }
    thread::spawn(move || {
        while received.load(Ordering::SeqCst) == 0 {
            thread::sleep(BETWEEN_LOOKS);
        }
        let folder = lock();
        if let Some(folder) = folder.as_deref() {
            (0..REMOVAL_TRIES).any(|_| fs::remove_dir_all(folder).is_ok());
        }
        // Ending by the signal itself is what stops a shell's loop.
        let signal = received.load(Ordering::SeqCst) as i32;
        let _ = signal_hook::low_level::emulate_default_handler(signal);
        std::process::exit(128 + signal)
    });
}
