//! Repeats the user's arguments in the next command that we propose.

use clap::Args;

use crate::config::flags::ProjectFlags;
use crate::text::shell_word;

/// The user's arguments to `Command` that say what the `project` is, each with a space in front.
/// The others, such as the gates and the format, are left out, since other commands do not take
/// them. The root is always given as `--root`, which every command takes.
pub fn project_arguments<Command: Args>(project: &ProjectFlags) -> String {
    let shared = ProjectFlags::augment_args(clap::Command::new("project"));
    let own = Command::augment_args(clap::Command::new("own"));
    let find = |command: &clap::Command, name: &str| {
        let is_named = |option: &&clap::Arg| {
            option.get_long_and_visible_aliases().is_some_and(|names| names.contains(&name))
        };
        command.get_arguments().find(is_named).map(|option| option.get_action().takes_values())
    };
    let mut arguments = std::env::args_os().skip(2).map(|word| word.to_string_lossy().into_owned());
    let root = project.root.as_ref().map(|root| shell_word(&root.to_string_lossy()));
    let mut kept = root.map_or(String::new(), |root| format!(" --root {root}"));
    while let Some(word) = arguments.next() {
        let Some(option) = word.strip_prefix("--") else { continue };
        let name = option.split('=').next().unwrap_or_default();
        let has_value_after = find(&own, name) == Some(true) && name == option;
        let value = if has_value_after { arguments.next() } else { None };
        if find(&shared, name).is_some() && name != "root" {
            kept.extend([" --", &shell_word(option)]);
            kept.extend(value.map(|value| format!(" {}", shell_word(&value))));
        }
    }
    kept
}
