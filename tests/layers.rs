//! Holds the order of the layers: a module imports only from those below it.
//!
//! In every folder, the modules must form no cycle. The top folders also declare their order here.
//! A module may use what its own parent's `mod.rs` defines, and test code may use anything.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

// Each order lists a folder's modules, lowest first.

const ENGINE: &str = "diagnostic nesting supervisor number value step units dialect options host syntax \
                      analysis bytecode runtime compile dc library notation vm session unstable";
const APPLICATION: &str = "report system notebook tui plain cli";
const NOTEBOOK: &str = "text document format output display task plot table data note trace \
                        runner storage portable open export commands";
const SCREEN: &str = "text input settings code state surface layout dialog app view \
                      terminal signals clipboard external_editor event_loop";

#[test]
fn the_engine_is_layered() {
    assert_none(Crate::read("engine/src").faults("", ENGINE));
}

#[test]
fn the_application_is_layered() {
    assert_none(Crate::read("src").faults("", APPLICATION));
}

#[test]
fn the_notebook_is_layered() {
    assert_none(Crate::read("src").faults("notebook", NOTEBOOK));
}

#[test]
fn the_screen_is_layered() {
    assert_none(Crate::read("src").faults("tui", SCREEN));
}

#[test]
fn a_cycle_is_found_however_the_import_is_written() {
    for low in [
        "use crate::high::Top;",
        "use crate::{high::{self as other}};",
        "use super::Renamed;",
        "use super::*; fn f(_: Renamed) {}",
        "fn f() { assert!(matches!(1, crate::Renamed::ONE)); }",
        "mod inner { use super::super::Renamed as Other; }",
        "#[cfg(test)] use std::fs; use crate::Renamed;",
    ] {
        let faults = planted(low).cycles(&[]);
        assert!(faults.len() == 1 && faults[0].contains("a cycle"), "{low}: {faults:?}");
    }
    assert_eq!(
        planted("use super::Renamed;").cycles(&[]),
        ["crate: a cycle\n  high uses crate::low::Bottom\n  low uses super::Renamed"]
    );
}

