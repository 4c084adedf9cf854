//! The manual: its commands run, its links lead somewhere, and its diagram is true.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use rsfec::internals::{tools, Driver, Pace, Ports};

use crate::support::sandbox::Sandbox;
use crate::support::traffic::plan;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn pages() -> Vec<(PathBuf, String)> {
    let docs = fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let paths = docs
        .filter(|path| path.extension().is_some_and(|end| end == "md"))
        .chain([Path::new(ROOT).join("README.md")]);
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

fn fenced<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

#[test]
#[ignore = "needs Icarus and the synthesis tools"]
fn the_commands_of_each_page_run_in_an_empty_folder() {
    let binaries = Path::new(env!("CARGO_BIN_EXE_rsfec")).parent().unwrap().to_owned();
    let path = std::env::join_paths([binaries].into_iter().chain(tools::search_path())).unwrap();
    let scripts: Vec<String> = pages().iter().map(|(_, page)| fenced(page, "sh").collect()).collect();
    assert!(scripts.concat().lines().count() > 15);
    for script in scripts {
        let mut shell = Command::new("bash");
        shell
            .args(["-e", "-o", "pipefail", "-c", &script.replace("cargo run --release --", "rsfec")])
            .env("PATH", &path);
        Sandbox::new().tool(shell).exits(0);
    }
}

/// Commands that need a board, the checkout or minutes are only checked: their flags must name a core.
#[test]
fn the_other_commands_name_real_flags_and_scripts() {
    let (pages, mut checked) = (pages(), 0);
    for line in pages.iter().flat_map(|(_, page)| fenced(page, "console")).flat_map(str::lines) {
        let command = line.trim_start_matches("$ ").replace("cargo run --release --", "rsfec");
        let command = command.split(" #").next().unwrap_or_default();
        if let Some(arguments) = command.strip_prefix("rsfec ") {
            check(arguments).unwrap_or_else(|error| panic!("{line}: {error}"));
            checked += 1;
        }
        for path in command
            .split(' ')
            .filter(|word| ["scripts/", "benches/", ".ci/"].iter().any(|folder| word.starts_with(folder)))
        {
            assert!(Path::new(ROOT).join(path).exists(), "{line}");
        }
    }
    assert!(checked > 5);
}

fn check(arguments: &str) -> rsfec::Result<()> {
    rsfec::cli::check_arguments(&shlex::split(arguments).unwrap())
}

#[test]
fn the_check_of_other_commands_refuses_wrong_values() {
    for arguments in [
        "synth decoder --code nosuch",
        "synth decoder --lanes 999",
        "build --board nosuch --out demo",
        "build --board icebreaker --out demo --mhz 900",
        "bench benches/cores.toml",
    ] {
        assert!(check(arguments).is_err(), "{arguments}");
    }
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    for (path, page) in pages() {
        let targets = page.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for target in targets.filter(|target| !target.contains("://")) {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let file = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            assert!(file.exists(), "{}: {target}", path.display());
            let slug = |heading: &str| {
                let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
                words.replace(|c: char| !c.is_alphanumeric() && c != '-', "")
            };
            let found = || {
                fs::read_to_string(&file)
                    .unwrap()
                    .lines()
                    .any(|line| line.starts_with('#') && slug(line) == anchor)
            };
            assert!(anchor.is_empty() || found(), "{}: {target}", path.display());
        }
    }
}

/// What each row of the diagram shows in one cycle.
fn column(cycle: u64, ports: &Ports) -> Vec<(String, String)> {
    let (sending, receiving) = (ports.s_axis.valid.val(), ports.m_axis.valid.val());
    let cell = |name: &str, bits: &[vcd::Value]| {
        let value = bits.iter().fold(0, |value, &bit| value << 1 | u32::from(bit == vcd::Value::V1));
        let is_handshake = name.ends_with("valid") || name.ends_with("ready");
        match (is_handshake || if name.starts_with('s') { sending } else { receiving }, bits.len()) {
            (false, _) => " .  ".to_owned(),
            (_, 1) => if value == 1 { "‾‾‾‾" } else { "____" }.to_owned(),
            _ if name.ends_with("tuser") => format!("{}/{} ", value >> 2, value & 3),
            (_, width) => format!("{:4}", format!("{value:0digits$o}", digits = width / 3)),
        }
    };
    let streams = ports.values().into_iter().filter(|port| port.name.contains("_axis_"));
    let cells =
        streams.map(|port| (cell(&port.name, &port.bits), port.name)).map(|(cell, name)| (name, cell));
    [("cycle".to_owned(), format!("{cycle:<4}"))].into_iter().chain(cells).collect()
}

#[test]
fn the_timing_diagram_is_what_the_simulator_does() {
    let plan = plan("decoder --n 7 --k 3 --m 3 --lanes 3");
    let (mut driver, mut columns) = (Driver::new(&plan), Vec::new());
    driver.push(vec![1, 0, 3, 7, 6, 4, 5]);
    let first_out = 4 + plan.latency() as u64;
    for cycle in 0..first_out + 5 {
        let pace = Pace { offer: cycle != 0 && cycle != 2, take: cycle != first_out + 1 };
        driver.step(pace, |ports| columns.push(column(cycle, ports)));
    }
    assert_eq!(driver.pop().unwrap().symbols, [1, 2, 3, 7, 6, 4, 5]);
    let row = |row: usize| {
        let cells = |cycles: &[Vec<(String, String)>]| {
            cycles.iter().map(|column| column[row].1.clone()).collect::<String>()
        };
        let line = format!(
            "{:15}{} ~ {}",
            columns[0][row].0,
            cells(&columns[..6]),
            cells(&columns[first_out as usize - 1..])
        );
        line.trim_end().to_owned() + "\n"
    };
    let diagram: String = (0..columns[0].len()).map(row).collect();
    let page = fs::read_to_string(Path::new(ROOT).join("docs/interface.md")).unwrap();
    assert!(page.contains(&diagram), "docs/interface.md should show:\n{diagram}");
}
