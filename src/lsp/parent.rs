//! Ends the server when the editor has gone. A closed input usually says so, but another child of
//! the editor may have inherited that input and keep it open.

use std::time::Duration;

use process_alive::Pid;

const PAUSE: Duration = Duration::from_secs(1);

/// Exits once process `id` has ended. An id that we cannot see now is ignored, because a server in
/// a container cannot see the editor that started it.
// @req SCS-EDIT-008
pub fn exit_with(id: i32) {
    let is_alive = move || Pid::try_from(id).is_ok_and(|id| process_alive::state(id).is_alive());
    if is_alive() {
        std::thread::spawn(move || {
            while is_alive() {
                std::thread::sleep(PAUSE);
            }
            // The protocol requires exit code 1 if no `shutdown` came first.
            std::process::exit(1)
        });
    }
}
