use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;

use serde_json::Value;
use tempfile::TempDir;

use super::script::{copy_with, rename};
use super::{Daemon, assert_holds, pluck};

pub(super) const BINARY: &str = env!("CARGO_BIN_EXE_sdd-coverage");
/// Programs on Windows need some of these.
const KEPT_VARIABLES: [&str; 4] = ["PATH", "SystemRoot", "TEMP", "TMP"];

pub const REQUIREMENTS: &str = "requirements:
  - { id: FR-1, title: One, description: It MUST work. }
  - { id: FR-2, title: Two, description: It MUST work too. }
";

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn file_uri(path: &Path) -> String {
    format!("file:///{}", path.to_str().unwrap().replace('\\', "/").trim_start_matches('/'))
}

/// The code of each Rust file in `src/` that is not a test, by its path there: `index/read/rows`.
pub fn product_code() -> Vec<(String, String)> {
    let src = repository().join("src");
    let files = ignore::Walk::new(&src).map(Result::unwrap).filter_map(|entry| {
        let name = entry.path().strip_prefix(&src).unwrap().to_str().unwrap().replace('\\', "/");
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
        let folder = tempfile::tempdir().unwrap();
        let real = folder.path().canonicalize().unwrap();
        // Nobody writes the prefix that Windows puts on a resolved path.
        let root = Path::new(real.to_str().unwrap().trim_start_matches(r"\\?\")).join("project");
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
        project.add_fixture(name);
        project
    }

    pub fn add_fixture(&self, name: &str) {
        copy_with(&repository().join("fixtures").join(name), &self.root, &|_, _| {});
    }

    pub fn path(&self, name: &str) -> PathBuf {
        let mut path = self.root.clone();
        for part in name.split('/') {
            match part {
                "." => {}
                ".." => drop(path.pop()),
                _ => path.push(part),
            }
        }
        path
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
        rename(&self.path(from), &self.path(to));
    }

    /// The same `program` for every user, whatever their variables and git settings.
    pub fn program(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(&self.root)
            .stdin(Stdio::null())
            .env_clear()
            .envs(KEPT_VARIABLES.iter().filter_map(|name| Some((name, std::env::var_os(name)?))))
            .env("GIT_CONFIG_NOSYSTEM", "1");
        command
    }

    pub fn git(&self) -> Command {
        static HAS_GIT: OnceLock<bool> = OnceLock::new();
        let has_git = || self.program("git").arg("--version").output().is_ok();
        // `.ci/windows` looks for these words.
        assert!(*HAS_GIT.get_or_init(has_git), "this test needs git");
        let mut git = self.program("git");
        git.args(["-c", "user.name=test", "-c", "user.email=test@example.com"]);
        git
    }

    pub fn commit(&self, date: &str) {
        self.perform(&format!(
            "git init -q; git add -A; git commit -qm change --date {date}T00:00:00Z"
        ));
    }

    /// The binary, with `arguments` split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(BINARY);
        command.args(arguments.split_whitespace());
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
