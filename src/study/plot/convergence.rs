//! Correct digits against steps.

use plotters::prelude::*;

use super::canvas::{self, COLOURS, PlotError, legend_stroke, pen, pixels};
use crate::support::units::{Places, Terms};

/// One run of the iteration.
pub struct Curve {
    pub terms: Terms,
    /// Those of x_0, x_1, and so on.
    pub correct_digits: Vec<Places>,
}

impl Curve {
    /// Steps and heights. The axis is logarithmic, with its foot one unit below 1 standing for 0.
    fn points(&self) -> impl Iterator<Item = (i32, f64)> {
        (0..).zip(self.correct_digits.iter().map(|digits| match digits.0 {
            0 => FOOT,
            count => (count as f64).log10(),
        }))
    }
}

const FOOT: f64 = -1.0;

/// With more steps than this, their dots would run together.
const MAX_DOTTED_STEPS: i32 = 80;

fn tick_label(height: &f64) -> String {
    const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    match height.round() as i32 {
        ..0 => "0".into(),
        0 => "1".into(),
        1 => "10".into(),
        power => {
            let digits = power.to_string();
            let raised = digits.bytes().map(|b| SUPERSCRIPTS[usize::from(b - b'0')]);
            "10".chars().chain(raised).collect()
        }
    }
}

/// Draws each curve.
pub fn convergence(title: &str, curves: &[Curve]) -> Result<String, PlotError> {
    let points = || curves.iter().flat_map(Curve::points);
    let last_step = points().map(|(step, _)| step).fold(1, i32::max);
    let top = points()
        .map(|(_, height)| height)
        .fold(1.0, f64::max)
        .ceil();
    canvas::page(title, curves.len(), |area| {
        let mut chart = canvas::frame(area).build_cartesian_2d(0..last_step, FOOT..top)?;
        let mut mesh = chart.configure_mesh();
        canvas::style_axes(&mut mesh);
        mesh.x_labels(16)
            .y_labels((top - FOOT) as usize + 1)
            .y_label_formatter(&tick_label)
            .x_desc("step")
            .y_desc("correct digits, proved")
            .draw()?;

        for (curve, colour) in curves.iter().zip(COLOURS) {
            let (terms, order) = (curve.terms, curve.terms.order());
            chart
                .draw_series(LineSeries::new(curve.points(), pen(colour, 2)))?
                .label(format!("P = {terms}, order {order}"))
                .legend(legend_stroke(pen(colour, 2)));
            let dot = |point| Circle::new(point, pixels(3), colour.filled());
            if last_step <= MAX_DOTTED_STEPS {
                chart.draw_series(curve.points().map(dot))?;
            }
        }
        // A slow start leaves the upper left empty, a fast one the lower right.
        let is_slow = points().any(|(step, height)| 2 * step > last_step && height == FOOT);
        let corner = if is_slow {
            SeriesLabelPosition::UpperLeft
        } else {
            SeriesLabelPosition::LowerRight
        };
        canvas::draw_legend(&mut chart, corner)
    })
}
