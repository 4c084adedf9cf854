//! The shape of the source, as `docs/architecture.md` describes it.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths = entries.flat_map(|path| if path.is_dir() { rust_files(&path) } else { vec![path] });
    paths.filter(|path| path.extension().is_some_and(|end| end == "rs")).collect()
}

fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The paths in a `use` tree such as `a::{b, c::{self, d}}`. A list of such trees is one too.
fn paths_in(tree: &str) -> Vec<String> {
    let (mut prefixes, mut paths) = (vec![String::new()], Vec::new());
    for piece in tree.split_inclusive([',', '{', '}']) {
        let name = piece.trim_end_matches([',', '{', '}']).split_whitespace().next();
        let path = prefixes.last().unwrap().clone() + name.unwrap_or_default();
        if piece.ends_with('{') {
            prefixes.push(path);
            continue;
        }
        paths.extend(name.map(|_| path));
        prefixes.truncate(prefixes.len() - usize::from(piece.ends_with('}')));
    }
    paths
}

/// A file without its comments.
struct File {
    code: String,
    /// The paths that it passes on with `pub use`. A re-export is no import.
    exports: Vec<String>,
    /// Every other path that it names.
    imports: Vec<String>,
}

impl File {
    fn read(path: &Path) -> Self {
        let text = fs::read_to_string(path).unwrap();
        let code: String =
            text.lines().map(|line| line.split("//").next().unwrap().to_owned() + "\n").collect();
        let (mut exports, mut imports) = (Vec::new(), Vec::new());
        for statement in code.split(';') {
            let tree = statement.split_once("use ").filter(|(before, _)| before.contains('\n'));
            match tree.map(|(before, tree)| (before.rsplit('\n').next().unwrap().trim(), tree)) {
                Some(("pub" | "pub(crate)" | "pub(super)", tree)) => exports.extend(paths_in(tree)),
                Some(("", tree)) => imports.extend(paths_in(tree)),
                _ => {
                    let pieces = statement.split(|c: char| !c.is_alphanumeric() && !"_:".contains(c));
                    imports.extend(pieces.filter(|piece| piece.contains("::")).map(String::from));
                }
            }
        }
        if imports.iter().any(|path| path == "super::prelude::*") {
            let types = words(&code).filter(|word| word.starts_with(char::is_uppercase));
            imports.extend(types.map(|name| format!("super::{name}")));
        }
        Self { code, exports, imports }
    }
}

/// The files, by the names of their modules, such as `crate::hdl::fifo`.
struct Source(BTreeMap<String, File>);

impl Source {
    fn read() -> Self {
        let source = Path::new(ROOT).join("src");
        let module = |path: &Path| {
            let stem = path.strip_prefix(&source).unwrap().with_extension("");
            let names =
                stem.iter().map(|name| name.to_str().unwrap()).filter(|name| !["mod", "lib"].contains(name));
            ["crate"].into_iter().chain(names).collect::<Vec<_>>().join("::")
        };
        Self(rust_files(&source).iter().map(|path| (module(path), File::read(path))).collect())
    }

    /// The module that defines what `path` means in the module `from`. That is `from` for another crate's item.
    fn home(&self, from: &str, path: &str) -> String {
        let mut module = from.to_owned();
        for name in path.split("::") {
            let child = format!("{module}::{name}");
            let export = self.0[&module].exports.iter().find(|path| path.ends_with(&format!("::{name}")));
            module = match (name, export) {
                ("crate", _) => name.into(),
                ("self", _) => module,
                ("super", _) => module.rsplit_once("::").map_or(&*module, |(parent, _)| parent).into(),
                _ if self.0.contains_key(&child) => child,
                (_, Some(export)) => return self.home(&module, export),
                _ => break,
            };
        }
        module
    }

    /// For each module, the others that it takes something from.
    fn imports(&self) -> Imports {
        let taken_by = |(module, file): (&String, &File)| {
            let homes = file.imports.iter().map(|path| self.home(module, path));
            (module.clone(), homes.filter(|home| home != module).collect())
        };
        self.0.iter().map(taken_by).collect()
    }
}

type Imports = BTreeMap<String, BTreeSet<String>>;

/// The shortest chain of imports that leads from `start` back to it.
fn circle<'a>(imports: &'a Imports, start: &'a str) -> Option<Vec<&'a str>> {
    let (mut chains, mut seen) = (VecDeque::from([vec![start]]), BTreeSet::new());
    while let Some(chain) = chains.pop_front() {
        for next in &imports[chain[chain.len() - 1]] {
            if next == start {
                return Some(chain);
            }
            chains.extend(seen.insert(next).then(|| [&chain[..], &[next]].concat()));
        }
    }
    None
}

#[test]
fn imports_point_down_the_map_of_the_source() {
    let page = fs::read_to_string(Path::new(ROOT).join("docs/architecture.md")).unwrap();
    let layers: Vec<&str> =
        page.lines().filter_map(|row| Some(row.strip_prefix("| `")?.split_once("/` |")?.0)).collect();
    let source = Path::new(ROOT).join("src");
    let folders = fs::read_dir(&source).unwrap().filter(|entry| entry.as_ref().unwrap().path().is_dir());
    assert_eq!(layers.len(), folders.count(), "the map has every folder");
    let layer = |module: &str| layers.iter().position(|layer| module.split("::").nth(1) == Some(layer));
    for (module, imports) in Source::read().imports() {
        let above =
            imports.iter().find(|other| layer(other).is_some_and(|other| Some(other) < layer(&module)));
        assert_eq!(above, None, "{module}");
    }
}

#[test]
fn there_is_no_circle_of_imports() {
    let imports = Source::read().imports();
    let circles = imports.keys().filter_map(|module| circle(&imports, module));
    let circles: Vec<String> = circles.map(|chain| chain.join(" -> ")).collect();
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn a_long_circle_through_re_exports_is_found() {
    let mut imports = Source::read().imports();
    imports.get_mut("crate::code::field").unwrap().insert("crate::cli::gen".into());
    assert!(circle(&imports, "crate::code::field").unwrap().len() > 2);
}

#[test]
fn no_block_but_the_public_one_has_more_than_25_fields() {
    let mut blocks = 0;
    for (module, file) in Source::read().0 {
        for block in
            file.code.split("#[derive(LogicBlock").skip(1).map(|rest| rest.split("\n}").next().unwrap())
        {
            let fields = block.lines().filter(|line| line.starts_with("    ") && line.contains(": ")).count();
            assert!(fields <= 25 || block.contains("pub struct Core {"), "{module} has a block of {fields}");
            blocks += 1;
        }
    }
    assert!(blocks > 50);
}
