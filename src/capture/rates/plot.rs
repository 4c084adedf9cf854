//! Error rates as an SVG plot.

use plotters::coord::Shift;
use plotters::prelude::*;

use crate::capture::rates::link::LinkMeasurement;
use crate::capture::rates::{theory, Estimate, Measurement, Rate, Scenario};
use crate::code::Code;
use crate::error::{Error, Result};

/// The plot reaches down to the rate that optical links are specified at.
const LOWEST_RATE: f64 = 1e-15;
const CURVE_POINTS: u32 = 50;
pub const Y_LABEL: &str = "error rate after decoding";
const FONT: &str = "sans-serif";

/// What the plot runs over. Both are drawn on a logarithmic scale, which for Eb/N0 is even in dB.
#[derive(Clone, Copy, PartialEq)]
pub enum Axis {
    InputBer,
    EbN0,
}

impl Axis {
    fn place(self, code: &Code, input_ber: f64) -> f64 {
        match self {
            Self::InputBer => input_ber,
            Self::EbN0 => 10f64.powf(theory::ebn0_db(code, input_ber) / 10.0),
        }
    }

    fn input_ber(self, code: &Code, place: f64) -> f64 {
        match self {
            Self::InputBer => place,
            Self::EbN0 => theory::input_ber_at(code, 10.0 * place.log10()),
        }
    }

    fn title(self) -> &'static str {
        match self {
            Self::InputBer => "bit error rate before decoding",
            Self::EbN0 => "Eb/N0 in dB, for BPSK or QPSK with hard decisions",
        }
    }

    fn label(self, place: f64) -> String {
        match self {
            Self::InputBer => format!("{place:.0e}"),
            Self::EbN0 => ((10.0 * place.log10()).round() as i32).to_string(),
        }
    }

    /// Round places to label: whole dB, or 1, 2 and 5 in each decade, or only the decades where there are many.
    fn ticks(self, left: f64, right: f64) -> Vec<f64> {
        let steps: &[f64] = if right / left < 1e4 { &[1.0, 2.0, 5.0] } else { &[1.0] };
        let round: Vec<f64> = match self {
            Self::InputBer => {
                (-30..0).flat_map(|decade| steps.iter().map(move |step| step * 10f64.powi(decade))).collect()
            }
            Self::EbN0 => (-20..60).map(|db| 10f64.powf(f64::from(db) / 10.0)).collect(),
        };
        round.into_iter().filter(|place| (left..=right).contains(place)).collect()
    }
}

/// One quantity, drawn as a calculated line and as measured points.
struct Series {
    name: &'static str,
    colour: RGBColor,
    calculated: Rate,
    measured: fn(&Measurement) -> Estimate,
}

/// The colours stay apart for colour-blind readers.
const SERIES: [Series; 2] = [
    Series {
        name: "word error rate",
        colour: RGBColor(213, 94, 0),
        calculated: Rate::Words,
        measured: |point| point.word_errors,
    },
    Series {
        name: "bit error rate",
        colour: RGBColor(0, 114, 178),
        calculated: Rate::Bits,
        measured: |point| point.bit_errors,
    },
];

/// The SVG text of a plot of `points` beside the bounded-distance curves of `code`.
pub fn render(scenario: &Scenario, axis: Axis, points: &[Measurement]) -> Result<String> {
    let mut svg = String::new();
    draw(&mut svg, scenario, axis, points)
        .map_err(|cause| Error::new(format!("cannot draw the plot: {cause}")))?;
    Ok(svg)
}

