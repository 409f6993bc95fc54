//! Output that replaces a file only once it is complete.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

use crate::failure::{Failure, Outcome};

/// The file that an interrupt must remove.
static UNFINISHED: Mutex<Option<PathBuf>> = Mutex::new(None);

/// Lets `content` write to `path`, or to standard output.
pub fn write(path: Option<&Path>, content: impl FnOnce(&mut dyn Write) -> Outcome) -> Outcome {
    let Some(path) = path.filter(|&path| path != Path::new("-")) else {
        return buffered(io::stdout().lock(), content);
    };
    let fault = |error: io::Error| Failure::work(format!("cannot write {path:?}: {error}"));
    let existing: Option<Metadata> = fs::metadata(path).ok();
    if let Some(existing) = &existing {
        // A device or a pipe cannot be replaced. Opening a file shows that it may be.
        let opened: File = File::options().append(true).open(path).map_err(fault)?;
        if !existing.is_file() {
            return buffered(opened, content);
        }
    }
    // A link keeps pointing at the file.
    let target: PathBuf = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let partial: NamedTempFile = start(&target).map_err(fault)?;
    buffered(partial.as_file(), content)?;
    existing
        .map_or(Ok(()), |existing| partial.as_file().set_permissions(existing.permissions()))
        .map_err(fault)?;
    partial.as_file().sync_all().map_err(fault)?;
    partial.persist(target).map(drop).map_err(|error| fault(error.error))
}

fn unfinished() -> MutexGuard<'static, Option<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

fn abandon() {
    let _ = unfinished().as_ref().map(fs::remove_file);
    std::process::exit(130);
}

fn abandon_on_signals() {
    // This fails if a signal is ignored, as under `nohup` or in a script's background, and that then stays so.
    if ctrlc::try_set_handler(abandon).is_err() {
        #[cfg(unix)]
        if let Ok(mut signals) = signal_hook::iterator::Signals::new([signal_hook::consts::SIGTERM]) {
            std::thread::spawn(move || signals.forever().for_each(|_| abandon()));
        }
    }
}

/// A new file beside `target`, which is removed if the command fails or is interrupted.
fn start(target: &Path) -> io::Result<NamedTempFile> {
    abandon_on_signals();
    let (mut slot, folder) = (
        unfinished(),
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new(".")),
    );
    // Made by the usual call, so that it gets the usual permissions.
    let partial: NamedTempFile =
        tempfile::Builder::new().prefix(".mcr-").make_in(folder, |path| File::create_new(path))?;
    *slot = Some(partial.path().into());
    Ok(partial)
}

fn buffered(sink: impl Write, content: impl FnOnce(&mut dyn Write) -> Outcome) -> Outcome {
    let mut out: BufWriter<_> = BufWriter::with_capacity(1 << 16, sink);
    content(&mut out)?;
    Ok(out.flush()?)
}
