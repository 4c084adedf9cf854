//! Error rates as an SVG plot.

use plotters::prelude::*;

use crate::code::Code;
use crate::error::{Error, Result};
use crate::model::rates::{theory, Estimate, Measurement};

/// The plot reaches down to the rate that optical links are specified at.
const LOWEST_RATE: f64 = 1e-15;
const CURVE_POINTS: u32 = 50;
pub const X_LABEL: &str = "bit error rate before decoding";
const FONT: &str = "sans-serif";

/// One quantity, drawn as a calculated line and as measured points.
struct Series {
    name: &'static str,
    colour: RGBColor,
    calculated: fn(&Code, f64) -> f64,
    measured: fn(&Measurement) -> Estimate,
}

/// The colours stay apart for colour-blind readers.
const SERIES: [Series; 2] = [
    Series {
        name: "word error rate",
        colour: RGBColor(213, 94, 0),
        calculated: theory::word_error_rate,
        measured: |point| point.word_errors,
    },
    Series {
        name: "bit error rate",
        colour: RGBColor(0, 114, 178),
        calculated: theory::bit_error_rate,
        measured: |point| point.bit_errors,
    },
];

/// The SVG text of a plot of `points` beside the bounded-distance curves of `code`.
pub fn render(code: &Code, points: &[Measurement]) -> Result<String> {
    let mut svg = String::new();
    draw(&mut svg, code, points).map_err(|cause| Error::new(format!("cannot draw the plot: {cause}")))?;
    Ok(svg)
}

fn draw(
    svg: &mut String,
    code: &Code,
    points: &[Measurement],
) -> std::result::Result<(), Box<dyn std::error::Error>> {
    let floor = theory::input_ber_for(code, theory::bit_error_rate, LOWEST_RATE);
    let inputs = || points.iter().map(|point| point.input_ber).chain([floor]);
    let (left, right) = (inputs().fold(1.0, f64::min) / 1.3, (inputs().fold(0.0, f64::max) * 1.3).min(0.6));

    let page = SVGBackend::with_string(svg, (860, 620)).into_drawing_area();
    page.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&page)
        .caption(code.to_string(), (FONT, 22))
        .margin(20)
        .x_label_area_size(50)
        .y_label_area_size(70)
        .build_cartesian_2d(
            (left..right).log_scale().with_key_points(ticks(left, right)),
            (LOWEST_RATE..2.0).log_scale(),
        )?;
    chart
        .configure_mesh()
        .x_desc(X_LABEL)
        .y_desc("error rate after decoding")
        .x_label_formatter(&|rate| format!("{rate:.0e}"))
        .y_label_formatter(&|rate| format!("{rate:.0e}"))
        .y_labels(16)
        .y_max_light_lines(0)
        .label_style((FONT, 16))
        .axis_desc_style((FONT, 18))
        .draw()?;

    for Series { name, colour, calculated, measured } in SERIES {
        let line = colour.stroke_width(2);
        let curve = (0..=CURVE_POINTS)
            .map(|step| left * (right / left).powf(f64::from(step) / f64::from(CURVE_POINTS)))
            .map(|input| (input, calculated(code, input)))
            .filter(|&(_, rate)| rate >= LOWEST_RATE);
        chart
            .draw_series(LineSeries::new(curve, line))?
            .label(format!("{name}, bounded distance"))
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], line));

        // A point without errors has no place on a logarithmic axis. The CSV gives its upper bound.
        let bars = points.iter().filter(|point| measured(point).rate > 0.0).map(|point| {
            let Estimate { rate, low, high } = measured(point);
            ErrorBar::new_vertical(point.input_ber, low.max(LOWEST_RATE), rate, high, colour, 8)
        });
        chart
            .draw_series(bars)?
            .label(format!("{name}, simulated, 95% interval"))
            .legend(move |(x, y)| Circle::new((x + 10, y), 4, colour));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::LowerRight)
        .label_font((FONT, 16))
        .background_style(WHITE)
        .border_style(BLACK)
        .draw()?;
    Ok(page.present()?)
}

/// Round rates to label: 1, 2 and 5 in each decade, or only the decades where there are many.
fn ticks(left: f64, right: f64) -> Vec<f64> {
    let steps: &[f64] = if right / left < 1e4 { &[1.0, 2.0, 5.0] } else { &[1.0] };
    let round_rates = (-30..0).flat_map(|decade| steps.iter().map(move |step| step * 10f64.powi(decade)));
    round_rates.filter(|rate| (left..=right).contains(rate)).collect()
}
