//! Replacing a file so that a crash leaves either the old one or the new one.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::Error;

/// A rename fails while a spreadsheet or a virus scanner has the file open, so it is tried again after these waits.
const RENAME_WAITS_MS: [u64; 4] = [10, 40, 150, 300];
/// A longer chain of symbolic links is taken for a loop.
const MAX_LINKS: usize = 40;

/// Replaces the file at `path`, and makes its folder if need be. A crash or a full disk leaves the old file whole.
///
/// A symbolic link stays, and the file that it names is replaced.
pub fn write_atomically(path: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> Result<(), Error> {
    replace(path.as_ref(), contents.as_ref(), None)
}

/// Like [`write_atomically`], but it can move the old file to `backup` once the new one is safely on disk.
pub fn replace(path: &Path, contents: &[u8], backup: Option<&Path>) -> Result<(), Error> {
    let write = || {
        let target = follow_links(path)?;
        fs::create_dir_all(folder_of(&target))?;
        // The name is fixed, so that the next write reuses a draft that a crash left behind.
        let mut draft = draft_for(&target)
            .rand_bytes(0)
            .make_in(folder_of(&target), |draft| File::create(draft))?;
        draft.write_all(contents)?;
        draft.as_file().sync_all()?;
        let mut draft = draft.into_temp_path();
        if let Some(backup) = backup.filter(|_| target.exists()) {
            match rename(&target, backup) {
                Err(cause) if cause.kind() == io::ErrorKind::CrossesDevices => {
                    fs::copy(&target, backup)?;
                }
                moved => moved?,
            }
        }
        rename(&draft, &target)?;
        draft.disable_cleanup(true);
        // This makes the rename outlast a power cut. Where a folder cannot be flushed, the file is still in place.
        _ = File::open(folder_of(&target)).and_then(|folder| folder.sync_all());
        Ok(())
    };
    write().map_err(|cause| Error::Write { path: path.to_owned(), cause })
}

/// Finds out now, rather than after hours of work, whether `path` can be written. It creates no folder, and leaves
/// no file behind.
pub fn check_writable(path: &Path) -> Result<(), Error> {
    let probe = || {
        let target = std::path::absolute(follow_links(path)?)?;
        let existing = target.ancestors().skip(1).find(|folder| folder.symlink_metadata().is_ok());
        let folder = existing.unwrap_or(folder_of(&target));
        draft_for(&target).make_in(folder, |draft| File::create_new(draft)).map(drop)
    };
    probe().map_err(|cause| Error::Write { path: path.to_owned(), cause })
}

/// Whether writing to the two paths would replace the same file. The file need not exist yet.
pub fn is_same_file(a: &Path, b: &Path) -> bool {
    let resolved = |path: &Path| {
        let target = follow_links(path).and_then(std::path::absolute).ok()?;
        target.ancestors().find_map(|existing| {
            Some(existing.canonicalize().ok()?.join(target.strip_prefix(existing).ok()?))
        })
    };
    a == b || resolved(a).is_some_and(|a| Some(a) == resolved(b))
}

/// A draft is named after its file, and is removed when it is dropped.
fn draft_for(target: &Path) -> tempfile::Builder<'_, 'static> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(target.file_name().unwrap_or_default()).suffix(".part");
    builder
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}

/// Unlike `canonicalize`, it also follows a link to a file that does not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

fn rename(from: &Path, to: &Path) -> io::Result<()> {
    for wait in RENAME_WAITS_MS {
        match fs::rename(from, to) {
            Err(cause) if cause.kind() != io::ErrorKind::CrossesDevices => {
                std::thread::sleep(Duration::from_millis(wait));
            }
            settled => return settled,
        }
    }
    fs::rename(from, to)
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_link_stays_and_its_file_is_written() {
        let folder = tempfile::tempdir().unwrap();
        let link = folder.path().join("link");
        std::os::unix::fs::symlink("kept/file", &link).unwrap();
        for text in ["new", "replaced"] {
            write_atomically(&link, text).unwrap();
            assert!(link.is_symlink());
            assert_eq!(fs::read_to_string(folder.path().join("kept/file")).unwrap(), text);
        }
    }

    #[test]
    fn a_link_to_a_file_that_does_not_exist_yet_is_the_same_file() {
        let folder = tempfile::tempdir().unwrap();
        let [link, file, other] =
            ["link", "new/file", "new/other"].map(|name| folder.path().join(name));
        std::os::unix::fs::symlink("new/file", &link).unwrap();
        assert!(is_same_file(&link, &file) && !is_same_file(&link, &other));
    }

    #[test]
    fn a_loop_of_links_is_refused() {
        let folder = tempfile::tempdir().unwrap();
        let link = folder.path().join("link");
        std::os::unix::fs::symlink("link", &link).unwrap();
        assert!(write_atomically(&link, "").unwrap_err().to_string().contains("loop"));
    }
}
