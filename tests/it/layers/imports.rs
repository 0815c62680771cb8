//! What each file of `src` imports, with every name followed to the file that defines it.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fs;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::support::ROOT;

/// A module, as the names that lead to it from the root of the crate.
type Module = Vec<String>;

/// The text of each file, by its path under `src`. Tests are left out, as they may use anything.
pub type Sources = BTreeMap<String, String>;

/// For each file, the files that it imports from.
pub type Imports = BTreeMap<String, BTreeSet<String>>;

pub fn sources() -> Sources {
    let src = Path::new(ROOT).join("src");
    let (mut sources, mut pending) = (Sources::new(), vec![src.clone()]);
    while let Some(path) = pending.pop() {
        let name = path.strip_prefix(&src).unwrap().to_str().unwrap().replace('\\', "/");
        if path.file_stem().is_some_and(|stem| stem == "tests" || stem == "mutants") {
            continue;
        } else if path.is_dir() {
            pending.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if name.ends_with(".rs") && name != "main.rs" {
            let text = fs::read_to_string(path).unwrap().replace("\r\n", "\n");
            let before_tests = text.split("\n#[cfg(test)]\nmod tests {").next().unwrap();
            sources.insert(name, before_tests.to_owned());
        }
    }
    sources
}

pub fn imports(sources: &Sources) -> Imports {
    let mut files = HashMap::new();
    for (path, text) in sources {
        let mut file = File { path: path.clone(), ..File::default() };
        file.scan(text.parse().unwrap());
        let names = path.trim_end_matches(".rs").split('/').map(str::to_owned);
        files.insert(names.filter(|name| name != "mod" && name != "lib").collect(), file);
    }
    let mut imports = Imports::new();
    for (module, file) in &files {
        let definers = file.mentions.iter().filter_map(|path| definer(&files, module, path));
        let others =
            definers.filter(|other| other != module).map(|other| files[&other].path.clone());
        imports.insert(file.path.clone(), others.collect());
    }
    imports
}

#[derive(Default)]
struct File {
    path: String,
    /// What each name stands for that a `use` brings in.
    bindings: HashMap<String, Vec<String>>,
    /// The paths that it uses. To re-export a name is not to use it.
    mentions: Vec<Vec<String>>,
}

fn is(token: Option<&TokenTree>, text: &str) -> bool {
    token.is_some_and(|token| !matches!(token, TokenTree::Group(_)) && token.to_string() == text)
}

impl File {
    fn scan(&mut self, stream: TokenStream) {
        let tokens = Vec::from_iter(stream);
        let back = |at: usize, distance| tokens.get(at.checked_sub(distance)?);
        let mut at = 0;
        while let Some(token) = tokens.get(at) {
            match token {
                TokenTree::Group(group) => self.scan(group.stream()),
                TokenTree::Ident(word) if word == "use" && !is(tokens.get(at + 1), "<") => {
                    let length = tokens[at..].iter().position(|end| is(Some(end), ";")).unwrap();
                    let is_reexport = is(back(at, 1), "pub") || is(back(at, 2), "pub");
                    self.scan_use(Vec::new(), &tokens[at + 1..at + length], is_reexport);
                    at += length;
                }
                TokenTree::Ident(word)
                    if !["mod", ".", "fn"].iter().any(|t| is(back(at, 1), t)) =>
                {
                    let mut path = vec![word.to_string()];
                    while is(tokens.get(at + 1), ":")
                        && is(tokens.get(at + 2), ":")
                        && let Some(TokenTree::Ident(next)) = tokens.get(at + 3)
                    {
                        path.push(next.to_string());
                        at += 3;
                    }
                    self.mentions.push(path);
                }
                _ => {}
            }
            at += 1;
        }
    }

    /// Reads `a::{b, c as d}`, which comes after `path`.
    fn scan_use(&mut self, mut path: Vec<String>, tree: &[TokenTree], is_reexport: bool) {
        let mut parts = tree.split(|token| is(Some(token), "as"));
        for token in parts.next().unwrap() {
            match token {
                TokenTree::Ident(word) if word != "self" => path.push(word.to_string()),
                TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                    let branches = Vec::from_iter(group.stream());
                    let branches = branches.split(|token| is(Some(token), ","));
                    return branches
                        .filter(|branch| !branch.is_empty())
                        .for_each(|branch| self.scan_use(path.clone(), branch, is_reexport));
                }
                _ => {}
            }
        }
        let name = parts.next().map_or(path[path.len() - 1].clone(), |alias| alias[0].to_string());
        self.mentions.extend((!is_reexport).then(|| path.clone()));
        // `use name;` and `use name::name;` would otherwise be followed for ever.
        if path[0] != name || path.len() > 1 && self.path.ends_with("mod.rs") {
            self.bindings.insert(name, path);
        }
    }
}

/// The module that defines what `path` means in `module`, unless that is a module or another crate's.
fn definer(files: &HashMap<Module, File>, module: &Module, path: &[String]) -> Option<Module> {
    let (mut here, mut is_ours) = (module.clone(), false);
    for (position, name) in path.iter().enumerate() {
        let (child, rest) =
            ([&here[..], &path[position..=position]].concat(), &path[position + 1..]);
        let binding = files.get(&here)?.bindings.get(name);
        match (name.as_str(), binding) {
            ("crate", _) => here.clear(),
            ("super", _) => _ = here.pop(),
            // A module and a function may have one name.
            _ if files.contains_key(&child) && (binding.is_none() || !rest.is_empty()) => {
                here = child
            }
            (_, Some(meaning)) if meaning[0] != *name || files.contains_key(&child) => {
                return definer(files, &here, &[meaning, rest].concat());
            }
            _ => return is_ours.then_some(here),
        }
        is_ours = true;
    }
    None
}
