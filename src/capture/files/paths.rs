//! What a path stands for, and whether two stand for one file.

use std::path::{Path, PathBuf};
use std::{fs, io};

use same_file::Handle;

use crate::error::{Error, Result};

/// Linux follows no more, and so reports a cycle when the file is opened.
const MAX_LINKS: usize = 40;

/// Whether `path` is `-`, which stands for standard input or output.
pub fn is_pipe(path: &Path) -> bool {
    path == Path::new("-")
}

/// Whether writing to `path` writes to standard output, so that a report must go elsewhere.
pub fn is_stdout(path: &Path) -> bool {
    is_pipe(path)
        || ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].iter().any(|name| path == Path::new(name))
}

/// Refuses an `output` that is the file `input`, under any name or through a redirection.
pub fn check_distinct(input: &Path, output: &Path) -> Result<()> {
    let regular_file = |path: &Path, standard: fn() -> io::Result<Handle>| {
        // Opening a FIFO just to look at it would block.
        let handle =
            if is_pipe(path) { standard() } else { Handle::from_path(path.is_file().then_some(path)?) };
        handle.ok().filter(|handle| handle.as_file().metadata().is_ok_and(|metadata| metadata.is_file()))
    };
    match (regular_file(input, Handle::stdin), regular_file(output, Handle::stdout)) {
        (Some(read), Some(written)) if read == written => Err(Error::new(format!(
            "the output {} is the input file, which would be lost; name another output",
            output.display()
        ))),
        _ => Ok(()),
    }
}

/// Refuses two outputs, each given with its flag, that would end up in one place.
pub fn check_apart((first_flag, first): (&str, &Path), (second_flag, second): (&str, &Path)) -> Result<()> {
    let place = |path: &Path| {
        let path = std::path::absolute(follow_links(path)?).ok()?;
        Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
    };
    let is_same = match (is_stdout(first), is_stdout(second)) {
        (true, true) => true,
        (true, false) => check_distinct(second, "-".as_ref()).is_err(),
        (false, true) => check_distinct(first, "-".as_ref()).is_err(),
        // Both may be thrown away.
        (false, false) => {
            place(first).is_some_and(|path| path != Path::new("/dev/null") && Some(path) == place(second))
        }
    };
    if is_same {
        return Err(Error::new(format!(
            "{first_flag} and {second_flag} name the same file; give each its own"
        )));
    }
    Ok(())
}

/// Where a chain of symbolic links ends, even if nothing is there yet. `None` for the name of an
/// open descriptor, such as /dev/stdout: whoever opened that file expects it to stay the same file.
pub(super) fn follow_links(path: &Path) -> Option<PathBuf> {
    let mut path = path.to_path_buf();
    for _ in 0..MAX_LINKS {
        let Ok(next) = fs::read_link(&path) else { break };
        if path.starts_with("/dev/fd") || path.starts_with("/proc") {
            return None;
        }
        path.pop();
        path.push(next);
    }
    Some(path)
}
