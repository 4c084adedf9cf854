//! `rsfec bench`.

use crate::support::sandbox::Sandbox;

const LIST: &str = r#"
[[core]]
name = "small | <b>"
flags = "encoder --n 7 --k 5 --m 3"

[[core]]
name = "unrouted"
flags = "encoder --n 7 --k 3 --m 3"
route = false

[[other]]
name = "<theirs>"
lut4 = 3605
gbps = 1.11
"#;

#[test]
fn a_mistake_in_the_list_is_reported_with_its_line_before_any_work() {
    let sandbox = Sandbox::new();
    for (right, wrong, problem) in [
        ("--k 3", "--k 9", "line 8 (`flags"),
        ("--k 3", "--lane 3", "--lanes"),
        ("route = false", "routed = false", "line 9"),
        ("\"unrouted\"", "\"small | <b>\"", "has this name already"),
        ("route = false", "seeds = [1, 2]", "odd number"),
        ("1.11", "0", "above zero"),
    ] {
        sandbox.write("list.toml", LIST.replace(right, wrong));
        sandbox.run("bench list.toml --out out").refuses(problem);
    }
    sandbox.write("list.toml", LIST);
    sandbox.run("bench list.toml --out out --only big").refuses("no core `big`");
    assert_eq!(sandbox.names(), ["list.toml"]);
}

#[test]
#[ignore = "needs yosys and nextpnr"]
fn a_run_measures_only_what_is_new_and_writes_the_table_and_plot() {
    let sandbox = Sandbox::new();
    sandbox.write("list.toml", LIST);
    let first = sandbox.run("bench list.toml --out out --only unrouted --json").exits(0).json();
    assert_eq!(first["cores"].as_array().unwrap().len(), 1);

    let second = sandbox.run("bench list.toml --out out --json").exits(0).notes("[1/2]");
    assert!(!second.stderr.contains("[2/2]"), "{}", second.stderr);
    assert_eq!(second.json()["cores"][1], first["cores"][0]);
    let page = sandbox.text("out/results.md");
    for part in [r"| small \| \<b\> |", "simulated cycles/s", " levels, ", "yosys 0.", "nextpnr-ecp5 0."] {
        assert!(page.contains(part), "no {part} in {page}");
    }
    assert!(sandbox.text("out/results.svg").contains("&lt;theirs&gt;"));

    sandbox.write("list.toml", LIST.replace("--k 3", "--k 2").replace("small", "renamed"));
    let third = sandbox.run("bench list.toml --out out").exits(0).notes("[2/2]");
    assert!(!third.stderr.contains("[1/2]") && third.text().contains("renamed"), "{}", third.stderr);

    let mhz = |seeds: &str| {
        sandbox.write("list.toml", LIST.replace("route = false", &format!("stages = false\n{seeds}")));
        let rows = sandbox.run("bench list.toml --out out --json").exits(0).json();
        rows["cores"][1]["timing"]["mhz"].as_f64().unwrap()
    };
    let median = mhz("seeds = [1, 2, 3]");
    let mut each = [1, 2, 3].map(|seed| mhz(&format!("seed = {seed}")));
    each.sort_by(f64::total_cmp);
    assert!(each[0] < each[2] && median == each[1], "{median} of {each:?}");
}
