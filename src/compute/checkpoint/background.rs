//! Waits for the disk on a thread of its own, so that the computation need not.

use std::sync::mpsc::{self, Receiver, SendError, Sender};
use std::thread;

type Task = Box<dyn FnOnce() + Send>;

/// Runs one task at a time, and is dropped only when that is done.
pub struct Background {
    tasks: Sender<Task>,
    /// Hears when the thread has nothing to do.
    idle: Receiver<()>,
    is_busy: bool,
}

impl Background {
    /// Returns once the thread has its memory, so that a later look at the limits counts it.
    pub fn start() -> Self {
        let ((tasks, queue), (report, idle)) = (mpsc::channel::<Task>(), mpsc::channel());
        let serve = move || {
            while let Ok(task) = report
                .send(())
                .map_or(Err(mpsc::RecvError), |()| queue.recv())
            {
                task();
            }
        };
        // If the system refuses the thread, both channels close.
        let _ = thread::Builder::new().spawn(serve);
        let _ = idle.recv();
        Self {
            tasks,
            idle,
            is_busy: false,
        }
    }

    pub fn is_busy(&mut self) -> bool {
        self.is_busy = self.is_busy && self.idle.try_recv() == Err(mpsc::TryRecvError::Empty);
        self.is_busy
    }

    pub fn wait(&mut self) {
        if std::mem::take(&mut self.is_busy) {
            let _ = self.idle.recv();
        }
    }

    /// Starts `task` after the one before it. Without a thread, the caller does it.
    pub fn run(&mut self, task: impl FnOnce() + Send + 'static) {
        self.wait();
        match self.tasks.send(Box::new(task)) {
            Ok(()) => self.is_busy = true,
            Err(SendError(task)) => task(),
        }
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        self.wait();
    }
}
