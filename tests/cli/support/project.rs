use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

use super::{Daemon, assert_holds, pluck};

const BINARY: &str = env!("CARGO_BIN_EXE_sdd-coverage");
const NOBODY: u32 = 65534;

pub const REQUIREMENTS: &str = "requirements:
  - { id: FR-1, title: One, description: It MUST work. }
  - { id: FR-2, title: Two, description: It MUST work too. }
";

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The code of each Rust file in `src/` that is not a test, by its path there: `index/read/rows`.
pub fn product_code() -> Vec<(String, String)> {
    let src = repository().join("src");
    let files = ignore::Walk::new(&src).map(Result::unwrap).filter_map(|entry| {
        let name = entry.path().strip_prefix(&src).unwrap().to_str().unwrap();
        let name = name.strip_suffix(".rs").filter(|name| !name.contains("tests"))?;
        Some((name.to_owned(), fs::read_to_string(entry.path()).unwrap()))
    });
    files.collect()
}

/// A project in a temporary folder, with room beside it at `../`.
pub struct Project {
    _folder: TempDir,
    pub root: PathBuf,
}

impl Project {
    pub fn bare() -> Self {
        let folder =
            tempfile::Builder::new().permissions(Permissions::from_mode(0o755)).tempdir().unwrap();
        let root = folder.path().canonicalize().unwrap().join("project");
        fs::create_dir(&root).unwrap();
        Self { _folder: folder, root }
    }

    /// With `REQUIREMENTS`, no tasks, and `files`.
    pub fn new(files: &[(&str, &str)]) -> Self {
        Self::of(&[&[("requirements.yaml", REQUIREMENTS)], files].concat())
    }

    /// With only `files`.
    pub fn of(files: &[(&str, &str)]) -> Self {
        let project = Self::bare();
        for (name, text) in files {
            project.write(name, text);
        }
        project
    }

    pub fn fixture(name: &str) -> Self {
        let project = Self::bare();
        project.shell(&format!("cp -R '{}/fixtures/{name}/.' .", repository().display()));
        project
    }

    pub fn path(&self, name: &str) -> PathBuf {
        name.strip_prefix("../")
            .map_or(self.root.join(name), |beside| self.root.with_file_name(beside))
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    #[track_caller]
    pub fn edit(&self, name: &str, from: &str, to: &str) {
        let text = self.read(name);
        assert_holds(&text, &[from]);
        self.write(name, text.replace(from, to));
    }

    pub fn rename(&self, from: &str, to: &str) {
        fs::rename(self.path(from), self.path(to)).unwrap();
    }

    /// The same `program` for every user, whatever their variables and git settings.
    pub fn program(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(&self.root)
            .stdin(Stdio::null())
            .env_clear()
            .env("PATH", std::env::var_os("PATH").unwrap());
        command
    }

    #[track_caller]
    pub fn shell(&self, script: &str) {
        Run::of(self.program("sh").args(["-ec", script])).exits(0);
    }

    pub fn commit(&self, date: &str) {
        self.shell(&format!("git init -q; git add -A; git -c user.name=test -c user.email=test@example.com commit -qm change --date {date}T00:00:00Z"));
    }

    /// The binary, with `arguments` split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(BINARY);
        command.args(arguments.split_whitespace());
        command
    }

    /// As `command`, after `wrapper` has set the scene and ended with `exec "$@"`.
    pub fn wrapped(&self, wrapper: &[&str], arguments: &str) -> Command {
        let mut command = self.program(wrapper[0]);
        command.args(&wrapper[1..]).args(["wrapper", BINARY]).args(arguments.split_whitespace());
        command
    }

    /// As `command`, for a user whom permissions apply to.
    pub fn unprivileged(&self, arguments: &str) -> Command {
        if self.root.metadata().unwrap().uid() != 0 {
            return self.command(arguments);
        }
        // The build folder may be closed to other users.
        self.shell(&format!("[ -e ../binary ] || cp '{BINARY}' ../binary"));
        let mut command = self.program(self.path("../binary"));
        command.args(arguments.split_whitespace()).uid(NOBODY).gid(NOBODY);
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }

    #[track_caller]
    pub fn scan(&self, options: &str) -> Value {
        self.run(&format!("scan --format json {options}")).exits(0).json()
    }

    /// Each annotation as `file id type`.
    #[track_caller]
    pub fn found(&self, options: &str) -> Vec<String> {
        pluck(&self.scan(options)["annotations"], &["file", "reqId", "type"])
    }

    /// Each counted requirement with its status, and the kinds that it lacks.
    pub fn standings(&self, options: &str) -> Vec<String> {
        let standing = |found: &Value| {
            let lacking = found["lackingKinds"].as_array().into_iter().flatten();
            let words = [&found["id"], &found["status"]].into_iter().chain(lacking);
            words.map(|word| word.as_str().unwrap()).collect::<Vec<_>>().join(" ")
        };
        self.scan(options)["requirements"].as_array().unwrap().iter().map(standing).collect()
    }

    /// A daemon that has finished its first scan, and that only events can tell of changes.
    pub fn serve(&self, options: &str) -> Daemon {
        Daemon::start(&mut self.command(&format!("serve --port 0 --poll 0 {options}"))).ready()
    }
}

#[derive(Debug)]
pub struct Run {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{self:#?}");
        self
    }

    #[track_caller]
    pub fn prints(self, parts: &[&str]) -> Self {
        assert_holds(&self.out, parts);
        self
    }

    #[track_caller]
    pub fn complains(self, parts: &[&str]) -> Self {
        assert_holds(&self.err, parts);
        self
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }
}
