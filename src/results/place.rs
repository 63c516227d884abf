//! Which file a case is in. Each runner says it in its own way, or not at all.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::Case;
use crate::extract::Language;
use crate::model::Naming;
use crate::paths::RelPath;

/// A file that a case is in.
pub struct Site<'a> {
    pub file: &'a str,
    /// The modules or classes from the file down to the case, then the case's function.
    pub path: Vec<String>,
    /// The case is known to be in this very file, and not merely beside it.
    pub certain: bool,
}

/// One reading of where a case is: its file last, after any that enclose it or lie beside it.
pub type Candidate<'a> = Vec<Site<'a>>;

pub struct Files<'a> {
    all: HashSet<&'a str>,
    by_stem: HashMap<&'a str, Vec<&'a str>>,
    go_tests_by_folder: BTreeMap<&'a str, Vec<&'a str>>,
}

impl<'a> Files<'a> {
    pub fn new(names: &'a [String]) -> Self {
        let mut files = Self {
            all: HashSet::new(),
            by_stem: HashMap::new(),
            go_tests_by_folder: BTreeMap::new(),
        };
        for name in names {
            files.all.insert(name);
            files.by_stem.entry(stem(name)).or_default().push(name);
            if name.ends_with("_test.go") {
                files.go_tests_by_folder.entry(folder(name)).or_default().push(name);
            }
        }
        files
    }

    fn with_stem(&self, stem: &str) -> impl Iterator<Item = &'a str> {
        self.by_stem.get(stem).into_iter().flatten().copied()
    }

    /// By a `file` attribute, or a class or suite that is a path. `None` if the case gives no path.
    pub fn by_path(&self, case: &Case) -> Option<Vec<Candidate<'a>>> {
        let is_source = |hint: &&String| {
            hint.contains('.') && Language::of_file(file_name(hint), &[]).is_some()
        };
        let hints =
            case.file.iter().chain([&case.class].into_iter().chain(&case.suites).filter(is_source));
        for hint in hints.map(|hint| hint.trim_start_matches("./").replace('\\', "/")) {
            let files = self
                .with_stem(stem(&hint))
                .filter(|file| ends_with_path(file, &hint) || ends_with_path(&hint, file));
            let files = nearest(files, &hint, case);
            if !files.is_empty() {
                return Some(files.into_iter().map(|file| vec![site(file, case)]).collect());
            }
        }
        let names_a_path = case.file.is_some()
            || (is_source(&&case.class) && !case.class.contains(' ') && case.class.contains('/'));
        names_a_path.then(Vec::new)
    }

    /// By a dotted class, as pytest and the JVM's and .NET's runners give it.
    pub fn by_class(&self, case: &Case) -> Vec<Candidate<'a>> {
        let parts: Vec<_> = class_parts(case).collect();
        for length in (1..=parts.len()).rev() {
            let module = parts[..length].join("/");
            let dart = self
                .with_stem(&format!("{}_test", parts[length - 1]))
                .filter(|file| file.ends_with(".dart"))
                .collect::<Vec<_>>();
            let files = self.with_stem(parts[length - 1]).filter(|file| {
                match Language::of_file(file_name(file), &[]).map(Language::naming) {
                    Some(Naming::Member) => true,
                    _ => file.strip_suffix(".py").is_some_and(|path| {
                        ends_with_path(path, &module) || ends_with_path(&module, path)
                    }),
                }
            });
            let files = nearest(files.chain(dart), &module, case);
            if !files.is_empty() {
                return files.into_iter().map(|file| vec![site(file, case)]).collect();
            }
        }
        Vec::new()
    }

    /// By an import path, whose end is the end of the package's folder.
    pub fn by_go_package(&self, case: &Case) -> Vec<Candidate<'a>> {
        if !["Test", "Example", "Fuzz", "Benchmark"]
            .iter()
            .any(|prefix| case.name.starts_with(prefix))
        {
            return Vec::new();
        }
        // Some converters put the whole path in the suite alone.
        let package = case
            .suites
            .last()
            .filter(|suite| ends_with_path(suite, &case.class))
            .unwrap_or(&case.class);
        let fit = |folder: &&str| {
            (shared_end(folder, package), folder.is_empty() || ends_with_path(package, folder))
        };
        let folders = all_best(self.go_tests_by_folder.keys().copied(), fit);
        let sites = |folder| {
            self.go_tests_by_folder
                .get(folder)
                .into_iter()
                .flatten()
                .map(|&file| Site { certain: false, ..site(file, case) })
        };
        folders.into_iter().map(|folder| sites(folder).collect()).collect()
    }

    /// By a binary and a module path, as nextest gives them.
    pub fn by_rust_module(&self, case: &Case) -> Vec<Candidate<'a>> {
        let (package, target) = case.class.split_once("::").unwrap_or((&case.class, ""));
        let mut path: Vec<_> = case.name.split("::").collect();
        let mut roots = match target.split_once('/') {
            Some(("bin", name)) => {
                self.crate_roots("src/bin", name).or_else(|| self.crate_roots("src", "main"))
            }
            Some(("bench", name)) => self.crate_roots("benches", name),
            Some((_, name)) => self.crate_roots("examples", name),
            None => self.crate_roots("tests", target),
        };
        if roots.is_none() && !case.name.contains(' ') && !case.class.contains(['.', '/', ' ']) {
            roots = self.crate_roots("src", "lib").or_else(|| self.crate_roots("src", "main"));
            path.splice(..0, target.split("::").filter(|module| !module.is_empty()));
        }
        // A package's folder is usually named after it, unless it is the root.
        let package = format!("-{}", package.replace('_', "-"));
        let fit = |(home, _): &(&str, &str)| {
            let name = format!("-{}", file_name(home).replace('_', "-"));
            (if package.ends_with(&name) { name.len() } else { 0 }, home.is_empty())
        };
        all_best(roots.into_iter().flatten(), fit)
            .into_iter()
            .map(|(_, root)| self.rust_modules(root, &path))
            .collect()
    }

    /// Each `folder/name.rs` and `folder/name/main.rs`, after the folder of its package.
    fn crate_roots(&self, folder: &str, name: &str) -> Option<Vec<(&'a str, &'a str)>> {
        let endings = [format!("{folder}/{name}.rs"), format!("{folder}/{name}/main.rs")];
        let with_home = |file: &'a str| {
            let ending = endings.iter().find(|ending| ends_with_path(file, ending))?;
            Some((file[..file.len() - ending.len()].trim_end_matches('/'), file))
        };
        let stems = if name == "main" { &["main"][..] } else { &[name, "main"] };
        Some(
            stems
                .iter()
                .flat_map(|stem| self.with_stem(stem))
                .filter_map(with_home)
                .collect::<Vec<_>>(),
        )
        .filter(|roots| !roots.is_empty())
    }

    fn rust_modules(&self, root: &'a str, path: &[&str]) -> Candidate<'a> {
        let below = |depth: usize| path[depth..].iter().map(|&name| name.to_owned()).collect();
        let mut sites = vec![Site { file: root, path: below(0), certain: true }];
        for depth in 1..path.len() {
            let module = format!("{}/{}", folder(root), path[..depth].join("/"));
            let file = [format!("{module}.rs"), format!("{module}/mod.rs")]
                .iter()
                .find_map(|file| self.all.get(file.as_str()));
            sites.extend(file.map(|&file| Site { file, path: below(depth), certain: true }));
        }
        sites
    }
}

