//! Output that appears whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

use super::paths::{follow_links, is_pipe};
use crate::error::{Error, Result};
use crate::interrupt::{uninterrupted, with_clean_up, CleanUp};

/// A file being written. It takes its name at [`commit`]; dropped, it leaves no trace.
///
/// `-` is standard output. That, a device or a FIFO is written directly, since it cannot be replaced.
pub struct OutputFile {
    name: PathBuf,
    writer: Arc<Mutex<Writer>>,
    draft: Option<Draft>,
}

type Writer = BufWriter<Box<dyn Write + Send>>;

/// The temporary file that stands in for `target`.
struct Draft {
    path: TempPath,
    target: PathBuf,
    _removal: CleanUp,
}

impl OutputFile {
    /// Opens the output now, so that a bad path is reported before any long work.
    pub fn create(path: &Path) -> Result<Self> {
        if is_pipe(path) {
            let writer = Arc::new(Mutex::new(BufWriter::new(Box::new(io::stdout()) as _)));
            return Ok(Self { name: "standard output".into(), writer, draft: None });
        }
        let (file, draft) = open(path).map_err(|cause| Error::io("write", path, cause))?;
        Ok(Self { name: path.into(), writer: Arc::new(Mutex::new(BufWriter::new(Box::new(file)))), draft })
    }

    /// An output that holds all of its `contents` already.
    pub fn with(path: &Path, contents: &[u8]) -> Result<Self> {
        let mut file = Self::create(path)?;
        file.put(contents)?;
        file.write_out().map(|()| file)
    }

    /// Writes all of `bytes`, with an error that names the file.
    pub fn put(&mut self, bytes: &[u8]) -> Result<()> {
        self.writer().write_all(bytes).map_err(|cause| Error::io("write", &self.name, cause))
    }

    /// Passes on all that was put.
    fn write_out(&mut self) -> Result<()> {
        self.writer().flush().map_err(|cause| Error::io("write", &self.name, cause))
    }

    /// An action that does that for a reader who may be waiting. An error comes again at the next write.
    pub fn flusher(&self) -> impl Fn() + 'static {
        let writer = self.draft.is_none().then(|| Arc::downgrade(&self.writer));
        move || {
            if let Some(writer) = writer.as_ref().and_then(|writer| writer.upgrade()) {
                let _ = writer.lock().map(|mut writer| writer.flush());
            }
        }
    }

    pub fn set_permissions(&mut self, permissions: fs::Permissions) -> Result<()> {
        let Some(draft) = &self.draft else { return Ok(()) };
        fs::set_permissions(&draft.path, permissions).map_err(|cause| Error::io("write", &self.name, cause))
    }

    fn writer(&self) -> MutexGuard<'_, Writer> {
        self.writer.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Finishes every file before it names any, so that a failure leaves no mix of old and new.
pub fn commit(files: impl IntoIterator<Item = OutputFile>) -> Result<()> {
    commit_after(files, || Ok(()))
}

/// The same, with `make_room` run just before the files get their names.
pub fn commit_after(
    files: impl IntoIterator<Item = OutputFile>,
    make_room: impl FnOnce() -> Result<()>,
) -> Result<()> {
    let finish = |mut file: OutputFile| file.write_out().map(|()| file.draft.map(|draft| (file.name, draft)));
    let mut drafts: Vec<_> =
        files.into_iter().filter_map(|file| finish(file).transpose()).collect::<Result<_>>()?;
    uninterrupted(|| {
        make_room()?;
        drafts.iter_mut().try_for_each(|(name, draft)| {
            fs::rename(&draft.path, &draft.target).map_err(|cause| Error::io("write", name, cause))?;
            draft.path.disable_cleanup(true);
            Ok(())
        })
    })
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer().flush()
    }
}

fn open(path: &Path) -> io::Result<(File, Option<Draft>)> {
    let existing = match fs::metadata(path) {
        Ok(metadata) => Some(metadata),
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => None,
        Err(cause) => return Err(cause),
    };
    let open_existing = || OpenOptions::new().append(true).open(path);
    let replaceable = existing.as_ref().is_none_or(fs::Metadata::is_file);
    let Some(target) = follow_links(path).filter(|_| replaceable) else {
        return Ok((open_existing()?, None));
    };
    // Unlike the crate's own `tempfile_in`, this gives the permissions of an ordinary new file.
    let folder = target.parent().unwrap_or(Path::new("."));
    let make = || tempfile::Builder::new().prefix(".rsfec-").make_in(folder, |path| File::create_new(path));
    let (draft, removal) = with_clean_up(make, |draft| {
        let litter = draft.path().to_path_buf();
        move || drop(fs::remove_file(litter))
    })?;
    let (file, draft) = draft.into_parts();
    if let Some(metadata) = existing {
        // A rename would replace a write-protected file without asking.
        open_existing()?;
        file.set_permissions(metadata.permissions())?;
    }
    Ok((file, Some(Draft { path: draft, target, _removal: removal })))
}
