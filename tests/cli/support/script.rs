//! A few file commands in the syntax of a shell, which do the same on every system.
//!
//! | Command | Effect |
//! |---|---|
//! | `echo TEXT > FILE`, `>> FILE` | Writes or appends one line |
//! | `echo TEXT 1<> FILE` | Overwrites the start of a file, without emptying it first |
//! | `: > FILE` | Empties a file |
//! | `rm PATH…`, `mkdir FOLDER…` | As `rm -r` and `mkdir -p` |
//! | `mv FROM… TO`, `cp FROM… TO` | As `mv` and `cp -Rp` |
//! | `ln FILE NAME` | Makes a hard link |
//! | `ln -s TARGET NAME` | Makes a symlink. Only on Unix |
//! | `touch [DATE] FILE…` | Sets the time of a file to now, or to a UTC date such as `2020-01-01T00:10` |
//! | `sed s/OLD/NEW/ FILE…` | Replaces plain text |
//! | `[NAME=VALUE] git …` | Runs git |
//!
//! `;` separates commands, `'` quotes a word, and `*` in a file's name matches any text.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use globset::Glob;
use jiff::civil::DateTime;
use jiff::tz::Offset;

use super::{Project, Run, until};

impl Project {
    #[track_caller]
    pub fn perform(&self, script: &str) {
        for words in commands(script) {
            self.perform_one(&Vec::from_iter(words.iter().map(String::as_str)));
        }
    }

    #[track_caller]
    fn perform_one(&self, words: &[&str]) {
        match *words {
            ["echo", text, ">", file] => self.write(file, format!("{text}\n")),
            ["echo", text, mode @ (">>" | "1<>"), file] => {
                let opened = File::options().write(true).append(mode == ">>").open(self.path(file));
                writeln!(opened.unwrap(), "{text}").unwrap();
            }
            [":", ">", file] => self.write(file, ""),
            ["rm", ref paths @ ..] => self.expand(paths).for_each(|path| remove(&path)),
            ["mkdir", ref folders @ ..] => {
                self.expand(folders).try_for_each(fs::create_dir_all).unwrap();
            }
            ["mv", ref from @ .., to] => {
                self.expand(from).for_each(|from| rename(&from, &self.target(&from, to)));
            }
            ["cp", ref from @ .., to] => {
                self.expand(from).for_each(|from| copy(&from, &self.target(&from, to)));
            }
            ["ln", file, name] => fs::hard_link(self.path(file), self.path(name)).unwrap(),
            #[cfg(unix)]
            ["ln", "-s", target, name] => {
                std::os::unix::fs::symlink(target, self.path(name)).unwrap()
            }
            ["touch", date, ref files @ ..] if let Ok(date) = date.parse::<DateTime>() => {
                let since_1970 =
                    Offset::UTC.to_timestamp(date).unwrap().as_duration().unsigned_abs();
                let time = SystemTime::UNIX_EPOCH + since_1970;
                self.expand(files).for_each(|file| set_time(&file, time));
            }
            ["touch", ref files @ ..] => {
                self.expand(files).for_each(|file| set_time(&file, SystemTime::now()));
            }
            ["sed", rule, ref files @ ..]
                if let ["s", old, new, ""] = *Vec::from_iter(rule.split('/')) =>
            {
                for file in self.expand(files) {
                    fs::write(&file, fs::read_to_string(&file).unwrap().replace(old, new)).unwrap();
                }
            }
            ["git", ref arguments @ ..] => drop(Run::of(self.git().args(arguments)).exits(0)),
            [variable, "git", ref arguments @ ..] => {
                Run::of(self.git().envs(variable.split_once('=')).args(arguments)).exits(0);
            }
            _ => panic!("no such command: {words:?}"),
        }
    }

    fn expand(&self, names: &[&str]) -> impl Iterator<Item = PathBuf> {
        let paths = names.iter().map(|name| self.path(name));
        paths.flat_map(|path| matches(&path)).collect::<Vec<_>>().into_iter()
    }

    /// Where `from` goes if it is moved or copied to `to`, which may be a folder.
    fn target(&self, from: &Path, to: &str) -> PathBuf {
        let to = self.path(to);
        if to.is_dir() { to.join(from.file_name().unwrap()) } else { to }
    }
}

/// The words of each command.
fn commands(script: &str) -> Vec<Vec<String>> {
    let mut commands = vec![Vec::new()];
    for (number, part) in script.split('\'').enumerate() {
        if number % 2 == 1 {
            commands.last_mut().unwrap().push(part.into());
            continue;
        }
        for word in part.replace(';', " ; ").split_whitespace() {
            match word {
                ";" => commands.push(Vec::new()),
                _ => commands.last_mut().unwrap().push(word.into()),
            }
        }
    }
    commands
}

fn matches(path: &Path) -> Vec<PathBuf> {
    let name = path.file_name().unwrap().to_str().unwrap();
    if !name.contains('*') {
        return vec![path.into()];
    }
    let glob = Glob::new(name).unwrap().compile_matcher();
    let entries = path.parent().unwrap().read_dir().unwrap().map(Result::unwrap);
    let found: Vec<_> = entries
        .filter(|entry| glob.is_match(entry.file_name()))
        .map(|entry| entry.path())
        .collect();
    assert!(!found.is_empty(), "nothing matches {}", path.display());
    found
}

/// Windows may refuse while the daemon is reading the file. So try again, as editors do.
pub(super) fn rename(from: &Path, to: &Path) {
    until(|| fs::rename(from, to), Result::is_ok).unwrap();
}

fn remove(path: &Path) {
    let remove = || if path.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) };
    until(remove, Result::is_ok).unwrap();
}

fn copy(from: &Path, to: &Path) {
    copy_with(from, to, &|from, to| set_time(to, from.metadata().unwrap().modified().unwrap()));
}

/// Copies a file or a whole folder, and calls `after` with both paths of each file.
pub(super) fn copy_with(from: &Path, to: &Path, after: &dyn Fn(&Path, &Path)) {
    if from.is_dir() {
        fs::create_dir_all(to).unwrap();
        for entry in from.read_dir().unwrap().map(Result::unwrap) {
            copy_with(&entry.path(), &to.join(entry.file_name()), after);
        }
    } else {
        // Not `fs::copy`, which keeps the time on some systems.
        fs::write(to, fs::read(from).unwrap()).unwrap();
        after(from, to);
    }
}

fn set_time(file: &Path, time: SystemTime) {
    File::options().create(true).append(true).open(file).unwrap().set_modified(time).unwrap();
}
