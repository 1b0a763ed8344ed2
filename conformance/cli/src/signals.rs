//! Turns each signal that would end us into an orderly exit, with the status that a shell would report.

use pngcert_support::cleanup;

/// Without the handlers a signal still ends the program; it only leaves things behind.
#[cfg(unix)]
pub fn watch() {
    use signal_hook::{consts::*, iterator::Signals};

    let mut others = vec![SIGQUIT, SIGABRT, SIGTRAP, SIGSYS, SIGUSR1, SIGUSR2];
    others.extend([SIGALRM, SIGVTALRM, SIGPROF, SIGXCPU, SIGXFSZ]);
    if cfg!(target_os = "linux") {
        const SIGPWR: i32 = 30;
        const REAL_TIME: std::ops::RangeInclusive<i32> = 34..=64;
        others.extend([SIGIO, SIGPWR].into_iter().chain(REAL_TIME));
    }
    if !is_hangup_ignored() {
        others.push(SIGHUP);
    }
    let Ok(mut signals) = Signals::new([SIGINT, SIGTERM]) else { return };
    for signal in others {
        // The C library may keep one for itself.
        let _ = signals.add_signal(signal);
    }
    std::thread::spawn(move || {
        let mut signals = signals.forever();
        let Some(first) = signals.next() else { return };
        std::thread::spawn(move || cleanup::exit(128 + first));
        // Printing what a run has so far may block. One signal is often sent twice, so only a later one cuts that short.
        let start = std::time::Instant::now();
        if signals.any(|_| start.elapsed().as_secs() >= 1) {
            std::process::exit(128 + first);
        }
    });
}

/// Whether we run under `nohup`, which a handler would undo.
#[cfg(unix)]
fn is_hangup_ignored() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    match mask {
        Some(mask) => mask & 1 == 1,
        // A child inherits what we ignore.
        None => std::process::Command::new("sh").args(["-c", "kill -HUP $$"]).status().is_ok_and(|end| end.success()),
    }
}

#[cfg(not(unix))]
pub fn watch() {
    let _ = ctrlc::set_handler(|| cleanup::exit(130));
}