#[test]
fn tests_doc_links_and_the_parents_own_items_make_no_cycle() {
    let low = "/// See [`crate::Renamed`].
               pub(in crate::high) fn f(_: super::Shared) -> &str { \"crate::Renamed\" }
               #[cfg(test)] mod tests { use crate::Renamed; }";
    assert_none(planted(low).faults("", "low high"));
}

#[test]
fn an_upward_import_and_a_wrong_table_are_found() {
    assert_eq!(
        planted("").faults("", "high low"),
        ["crate: high uses crate::low::Bottom, but low is above high"]
    );
    assert_eq!(
        planted("").faults("", "low gone"),
        ["crate: gone is in the order, but is no module", "crate: high is missing from the order"]
    );
}

/// A crate in which `high` uses `low`, and `low` also holds the given source.
fn planted(low: &str) -> Crate {
    let folder = tempfile::tempdir().unwrap();
    for (file, source) in [
        ("lib.rs", "mod high; mod low; pub use high::Top as Renamed; pub struct Shared;"),
        ("high.rs", "pub struct Top(crate::low::Bottom);"),
        ("low.rs", &format!("pub struct Bottom; {low}")),
    ] {
        fs::write(folder.path().join(file), source).unwrap();
    }
    Crate::read(folder.path())
}

#[track_caller]
fn assert_none(faults: Vec<String>) {
    assert!(faults.is_empty(), "\n{}\n", faults.join("\n"));
}

/// The segments of a path such as `crate::a::B`. A module's own path starts below the crate root.
type Segments = Vec<String>;

#[derive(Default)]
struct Module {
    /// Every name in the module's code.
    words: BTreeSet<String>,
    /// The names that the module defines.
    items: BTreeSet<String>,
    /// The names that `use` brings in, each with its path.
    imports: BTreeMap<String, Segments>,
    /// The paths before each `::*`.
    globs: Vec<Segments>,
    /// Every path in the module, whether in a `use` or inline.
    paths: BTreeSet<Segments>,
}

/// What a path names.
enum Target {
    Module(Segments),
    ItemOf(Segments),
}

/// For each module of a folder, the siblings that it imports, each with one import as evidence.
type Graph = BTreeMap<String, BTreeMap<String, String>>;

#[derive(Default)]
struct Crate {
    modules: BTreeMap<Segments, Module>,
}

/// Reading the source. It works on tokens, so it also sees the paths inside macro calls.
impl Crate {
    fn read(folder: impl AsRef<Path>) -> Self {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
        let mut read = Self::default();
        read.scan(&folder, &[], tokens_of(&folder.join("lib.rs")));
        read
    }

    /// `folder` holds the files of the module's children.
    fn scan(&mut self, folder: &Path, module: &[String], tokens: TokenStream) {
        use TokenTree::{Group, Ident};
        const DEFINING: [&str; 7] = ["struct", "enum", "trait", "type", "fn", "const", "static"];
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let mut rest = &tokens[..];
        self.modules.entry(module.to_vec()).or_default();
        while let [first, after @ ..] = rest {
            let here = self.modules.get_mut(module).unwrap();
            rest = match rest {
                [hash, Group(attribute), item @ ..]
                    if is(hash, '#')
                        && attribute.stream().to_string().replace(' ', "") == "cfg(test)" =>
                {
                    let end = item.iter().position(|token| is(token, ';') || is_block(token));
                    &item[end.map_or(item.len(), |end| end + 1)..]
                }
                [Ident(word), Group(visibility), after @ ..]
                    if word == "pub" && !visibility.to_string().contains(',') =>
                {
                    after
                }
                [Ident(word), Ident(name), body, after @ ..] if word == "mod" => {
                    let inner = folder.join(name.to_string());
                    let tokens = match body {
                        Group(body) => body.stream(),
                        _ if inner.join("mod.rs").exists() => tokens_of(&inner.join("mod.rs")),
                        _ => tokens_of(&inner.with_extension("rs")),
                    };
                    self.scan(&inner, &[module, &[name.to_string()]].concat(), tokens);
                    after
                }
                // `use<'_>` is a bound on a return type.
                [Ident(word), next, ..] if word == "use" && !is(next, '<') => {
                    let end = after.iter().position(|token| is(token, ';')).unwrap_or(after.len());
                    here.add_use(Vec::new(), &after[..end]);
                    &after[end..]
                }
                [Ident(word), Ident(name), ..] if DEFINING.iter().any(|known| word == known) => {
                    here.items.insert(name.to_string());
                    after
                }
                [Ident(_), ..] => {
                    let (path, after) = split_path(rest);
                    here.words.insert(path[0].clone());
                    here.paths.extend((path.len() > 1).then_some(path));
                    after
                }
                _ => {
                    if let Group(group) = first {
                        self.scan(folder, module, group.stream());
                    }
                    after
                }
            };
        }
    }
}

impl Module {
    /// Adds one `use` tree, which follows the segments in `path`.
    fn add_use(&mut self, mut path: Segments, tree: &[TokenTree]) {
        let (segments, rest) = split_path(tree);
        let is_in_braces = !path.is_empty();
        path.extend(segments.into_iter().filter(|segment| !(is_in_braces && segment == "self")));
        let name = match rest {
            [.., TokenTree::Group(branches)] => {
                let branches: Vec<TokenTree> = branches.stream().into_iter().collect();
                return (branches.split(|token| is(token, ',')))
                    .filter(|branch| !branch.is_empty())
                    .for_each(|branch| self.add_use(path.clone(), branch));
            }
            [.., star] if is(star, '*') => {
                self.globs.push(path.clone());
                None
            }
            [.., alias] => Some(alias.to_string()),
            [] => path.last().cloned(),
        };
        self.imports.extend(name.map(|name| (name, path.clone())));
        self.paths.insert(path);
    }
}

fn tokens_of(file: &Path) -> TokenStream {
    let source = fs::read_to_string(file);
    source.unwrap_or_else(|error| panic!("{}: {error}", file.display())).parse().unwrap()
}

fn is(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == character)
}

