use std::fs::{self, File, Permissions};
use std::io::Write;
use std::os::unix::fs::{symlink, PermissionsExt};
use std::process::{Command, Stdio};

use crate::support::sandbox::{Run, Sandbox};

fn with_input() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("in", [7; 239]);
    sandbox
}

#[test]
fn a_late_error_leaves_the_old_output_and_no_litter() {
    let sandbox = Sandbox::new();
    sandbox.write("out", "old");
    sandbox.pipe("encode - out --format hex", "00 ".repeat(20_000) + "zz").refuses("column 60001");
    assert_eq!((sandbox.text("out"), sandbox.names()), ("old".into(), vec!["out".into()]));
}

#[test]
fn the_input_is_never_overwritten() {
    let sandbox = with_input();
    symlink("in", sandbox.path("soft")).unwrap();
    fs::hard_link(sandbox.path("in"), sandbox.path("hard")).unwrap();
    for output in ["in", "./in", "soft", "hard"] {
        sandbox.run(&format!("encode in {output}")).refuses("is the input");
    }
    let redirected = sandbox.command("encode - in").stdin(File::open(sandbox.path("in")).unwrap()).output();
    Run::new("redirected", redirected.unwrap()).refuses("is the input");
    assert_eq!(sandbox.read("in"), [7; 239]);
}

#[test]
fn bad_paths_and_a_full_disk_are_named() {
    let sandbox = with_input();
    sandbox.run("encode missing out").refuses("cannot read missing: No such file");
    sandbox.run("encode . out").refuses("cannot read .: Is a directory");
    sandbox.run("encode in .").refuses("cannot write .: Is a directory");
    sandbox.run("encode in nowhere/out").refuses("cannot write nowhere/out: No such file");
    sandbox.run("encode in /dev/full").refuses("No space left");
    assert_eq!(sandbox.names(), ["in"]);
}

#[test]
fn a_closed_pipe_is_an_error_for_data_but_not_for_a_report() {
    let sandbox = with_input();
    let into_closed_pipe = |arguments| {
        let (_, writer) = std::io::pipe().unwrap();
        sandbox.command(arguments).stdout(writer).output().map(|output| Run::new(arguments, output)).unwrap()
    };
    // Endless input, so that the pipe is sure to be closed everywhere before the last write.
    into_closed_pipe("encode /dev/zero -").refuses("Broken pipe");
    assert_eq!(into_closed_pipe("list").exits(0).stderr, "");
}

#[test]
fn links_and_permissions_survive() {
    let sandbox = with_input();
    let mode = |name| fs::metadata(sandbox.path(name)).unwrap().permissions().mode() & 0o777;
    symlink("target", sandbox.path("link")).unwrap();
    sandbox.run("encode in link").exits(0);
    assert_eq!((sandbox.read("target").len(), mode("target")), (255, mode("in")));
    fs::set_permissions(sandbox.path("target"), Permissions::from_mode(0o640)).unwrap();
    sandbox.run("encode in link").exits(0);
    assert!(sandbox.path("link").is_symlink() && mode("target") == 0o640);
}

#[test]
fn standard_output_by_name_gets_only_the_data() {
    let sandbox = with_input();
    assert_eq!(sandbox.run("encode in /dev/stdout").exits(0).notes("RS(255,239)").stdout.len(), 255);
}

#[test]
fn an_interrupt_leaves_nothing() {
    let sandbox = Sandbox::new();
    let mut child = sandbox.command("encode - out").stdin(Stdio::piped()).spawn().unwrap();
    // More than a pipe holds, so the command is under way once this is written.
    let mut input = child.stdin.take().unwrap();
    input.write_all(&vec![1; 1 << 21]).unwrap();
    assert_eq!(sandbox.names().len(), 1);
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert!(sandbox.names().is_empty());
}

#[test]
fn a_cycle_of_links_is_refused() {
    let sandbox = with_input();
    symlink("there", sandbox.path("back")).unwrap();
    symlink("back", sandbox.path("there")).unwrap();
    sandbox.run("decode in back --log log").refuses("cannot write back");
    sandbox.run("decode in out --log back").refuses("cannot write back");
}

#[test]
fn a_limit_on_the_size_of_files_is_an_error_and_leaves_no_litter() {
    let sandbox = Sandbox::new();
    sandbox.write("in", [7; 10_000]);
    let mut limited = Command::new("sh");
    limited.args(["-c", "ulimit -f 1; exec \"$0\" encode in out", env!("CARGO_BIN_EXE_rsfec")]);
    sandbox.tool(limited).refuses("cannot write out: File too large");
    assert_eq!(sandbox.names(), ["in"]);
}
