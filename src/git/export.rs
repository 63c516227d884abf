//! Writes out the files of a past commit, so that the ordinary scan can read them.

use std::fs;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Component, Path, PathBuf};
use std::process::Stdio;

use super::command::{git, run};

const SYMLINK_MODE: &str = "120000";
const SUBMODULE_MODE: &str = "160000";

struct Object {
    mode: String,
    id: String,
    path: PathBuf,
}

/// Writes those files of `commit` that `wanted` accepts, by their path in the working tree, into
/// `destination`. Returns the folder of the working tree that `destination` stands for.
// @req SCS-GATE-003
pub fn export(
    folder: &Path,
    commit: &str,
    destination: &Path,
    wanted: &dyn Fn(&Path) -> bool,
) -> io::Result<PathBuf> {
    let top = path_of(run(git(folder).args(["rev-parse", "--show-toplevel"]))?.trim_ascii_end());
    let listing = run(git(&top).args(["ls-tree", "-r", "-z", commit]))?;
    let objects = listing
        .split(|&byte| byte == 0)
        .filter_map(object)
        .filter(|object| wanted(&top.join(&object.path)));
    let (submodules, mut files): (Vec<_>, Vec<_>) =
        objects.partition(|object| object.mode == SUBMODULE_MODE);
    // Links come last, so that nothing is written through one.
    files.sort_by_key(|object| object.mode == SYMLINK_MODE);
    for Object { id, path, .. } in
        submodules.iter().filter(|object| top.join(&object.path).join(".git").exists())
    {
        export(&top.join(path), id, &destination.join(path), wanted)?;
    }
    for folder in files.iter().filter_map(|object| object.path.parent()) {
        fs::create_dir_all(destination.join(folder))?;
    }
    write_files(&top, &files, destination)?;
    Ok(top)
}

/// Reads `mode type id<TAB>path`. A path that could leave the destination is passed over.
fn object(record: &[u8]) -> Option<Object> {
    let tab = memchr::memchr(b'\t', record)?;
    let mut words = str::from_utf8(&record[..tab]).ok()?.split(' ');
    let object = Object {
        mode: words.next()?.into(),
        id: words.nth(1)?.into(),
        path: path_of(&record[tab + 1..]),
    };
    let stays_inside = object.path.components().all(|part| matches!(part, Component::Normal(_)));
    stays_inside.then_some(object)
}

fn write_files(top: &Path, files: &[Object], destination: &Path) -> io::Result<()> {
    let mut child = git(top)
        .args(["cat-file", "--batch"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let (mut requests, replies) =
        child.stdin.take().zip(child.stdout.take()).ok_or(io::ErrorKind::BrokenPipe)?;
    let mut replies = BufReader::new(replies);
    for file in files {
        requests.write_all(format!("{}\n", file.id).as_bytes())?;
        let mut header = String::new();
        replies.read_line(&mut header)?;
        let size = header.trim_end().rsplit(' ').next().and_then(|size| size.parse().ok());
        let size = size.ok_or_else(|| {
            io::Error::other(format!("git lacks the content of {}", file.path.display()))
        })?;
        let (mut content, path) = ((&mut replies).take(size), destination.join(&file.path));
        if file.mode == SYMLINK_MODE {
            let mut target = Vec::new();
            content.read_to_end(&mut target)?;
            #[cfg(unix)]
            std::os::unix::fs::symlink(path_of(&target), path)?;
        } else {
            io::copy(&mut content, &mut fs::File::create(path)?)?;
        }
        replies.skip_until(b'\n')?;
    }
    drop(requests);
    child.wait().map(drop)
}

fn path_of(bytes: &[u8]) -> PathBuf {
    cfg_select! {
        unix => { <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into() }
        _ => { String::from_utf8_lossy(bytes).into_owned().into() }
    }
}
