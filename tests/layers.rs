//! The rules of the layout, held against the source. Test code is exempt.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// The modules of a folder, from the top. Each may use only those on later lines.
const LAYERS: [(&str, &[&str]); 3] = [
    ("", &["cli fuzzing", "repl", "lang", "formats", "syntax", "algebra", "runtime", "error"]),
    (
        "lang",
        &[
            "session parse",
            "relay",
            "object",
            "eval evaluation",
            "builtins",
            "environment",
            "values host stdlib",
        ],
    ),
    (
        "algebra",
        &[
            "api",
            "solve decompose",
            "module ideal",
            "lift",
            "groebner",
            "factor",
            "sparse",
            "monomial",
            "univariate",
            "linalg",
            "number",
        ],
    ),
];

/// The files of any other folder form no cycle, unless they define types that hold each other: a quotient
/// ring holds an ideal, and a function value holds a scope of values.
const RECURSIVE_TYPES: [&str; 2] = ["algebra::api", "lang::values"];

type ModulePath = Vec<String>;

/// The code of each module, without comments and tests.
fn modules() -> BTreeMap<ModulePath, String> {
    fn visit(folder: &Path, path: &[String], found: &mut BTreeMap<ModulePath, String>) {
        for entry in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let name = entry.file_stem().unwrap().to_str().unwrap();
            let own =
                if matches!(name, "mod" | "lib") { path.to_vec() } else { [path, &[name.into()]].concat() };
            if entry.is_dir() {
                visit(&entry, &own, found);
            } else if entry.extension().unwrap() == "rs"
                && !matches!(name, "tests" | "testing" | "axioms" | "main")
            {
                let text = std::fs::read_to_string(&entry).unwrap().replace("\r\n", "\n");
                let tests = ["\n#[test]\n", "\n#[cfg(test)]\nmod tests {"].map(|start| text.find(start));
                let lines = text[..tests.into_iter().flatten().min().unwrap_or(text.len())].lines();
                let code = lines.filter(|line| !line.trim_start().starts_with("//"));
                found.insert(own, code.collect::<Vec<_>>().join("\n"));
            }
        }
    }
    let mut found = BTreeMap::new();
    visit(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut found);
    found
}

/// Each path in the tree at the start of `rest`, such as `a::{b, c::d}`.
fn paths(prefix: &[String], rest: &mut &str) -> Vec<ModulePath> {
    *rest = rest.trim_start();
    if let Some(inner) = rest.strip_prefix('{') {
        let mut all = Vec::new();
        *rest = inner;
        loop {
            all.extend(paths(prefix, rest));
            let (before, after) = rest.split_at(rest.find([',', '}']).unwrap() + 1);
            *rest = after;
            if before.ends_with('}') {
                return all;
            }
        }
    }
    let (word, after) = rest.split_at(rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap());
    let path = match word {
        "" if !after.starts_with('*') => return Vec::new(),
        "crate" => Vec::new(),
        "super" => prefix[..prefix.len() - 1].to_vec(),
        "self" | "" => prefix.to_vec(),
        _ => [prefix, &[word.into()]].concat(),
    };
    *rest = after.strip_prefix("::").unwrap_or(after);
    if after.starts_with("::") { paths(&path, rest) } else { vec![path] }
}

/// The paths that follow `start` in a module's code. `start` is part of them from `skipped` on.
fn paths_at(module: &[String], code: &str, start: &str, skipped: usize) -> Vec<ModulePath> {
    let places = code.match_indices(start).filter(|(at, _)| !code[..*at].ends_with("::"));
    places.flat_map(|(at, _)| paths(module, &mut &code[at + skipped..])).collect()
}

/// For each folder, which of its modules uses which. A name that is exported again counts where it is defined.
fn imports(modules: &BTreeMap<ModulePath, String>) -> BTreeMap<String, BTreeSet<(String, String)>> {
    let mut exports = BTreeMap::new();
    for (module, code) in modules {
        for start in ["pub use ", "pub(crate) use ", "pub(super) use "] {
            for target in paths_at(module, code, start, start.len()) {
                exports.insert([module, &target[target.len() - 1..]].concat(), target);
            }
        }
    }
    let mut edges = BTreeMap::<_, BTreeSet<_>>::new();
    for (module, code) in modules {
        for mut target in
            [paths_at(module, code, "crate::", 0), paths_at(module, code, "super::", 0)].concat()
        {
            while let Some(origin) = exports.get(&target).filter(|origin| **origin != target) {
                target = origin.clone();
            }
            let shared = module.iter().zip(&target).take_while(|(a, b)| a == b).count();
            if shared < module.len().min(target.len()) && modules.contains_key(&target[..=shared]) {
                let edge = (module[shared].clone(), target[shared].clone());
                edges.entry(module[..shared].join("::")).or_default().insert(edge);
            }
        }
    }
    edges
}

