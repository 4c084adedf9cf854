//! Area against rate, as SVG, for cores that were chosen from a rate.

use plotters::prelude::*;

use super::style::{span, FONT, OURS, PLOT_MARK, WIDTH};
use super::{Other, Row};
use crate::fpga::measure::Target;
use crate::ip::cores::BitRate;

/// A core, at the highest rate that it carries.
pub struct Stair<'a> {
    name: &'a str,
    rate: f64,
    luts: f64,
    is_measured: bool,
}

/// The rows and the `others`, slowest first, and the lowest rate asked for. `None` unless every row is an ECP5 core
/// that was chosen from a rate.
pub fn steps<'a>(rows: &'a [Row], others: &'a [Other]) -> Option<(Vec<Stair<'a>>, f64)> {
    let step = |row: &'a Row| {
        let rate = row.rates.carried_rate.filter(|_| row.method.target == Target::Ecp5)?;
        Some(Stair { name: &row.name, rate, luts: row.measurement.area.logic as f64, is_measured: true })
    };
    let mut steps: Vec<Stair> = rows.iter().map(step).collect::<Option<_>>()?;
    steps.extend(others.iter().map(|other| Stair {
        name: &other.name,
        rate: other.gbps.get_ref() * 1e9,
        luts: other.lut4.get().into(),
        is_measured: false,
    }));
    steps.sort_by(|a, b| a.rate.total_cmp(&b.rate));
    Some((steps, rows.iter().filter_map(|row| row.rates.requested_rate).reduce(f64::min)?))
}

/// Each core serves from the rate of the one before it up to its own.
pub fn draw(svg: &mut String, steps: &[Stair], lowest: f64) -> Result<(), Box<dyn std::error::Error>> {
    let page = SVGBackend::with_string(svg, (WIDTH as u32, 480)).into_drawing_area();
    page.fill(&WHITE)?;
    let rates = span(steps.iter().map(|step| step.rate).chain([lowest]), 3.0);
    let areas = span(steps.iter().map(|step| step.luts), 2.0);
    let mut chart = ChartBuilder::on(&page)
        .margin(24)
        .x_label_area_size(48)
        .y_label_area_size(72)
        .build_cartesian_2d(rates.log_scale(), areas.log_scale())?;
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .bold_line_style(BLACK.mix(0.12))
        .x_desc("Rate of message")
        .y_desc(PLOT_MARK)
        .x_label_formatter(&|rate| BitRate(*rate).to_string())
        .y_label_formatter(&|luts| format!("{luts:.0}"))
        .label_style((FONT, 16))
        .draw()?;

    let starts = [lowest].into_iter().chain(steps.iter().map(|step| step.rate));
    let corners =
        steps.iter().zip(starts).flat_map(|(step, start)| [(start, step.luts), (step.rate, step.luts)]);
    chart.draw_series(LineSeries::new(corners, OURS.stroke_width(2)))?;
    for step in steps {
        let (x, y) = chart.backend_coord(&(step.rate, step.luts));
        page.draw(&Circle::new((x, y), 4, ShapeStyle { filled: step.is_measured, ..OURS.stroke_width(2) }))?;
        let name = step.name.replace(char::is_control, " ");
        page.draw(&Text::new(name, (x + 6, y + 5), (FONT, 15).into_font().color(&OURS)))?;
    }
    Ok(page.present()?)
}
