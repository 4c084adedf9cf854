//! The shape of the source, as `docs/architecture.md` describes it.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths = entries.flat_map(|path| if path.is_dir() { rust_files(&path) } else { vec![path] });
    paths.filter(|path| path.extension().is_some_and(|end| end == "rs")).collect()
}

#[test]
fn imports_point_down_the_map_of_the_source() {
    let page = fs::read_to_string(Path::new(ROOT).join("docs/architecture.md")).unwrap();
    let layers: Vec<&str> =
        page.lines().filter_map(|row| Some(row.strip_prefix("| `")?.split_once("/` |")?.0)).collect();
    let source = Path::new(ROOT).join("src");
    let folders = fs::read_dir(&source).unwrap().filter(|entry| entry.as_ref().unwrap().path().is_dir());
    assert_eq!(layers.len(), folders.count(), "the map has every folder");
    for (index, layer) in layers.iter().enumerate() {
        for file in rust_files(&source.join(layer)) {
            let text = fs::read_to_string(&file).unwrap();
            let above = layers[..index].iter().find(|above| text.contains(&format!("crate::{above}::")));
            assert_eq!(above, None, "{}", file.display());
        }
    }
}

fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// A file without its comments.
struct File {
    path: PathBuf,
    code: String,
}

impl File {
    fn all() -> Vec<Self> {
        let read = |path: PathBuf| {
            let text = fs::read_to_string(&path).unwrap();
            Self {
                code: text.lines().map(|line| line.split("//").next().unwrap().to_owned() + "\n").collect(),
                path,
            }
        };
        rust_files(&Path::new(ROOT).join("src")).into_iter().map(read).collect()
    }

    fn defines(&self) -> HashSet<&str> {
        let items =
            self.code.lines().filter(|line| line.starts_with("pub") || line.starts_with("    pub struct"));
        let name = |line| {
            let mut words = words(line).skip_while(|word| ["pub", "crate", "super"].contains(word));
            ["struct", "enum", "trait", "type", "fn", "const"]
                .contains(&words.next()?)
                .then(|| words.next())?
        };
        items.filter_map(name).collect()
    }

    /// What it takes from this crate by name, or within `hdl`, through the prelude. A re-export is no import.
    fn imports(&self) -> HashSet<&str> {
        let paths =
            ["\nuse crate::", "\nuse super::", "\nuse self::"].map(|start| self.code.split(start).skip(1));
        let statements = paths.into_iter().flatten().map(|rest| rest.split(';').next().unwrap());
        let items = statements.flat_map(|statement| statement.split([',', '{', '}']));
        let mut names: HashSet<&str> = items.map(|path| path.rsplit("::").next().unwrap().trim()).collect();
        if self.code.contains("use super::prelude::*") {
            names.extend(words(&self.code).filter(|word| word.starts_with(char::is_uppercase)));
        }
        names
    }
}

#[test]
fn no_two_files_import_each_other() {
    let files = File::all();
    let names: Vec<_> = files.iter().map(|file| (file.defines(), file.imports())).collect();
    let takes = |from: usize, to: usize| names[from].1.intersection(&names[to].0).next();
    let mut imports = 0;
    // Between folders, imports only point down.
    let folder = |file: usize| files[file].path.strip_prefix(ROOT).unwrap().iter().nth(1);
    for (a, b) in
        (0..files.len()).flat_map(|a| (0..a).map(move |b| (a, b))).filter(|&(a, b)| folder(a) == folder(b))
    {
        let (forth, back) = (takes(a, b), takes(b, a));
        assert!(
            forth.and(back).is_none(),
            "{:?} takes {forth:?} from {:?}, which takes {back:?}",
            files[a].path,
            files[b].path
        );
        imports += usize::from(forth.or(back).is_some());
    }
    assert!(imports > files.len());
}

#[test]
fn no_block_but_the_public_one_has_more_than_25_fields() {
    let mut blocks = 0;
    for file in File::all() {
        for block in
            file.code.split("#[derive(LogicBlock").skip(1).map(|rest| rest.split("\n}").next().unwrap())
        {
            let fields = block.lines().filter(|line| line.starts_with("    ") && line.contains(": ")).count();
            assert!(
                fields <= 25 || block.contains("pub struct Core {"),
                "{:?} has a block of {fields}",
                file.path
            );
            blocks += 1;
        }
    }
    assert!(blocks > 50);
}
