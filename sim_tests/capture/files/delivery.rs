//! What a run does to the files that are already in its folder.

use std::process::Stdio;

use crate::support::sandbox::Sandbox;

const GEN: &str = "gen encoder --name rx --json --n 7 --m 3 --byte-aligned";

#[test]
fn files_that_rsfec_did_not_write_as_they_are_get_another_name() {
    let sandbox = Sandbox::new();
    for name in ["rx.v", "rx.json", "rx_tb.v", "rx.v.old"] {
        sandbox.write(name, format!("my {name}"));
    }
    sandbox.run(&format!("{GEN} --k 5")).exits(0).warns("rx.v.old2").notes("rx.json.old");
    let kept = ["rx.v.old2", "rx.json.old", "rx_tb.v", "rx.v.old"].map(|name| sandbox.text(name));
    assert_eq!(kept, ["my rx.v", "my rx.json", "my rx_tb.v", "my rx.v.old"]);

    let before = sandbox.names();
    assert_eq!(sandbox.run(&format!("{GEN} --k 3")).exits(0).stderr, "");
    assert_eq!(sandbox.names(), before);

    let edited = sandbox.text("rx.v") + "// mine\n";
    sandbox.write("rx.v", &edited);
    sandbox.run(&format!("{GEN} --k 3")).exits(0).warns("rx.v.old3");
    assert!(sandbox.text("rx.v.old3") == edited);
}

#[test]
fn extra_files_stay_with_their_core_and_go_with_it() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("{GEN} --k 5 --testbench --xdc")).exits(0);
    sandbox.run(&format!("{GEN} --k 5 --vhdl")).exits(0);
    assert_eq!(sandbox.names().len(), 7);
    sandbox.write("rx_ooc.xdc", "my period");
    sandbox.run(&format!("{GEN} --k 3")).exits(0).warns("rx_pkg.vhd, rx_tb.v");
    assert_eq!(sandbox.names(), ["rx.json", "rx.v", "rx_ooc.xdc.old"]);
}

#[test]
fn a_manifest_cannot_have_files_outside_its_folder_moved() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("{GEN} --k 5 --out ip")).exits(0);
    sandbox.write("notes", "mine");
    sandbox.write("ip/rx.json", r#"{"checksums": {"../notes": "0"}}"#);
    sandbox.run(&format!("{GEN} --k 3 --out ip")).exits(0);
    assert_eq!(sandbox.names(), ["ip", "notes"]);
}

#[test]
#[cfg(unix)]
fn runs_at_the_same_time_leave_the_files_of_one() {
    let sandbox = Sandbox::new();
    for _ in 0..10 {
        let start = |k| sandbox.command(&format!("{GEN} --k {k}")).stdout(Stdio::null()).spawn().unwrap();
        assert!([2, 3, 4, 5].map(start).iter_mut().all(|child| child.wait().unwrap().success()));
        let manifest: serde_json::Value = serde_json::from_str(&sandbox.text("rx.json")).unwrap();
        assert!(sandbox.text("rx.v").contains(&format!("RS(7,{})", manifest["k"])));
        assert_eq!(sandbox.names(), ["rx.json", "rx.v"]);
    }
}

#[test]
fn a_build_keeps_a_script_by_hand_and_a_bitstream_that_the_script_made() {
    let sandbox = Sandbox::new();
    let build = |k| {
        sandbox.run(&format!("build --board icebreaker --out . --sources-only --json --n 7 --k {k} --m 3"))
    };
    sandbox.write("build.sh", "mine");
    build(5).exits(0).warns("build.sh.old");
    sandbox.write("demo.bin", "bits");
    build(3).exits(0).warns("demo.bin.old");
    assert_eq!(["build.sh.old", "demo.bin.old"].map(|name| sandbox.text(name)), ["mine", "bits"]);
    assert!(!sandbox.path("demo.bin").exists());
}

#[test]
fn a_table_of_the_users_is_kept_by_ber() {
    let sandbox = Sandbox::new();
    sandbox.write("ber.csv", "mine");
    for _ in 0..2 {
        sandbox.run("ber --n 7 --k 5 --m 3 --words 10 --points 2").exits(0);
        assert_eq!(sandbox.names(), ["ber.csv", "ber.csv.old", "ber.svg"]);
    }
}

#[test]
fn two_outputs_cannot_be_one_file_under_two_names() {
    let sandbox = Sandbox::new();
    std::fs::create_dir(sandbox.path("d")).unwrap();
    sandbox.write("in", [0; 255]);
    sandbox.run("sim --output o --vcd d/../o").refuses("name the same file");
    sandbox.run("sim --output - --vcd /dev/stdout").refuses("name the same file");
    sandbox.run("decode in o --log d/../o").refuses("name the same file");
    sandbox.run("decode in o --log ./in").refuses("is the input");
    assert_eq!(sandbox.names(), ["d", "in"]);
}
