//! What only Unix has: a shell, users and signals.

use std::os::unix::fs::MetadataExt;
use std::os::unix::process::CommandExt;
use std::process::Command;

use super::project::BINARY;
use super::{Daemon, Project, Run, until};

const NOBODY: u32 = 65534;

impl Project {
    /// For what `perform` cannot do, such as symlinks and permissions.
    #[track_caller]
    pub fn shell(&self, script: &str) {
        Run::of(self.program("sh").args(["-ec", script])).exits(0);
    }

    /// As `command`, after `wrapper` has set the scene and ended with `exec "$@"`.
    #[cfg(target_os = "linux")]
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
        self.shell(&format!("chmod 755 ..; [ -e ../binary ] || cp '{BINARY}' ../binary"));
        let mut command = self.program(self.path("../binary"));
        command.args(arguments.split_whitespace()).uid(NOBODY).gid(NOBODY);
        command
    }
}

impl Daemon {
    pub fn signal(&self, name: &str) {
        assert!(
            Command::new("sh")
                .args(["-c", &format!("kill -{name} {}", self.pid())])
                .status()
                .unwrap()
                .success()
        );
    }

    /// Sends a signal, and returns the exit status.
    pub fn stop(mut self, signal: &str) -> Option<i32> {
        self.signal(signal);
        until(|| self.child.try_wait().unwrap(), Option::is_some).unwrap().code()
    }
}
