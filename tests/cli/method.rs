//! Checks on this repository itself.

use std::collections::BTreeMap;
use std::fs;

use crate::support::*;

/// The lines at which a test starts without a marker in the comment above it.
fn unannotated_tests(text: &str) -> Vec<usize> {
    let lines: Vec<_> = text.lines().map(str::trim).collect();
    let is_test = |line: &str| {
        ["#[test]", "#[tokio::test", "test(\""].iter().any(|start| line.starts_with(start))
    };
    let is_annotated = |at: usize| {
        let mut above = lines[..at]
            .iter()
            .rev()
            .take_while(|line| line.starts_with("//") || line.starts_with("#["));
        above.any(|line| line.starts_with("// @req SCS-"))
    };
    (0..lines.len())
        .filter(|&at| is_test(lines[at]) && !is_annotated(at))
        .map(|at| at + 1)
        .collect()
}

// @req SCS-SELF-001
#[test]
fn every_test_names_its_requirement() {
    assert_eq!(unannotated_tests("// @req SCS-A-001\n#[test]\nfn a() {}\n#[test]\nfn b() {}"), [4]);
    let files = ["src", "tests"].into_iter().flat_map(|folder| {
        ignore::WalkBuilder::new(repository().join(folder)).require_git(false).build()
    });
    for file in files
        .map(Result::unwrap)
        .filter(|entry| entry.path().extension().is_some_and(|kind| kind == "rs" || kind == "js"))
    {
        let text = fs::read_to_string(file.path()).unwrap();
        assert_eq!(unannotated_tests(&text), [0; 0], "{}", file.path().display());
    }
}

// @req SCS-SELF-001
#[test]
fn every_requirement_is_checkable_and_its_task_is_true() {
    let report =
        Run::of(Project::bare().command("scan --format json").arg(repository())).exits(0).json();
    let tasks = pluck(&report["tasks"], &["requirementId", "status"]);
    for requirement in report["requirements"].as_array().unwrap() {
        let [id, description, status] =
            ["id", "description", "status"].map(|field| requirement[field].as_str().unwrap());
        assert!(
            matches!(id.split('-').collect::<Vec<_>>()[..], ["SCS", _, number] if number.len() == 3),
            "{id}"
        );
        assert!(description.contains("MUST") || description.contains("SHOULD"), "{id}");
        assert!(tasks.iter().any(|task| task.starts_with(id)), "{id} has no task");
        assert!(
            status == "covered" || !tasks.contains(&format!("{id} done")),
            "{id} is done but {status}"
        );
    }
}

fn page(name: &str) -> String {
    fs::read_to_string(repository().join(name)).unwrap()
}

// @req SCS-SELF-001
#[test]
fn the_manual_names_every_option_route_and_module() {
    let project = Project::new(&[]);
    let help = [
        "scan", "serve", "accept", "impact", "doctor", "list", "files", "lsp", "mcp", "suggest",
        "link", "init",
    ]
    .map(|command| project.run(&format!("{command} --help")).out)
    .concat();
    let options: Vec<_> = help
        .split_whitespace()
        .map(|word| word.trim_end_matches(']'))
        .filter(|word| word.starts_with("--") && *word != "--help")
        .collect();
    assert!(options.contains(&"--strict"));
    assert_holds(&page("docs/command-line.md"), &options);
    for route in project.serve("").get("/openapi.json")["paths"].as_object().unwrap().keys() {
        assert_holds(&page("docs/api.md"), &[&format!(" {route}` |")]);
    }
    for entry in fs::read_dir(repository().join("src")).unwrap() {
        let path = entry.unwrap().path();
        let module = path.file_stem().unwrap().to_str().unwrap();
        if !["lib", "main"].contains(&module) {
            assert_holds(&page("docs/architecture.md"), &[&format!("| `{module}` |")]);
        }
    }
}

