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
        let own_end = self.0.try_wait().ok().flatten();
        group::end(&self.0);
        // It may have gone already, which is as good.
        let _ = (self.0.kill(), self.0.wait());
        group::sweep();
        own_end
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

    use rustix::process::{Pid, Signal, WaitOptions, kill_process, kill_process_group, waitpid};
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
            #[cfg(target_os = "linux")]
            let _ = rustix::process::set_child_subreaper(Some(rustix::process::getpid()));
            let Ok(mut signals) = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM]) else { return };
            std::thread::spawn(move || {
                let Some(signal) = signals.forever().next() else { return };
                let living = living();
                living.iter().copied().for_each(kill);
                kill_strays();
                std::process::exit(128 + signal);
            });
        });
        let mut living = living();
        command.process_group(0).spawn().inspect(|child| living.push(Pid::from_child(child)))
    }

    /// Kills what has left its bot's group, once no bot is left to need it.
    pub fn sweep() {
        if living().is_empty() {
            kill_strays();
        }
    }

    /// On Linux a bot's orphans become this process's children, and each that dies leaves its own to it in turn.
    fn kill_strays() {
        let children = || {
            let lists = std::fs::read_dir("/proc/self/task").into_iter().flatten().flatten();
            let lists: String =
                lists.filter_map(|task| std::fs::read_to_string(task.path().join("children")).ok()).collect();
            lists.split_whitespace().filter_map(|pid| Pid::from_raw(pid.parse().ok()?)).collect::<Vec<_>>()
        };
        while children()
            .into_iter()
            .filter(|&stray| {
                kill_process(stray, Signal::KILL).is_ok() && waitpid(Some(stray), WaitOptions::empty()).is_ok()
            })
            .count()
            > 0
        {}
    }

    /// A group is killed once only, since its number may later be another's.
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

    pub fn sweep() {}
}
