//! No module of the crate imports itself by way of others, and no folder does.
//!
//! A re-export is followed to the module that defines the item. Tests may import anything.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// A path such as `problem::json::Json`.
type Name = Vec<String>;
type Crate = BTreeMap<Name, Module>;

#[derive(Default)]
struct Module {
    /// What each `use` brings into scope.
    imports: BTreeMap<String, Name>,
    /// Every path that its code mentions.
    mentions: BTreeSet<Name>,
}

#[test]
fn the_library_and_the_command_have_no_import_cycle() {
    for root in ["src/lib.rs", "src/bin/lqsplit/main.rs"] {
        let mut modules = Crate::new();
        load(Path::new(root), Name::new(), &mut modules);
        assert!(modules.len() > 2, "{root}");
        assert_eq!(cycle(&modules), None, "{root}");
    }
}

#[test]
fn a_cycle_is_found_through_a_re_export_and_between_folders() {
    let cycle_with = |a: &str| {
        let sources = [
            ("", "pub use b::{c::Item as Thing, d::Other};"),
            ("a", a),
            ("b", ""),
            ("b::c", "pub struct Item;"),
            ("b::d", "use crate::a::{self, f};"),
        ];
        let name = |path: &str| path.split_terminator("::").map(str::to_owned).collect();
        cycle(&sources.into_iter().map(|(path, source)| (name(path), scan(source))).collect())
    };
    assert_eq!(cycle_with("// use crate::Thing;"), None);
    for a in ["use crate::{Thing};", "use super::b::d::*;", "fn f() { crate::Other::new() }"] {
        assert_eq!(cycle_with(a).as_deref(), Some("a → b → a"), "{a}");
    }
}

fn load(file: &Path, name: Name, modules: &mut Crate) {
    let source = std::fs::read_to_string(file).unwrap();
    let is_index = name.is_empty() || file.ends_with("mod.rs");
    let folder = if is_index { file.parent().unwrap().to_owned() } else { file.with_extension("") };
    let words = tokens(&source);
    for (at, declaration) in words.windows(3).enumerate() {
        let is_test = words[..at].ends_with(&["cfg", "(", "test", ")", "]"]);
        if let (["mod", child, ";"], false) = (declaration, is_test) {
            let file = Some(folder.join(format!("{child}.rs"))).filter(|file| file.exists());
            let file = file.unwrap_or_else(|| folder.join(child).join("mod.rs"));
            load(&file, [&name[..], &[(*child).to_owned()]].concat(), modules);
        }
    }
    modules.insert(name, scan(&source));
}

/// Words, `::` and single marks, up to the file's own tests and without comments.
fn tokens(source: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    for line in source.lines().take_while(|line| *line != "mod tests {") {
        let mut rest = line.trim_start();
        while let Some(first) = rest.chars().next().filter(|_| !rest.starts_with("//")) {
            let length = match rest.find(|c: char| !c.is_alphanumeric() && c != '_') {
                Some(0) if rest.starts_with("::") => 2,
                Some(0) => first.len_utf8(),
                end => end.unwrap_or(rest.len()),
            };
            tokens.push(&rest[..length]);
            rest = rest[length..].trim_start();
        }
    }
    tokens
}

fn scan(source: &str) -> Module {
    let tokens = tokens(source);
    let mut module = Module::default();
    let mut rest = &tokens[..];
    while !rest.is_empty() {
        let before = &tokens[..tokens.len() - rest.len()];
        let is_use = before.ends_with(&["use"]);
        let is_re_export = before.ends_with(&["pub", "use"]) || before.ends_with(&[")", "use"]);
        for (alias, path) in paths(&mut rest, Name::new()) {
            if is_use {
                module.imports.insert(alias, path.clone());
            }
            if !is_re_export && !before.ends_with(&["mod"]) && !before.ends_with(&["."]) {
                module.mentions.insert(path);
            }
        }
    }
    module
}

/// Takes one token, path or tree of paths, and gives each path with the name that it goes by.
fn paths(rest: &mut &[&str], mut path: Name) -> Vec<(String, Name)> {
    let Some((&first, after)) = rest.split_first() else { return Vec::new() };
    *rest = after;
    let mut found = Vec::new();
    if first == "{" && !path.is_empty() {
        while let Some((&next, after)) = rest.split_first() {
            match next {
                "}" => break,
                "," => *rest = after,
                _ => found.extend(paths(rest, path.clone())),
            }
        }
        *rest = rest.get(1..).unwrap_or_default();
        return found;
    }
    if first != "self" || path.is_empty() {
        path.push(first.to_owned());
    }
    match **rest {
        ["::", ..] => {
            *rest = &rest[1..];
            return paths(rest, path);
        }
        ["as", alias, ..] => {
            *rest = &rest[2..];
            found.push((alias.to_owned(), path));
        }
        _ => found.push((path[path.len() - 1].clone(), path)),
    }
    found
}

/// The module that defines what `path` names, as seen from `module`. Another crate's item counts as its own.
fn home(modules: &Crate, module: &[String], path: &[String]) -> Name {
    let Some((first, rest)) = path.split_first() else { return module.to_vec() };
    let child = [module, std::slice::from_ref(first)].concat();
    match (first.as_str(), modules[module].imports.get(first)) {
        ("crate", _) => home(modules, &[], rest),
        ("super", _) => home(modules, &module[..module.len() - 1], rest),
        ("self", _) => home(modules, module, rest),
        _ if modules.contains_key(&child) => home(modules, &child, rest),
        (_, Some(import)) if import[0] != *first => home(modules, module, &[import, rest].concat()),
        _ => module.to_vec(),
    }
}

fn cycle(modules: &Crate) -> Option<String> {
    let mut edges = BTreeSet::new();
    for (from, module) in modules {
        // A lone word that is no import is a variable, whatever module shares its name.
        for path in
            module.mentions.iter().filter(|path| path.len() > 1 || module.imports.contains_key(&path[0]))
        {
            let to = home(modules, from, path);
            // From outside, a folder is one module.
            let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
            edges.insert([from, &to].map(|name| name[..name.len().min(shared + 1)].join("::")));
        }
    }
    edges.retain(|[from, to]| from != to);
    // What is left once every dead end has been cut off leads into a cycle.
    while let Some(edge) = edges.iter().find(|[_, to]| edges.iter().all(|[from, _]| from != to)).cloned() {
        edges.remove(&edge);
    }
    let mut trail = vec![edges.first()?[0].as_str()];
    loop {
        let next = edges.iter().find(|[from, _]| from == trail[trail.len() - 1])?[1].as_str();
        let start = trail.iter().position(|&seen| seen == next);
        trail.push(next);
        if let Some(start) = start {
            return Some(trail[start..].join(" → "));
        }
    }
}