fn upward_imports(modules: &BTreeMap<ModulePath, String>) -> Vec<String> {
    let (edges, mut found) = (imports(modules), Vec::new());
    for (folder, layers) in LAYERS {
        let depth = |name: &str| {
            let line = layers.iter().position(|line| line.split(' ').any(|listed| listed == name));
            line.unwrap_or_else(|| panic!("give `{folder}::{name}` a place in LAYERS"))
        };
        let upward = edges[folder].iter().filter(|(user, used)| depth(user) >= depth(used));
        found.extend(upward.map(|(user, used)| format!("{user} uses {used}")));
    }
    found
}

/// The imports that lie on a cycle, or between cycles.
fn cycles(modules: &BTreeMap<ModulePath, String>) -> Vec<String> {
    let mut found = Vec::new();
    for (folder, mut edges) in imports(modules) {
        let is_inner = |edges: &BTreeSet<(String, String)>, (user, used): &(String, String)| {
            edges.iter().any(|other| other.1 == *user) && edges.iter().any(|other| other.0 == *used)
        };
        while let Some(outer) = edges.iter().find(|edge| !is_inner(&edges, edge)).cloned() {
            edges.remove(&outer);
        }
        if !RECURSIVE_TYPES.contains(&folder.as_str()) {
            found.extend(edges.iter().map(|(user, used)| format!("in {folder}: {user} uses {used}")));
        }
    }
    found
}

#[test]
fn no_layer_uses_one_above_it() {
    assert_eq!(upward_imports(&modules()), [""; 0]);
}

#[test]
fn no_modules_form_a_cycle() {
    assert_eq!(cycles(&modules()), [""; 0]);
}

#[test]
fn a_wrong_import_is_noticed_however_it_is_written() {
    let with = |module: &str, line: &str| {
        let mut modules = modules();
        *modules.get_mut(&module.split("::").map(String::from).collect::<Vec<_>>()).unwrap() += line;
        modules
    };
    for line in
        ["use crate::algebra::Ring;", "use super::super::{number, api::{self}};", "crate::algebra::api::f();"]
    {
        assert_eq!(upward_imports(&with("algebra::groebner::small", line)), ["groebner uses api"], "{line}");
    }
    assert!(!cycles(&with("algebra::linalg::matrix", "use super::Eliminator;")).is_empty());
}

#[test]
fn some_things_stay_in_one_place() {
    let terminal =
        ["print!", "println!", "stdout()", "stderr()", "stdin()", "process::exit", "signal_hook", "colored"];
    let rules: [(&[&str], &[&str]); 4] = [
        (&terminal, &["cli", "repl"]),
        (&["fs::", "std::env"], &["cli", "repl", "lang::host", "runtime::checkpoint"]),
        (&["dashu"], &["algebra::number::multiprecision"]),
        (&["unsafe_code"], &["algebra::linalg::kernel"]),
    ];
    for (module, code) in modules() {
        let module = module.join("::");
        for (words, homes) in rules {
            let found = words.iter().find(|word| code.contains(**word));
            assert!(
                found.is_none() || homes.iter().any(|home| module.starts_with(home)),
                "{module} has {found:?}"
            );
        }
    }
}

#[test]
fn the_files_that_the_docs_name_exist() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    for page in
        ["CONTRIBUTING.md", "docs/architecture.md", "docs/geometry.md", "docs/papers.md", "docs/solving.md"]
    {
        let text = std::fs::read_to_string(root.join(page)).unwrap();
        for file in text.split('`').filter(|quoted| quoted.ends_with(".rs")) {
            assert!(
                ["", "src", "src/algebra"].iter().any(|folder| root.join(folder).join(file).exists()),
                "{page}: {file}"
            );
        }
    }
}
