//! A process with all that it starts, so that they can be killed together.

pub use platform::ProcessGroup;

#[cfg(unix)]
mod platform {
    use rustix::process::{Pid, Signal, kill_process_group};
    use std::{
        io,
        os::unix::process::CommandExt,
        process::{Child, Command},
    };

    /// A process group.
    #[derive(Clone)]
    pub struct ProcessGroup(Pid);

    impl ProcessGroup {
        pub fn start(command: &mut Command) -> io::Result<(Child, Self)> {
            let child = command.process_group(0).spawn()?;
            let leader = Pid::from_child(&child);
            Ok((child, Self(leader)))
        }

        pub fn kill(&self) {
            let _ = kill_process_group(self.0, Signal::KILL);
        }
    }
}

#[cfg(windows)]
mod platform {
    use pngcert_support::parallel::lock;
    use std::{
        io,
        os::windows::io::AsRawHandle,
        process::{Child, Command},
        sync::{Arc, Mutex},
    };
    use win32job::{ExtendedLimitInfo, Job};

    /// A job. Windows kills its processes when it is closed, and so also when we are killed.
    #[derive(Clone)]
    pub struct ProcessGroup(Arc<Mutex<Option<Job>>>);

    impl ProcessGroup {
        pub fn start(command: &mut Command) -> io::Result<(Child, Self)> {
            let job = Job::create_with_limit_info(ExtendedLimitInfo::new().limit_kill_on_job_close())?;
            let child = command.spawn()?;
            // This fails for a child that has ended already.
            let _ = job.assign_process(child.as_raw_handle() as isize);
            Ok((child, Self(Arc::new(Mutex::new(Some(job))))))
        }

        pub fn kill(&self) {
            lock(&self.0).take();
        }
    }
}
