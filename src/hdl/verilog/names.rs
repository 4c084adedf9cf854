//! Verilog identifiers.

use std::collections::HashSet;

use crate::error::{Error, Result};
use crate::hdl::kernel::scope::Scope;

/// Room for the longest suffix within the 128 characters after which Verilator hashes a name.
const LONGEST_MODULE_NAME: usize = 64;

/// The keywords of IEEE 1800-2017, which include Verilog's, and the names that Verilator and Icarus reserve.
const KEYWORDS: &str = "accept_on alias always always_comb always_ff always_latch and assert assign assume \
    automatic before begin bind bins binsof bit bool break buf bufif0 bufif1 byte case casex casez cell chandle \
    checker class clocking cmos config const constraint context continue cover covergroup coverpoint cross \
    deassign default defparam design disable dist do edge else end endcase endchecker endclass endclocking \
    endconfig endfunction endgenerate endgroup endinterface endmodule endpackage endprimitive endprogram \
    endproperty endsequence endspecify endtable endtask enum event eventually expect export extends extern \
    final first_match for force foreach forever fork forkjoin function generate genvar global highz0 highz1 if \
    iff ifnone ignore_bins illegal_bins implements implies import incdir include initial inout input inside \
    instance int integer interconnect interface intersect join join_any join_none large let liblist library \
    local localparam logic longint macromodule mailbox matches medium modport module nand negedge nettype new \
    nexttime nmos nor noshowcancelled not notif0 notif1 null or output package packed parameter pmos posedge \
    primitive priority process program property protected pull0 pull1 pulldown pullup pulsestyle_ondetect \
    pulsestyle_onevent pure rand randc randcase randsequence rcmos real realtime ref reg reject_on release \
    repeat restrict return rnmos rpmos rtran rtranif0 rtranif1 s_always s_eventually s_nexttime s_until \
    s_until_with scalared semaphore sequence shortint shortreal showcancelled signed small soft solve specify \
    specparam static std string strong strong0 strong1 struct super supply0 supply1 sync_accept_on \
    sync_reject_on table tagged task this throughout time timeprecision timeunit tran tranif0 tranif1 tri tri0 \
    tri1 triand trior trireg type typedef union unique unique0 unsigned until until_with untyped use uwire var \
    vectored virtual void wait wait_order wand weak weak0 weak1 while wildcard wire with within wone wor wreal \
    xnor xor";

/// Signals here that would share a name with something in C++, of which Verilator warns.
const CPP_WORDS: [&str; 4] = ["list", "queue", "register", "using"];

fn is_keyword(name: &str) -> bool {
    static SET: std::sync::LazyLock<HashSet<&str>> =
        std::sync::LazyLock::new(|| KEYWORDS.split(' ').collect());
    SET.contains(name)
}

/// Refuses a name that a module cannot have.
pub fn check_module_name(name: &str) -> Result<()> {
    let is_identifier = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let problem = if !is_identifier {
        "is not a Verilog identifier; use letters, digits and _, and start with a letter".to_owned()
    } else if is_keyword(name) {
        format!("is a Verilog or SystemVerilog keyword; try rs_{name}")
    } else if name.len() > LONGEST_MODULE_NAME {
        format!("is too long; use at most {LONGEST_MODULE_NAME} characters")
    } else {
        return Ok(());
    };
    Err(Error::new(format!("the module name {name:?} {problem}")))
}

/// The field's name, without its index in a `Vec`.
pub fn role(scope: &Scope) -> &str {
    scope.name.split('$').next().unwrap_or_default()
}

/// The name of a block's type, in snake case.
pub fn of_module(scope: &Scope) -> String {
    let Some(module) = &scope.module else { return role(scope).to_owned() };
    let name =
        module.type_name.split('<').next().and_then(|path| path.rsplit(':').next()).unwrap_or_default();
    let words: String =
        name.chars().flat_map(|c| [c.is_uppercase().then_some('_'), Some(c)]).flatten().collect();
    words.trim_start_matches('_').to_lowercase()
}

/// A RustHDL name as a plain identifier. The handshake of a stream named `…_axis` has AXI4-Stream's names.
pub fn identifier(name: &str) -> String {
    let flat = name.replace("$payload", "").replace("_axis$valid", "_axis_tvalid");
    let flat = flat.replace("_axis$ready", "_axis_tready").replace('$', "_");
    let is_reserved = is_keyword(&flat) || CPP_WORDS.contains(&flat.as_str());
    flat + if is_reserved { "_" } else { "" }
}

/// An identifier like `name` that is not `taken` yet, and now is.
pub fn unique(name: &str, taken: &mut HashSet<String>) -> String {
    let base = identifier(name);
    let numbered = (2..).map(|number| format!("{base}_{number}"));
    let name = std::iter::once(base.clone()).chain(numbered).find(|name| !taken.contains(name));
    let name = name.expect("the numbers do not end");
    taken.insert(name.clone());
    name
}
