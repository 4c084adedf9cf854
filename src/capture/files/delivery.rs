//! The files of one run, which arrive in their folder together.
//!
//! One of them is a JSON record with a checksum of each. By it a later run knows which files are as
//! rsfec wrote them, and so may be replaced or removed. Any other file is kept under a new name.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{json, Value};

use super::folder;
use super::output::{self, OutputFile};
use crate::error::{Error, Result};

const KEY: &str = "checksums";

type Checksums = BTreeMap<String, String>;

pub struct Delivery {
    folder: PathBuf,
    files: Vec<OutputFile>,
    checksums: Checksums,
}

/// The record's file name, and what else it holds.
pub struct Record<'a> {
    pub name: &'a str,
    pub contents: Value,
}

impl Delivery {
    pub fn to(folder: &Path) -> Result<Self> {
        folder::create(folder)?;
        Ok(Self { folder: folder.into(), files: Vec::new(), checksums: Checksums::new() })
    }

    pub fn add(&mut self, name: &str, contents: &[u8]) -> Result<&mut OutputFile> {
        let file = OutputFile::with(&self.folder.join(name), contents)?;
        self.checksums.insert(name.into(), checksum(contents));
        self.files.push(file);
        Ok(self.files.last_mut().expect("one was just added"))
    }

    /// Puts the files beside those of the earlier run. Gives a warning for each that was in the way.
    pub fn append(self, record: Record) -> Result<Vec<String>> {
        self.finish(record, None)
    }

    /// Puts the files in place of those of the earlier run. If they differ from those, the rest of that
    /// run is stale and goes, as do the `products` that others may have made from it.
    pub fn replace(self, record: Record, products: &[String]) -> Result<Vec<String>> {
        self.finish(record, Some(products))
    }

    fn finish(
        mut self,
        Record { name: record_name, mut contents }: Record,
        products: Option<&[String]>,
    ) -> Result<Vec<String>> {
        let folder = self.folder.clone();
        let _lock = folder::lock(&folder);
        let (earlier, is_record_ours) = read_record(&folder, record_name);
        let on_disk = |name: &String| read_file(&folder.join(name)).map(|bytes| checksum(&bytes));
        let is_ours = |name: &String| on_disk(name).is_none_or(|found| earlier.get(name) == Some(&found));

        let present: Vec<_> =
            self.checksums.iter().filter_map(|(name, new)| Some((name, on_disk(name)? == *new))).collect();
        let mut in_the_way: Vec<String> = present
            .iter()
            .filter(|(name, is_same)| !is_same && !is_ours(name))
            .map(|(name, _)| name.to_string())
            .collect();
        let has_changed = present.is_empty() || present.iter().any(|(_, is_same)| !is_same);
        let others = earlier.keys().chain(products.unwrap_or_default());
        let mut others: Vec<_> = others
            .filter(|name| !self.checksums.contains_key(*name) && folder.join(name).is_file())
            .collect();
        others.sort();
        others.dedup();
        let mut stale = Vec::new();
        for name in others {
            match (has_changed && products.is_some(), is_ours(name)) {
                (true, true) => stale.push(name.clone()),
                (true, false) => in_the_way.push(name.clone()),
                (false, _) => self.checksums.extend(earlier.get(name).map(|sum| (name.clone(), sum.clone()))),
            }
        }
        in_the_way.extend((!is_record_ours).then(|| record_name.to_owned()));

        contents[KEY] = json!(self.checksums);
        contents[KEY][record_name] = checksum(contents.to_string().as_bytes()).into();
        self.add(record_name, format!("{contents:#}\n").as_bytes())?;

        let mut warnings = Vec::new();
        output::commit_after(self.files, || {
            for name in &in_the_way {
                warnings.push(folder::set_aside(&folder.join(name))?);
            }
            for path in stale.iter().map(|name| folder.join(name)) {
                fs::remove_file(&path).map_err(|cause| Error::io("remove", &path, cause))?;
            }
            Ok(())
        })?;
        if !stale.is_empty() {
            warnings.push(format!(
                "removed from {}, as stale files of an earlier run: {}",
                folder.display(),
                stale.join(", ")
            ));
        }
        Ok(warnings)
    }
}

/// Whether the record of that name in `folder` shows the file `name` to be as rsfec wrote it.
pub fn is_recorded(folder: &Path, record: &str, name: &str) -> bool {
    read_file(&folder.join(name))
        .is_some_and(|bytes| read_record(folder, record).0.get(name) == Some(&checksum(&bytes)))
}

/// The contents of a regular file. One that cannot be read is no file of ours, and reads as empty.
fn read_file(path: &Path) -> Option<Vec<u8>> {
    path.is_file().then(|| fs::read(path).unwrap_or_default())
}

/// Blind to carriage returns, which git may add.
fn checksum(bytes: &[u8]) -> String {
    let mut hasher = crc32fast::Hasher::new();
    bytes.split(|&byte| byte == b'\r').for_each(|piece| hasher.update(piece));
    format!("{:08x}", hasher.finalize())
}

/// The checksums of the other files, and whether the record itself is absent or as it was written.
fn read_record(folder: &Path, name: &str) -> (Checksums, bool) {
    let Some(bytes) = read_file(&folder.join(name)) else { return (Checksums::new(), true) };
    let mut contents: Value = serde_json::from_slice(&bytes).unwrap_or_default();
    let own = contents.get_mut(KEY).and_then(Value::as_object_mut).and_then(|sums| sums.shift_remove(name));
    let mut checksums: Checksums = serde_json::from_value(contents[KEY].clone()).unwrap_or_default();
    checksums.retain(|name, _| Path::new(name).file_name() == Some(name.as_ref()));
    (checksums, own == Some(checksum(contents.to_string().as_bytes()).into()))
}