fn draw(
    svg: &mut String,
    scenario: &Scenario,
    axis: Axis,
    points: &[Measurement],
) -> std::result::Result<(), Box<dyn std::error::Error>> {
    let (code, floor) = (&scenario.code, scenario.input_ber_for(Rate::Bits, LOWEST_RATE));
    let places =
        || points.iter().map(|point| point.input_ber).chain([floor]).map(|ber| axis.place(code, ber));
    let (least, most) = (places().fold(f64::MAX, f64::min), places().fold(0.0, f64::max));
    let (left, right) = match axis {
        Axis::InputBer => (least / 1.3, (most * 1.3).min(1.2 * scenario.highest_ber())),
        Axis::EbN0 => (least / 1.1, most * 1.1),
    };
    let bursts = scenario
        .burst
        .map_or(String::new(), |bits| format!("; depth {}, bursts of {bits} bits", scenario.depth));

    let page = SVGBackend::with_string(svg, (860, 620)).into_drawing_area();
    page.fill(&WHITE)?;
    let mut chart = frame(&page, &format!("{code}{bursts}"), if bursts.is_empty() { 22 } else { 17 })
        .build_cartesian_2d(
            (left..right).log_scale().with_key_points(axis.ticks(left, right)),
            (LOWEST_RATE..2.0).log_scale(),
        )?;
    chart
        .configure_mesh()
        .x_desc(axis.title())
        .y_desc(Y_LABEL)
        .x_label_formatter(&|&place| axis.label(place))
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
            .map(|place| (place, scenario.output(calculated, axis.input_ber(code, place))))
            .filter(|&(_, rate)| rate >= LOWEST_RATE);
        chart
            .draw_series(LineSeries::new(curve, line))?
            .label(format!("{name}, bounded distance"))
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], line));

        // A point without errors has no place on a logarithmic axis. The CSV gives its upper bound.
        let bars = points.iter().filter(|point| measured(point).rate > 0.0).map(|point| {
            let Estimate { rate, low, high } = measured(point);
            ErrorBar::new_vertical(
                axis.place(code, point.input_ber),
                low.max(LOWEST_RATE),
                rate,
                high,
                colour,
                8,
            )
        });
        chart
            .draw_series(bars)?
            .label(format!("{name}, simulated, 95% interval"))
            .legend(move |(x, y)| Circle::new((x + 10, y), 4, colour));
    }
    chart
        .configure_series_labels()
        .position(if axis == Axis::EbN0 {
            SeriesLabelPosition::LowerLeft
        } else {
            SeriesLabelPosition::LowerRight
        })
        .label_font((FONT, 16))
        .background_style(WHITE)
        .border_style(BLACK)
        .draw()?;
    Ok(page.present()?)
}

/// The SVG text of a plot of the frames that a link loses.
pub fn render_link(title: &str, points: &[LinkMeasurement]) -> Result<String> {
    let mut svg = String::new();
    draw_link(&mut svg, title, points)
        .map_err(|cause| Error::new(format!("cannot draw the plot: {cause}")))?;
    Ok(svg)
}

fn draw_link(
    svg: &mut String,
    title: &str,
    points: &[LinkMeasurement],
) -> std::result::Result<(), Box<dyn std::error::Error>> {
    let (left, right) = (points[0].ebn0_db - 0.1, points[points.len() - 1].ebn0_db + 0.1);
    let lowest = points.iter().map(|point| 0.1 / point.frames as f64).fold(0.01, f64::min);
    let page = SVGBackend::with_string(svg, (860, 620)).into_drawing_area();
    page.fill(&WHITE)?;
    let mut chart = frame(&page, title, 17).build_cartesian_2d(left..right, (lowest..2.0).log_scale())?;
    chart
        .configure_mesh()
        .x_desc("Eb/N0 in dB for a message bit, with BPSK or QPSK")
        .y_desc(format!("frame {Y_LABEL}, with 95% intervals"))
        .y_label_formatter(&|rate| format!("{rate:.0e}"))
        .max_light_lines(0)
        .label_style((FONT, 16))
        .axis_desc_style((FONT, 18))
        .draw()?;
    let measured = || {
        points.iter().filter(|point| point.lost_frames > 0).map(|point| (point.ebn0_db, point.frame_errors()))
    };
    let colour = SERIES[0].colour;
    chart.draw_series(LineSeries::new(
        measured().map(|(db, errors)| (db, errors.rate)),
        colour.stroke_width(2),
    ))?;
    chart
        .draw_series(measured().map(|(db, Estimate { rate, low, high })| {
            ErrorBar::new_vertical(db, low, rate, high, colour, 8)
        }))?;
    Ok(page.present()?)
}

fn frame<'a, 'b, B: DrawingBackend>(
    page: &'a DrawingArea<B, Shift>,
    title: &str,
    size: u32,
) -> ChartBuilder<'a, 'b, B> {
    let mut builder = ChartBuilder::on(page);
    builder.caption(title, (FONT, size)).margin(20).x_label_area_size(50).y_label_area_size(70);
    builder
}
