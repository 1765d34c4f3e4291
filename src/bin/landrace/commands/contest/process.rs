//! A child process that does not outlive its owner, and neither does anything that it has started.

use std::io;
use std::process::{Child, Command, Stdio};

pub struct Process(pub Child);

impl Process {
    /// Starts `command` with pipes for all three streams.
    pub fn start(command: &mut Command) -> io::Result<Self> {
        group::start(command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped())).map(Self)
    }

    /// Ends it, and says how it had ended if it had by itself.
    pub fn end(&mut self) -> Option<std::process::ExitStatus> {
        group::end(&self.0);
        // It may have gone already, which is as good.
        let _ = self.0.kill();
        self.0.wait().ok()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.end();
    }
}

/// Each bot leads a process group of its own. That hides it from the terminal's Ctrl-C, so signals are passed on.
#[cfg(unix)]
mod group {
    use std::io;
    use std::os::unix::process::CommandExt;
    use std::process::{Child, Command};
    use std::sync::{Mutex, MutexGuard, Once, PoisonError};

    use rustix::process::{Pid, Signal, kill_process_group};
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    use signal_hook::iterator::Signals;

    fn living() -> MutexGuard<'static, Vec<Pid>> {
        static LIVING: Mutex<Vec<Pid>> = Mutex::new(Vec::new());
        LIVING.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn kill(group: Pid) {
        // A group that has gone already is as good.
        let _ = kill_process_group(group, Signal::KILL);
    }

    pub fn start(command: &mut Command) -> io::Result<Child> {
        static WATCH: Once = Once::new();
        WATCH.call_once(|| {
            let Ok(mut signals) = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM]) else { return };
            std::thread::spawn(move || {
                let Some(signal) = signals.forever().next() else { return };
                let living = living();
                living.iter().copied().for_each(kill);
                std::process::exit(128 + signal);
            });
        });
        let mut living = living();
        command.process_group(0).spawn().inspect(|child| living.push(Pid::from_child(child)))
    }

    /// A group is killed once only, and before its leader is waited for, after which its number may be another's.
    pub fn end(child: &Child) {
        living().extract_if(.., |group| *group == Pid::from_child(child)).for_each(kill);
    }
}

#[cfg(not(unix))]
mod group {
    pub fn start(command: &mut std::process::Command) -> std::io::Result<std::process::Child> {
        command.spawn()
    }

    pub fn end(_: &std::process::Child) {}
}
