//! The paper's figure: sin x, S(x) and the line y = x.

use std::f64::consts::PI;

use plotters::prelude::*;

use super::canvas::{self, COLOURS, GREY, PlotError, legend_stroke, pen, pixels};
use crate::kernel::{Arithmetic, Damping, Kernel};

const SAMPLES: u32 = 480;

struct MachineFloats;

impl Arithmetic for MachineFloats {
    type Value = f64;

    fn square(&self, a: &f64, _: Damping) -> f64 {
        a * a
    }

    fn product(&self, a: &f64, b: &f64, _: Damping) -> f64 {
        a * b
    }

    fn weighted_sum(&self, terms: &[(u64, &f64)], divisor: u64, _: Damping) -> f64 {
        let weighted = terms.iter().map(|&(weight, value)| weight as f64 * value);
        weighted.sum::<f64>() / divisor as f64
    }
}

fn fixed_point_function(kernel: &Kernel, x: f64) -> f64 {
    x + kernel.evaluate(&MachineFloats, &x.sin())
}

/// Both axes count in quarter turns, so that their ticks fall on multiples of pi/2.
fn graph(function: impl Fn(f64) -> f64) -> impl Iterator<Item = (f64, f64)> {
    (0..=SAMPLES).map(move |sample| {
        let quarter_turns = 4.0 * f64::from(sample) / f64::from(SAMPLES);
        (quarter_turns, function(quarter_turns * PI / 2.0) * 2.0 / PI)
    })
}

fn tick_label(quarter_turns: &f64) -> String {
    match quarter_turns.round() as i32 {
        -1 => "−π/2".into(),
        0 => "0".into(),
        1 => "π/2".into(),
        2 => "π".into(),
        even if even % 2 == 0 => format!("{}π", even / 2),
        odd => format!("{odd}π/2"),
    }
}

/// Draws S for each kernel, from 0 to 2 pi.
pub fn figure(kernels: &[Kernel]) -> Result<String, PlotError> {
    let title = "S is flat where it crosses y = x at π";
    canvas::page(title, kernels.len(), |area| {
        let mut chart = canvas::frame(area).build_cartesian_2d(0.0..4.0, -1.0..4.0)?;
        let mut mesh = chart.configure_mesh();
        canvas::style_axes(&mut mesh);
        mesh.x_labels(5)
            .y_labels(6)
            .x_label_formatter(&tick_label)
            .y_label_formatter(&tick_label)
            .x_desc("x")
            .y_desc("y")
            .draw()?;

        chart.draw_series(LineSeries::new([(0.0, 0.0), (4.0, 4.0)], pen(GREY, 1)))?;
        chart.draw_series(LineSeries::new(graph(f64::sin), pen(GREY, 2)))?;
        let names = [("y = x", (1.42, 1.38)), ("sin x", (1.75, 0.56))];
        let style = canvas::lettering(17).color(&GREY);
        chart.draw_series(names.map(|(name, place)| Text::new(name, place, &style)))?;
        for (kernel, colour) in kernels.iter().zip(COLOURS) {
            let points = graph(|x| fixed_point_function(kernel, x));
            chart
                .draw_series(LineSeries::new(points, pen(colour, 2)))?
                .label(format!("S(x), P = {}", kernel.terms()))
                .legend(legend_stroke(pen(colour, 2)));
        }
        chart.draw_series([Circle::new((2.0, 2.0), pixels(4), BLACK.filled())])?;
        canvas::draw_legend(&mut chart, SeriesLabelPosition::UpperLeft)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Terms;
    use crate::kernel::MAX_TERMS;

    #[test]
    fn machine_floats_follow_the_series_for_small_and_large_p() {
        for count in [1, 4, 37, MAX_TERMS] {
            let kernel = Kernel::for_terms(Terms::new(count).unwrap()).unwrap();
            for x in [0.0, 0.3, PI / 2.0, 3.0, 4.7] {
                let (mut term, mut expected) = (f64::sin(x), x);
                for k in (1..=count).map(f64::from) {
                    expected += term;
                    term *= (x.sin() * (2.0 * k - 1.0)).powi(2) / (2.0 * k * (2.0 * k + 1.0));
                }
                let error = fixed_point_function(&kernel, x) - expected;
                assert!(error.abs() < 1e-10, "P = {count}, x = {x}");
            }
        }
    }
}