/// pytest gives a module that fails to load as a case with no class.
pub fn class_parts(case: &Case) -> impl Iterator<Item = &str> {
    if case.class.is_empty() { &case.name } else { &case.class }
        .split(['.', '$', '+', '\\', ':'])
        .filter(|part| !part.is_empty())
}

fn site<'a>(file: &'a str, case: &Case) -> Site<'a> {
    let function = case.name.split(['[', '(']).next().unwrap_or_default().trim();
    let own = function.split("::").filter(|_| !case.class.is_empty() || !case.name.contains('.'));
    let mut path: Vec<_> = class_parts(case).filter(|_| !case.class.is_empty()).collect();
    let classes = path.len();
    path.extend(own);
    // A function may well be called like its file.
    let module = path[..path.len().saturating_sub(1)].iter().rposition(|&part| part == stem(file));
    let start = module.map_or(classes, |at| at + 1);
    Site { file, path: path[start..].iter().map(|&name| name.to_owned()).collect(), certain: true }
}

/// The files that share most of their end with `path`; of those, the ones that a runner would call
/// so from the folder nearest to the report.
fn nearest<'a>(files: impl Iterator<Item = &'a str>, path: &str, case: &Case) -> Vec<&'a str> {
    all_best(files, |file| {
        let shared = shared_end(folder(file), folder(path));
        let base = (0..=shared).fold(*file, |rest, _| folder(rest));
        (shared, RelPath::parse(&case.report).is_within(base).then_some(base.len()))
    })
}

fn all_best<T, K: Ord>(items: impl Iterator<Item = T>, key: impl Fn(&T) -> K) -> Vec<T> {
    let mut items: Vec<_> = items.collect();
    let best = items.iter().map(&key).max();
    items.retain(|item| Some(key(item)) == best);
    items
}

fn shared_end(a: &str, b: &str) -> usize {
    a.rsplit('/').zip(b.rsplit('/')).take_while(|(a, b)| a == b && !a.is_empty()).count()
}

fn ends_with_path(path: &str, end: &str) -> bool {
    path.strip_suffix(end).is_some_and(|start| start.is_empty() || start.ends_with('/'))
}

fn folder(name: &str) -> &str {
    name.rsplit_once('/').map_or("", |(folder, _)| folder)
}

fn stem(name: &str) -> &str {
    file_name(name).split('.').next().unwrap_or_default()
}

fn file_name(name: &str) -> &str {
    name.rsplit('/').next().unwrap_or(name)
}
