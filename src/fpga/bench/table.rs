//! The results as tables.

use std::collections::BTreeSet;

use super::Row;

/// How [`markdown`] starts, by which an earlier table is known.
pub const TABLE_MARK: &str = "## Results\n\n| core ";

type Column<'a> = (&'a str, &'a dyn Fn(&Row) -> Option<String>);

/// The figures of every row, under a heading. A column that no row has a figure for is left out.
pub fn summary(rows: &[Row]) -> Vec<Vec<String>> {
    let units: BTreeSet<&str> = rows.iter().map(|row| row.method.target.logic_unit()).collect();
    let unit = units.into_iter().collect::<Vec<_>>().join(" or ");
    let mixed = rows.iter().any(|row| row.method.target != rows[0].method.target);
    let asic = |row: &Row| row.measurement.asic;
    let density = |row: &Row| Some(row.gbps()? * 1e3 / row.measurement.area.logic as f64);
    tabulate(
        rows,
        &[
            ("target", &|row| mixed.then(|| row.method.target.to_string())),
            (&unit, &|row| Some(grouped(row.measurement.area.logic))),
            ("flip-flops", &|row| Some(grouped(row.measurement.area.flip_flops))),
            ("block RAMs", &|row| asic(row).is_none().then(|| grouped(row.measurement.area.block_rams))),
            ("RAM bits", &|row| Some(grouped(asic(row)?.ram_bits))),
            ("MHz", &|row| Some(format!("{:.1}", row.mhz()?))),
            ("Gb/s", &|row| Some(format!("{:.2}", row.gbps()?))),
            ("line Gb/s", &|row| Some(format!("{:.2}", row.rates.line_gbps(row.mhz()?)))),
            (&format!("Mb/s per {}", unit.replace("gates", "gate")), &|row| {
                Some(format!("{:.2}", density(row)?))
            }),
            ("latency", &|row| Some(grouped(row.rates.latency as u64))),
            ("ns", &|row| Some(grouped(row.rates.latency_ns(row.mhz()?).round() as u64))),
            ("mW", &|row| Some(grouped(asic(row)?.milliwatts.round() as u64))),
            ("simulated cycles/s", &|row| Some(grouped(row.simulated_cycles_per_second?.round() as u64))),
        ],
    )
}

/// A page with the figures, the critical paths, the stages' areas and the method.
pub fn markdown(rows: &[Row]) -> String {
    let path = |row: &Row| Some(row.measurement.timing.as_ref()?.critical_path());
    let shares = |row: &Row| Some(row.measurement.stage_shares()).filter(|shares| !shares.is_empty());
    let method: [Column; 4] = [
        ("flags", &|row| Some(row.flags.clone())),
        ("target", &|row| Some(row.method.target.to_string())),
        ("tools", &|row| Some(row.tools.join(", "))),
        ("seed", &|row| row.measurement.timing.as_ref()?.routing_ns.map(|_| row.method.seed.to_string())),
    ];
    let sections = [
        ("Results", summary(rows)),
        ("Critical paths", tabulate(rows, &[("path", &path)])),
        (
            "Area by stage",
            tabulate(rows, &[("share of the logic, with each stage synthesised by itself", &shares)]),
        ),
        ("Method", tabulate(rows, &method)),
    ];
    let filled = sections.iter().filter(|(_, table)| table.len() > 1);
    filled.map(|(title, table)| format!("## {title}\n\n{}", pipe_table(table))).collect::<Vec<_>>().join("\n")
}

fn tabulate(rows: &[Row], columns: &[Column]) -> Vec<Vec<String>> {
    let columns: Vec<&Column> =
        columns.iter().filter(|(_, cell)| rows.iter().any(|row| cell(row).is_some())).collect();
    let heading =
        ["core"].into_iter().chain(columns.iter().map(|(title, _)| *title)).map(String::from).collect();
    let line = |row: &Row| {
        let cells = columns.iter().map(|(_, cell)| cell(row).unwrap_or_else(|| "-".into()));
        [row.name.replace(char::is_control, " ")].into_iter().chain(cells).collect()
    };
    let filled = rows.iter().filter(|row| columns.iter().any(|(_, cell)| cell(row).is_some()));
    [heading].into_iter().chain(filled.map(line)).collect()
}

fn pipe_table(table: &[Vec<String>]) -> String {
    let line = |cells: &Vec<String>| {
        format!("| {} |\n", cells.iter().map(|cell| escaped(cell)).collect::<Vec<_>>().join(" | "))
    };
    let rule = format!("|{}\n", "---|".repeat(table[0].len()));
    [line(&table[0]), rule].into_iter().chain(table[1..].iter().map(line)).collect()
}

fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        if "\\|<>[]*`&".contains(character) {
            escaped.push('\\');
        }
        escaped.push(if character.is_control() { ' ' } else { character });
    }
    escaped
}

fn grouped(number: u64) -> String {
    indicatif::HumanCount(number).to_string()
}
