//! The progress bar of a computation. It appears after a second, and only on a terminal.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::compute::{Calculator, ComputeError, Digits, Stage};
use crate::support::units::Places;

const PATIENCE: Duration = Duration::from_secs(1);
const REDRAW: Duration = Duration::from_millis(200);
const BAR_LENGTH: u64 = 1000;

/// The latest word from the computation.
#[derive(Clone, Copy, Default)]
struct Report {
    stage: Option<Stage>,
    done: f64,
    /// The time that it took to get so far.
    after: Duration,
}

/// Computes, with a bar on stderr unless `quiet`.
pub fn compute(
    calculator: &Calculator,
    places: Places,
    quiet: bool,
) -> Result<Digits, ComputeError> {
    if quiet || !io::stderr().is_terminal() {
        return calculator.compute(places);
    }
    let (start, latest) = (Instant::now(), Mutex::new(Report::default()));
    let latest = || latest.lock().unwrap_or_else(PoisonError::into_inner);
    let observer = |stage, done: f64| {
        let mut report = latest();
        report.stage = Some(stage);
        if done > report.done {
            (report.done, report.after) = (done, start.elapsed());
        }
    };
    thread::scope(|scope| {
        // Dropping the sender, at the end of this scope, wakes the drawing thread.
        let (_running, ended) = mpsc::channel();
        // A computation goes on without a bar if there is no thread for one.
        let _ = thread::Builder::new().spawn_scoped(scope, || draw(start, || *latest(), ended));
        calculator.compute_observed(places, &observer)
    })
}

fn draw(start: Instant, latest: impl Fn() -> Report, ended: Receiver<()>) {
    let is_running_after = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    if !is_running_after(PATIENCE) {
        return;
    }
    // No colours, so NO_COLOR has nothing to turn off. A narrow terminal cuts the message short.
    let style = ProgressStyle::with_template("{prefix:12} [{bar:20}] {percent:>3}%  {wide_msg}");
    let style = style
        .expect("the template is well formed")
        .progress_chars("=> ");
    let bar = ProgressBar::new(BAR_LENGTH).with_style(style);
    let mut is_running = true;
    while is_running {
        let report = latest();
        bar.set_position((report.done * BAR_LENGTH as f64) as u64);
        bar.set_prefix(
            report
                .stage
                .map_or("starting".into(), |stage| stage.to_string()),
        );
        bar.set_message(times(report, start.elapsed()));
        is_running = is_running_after(REDRAW);
    }
    bar.finish_and_clear();
}

/// The time so far and, once there is enough to go by, the time left at the pace so far.
fn times(report: Report, elapsed: Duration) -> String {
    const ENOUGH_TO_GO_BY: f64 = 0.05;
    let elapsed = elapsed.as_secs_f64();
    let left = report.after.as_secs_f64() / report.done - elapsed;
    if report.done < ENOUGH_TO_GO_BY || left < 0.0 {
        return format!("{} so far", rough(elapsed.floor()));
    }
    format!(
        "{} so far, about {} left",
        rough(elapsed.floor()),
        rough(left.ceil())
    )
}

fn rough(seconds: f64) -> String {
    match seconds {
        ..100.0 => format!("{seconds:.0} s"),
        ..6000.0 => format!("{:.0} min", seconds / 60.0),
        _ => format!("{:.1} h", seconds / 3600.0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_estimate_is_given_only_while_the_pace_supports_one() {
        let shown = |done, after, elapsed| {
            let report = Report {
                stage: None,
                done,
                after: Duration::from_secs(after),
            };
            times(report, Duration::from_secs(elapsed))
        };
        assert_eq!(shown(0.0, 0, 2), "2 s so far");
        assert_eq!(shown(0.25, 10, 12), "12 s so far, about 28 s left");
        assert_eq!(shown(0.1, 900, 900), "15 min so far, about 2.2 h left");
        assert_eq!(shown(0.9, 9, 30), "30 s so far");
    }
}
