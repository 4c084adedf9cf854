//! Throughput against area, as SVG.

use std::ops::Range;

use plotters::prelude::*;

use super::style::{span, FONT, OURS, PLOT_MARK, THEIRS, WIDTH};
use super::{latency, staircase, Other, Row};
use crate::error::{Error, Result};
use crate::fpga::measure::Target;

const LABEL_HEIGHT: i32 = 14;
const LETTER_WIDTH: i32 = 7;

struct Point<'a> {
    name: &'a str,
    at: (f64, f64),
    ours: bool,
}

/// The rows that were routed on the ECP5 beside `others`, or `None` if there is no such row. If all rows
/// were chosen from a rate, it is area against that rate instead, and likewise for a latency.
pub fn plot(rows: &[Row], others: &[Other]) -> Result<Option<String>> {
    let mut svg = String::new();
    let failure = |cause| Error::new(format!("cannot draw the plot: {cause}"));
    if let Some((steps, lowest)) = staircase::steps(rows, others) {
        staircase::draw(&mut svg, &steps, lowest).map_err(failure)?;
        return Ok(Some(svg));
    }
    if latency::suits(rows) {
        latency::draw(&mut svg, rows).map_err(failure)?;
        return Ok(Some(svg));
    }
    let mut points: Vec<Point> = rows
        .iter()
        .filter(|row| row.method.target == Target::Ecp5)
        .filter_map(|row| {
            Some(Point { name: &row.name, at: (row.measurement.area.logic as f64, row.gbps()?), ours: true })
        })
        .collect();
    if points.is_empty() {
        return Ok(None);
    }
    let theirs = |other: &'_ Other| (other.lut4.get().into(), *other.gbps.get_ref());
    points.extend(others.iter().map(|other| Point { name: &other.name, at: theirs(other), ours: false }));
    points.sort_by(|a, b| b.at.1.total_cmp(&a.at.1));
    draw(&mut svg, &points).map_err(failure)?;
    Ok(Some(svg))
}

fn draw(svg: &mut String, points: &[Point]) -> std::result::Result<(), Box<dyn std::error::Error>> {
    let page = SVGBackend::with_string(svg, (WIDTH as u32, 560)).into_drawing_area();
    page.fill(&WHITE)?;
    let areas = span(points.iter().map(|point| point.at.0), 4.0);
    let rates = span(points.iter().map(|point| point.at.1), 2.0);
    let mut chart = ChartBuilder::on(&page)
        .margin(16)
        .x_label_area_size(48)
        .y_label_area_size(64)
        .build_cartesian_2d(areas.log_scale(), rates.log_scale())?;
    let tick = |value: &f64| ((value * 1e6).round() / 1e6).to_string();
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .bold_line_style(BLACK.mix(0.12))
        .x_desc(PLOT_MARK)
        .y_desc("Gb/s of information")
        .x_label_formatter(&tick)
        .y_label_formatter(&tick)
        .label_style((FONT, 16))
        .draw()?;

    let mut labels: Vec<(Range<i32>, i32)> = Vec::new();
    for point in points {
        let (x, y) = chart.backend_coord(&point.at);
        let colour = if point.ours { OURS } else { THEIRS };
        // Others' cores are hollow, so that the plot reads without colour.
        page.draw(&Circle::new((x, y), 4, ShapeStyle { filled: point.ours, ..colour.stroke_width(2) }))?;
        // Points come from the top down, so a label that would cover another moves down.
        let length = LETTER_WIDTH * point.name.len() as i32;
        let left = if x + 8 + length < WIDTH { x + 8 } else { x - 8 - length };
        let columns = left..left + length;
        let above = labels.iter().filter(|(other, _)| other.start < columns.end && columns.start < other.end);
        let top = above.map(|(_, top)| top + LABEL_HEIGHT).fold(y - LABEL_HEIGHT / 2, i32::max);
        let name = point.name.replace(char::is_control, " ");
        page.draw(&Text::new(name, (columns.start, top), (FONT, 15).into_font().color(&colour)))?;
        labels.push((columns, top));
    }
    Ok(page.present()?)
}
