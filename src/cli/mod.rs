//! The commands. Each loads its options, connects the other modules and prints the result. They
//! have no rules of their own.

mod accept;
mod agents;
mod arguments;
mod doctor;
mod edit;
mod impact;
mod init;
mod inspect;
mod interactive;
mod link;
mod output;
mod scan;
mod scopes;
mod serve;
mod suggest;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::config::flags::{Command, Flags};
use crate::model::Result;
use crate::{lsp, mcp, report};

const GATE_FAILED: u8 = 1;
const BAD_INPUT: u8 = 2;

/// Runs the command line of this process, and returns its exit status.
// @req SCS-CLI-001
pub fn run() -> ExitCode {
    dispatch(Flags::parse().command).unwrap_or_else(|error| {
        output::print_diagnostics(&error.0);
        ExitCode::from(BAD_INPUT)
    })
}

fn dispatch(command: Command) -> Result<ExitCode> {
    match command {
        Command::Scan(flags) => {
            return Ok(if scan::scan(&flags)? { ExitCode::SUCCESS } else { GATE_FAILED.into() });
        }
        Command::Serve(flags) => serve::serve(&flags),
        Command::Show { id, project } => inspect::show(&id, &project.merged()),
        Command::List { filter, sort, page, format, project } => {
            inspect::list(&filter, sort, page, format, &project.merged())
        }
        Command::Files { untraced, format, project } => {
            inspect::files(untraced, format, &project.merged())
        }
        Command::Tasks { feature, absent, format, project } => {
            inspect::tasks(feature.as_deref(), absent, format, &project.merged())
        }
        Command::Suggest(flags) => suggest::suggest(&flags),
        Command::Link { id, place, project } => link::link(&id, &place, &project),
        Command::Lsp { project, .. } => return Ok(lsp::serve(project.merged())),
        Command::Mcp { gates, project } => mcp::serve(project.merged(), gates),
        Command::Accept { ids, all, upgrade, project } => {
            accept::accept(if all { None } else { Some(&ids) }, upgrade, &project)
        }
        Command::Impact { since, format, output, project } => {
            impact::impact(&since, format, output.as_deref(), &project.merged())
        }
        Command::Doctor { write, project } => doctor::doctor(write, &project.merged()),
        Command::Init { root, agents } => init::init(root, agents),
        Command::Languages => output::print(report::text::languages()),
        Command::Completions { shell } => output::print(completions(shell)),
    }?;
    Ok(ExitCode::SUCCESS)
}

// @req SCS-CLI-005
fn completions(shell: clap_complete::Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Flags::command(), env!("CARGO_PKG_NAME"), &mut script);
    String::from_utf8_lossy(&script).into_owned()
}
