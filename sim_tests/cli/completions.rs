use crate::support::sandbox::Sandbox;

#[test]
fn every_shell_learns_the_flags() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        assert!(Sandbox::new().run(&format!("completions {shell}")).exits(0).text().contains("first-root"));
    }
}

#[test]
#[ignore = "needs bash"]
fn bash_completes_a_preset() {
    let sandbox = Sandbox::new();
    sandbox.write("rsfec.bash", sandbox.run("completions bash").exits(0).stdout);
    let script = r#". ./rsfec.bash; COMP_WORDS=(rsfec decode --code ccs); COMP_CWORD=3
        _rsfec rsfec ccs --code; echo "${COMPREPLY[*]}""#;
    sandbox.write("try.bash", script);
    assert_eq!(sandbox.run_tool("bash try.bash").exits(0).text(), "ccsds ccsds-e8\n");
}