// @req SCS-SELF-001
#[test]
fn every_link_in_the_manual_leads_somewhere() {
    let docs = fs::read_dir(repository().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.chain(["README.md", "PROCESS.md"].map(|name| repository().join(name)));
    for path in pages.filter(|path| path.extension().is_some_and(|kind| kind == "md")) {
        for rest in fs::read_to_string(&path).unwrap().split("](").skip(1) {
            let link = rest.split(')').next().unwrap();
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let is_heading = |line: &str| {
                line.strip_prefix("## ").or(line.strip_prefix("### ")).is_some_and(|title| {
                    title.to_lowercase().replace('`', "").replace(' ', "-") == anchor
                })
            };
            let is_there = target.exists()
                && (anchor.is_empty()
                    || fs::read_to_string(target).unwrap().lines().any(is_heading));
            assert!(is_there, "{}: {link}", path.display());
        }
    }
}

/// The names of the types that `code` defines at its top level.
fn type_names(code: &str) -> impl Iterator<Item = &str> {
    code.lines().filter(|line| !line.starts_with(' ')).filter_map(|line| {
        let mut words = line.split(' ').skip_while(|word| word.starts_with("pub"));
        let is_type = ["struct", "enum", "trait", "type"].contains(&words.next()?);
        let name = words.next()?.split(|c: char| !c.is_alphanumeric()).next()?;
        (is_type && name != "Result").then_some(name)
    })
}

// @req SCS-SELF-005
#[test]
fn no_two_types_share_a_name() {
    let sample = "pub(crate) struct A<'a>(u8);\nenum B {\n    type C = u8;\nfn d() {}";
    assert_eq!(Vec::from_iter(type_names(sample)), ["A", "B"]);
    let mut files_by_name = BTreeMap::<String, Vec<String>>::new();
    for (file, code) in product_code() {
        for name in type_names(&code) {
            files_by_name.entry(name.into()).or_default().push(file.clone());
        }
    }
    assert!(files_by_name.contains_key("Indexer"));
    files_by_name.retain(|_, files| files.len() > 1);
    assert_eq!(files_by_name, BTreeMap::new());
}

// @req SCS-SELF-005
#[test]
fn every_file_that_the_architecture_names_exists() {
    let page = page("docs/architecture.md");
    let code_spans = page.split('`').skip(1).step_by(2);
    // A path with `NAME` in it stands for a file that the reader is to create.
    let is_path = |span: &&str| {
        span.contains('/')
            && !span.starts_with('/')
            && !span.contains([' ', '\n'])
            && !span.contains("NAME")
    };
    let mut paths: Vec<_> = code_spans.filter(is_path).collect();
    assert!(paths.contains(&"extract/language/table.rs"));
    paths.retain(|path| {
        !repository().join(path).exists() && !repository().join("src").join(path).exists()
    });
    assert_eq!(paths, [""; 0]);
}

// @req SCS-SELF-005
#[test]
fn the_architecture_has_the_same_table_of_extents_as_the_code() {
    let table = |path| -> Vec<String> {
        let text = page(path);
        let lines = text.lines().map(|line| line.trim_start_matches("//! "));
        let rows = lines.skip_while(|line| !line.starts_with("| Languages |"));
        rows.take_while(|line| line.starts_with('|')).map(String::from).collect()
    };
    let in_code = table("src/extract/subject/mod.rs");
    assert!(!in_code.is_empty());
    assert_eq!(table("docs/architecture.md"), in_code);
}

/// Runs each command of the tutorial on its project. A line that ends in a question and an answer
/// gives that answer to the command.
// @req SCS-SELF-001
#[test]
fn the_tutorial_shows_real_output() {
    let project = Project::fixture("tutorial");
    let page = page("docs/tutorial.md");
    let blocks = page.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let steps: Vec<_> = blocks.flat_map(|block| block.split("$ sdd-coverage ").skip(1)).collect();
    assert!(steps.len() > 5);
    for step in steps {
        let (arguments, shown) = step.split_once('\n').unwrap();
        let (mut expected, mut answers) = (String::new(), String::new());
        for line in shown.lines() {
            let (output, answer) =
                line.split_once("?]? ").map_or((line.into(), None), |(question, answer)| {
                    (format!("{question}?]?"), Some(answer))
                });
            expected += &format!("{output}\n");
            answers.extend(answer.map(|answer| format!("{answer}\n")));
        }
        project.write("../answers", answers);
        let mut command = project.command(arguments);
        command
            .stdin(fs::File::open(project.path("../answers")).unwrap())
            .env("SDD_FORMAT", "summary");
        let run = Run::of(&mut command).exits(0);
        let trimmed: String =
            run.out.lines().map(|line| format!("{}\n", line.trim_end())).collect();
        assert_eq!(trimmed, expected, "{arguments}");
    }
}
