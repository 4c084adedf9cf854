//! Making room in a folder, without losing what is there.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use super::paths::follow_links;
use crate::error::{Error, Result};

/// Makes a folder, and any above it, unless it is there.
pub fn create(path: &Path) -> Result<()> {
    fs::create_dir_all(path).map_err(|cause| Error::io("create the folder", path, cause))
}

/// Keeps other runs from delivering to `folder` until the result is dropped.
pub fn lock(folder: &Path) -> Option<File> {
    let handle = File::open(folder).ok()?;
    // Where the file system has no locks, each file still arrives whole.
    #[cfg(unix)]
    let _ = rustix::fs::flock(&handle, rustix::fs::FlockOperation::LockExclusive);
    Some(handle)
}

/// Gives the file at `path` a name that is free, and says so.
pub fn set_aside(path: &Path) -> Result<String> {
    let file = follow_links(path).unwrap_or(path.into());
    let with_suffix = |number| {
        let mut name = file.clone().into_os_string();
        name.push(if number == 1 { ".old".into() } else { format!(".old{number}") });
        PathBuf::from(name)
    };
    let free = (1u64..)
        .map(with_suffix)
        .find(|name| name.symlink_metadata().is_err())
        .expect("names do not run out");
    fs::rename(&file, &free).map_err(|cause| Error::io("rename", path, cause))?;
    Ok(format!(
        "{} is not known to be as rsfec wrote it, so it is kept as {}",
        path.display(),
        free.display()
    ))
}

/// Sets aside the file at `path`, if there is one and it lacks the `mark` that rsfec's own has.
pub fn set_aside_unless_marked(path: &Path, mark: &str) -> Result<Option<String>> {
    let has_contents = path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0);
    (has_contents && !has_mark(path, mark)).then(|| set_aside(path)).transpose()
}

/// Whether `path` is a text file that holds `mark`.
pub fn has_mark(path: &Path, mark: &str) -> bool {
    path.is_file() && fs::read_to_string(path).is_ok_and(|text| text.contains(mark))
}
