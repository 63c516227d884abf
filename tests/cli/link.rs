//! `link` and `suggest --interactive`, which write annotations.

use std::fs::{self, Permissions};
use std::io::{Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::process::{Child, Stdio};

use crate::suggest::{SHOP, kiro};
use crate::support::*;

// @req SCS-SUG-005
#[test]
fn link_writes_one_comment_and_nothing_the_second_time() {
    let project = Project::of(&SHOP);
    project.run("link FR-2 src/cart.py:1").exits(0);
    project.run("accept --all").exits(0);
    let before = project.read("src/cart.py");
    project
        .run("link FR-1 src/cart.py:7")
        .exits(0)
        .prints(&["Linked FR-1 to Cart.total (code)", "src/cart.py:6"]);
    let after = before.replace("    def total", "    # @req FR-1\n    def total");
    assert_eq!(project.read("src/cart.py"), after);
    for line in 5..=8 {
        let mut command = project.command(&format!("link FR-1 cart.py:{line}"));
        Run::of(command.current_dir(project.path("src"))).exits(0).prints(&["linked already"]);
    }
    assert_eq!(project.read("src/cart.py"), after);
    let drift = pluck(&project.scan("")["requirements"], &["id", "drift"]);
    assert_eq!(drift, ["FR-1 changed", "FR-2 null"]);
}

// @req SCS-SUG-005
#[test]
fn link_uses_the_marker_that_the_project_uses() {
    for (habit, options, code, test) in [
        ("", "", "@req FR-1", "@req FR-1"),
        ("", "--marker @spec", "@spec FR-1", "@spec FR-1"),
        ("Requirements: FR-2", "", "Requirements: FR-1", "Requirements: FR-1"),
        ("Implements: FR-2", "", "Implements: FR-1", "@req FR-1"),
        ("@satisfy{FR-2}", "", "@satisfy{FR-1}", "@req FR-1"),
        ("[impl->FR-2]", "", "[impl->FR-1]", "[utest->FR-1]"),
        ("r[impl FR-2]", "", "r[impl FR-1]", "r[verify FR-1]"),
        (
            "@relation(FR-2, scope=file)",
            "",
            "@relation(FR-1, scope=function)",
            "@relation(FR-1, scope=function)",
        ),
    ] {
        let habit = format!("// {habit}\nfn a() {{}}\n");
        let project = Project::new(&[
            ("a.rs", &habit),
            ("b.py", "def b(): pass\n"),
            ("tests/c.go", "func TestC() {}\n"),
        ]);
        project.run(&format!("link FR-1 b.py:1 {options}")).exits(0);
        project.run(&format!("link FR-1 tests/c.go:1 {options}")).exits(0);
        assert_eq!(project.read("b.py"), format!("# {code}\ndef b(): pass\n"));
        assert_eq!(project.read("tests/c.go"), format!("// {test}\nfunc TestC() {{}}\n"));
    }
}

// @req SCS-SUG-005
#[test]
fn link_says_why_it_writes_nothing() {
    let project = kiro();
    project.write("a.py", "import os\n\ndef a():\n    pass\n");
    project.write("notes.md", "text\n");
    for (arguments, cause) in [
        ("1.1 a.py:3", "1.1 needs its feature: cart/1.1 or mail/1.1"),
        ("cart/1.1 a.py", "expected FILE:LINE"),
        ("cart/1.1 a.py:0", "expected FILE:LINE"),
        ("cart/1.1 a.py:1", "a.py:1: cannot link cart/1.1: this line is in no function"),
        ("cart/1.1 a.py:9", "no such line"),
        ("cart/1.1 b.py:1", "no such file"),
        ("cart/1.1 notes.md:1", "a scan does not read this file"),
    ] {
        project.run(&format!("link {arguments}")).exits(2).complains(&[cause]);
    }
    assert_eq!(project.found(""), [""; 0]);

    // A document that points to lines would point to other code once a line is added above them.
    let lines = "RELATIONS:\n- TYPE: File\n  VALUE: a.py\n  LINE_RANGE: 4, 5\n";
    let document = format!(
        "[DOCUMENT]\nTITLE: T\n\n[REQUIREMENT]\nUID: A-1\nSTATEMENT: S\n{lines}\n[REQUIREMENT]\nUID: A-2\nSTATEMENT: S\n"
    );
    let project = Project::of(&[
        ("a.sdoc", &document),
        ("a.py", "def a():\n    pass\n\ndef b():\n    return 1\n"),
    ]);
    project.run("link A-2 a.py:1").exits(2).complains(&["what another annotation names or covers"]);
}

/// Each sample is linked at seeded lines, in a seeded encoding. A line that takes no annotation
/// must leave the file as it was.
// @req SCS-SUG-005, SCS-SUG-006
#[test]
fn any_line_of_real_code_in_every_parsed_language_is_linked_or_left_alone() {
    const ROUNDS: usize = 4;
    let extensions = [
        "rs", "ts", "tsx", "js", "py", "go", "dart", "c", "cpp", "java", "kt", "swift", "cs", "rb",
        "php",
    ];
    let stores: [fn(&str) -> Vec<u8>; 3] = [
        |text| text.into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    let fixtures: Vec<_> = ignore::Walk::new(repository().join("fixtures"))
        .map(|entry| entry.unwrap().into_path())
        .collect();
    let mut seed = 1u64;
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (seed >> 33) as usize % bound
    };
    for extension in extensions {
        let samples =
            fixtures.iter().filter(|path| path.extension().is_some_and(|own| own == extension));
        let mut text = samples
            .map(|path| fs::read_to_string(path).unwrap())
            .max_by_key(|text| (text.len(), text.clone()))
            .unwrap();
        let (name, store) = (format!("a.{extension}"), stores[below(stores.len())]);
        let ids: String =
            (0..ROUNDS).map(|round| format!("- {{ id: NEW-{round}, title: T }}\n")).collect();
        let project = Project::of(&[("requirements.yaml", &ids)]);
        project.write(&name, store(&text));
        fs::set_permissions(project.path(&name), Permissions::from_mode(0o751)).unwrap();
        let mut linked = 0;
        for round in 0..ROUNDS {
            let link = format!(
                "link NEW-{round} {name}:{} --marker @req",
                1 + below(text.lines().count())
            );
            let before = project.found("");
            let run = project.run(&link);
            if run.code == Some(0) {
                let (number, comment) =
                    run.out.split_once(&format!("{name}:")).unwrap().1.split_once("  ").unwrap();
                let mut lines: Vec<_> = text.split_inclusive('\n').map(String::from).collect();
                let at = number.parse::<usize>().unwrap() - 1;
                lines.insert(
                    at,
                    format!(
                        "{}{comment}",
                        &lines[at][..lines[at].len() - lines[at].trim_start().len()]
                    ),
                );
                text = lines.concat();
                project.run(&link).exits(0).prints(&["linked already"]);
                project.run(&format!("accept NEW-{round}")).exits(0);
                linked += 1;
            }
            assert_eq!(fs::read(project.path(&name)).unwrap(), store(&text), "{link}");
            assert_eq!(
                project.found("").len(),
                before.len() + usize::from(run.code == Some(0)),
                "{link}"
            );
        }
        project.run("scan --deny changed").exits(0);
        assert_eq!(project.path(&name).metadata().unwrap().permissions().mode() & 0o777, 0o751);
        assert!(linked > 0, "{extension}");
    }
}

/// `suggest --interactive` on a pseudo-terminal, which `script` provides.
struct Terminal(Child);

impl Terminal {
    fn start(project: &Project) -> Self {
        let command =
            format!("exec '{}' suggest --interactive", env!("CARGO_BIN_EXE_sdd-coverage"));
        let mut script = project.program("script");
        script.args(["-qec", &command, "/dev/null"]).env("NO_COLOR", "1");
        Self(script.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap())
    }

    /// Types `keys`, and returns what is shown up to the next question or the end.
    fn answer(&mut self, keys: &str) -> String {
        self.0.stdin.as_mut().unwrap().write_all(keys.as_bytes()).unwrap();
        let (mut shown, mut byte) = (Vec::new(), [0]);
        while !shown.ends_with(b"?]? ")
            && self.0.stdout.as_mut().unwrap().read(&mut byte).unwrap() > 0
        {
            shown.push(byte[0]);
        }
        String::from_utf8(shown).unwrap()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

// @req SCS-SUG-007
#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "needs the `script` of util-linux")]
fn at_a_terminal_each_answer_is_written_at_once_and_stopping_loses_nothing() {
    let project = Project::of(&SHOP);
    let mut terminal = Terminal::start(&project);
    assert_holds(
        &terminal.answer(""),
        &["(1/2) FR-1", "MUST add up", "src/cart.py:5", "def total(self):"],
    );
    assert_holds(&terminal.answer("what\n"), &["y - yes: link it", "Link it [y,n,m,s,q,?]? "]);
    assert_holds(&terminal.answer("y\n"), &["Linked FR-1 to Cart.total", "test_total_of_lines"]);
    assert_eq!(project.found(""), ["src/cart.py FR-1 impl"]);
    assert_holds(&terminal.answer("y\n"), &["(2/2) FR-2", "refundToCard"]);
    terminal.answer("\x03");
    assert_eq!(project.found(""), ["src/cart.py FR-1 impl", "tests/test_shop.py FR-1 test"]);

    let mut terminal = Terminal::start(&project);
    assert_holds(&terminal.answer(""), &["(1/1) FR-2", "refundToCard"]);
    project.write("src/pay.ts", format!("function other() {{}}\n{}", SHOP[2].1));
    assert_holds(&terminal.answer("y\n"), &["it has just been changed"]);
    assert_holds(&terminal.answer("q\n"), &["Wrote 0 links."]);
    assert!(!project.read("src/pay.ts").contains("@req"));
}

// @req SCS-SUG-007
#[test]
fn features_are_asked_about_first_and_the_end_of_the_input_stops() {
    let project = kiro();
    project.write("a.js", "// Requirements: 1.1\nfunction cart() {}\nfunction applyCoupons() {}\n");
    project.write("../answers", "y\nm\nn\n");
    let mut command = project.command("suggest -i --feature cart");
    Run::of(command.stdin(fs::File::open(project.path("../answers")).unwrap()))
        .exits(0)
        .prints(&["Line 1 would mean cart/1.1", "Wrote 1 link, and the feature of 1 file."]);
    assert_eq!(project.found(""), ["a.js cart/1.1 impl", "a.js cart/1.2 impl"]);
}
