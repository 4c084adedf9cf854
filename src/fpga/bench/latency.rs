//! Area against latency, as SVG, for cores that were chosen from a limit on it.

use plotters::prelude::*;

use super::style::{FONT, OURS, PLOT_MARK, WIDTH};
use super::Row;
use crate::fpga::measure::Target;

/// Whether every row is an ECP5 core with such a limit.
pub fn suits(rows: &[Row]) -> bool {
    !rows.is_empty()
        && rows.iter().all(|row| row.rates.max_latency.is_some() && row.method.target == Target::Ecp5)
}

pub fn draw(svg: &mut String, rows: &[Row]) -> Result<(), Box<dyn std::error::Error>> {
    let page = SVGBackend::with_string(svg, (WIDTH as u32, 480)).into_drawing_area();
    page.fill(&WHITE)?;
    let mut points: Vec<((usize, usize), &str)> = rows
        .iter()
        .map(|row| ((row.rates.latency, row.measurement.area.logic as usize), &row.name[..]))
        .collect();
    points.sort_unstable();
    let (slowest, largest) = points.iter().fold((1, 1), |(x, y), (at, _)| (at.0.max(x), at.1.max(y)));
    let mut chart = ChartBuilder::on(&page)
        .margin(24)
        .x_label_area_size(48)
        .y_label_area_size(72)
        .build_cartesian_2d(0..slowest * 5 / 4, 0..largest * 9 / 8)?;
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .bold_line_style(BLACK.mix(0.12))
        .x_desc("Latency, cycles")
        .y_desc(PLOT_MARK)
        .label_style((FONT, 16))
        .draw()?;

    chart.draw_series(LineSeries::new(points.iter().map(|(at, _)| *at), OURS.stroke_width(2)))?;
    for (at, name) in points {
        let (x, y) = chart.backend_coord(&at);
        page.draw(&Circle::new((x, y), 4, OURS.filled()))?;
        let name = name.replace(char::is_control, " ");
        page.draw(&Text::new(name, (x + 8, y - 16), (FONT, 15).into_font().color(&OURS)))?;
    }
    Ok(page.present()?)
}
