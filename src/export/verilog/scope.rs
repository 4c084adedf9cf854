//! A plain copy of a block's hierarchy, taken through RustHDL's probe.

use rust_hdl::prelude::*;

/// The child whose signals are its parent's ports.
const PORTS: &str = "io";

/// A signal or a constant.
pub struct Declared {
    pub name: String,
    pub kind: AtomKind,
    pub is_bus: bool,
    /// Whether its own block reaches it through [`PORTS`].
    pub bundled: bool,
    pub widths: Vec<usize>,
    /// The lanes of a constant, or of an input while nothing drives it.
    pub value: Option<Vec<u64>>,
}

impl Declared {
    /// The name in its own block's update.
    pub fn own_path(&self) -> String {
        if self.bundled {
            format!("{PORTS}${}", self.name)
        } else {
            self.name.clone()
        }
    }
}

/// A block.
#[derive(Default)]
pub struct Scope {
    pub name: String,
    /// The Rust type, for a block that asked to be a module.
    pub type_name: Option<String>,
    pub mapped_apart: bool,
    pub code: Verilog,
    pub signals: Vec<Declared>,
    pub children: Vec<Scope>,
}

impl Scope {
    pub fn is_register(&self) -> bool {
        matches!(&self.code, Verilog::Custom(code) if code == crate::hdl::REGISTER_VERILOG)
    }

    /// Whether the block wrote its own Verilog.
    pub fn is_leaf(&self) -> bool {
        matches!(self.code, Verilog::Custom(_) | Verilog::Wrapper(_)) && !self.is_register()
    }

    /// The field's name, without its index in a `Vec`.
    pub fn role(&self) -> &str {
        self.name.split('$').next().unwrap_or_default()
    }

    /// The type's own name in snake case.
    pub fn module_name(&self) -> String {
        let Some(path) = &self.type_name else { return self.role().to_owned() };
        let name = path.split('<').next().and_then(|path| path.rsplit(':').next()).unwrap_or_default();
        let words: String =
            name.chars().flat_map(|c| [c.is_uppercase().then_some('_'), Some(c)]).flatten().collect();
        words.trim_start_matches('_').to_lowercase()
    }
}

pub fn read(block: &dyn Block) -> Scope {
    let mut reader = Reader { open: vec![Scope::default()], type_name: None, mapped_apart: false };
    block.accept("top", &mut reader);
    reader.current().children.remove(0)
}

struct Reader {
    open: Vec<Scope>,
    mapped_apart: bool,
    type_name: Option<String>,
}

impl Reader {
    fn current(&mut self) -> &mut Scope {
        self.open.last_mut().expect("the root is never closed")
    }
}

impl Probe for Reader {
    fn visit_start_namespace(&mut self, name: &str, _: &dyn Block) {
        if name == crate::hdl::MAPPED_APART {
            self.mapped_apart = true;
        } else {
            self.type_name = Some(name.to_owned());
        }
    }

    fn visit_start_scope(&mut self, name: &str, block: &dyn Block) {
        let (type_name, mapped_apart) = (self.type_name.take(), std::mem::take(&mut self.mapped_apart));
        self.open.push(Scope {
            name: name.to_owned(),
            type_name,
            mapped_apart,
            code: block.hdl(),
            ..Scope::default()
        });
    }

    fn visit_atom(&mut self, name: &str, signal: &dyn Atom) {
        let descriptor = signal.descriptor();
        let lanes: Vec<&TypeDescriptor> = match &descriptor.kind {
            TypeKind::Composite(fields) => fields.iter().map(|field| &field.kind).collect(),
            _ => vec![&descriptor],
        };
        let width = |lane: &&TypeDescriptor| match lane.kind {
            TypeKind::Bits(bits) => bits,
            _ => panic!("{name}: signed and enumerated signals are not exported"),
        };
        let declared = Declared {
            name: name.to_owned(),
            kind: signal.kind(),
            is_bus: matches!(descriptor.kind, TypeKind::Composite(_)),
            bundled: self.current().name == PORTS,
            widths: lanes.iter().map(width).collect(),
            value: lanes.iter().map(|lane| lane.name.parse().ok()).collect(),
        };
        self.current().signals.push(declared);
    }

    fn visit_end_scope(&mut self, name: &str, _: &dyn Block) {
        let scope = self.open.pop().expect("a scope is open");
        if name == PORTS {
            self.current().signals.splice(..0, scope.signals);
        } else {
            self.current().children.push(scope);
        }
    }
}