fn is_block(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

/// The path at the start of `tokens`, and the tokens after it.
fn split_path(mut tokens: &[TokenTree]) -> (Segments, &[TokenTree]) {
    let mut path = Vec::new();
    while let [TokenTree::Ident(segment), rest @ ..] = tokens {
        path.push(segment.to_string());
        match rest {
            [one, two, next @ ..] if is(one, ':') && is(two, ':') => tokens = next,
            _ => return (path, rest),
        }
    }
    (path, tokens)
}

/// Following paths to their definitions, and checking the result.
impl Crate {
    /// `None` for a path that leads out of the crate. `depth` ends a loop of imports.
    fn resolve(&self, from: &[String], path: &[String], depth: usize) -> Option<Target> {
        let mut module = from.to_vec();
        for segment in path {
            match segment.as_str() {
                "crate" => module.clear(),
                "super" => drop(module.pop()),
                "self" => {}
                name => match self.look_up(&module, name, depth.checked_sub(1)?) {
                    Some(Target::Module(inner)) => module = inner,
                    // A macro defined it.
                    None if module != from && !self.modules[&module].imports.contains_key(name) => {
                        return Some(Target::ItemOf(module));
                    }
                    found => return found,
                },
            }
        }
        Some(Target::Module(module))
    }

    fn look_up(&self, path: &[String], name: &str, depth: usize) -> Option<Target> {
        let (module, child) = (&self.modules[path], [path, &[name.to_owned()]].concat());
        if self.modules.contains_key(&child) {
            Some(Target::Module(child))
        } else if let Some(import) = module.imports.get(name) {
            self.resolve(path, import, depth)
        } else if module.items.contains(name) {
            Some(Target::ItemOf(path.to_vec()))
        } else {
            let mut others = module.globs.iter().filter(|glob| glob[0] != name);
            others.find_map(|glob| match self.resolve(path, glob, depth)? {
                Target::Module(source) => self.look_up(&source, name, depth.checked_sub(1)?),
                Target::ItemOf(_) => None,
            })
        }
    }

    fn graph(&self, folder: &[String]) -> Graph {
        const DEEPEST_IMPORT: usize = 12;
        let child = |path: &[String]| path.strip_prefix(folder)?.first().cloned();
        let mut graph = Graph::new();
        for (path, module) in &self.modules {
            let Some(user) = child(path) else { continue };
            let imports = graph.entry(user.clone()).or_default();
            // After a glob import, any word may be a name from another module.
            let words = module.words.iter().filter(|_| !module.globs.is_empty());
            for used in module.paths.iter().cloned().chain(words.map(|word| vec![word.clone()])) {
                if let Some(Target::Module(target) | Target::ItemOf(target)) =
                    self.resolve(path, &used, DEEPEST_IMPORT)
                    && let Some(sibling) = child(&target).filter(|sibling| *sibling != user)
                {
                    let evidence = || format!("{} uses {}", path.join("/"), used.join("::"));
                    imports.entry(sibling).or_insert_with(evidence);
                }
            }
        }
        graph
    }

    /// The cycles in `folder` and in every folder below it.
    fn cycles(&self, folder: &[String]) -> Vec<String> {
        let mut faults = Vec::new();
        for folder in self.modules.keys().filter(|path| path.starts_with(folder)) {
            let mut graph = self.graph(folder);
            for start in graph.keys().cloned().collect::<Vec<String>>() {
                if let Some(route) = route(&graph, &start, &start, &mut BTreeSet::new()) {
                    faults.push(format!("{}: a cycle\n  {}", title(folder), route.join("\n  ")));
                    // This keeps the same cycle from being told again for its other modules.
                    graph.insert(start, BTreeMap::new());
                }
            }
        }
        faults
    }

    /// The breaches of `order` in the top folder of this name, or in the crate's root if the name
    /// is empty, and the cycles there and below. Each starts with the folder that it is in.
    fn faults(&self, folder: &str, order: &str) -> Vec<String> {
        let folder: Segments = folder.split_terminator('/').map(str::to_owned).collect();
        let graph = self.graph(&folder);
        let rank = |module: &str| order.split_whitespace().position(|listed| listed == module);
        let mut faults: Vec<String> = (order.split_whitespace())
            .filter(|listed| !graph.contains_key(*listed))
            .map(|listed| format!("{listed} is in the order, but is no module"))
            .collect();
        for (user, imports) in &graph {
            if rank(user).is_none() {
                faults.push(format!("{user} is missing from the order"));
                continue;
            }
            for (used, evidence) in imports.iter().filter(|(used, _)| rank(used) > rank(user)) {
                faults.push(format!("{evidence}, but {used} is above {user}"));
            }
        }
        let located = faults.iter().map(|fault| format!("{}: {fault}", title(&folder)));
        located.chain(self.cycles(&folder)).collect()
    }
}

/// The imports that lead from one module to another, if any do.
fn route<'a>(
    graph: &'a Graph,
    from: &str,
    to: &str,
    seen: &mut BTreeSet<&'a str>,
) -> Option<Vec<&'a str>> {
    if let Some(evidence) = graph[from].get(to) {
        return Some(vec![evidence]);
    }
    graph[from].iter().find_map(|(next, evidence)| {
        let rest = seen.insert(next).then(|| route(graph, next, to, seen))??;
        Some([vec![evidence.as_str()], rest].concat())
    })
}

fn title(folder: &[String]) -> String {
    if folder.is_empty() { "crate".to_owned() } else { folder.join("/") }
}
