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

/// Each is taken by itself, since one that is ignored must stay so: a hang-up under `nohup`, and an interrupt in a script's background.
fn abandon_on_signals() {
    let _ = ctrlc::try_set_handler(abandon);
    #[cfg(unix)]
    {
        use signal_hook::consts::{SIGHUP, SIGTERM};
        let heeded = [SIGTERM].into_iter().chain((!may_ignore_hang_ups()).then_some(SIGHUP));
        if let Ok(mut signals) = signal_hook::iterator::Signals::new(heeded) {
            std::thread::spawn(move || signals.forever().for_each(|_| abandon()));
        }
    }
}

/// Linux tells, in the lowest bit of a mask. Elsewhere it is enough that `nohup` leaves no output on a terminal.
#[cfg(unix)]
fn may_ignore_hang_ups() -> bool {
    let status: String = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask: Option<&str> = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    match mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok()) {
        Some(ignored) => ignored & 1 == 1,
        None => !io::IsTerminal::is_terminal(&io::stdout()),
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
