//! Clean-ups that run when Ctrl-C or a termination signal ends the program.

use std::collections::BTreeMap;
use std::io;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// What a shell reports for a program that Ctrl-C ended.
const EXIT_INTERRUPTED: i32 = 130;

type CleanUps = BTreeMap<u64, Box<dyn FnOnce() + Send>>;

static CLEAN_UPS: Mutex<CleanUps> = Mutex::new(BTreeMap::new());
static NEXT_ID: AtomicU64 = AtomicU64::new(0);

fn clean_ups() -> MutexGuard<'static, CleanUps> {
    CLEAN_UPS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Keeps a clean-up registered. Dropping it withdraws the clean-up without running it.
#[must_use = "the clean-up is withdrawn when this is dropped"]
#[derive(Debug)]
pub struct CleanUp(u64);

impl Drop for CleanUp {
    fn drop(&mut self) {
        clean_ups().remove(&self.0);
    }
}

/// Calls `make`, and registers the clean-up that `undo` gives for its result. No interrupt comes between the two.
///
/// Clean-ups run newest first, and on another thread.
pub fn with_clean_up<T, Action: FnOnce() + Send + 'static>(
    make: impl FnOnce() -> io::Result<T>,
    undo: impl FnOnce(&T) -> Action,
) -> io::Result<(T, CleanUp)> {
    let mut actions = clean_ups();
    let (made, id) = (make()?, NEXT_ID.fetch_add(1, Ordering::Relaxed));
    actions.insert(id, Box::new(undo(&made)));
    Ok((made, CleanUp(id)))
}

/// Runs `action` to its end before an interrupt takes effect. It must not make or drop a [`CleanUp`].
pub fn uninterrupted<T>(action: impl FnOnce() -> T) -> T {
    let _held = clean_ups();
    action()
}

/// Installs the handler. Only the command line does: signals are not a library's business.
pub fn install() {
    // A write past the limit on a file's size then fails as on a full disk, and does not end the process.
    // SAFETY: ignoring a signal installs no code.
    #[cfg(unix)]
    let _ = unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
    keeping_nohup(|| {
        // Without a handler the program still works, and only an interrupted run leaves litter.
        let _ = ctrlc::set_handler(|| {
            // Held until the exit, so that the main thread cannot run on past a `CleanUp`.
            let mut actions = clean_ups();
            while let Some((_, action)) = actions.pop_last() {
                action();
            }
            std::process::exit(EXIT_INTERRUPTED);
        });
    });
}

/// `ctrlc` also takes over SIGHUP, which would end a long build started under `nohup`.
#[cfg(unix)]
fn keeping_nohup(install: impl FnOnce()) {
    // SAFETY: ignoring a signal installs no code.
    let ignore_hangup = || unsafe { libc::signal(libc::SIGHUP, libc::SIG_IGN) };
    let was_ignored = ignore_hangup() == libc::SIG_IGN;
    install();
    if was_ignored {
        ignore_hangup();
    }
}

#[cfg(not(unix))]
fn keeping_nohup(install: impl FnOnce()) {
    install();
}
