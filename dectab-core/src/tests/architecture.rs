//! The rules of ARCHITECTURE.md that a test can hold.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use syn::{Item, UseTree};

/// Each may import only those before it.
const ORDER: [&str; 16] = [
    "limits", "sorting", "ids", "location", "finding", "source", "report", "syntax", "table",
    "check", "plan", "expand", "load", "markdown", "macros", "review",
];

type Module = Vec<String>;

/// The files under `folder`, each by its path of modules.
fn modules(folder: &Path, path: &Module, all: &mut BTreeMap<Module, syn::File>) {
    for file in fs::read_dir(folder).unwrap().map(|file| file.unwrap().path()) {
        let name = file.file_stem().unwrap().to_string_lossy().into_owned();
        let own = [&path[..], std::slice::from_ref(&name)].concat();
        match name.as_str() {
            "tests" | "simulate" => {}
            _ if file.is_dir() => modules(&file, &own, all),
            _ if file.extension().is_none_or(|extension| extension != "rs") => {}
            _ => {
                let own = if ["mod", "lib", "main"].contains(&name.as_str()) {
                    path.clone()
                } else {
                    own
                };
                all.insert(own, syn::parse_file(&fs::read_to_string(&file).unwrap()).unwrap());
            }
        }
    }
}

fn sources(folder: &str) -> BTreeMap<Module, syn::File> {
    let mut all = BTreeMap::new();
    modules(&PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(folder), &Vec::new(), &mut all);
    all
}

fn leaves(tree: &UseTree, mut path: Module, all: &mut Vec<Module>) {
    match tree {
        UseTree::Path(step) => {
            match step.ident.to_string().as_str() {
                "crate" => path.clear(),
                "super" => drop(path.pop()),
                name => path.push(name.to_owned()),
            }
            leaves(&step.tree, path, all);
        }
        UseTree::Group(group) => {
            group.items.iter().for_each(|item| leaves(item, path.clone(), all));
        }
        UseTree::Name(syn::UseName { ident }) | UseTree::Rename(syn::UseRename { ident, .. }) => {
            path.extend(Some(ident.to_string()).filter(|name| name != "self"));
            all.push(path);
        }
        UseTree::Glob(_) => all.push(path),
    }
}

/// The paths that `module` imports for itself, or else those that it hands on.
fn imports(module: &Module, file: &syn::File, handed_on: bool) -> Vec<Module> {
    let mut all = Vec::new();
    for item in &file.items {
        if let Item::Use(import) = item
            && matches!(import.vis, syn::Visibility::Inherited) != handed_on
        {
            leaves(&import.tree, module.clone(), &mut all);
        }
    }
    all
}

/// The module that defines what `path` names.
fn home(sources: &BTreeMap<Module, syn::File>, path: &Module) -> Option<Module> {
    if sources.contains_key(path) {
        return Some(path.clone());
    }
    let (name, module) = path.split_last()?;
    let handed_on = imports(&module.to_vec(), sources.get(module)?, true);
    match handed_on.iter().find(|other| other.last() == Some(name)) {
        Some(other) => home(sources, other),
        None => Some(module.to_vec()),
    }
}

fn edges(sources: &BTreeMap<Module, syn::File>) -> BTreeSet<(Module, Module)> {
    let mut edges = BTreeSet::new();
    for (module, file) in sources {
        let homes =
            imports(module, file, false).into_iter().filter_map(|path| home(sources, &path));
        edges.extend(homes.filter(|home| home != module).map(|home| (module.clone(), home)));
    }
    edges
}

#[test]
fn each_stage_knows_only_those_before_it() {
    let edges = edges(&sources("src"));
    assert!(edges.len() > 300);
    let rank = |module: &Module| ORDER.iter().position(|stage| *stage == module[0]).unwrap();
    for (from, to) in edges.iter().filter(|(from, to)| !from.is_empty() && !to.is_empty()) {
        assert!(rank(to) <= rank(from), "{from:?} imports {to:?}");
    }
}

#[test]
fn imports_form_no_circle() {
    for folder in ["src", "../dectab-cli/src"] {
        let mut edges = edges(&sources(folder));
        edges.retain(|(from, to)| {
            folder == "src"
                || [from, to].iter().all(|module| module.starts_with(&["import".to_owned()]))
        });
        assert!(edges.len() > 20);
        // What is left when all ends are peeled off is a circle.
        loop {
            let before = edges.clone();
            edges.retain(|(from, to)| {
                before.iter().any(|edge| edge.0 == *to) && before.iter().any(|edge| edge.1 == *from)
            });
            if edges == before {
                break;
            }
        }
        assert_eq!(edges, BTreeSet::new());
    }
}

#[test]
fn no_two_types_share_a_name() {
    let mut homes: BTreeMap<String, Vec<Module>> = BTreeMap::new();
    for (module, file) in sources("src") {
        for item in &file.items {
            if let Item::Struct(syn::ItemStruct { ident, .. })
            | Item::Enum(syn::ItemEnum { ident, .. })
            | Item::Type(syn::ItemType { ident, .. }) = item
            {
                homes.entry(ident.to_string()).or_default().push(module.clone());
            }
        }
    }
    assert!(homes.contains_key("Table"));
    homes.retain(|_, modules| modules.len() > 1);
    assert_eq!(homes, BTreeMap::new());
}
