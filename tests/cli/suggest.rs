//! `suggest`: its links, its features, and the views that show them.

use serde_json::Value;

use crate::support::*;

pub const SHOP: [(&str, &str); 4] = [
    (
        "requirements.yaml",
        "- { id: FR-1, title: Total, description: The cart MUST add up the prices of its lines. }
- { id: FR-2, title: Refunds, description: A refund MUST go back to the card. }
",
    ),
    (
        "src/cart.py",
        "class Cart:
    def clear(self):
        self.items = []

    def total(self):
        return sum(line.price for line in self.lines)
",
    ),
    ("src/pay.ts", "export const refundToCard = (order) => bank.send(order);\n"),
    (
        "tests/test_shop.py",
        "def cart_total_helper():
    return 1

@pytest.mark.skip
def test_cart_total_adds_prices():
    pass

def test_total_of_lines():
    pass

def test_refund():
    pass
",
    ),
];

/// Two Kiro features, which both define 1.1 and 1.2.
pub fn kiro() -> Project {
    let spec = |criteria: [&str; 2]| {
        let [first, second] = criteria;
        format!("### Requirement 1\n\n#### Acceptance Criteria\n\n1. {first}\n2. {second}\n")
    };
    let cart = spec(["THE cart SHALL total prices", "THE cart SHALL apply coupons"]);
    let mail = spec(["THE mailer SHALL retry bounces", "THE mailer SHALL sign letters"]);
    Project::of(&[
        (".kiro/specs/cart/requirements.md", &cart),
        (".kiro/specs/mail/requirements.md", &mail),
    ])
}

/// The candidates of the first requirement, as `type symbol`.
fn candidates(suggestions: &Value) -> Vec<String> {
    pluck(&suggestions["links"][0]["candidates"], &["type", "symbol"])
}

fn suggest(project: &Project, arguments: &str) -> Value {
    project.run(&format!("suggest --format json {arguments}")).exits(0).json()
}

fn features(project: &Project) -> Vec<String> {
    pluck(&suggest(project, "")["features"], &["file", "feature", "sure"])
}

// @req SCS-SUG-001
#[test]
fn functions_and_running_tests_are_ranked_by_their_words() {
    let project = Project::of(&SHOP);
    let all = suggest(&project, "--limit 1");
    assert_eq!(pluck(&all["links"], &["reqId"]), ["FR-1", "FR-2"]);
    assert_eq!(candidates(&all), ["impl Cart.total", "test test_total_of_lines"]);
    let refunds = &all["links"][1]["candidates"];
    assert_eq!(pluck(refunds, &["file", "line"]), ["src/pay.ts 1", "tests/test_shop.py 11"]);
    assert_eq!(refunds[0]["reasons"][0], "its name has refunds, card");
    let listed = suggest(&project, "FR-1 --limit 99").to_string();
    assert!(!listed.contains("helper") && !listed.contains("adds_prices"), "{listed}");
    insta::assert_snapshot!(project.run("suggest").exits(0).out);
    assert_eq!(project.found(""), [""; 0]);

    project.run("link FR-1 src/cart.py:5").exits(0);
    assert_eq!(candidates(&suggest(&project, "--limit 1")), ["test test_total_of_lines"]);
    project.run("link FR-1 tests/test_shop.py:8").exits(0);
    assert_eq!(pluck(&suggest(&project, "")["links"], &["reqId"]), ["FR-2"]);
    assert!(!candidates(&suggest(&project, "FR-1")).contains(&"impl Cart.total".into()));
    project.run("suggest FR-9").exits(2).complains(&["there is no requirement FR-9"]);
    project.run("suggest --feature pay").exits(2).complains(&["there is no feature or area pay"]);
}

// @req SCS-SUG-001
#[test]
fn a_task_a_mention_or_a_neighbour_finds_code_without_any_shared_word() {
    let first = |extra: &[(&str, &str)]| {
        let code = [("a.py", "def a(): pass\n"), ("b.py", "def b(): pass\n")];
        let project = Project::new(&[&code, extra].concat());
        let candidates = suggest(&project, "FR-1")["links"][0]["candidates"].take();
        let row =
            |own: &Value| format!("{}: {}", own["symbol"], own["reasons"][0]).replace('"', "");
        candidates.as_array().unwrap().iter().map(row).collect::<String>()
    };
    assert_eq!(first(&[]), "");
    let task = "- { id: T-3, requirementId: FR-1, title: Write b.py, status: done }";
    assert_eq!(first(&[("tasks.yaml", task)]), "b: task T-3 names this file");
    let mentions =
        "def a(): return 'FR-1'\n\n# See FR-1.\ndef b(): pass\n\n# See FR-10.\ndef c(): pass\n";
    assert_eq!(first(&[("b.py", mentions)]), "b: it mentions FR-1");
    assert_eq!(
        first(&[("b.py", "# @req FR-2\ndef b(): pass\n")]),
        "b: FR-2 is linked to this file, at line 1"
    );
}

// @req SCS-SUG-001
#[test]
fn a_method_comes_before_its_class_and_a_poor_fit_says_so() {
    let project = Project::of(&SHOP[..2]);
    assert_eq!(candidates(&suggest(&project, "--limit 2")), ["impl Cart.total", "impl Cart"]);
    assert!(!suggest(&project, "FR-1").to_string().contains("lacks"));
    project.write("requirements.yaml", "- { id: FR-1, title: The cart MUST offer gift wrapping }");
    let doubt = "but its file lacks most words";
    assert_holds(&suggest(&project, "").to_string(), &[doubt, "gift", "wrapping"]);
    assert_eq!(suggest(&project, "")["links"][0]["candidates"][0]["weak"], true);
}

// @req SCS-SUG-001, SCS-SUG-002
#[test]
fn chinese_japanese_and_languages_without_a_grammar_are_matched() {
    let project = Project::of(&[
        (
            "requirements.yaml",
            "- { id: A-1, title: 计算购物车总价 }\n- { id: A-2, title: 注文を取り消す }\n- { id: A-3, title: Gift wrap }\n",
        ),
        (
            "a.js",
            "// 清空历史\nfunction f() {}\n// 购物车的总价\nfunction g() {}\n// 注文の取消\nfunction h() {}\n",
        ),
        ("a.lua", "function other()\nend\n\nfunction gift_wrap()\nend\n"),
        ("tests/gift.yaml", "gift: wrap\n"),
    ]);
    let links = suggest(&project, "--limit 1")["links"].take();
    let places = |at: usize| pluck(&links[at]["candidates"], &["file", "line"]);
    assert_eq!([0, 1, 2].map(places), [["a.js 4"], ["a.js 6"], ["a.lua 4"]]);
}

// @req SCS-SUG-003
#[test]
fn a_feature_is_sure_only_on_strong_evidence() {
    let project = kiro();
    let code = |name: &str| format!("// Requirements: 1.1\nfunction {name}() {{}}\n");
    project.write("a.js", code("retryBouncesOfMailer"));
    project.write("b.js", code("run"));
    project.write("c.js", code("totalCartPrices") + &code("retryBouncesOfMailer").repeat(5));
    assert_eq!(features(&project), ["a.js mail true", "b.js cart false", "c.js mail false"]);
    let of_cart = suggest(&project, "--feature cart");
    assert_eq!(pluck(&of_cart["features"], &["file"]), ["b.js", "c.js"]);

    project.commit("2020-01-01");
    project.write(".kiro/specs/mail/design.md", "The queue is in `b.js`.\n");
    assert_eq!(features(&project)[1], "b.js mail false");
    project.write("b.js", "\n// Requirements: 1.2\nfunction run() {}\n");
    project.commit("2020-01-02");
    assert_eq!(features(&project)[1], "b.js mail true");

    // The words fit `mail`, but the reference came with a spec that has been deleted since.
    project.write(".kiro/specs/fax/requirements.md", "");
    project.write("d.js", code("retryBouncesOfMailer"));
    project.commit("2020-01-03");
    project.perform("rm .kiro/specs/fax");
    let doubt = "but the references were committed with the spec of fax";
    assert_holds(&suggest(&project, "").to_string(), &[doubt]);
    assert_eq!(features(&project)[3], "d.js mail false");
}

// @req SCS-SUG-003
#[test]
fn a_file_with_signs_of_two_features_is_not_sure() {
    const CART: &str = "// Requirements: 1.1\nfunction totalCartPrices() {}\n";
    let row = |code: &str, extra: &[(&str, &str)]| {
        let project = kiro();
        let spec = ".kiro/specs/cart/requirements.md";
        project.write(spec, project.read(spec) + "3. THE cart SHALL remove lines\n");
        for (file, text) in [&[("a.js", code)], extra].concat() {
            project.write(file, text);
        }
        let rows = suggest(&project, "")["features"].take();
        let last_reason = rows[0]["reasons"].as_array().unwrap().last().unwrap().as_str().unwrap();
        format!("{}: {last_reason}", pluck(&rows, &["sure", "likely"])[0])
    };
    assert_eq!(row(CART, &[]), "true true: by far the best fit for its words is cart");
    let designs = [".kiro/specs/cart/design.md", ".kiro/specs/mail/design.md"];
    assert_eq!(
        row(CART, &designs.map(|file| (file, "See a.js."))),
        "false true: but the file is named in the tasks or design of mail"
    );
    assert_eq!(
        row(&format!("{CART}// @req mail/1.2\nfunction b() {{}}\n"), &[]),
        "false false: but the file has links to mail"
    );
    assert_eq!(
        row(&format!("{CART}// Requirements: 1.2 (mail)\nfunction b() {{}}\n"), &[]),
        "false true: but the line of a reference mentions mail"
    );
    let removes = "// Requirements: 1.3\nfunction removeCartLines() {}\n";
    let given = "false false: but a comment or a scope gives the file to mail";
    assert_eq!(row(&format!("// Feature: mail\n\n{removes}"), &[]), given);
    assert_eq!(row(removes, &[(".sdd-coverage.yaml", "scope: [a.js=mail]")]), given);

    // Only `cart` has a 1.3, so a link to it is no evidence.
    assert_eq!(
        row("// Requirements: 1.3\nfunction b() {}\n// Requirements: 1.1\nfunction c() {}\n", &[]),
        "false false: no evidence decides between cart, mail, and all may be wrong"
    );
}

// @req SCS-SUG-001
#[test]
fn labels_of_a_template_and_generated_files_give_no_candidate() {
    let spec = "### Requirement 1\n\n**User Story:** I want gifts.\n\n#### Acceptance Criteria\n\n1. THE shop SHALL wrap\n";
    let project = Project::of(&[
        (".kiro/specs/shop/requirements.md", spec),
        ("a.js", "function acceptStoryCriteria() {}\nfunction wrapGift() {}\n"),
        ("b.js", "// Generated by a tool. DO NOT EDIT.\n\nfunction wrapGifts() {}\n"),
    ]);
    for id in ["shop/1", "shop/1.1"] {
        assert_eq!(candidates(&suggest(&project, id)), ["impl wrapGift"], "{id}");
    }
}

// @req SCS-SUG-008
#[test]
fn the_command_that_show_prints_keeps_the_options_of_the_project() {
    let project = Project::of(&[("shop/docs/own.yaml", SHOP[0].1), ("shop/cart.py", SHOP[1].1)]);
    let shown = project.run("show FR-1 shop --requirements shop/docs/own.yaml").exits(0).out;
    let command = shown.lines().last().unwrap().trim().strip_prefix("sdd-coverage ").unwrap();
    project.run(command).exits(0).prints(&["Linked FR-1 to Cart.total"]);
}

// @req SCS-SUG-004, SCS-SUG-006
#[test]
fn write_records_the_sure_features_and_keeps_the_config_file() {
    let project = kiro();
    let sure = "// Requirements: 1.1\nfunction retryBouncesOfMailer() {}\n";
    project.write("app/[id], x.js", sure);
    project.write("app/i, x.js", "// Requirements: 1.1\nfunction run() {}\n");
    let config = "# Ours.\r\nexclude: [gen/] # Why.\r\n";
    project.write(".sdd-coverage.yaml", config);
    project
        .run("suggest --write --scope a=cart")
        .exits(2)
        .complains(&["--scope or SDD_SCOPE is set"]);
    project.run("suggest --write").exits(0).prints(&[
        "app/[id], x.js  mail",
        "settles 1 reference",
        "Left 1 file",
    ]);
    let written = project.read(".sdd-coverage.yaml");
    assert!(written.starts_with(config) && written.ends_with("=mail\"\r\n"), "{written}");
    assert_eq!(project.found(""), ["app/[id], x.js mail/1.1 impl", "app/i, x.js 1.1 impl"]);
    project.run("suggest --write").exits(0).prints(&["Wrote nothing"]);
    assert_eq!(project.read(".sdd-coverage.yaml"), written);

    #[cfg(unix)]
    {
        project.write("b.js", sure);
        project.shell(
            "mv .sdd-coverage.yaml ../outside.yaml; ln -s ../outside.yaml .sdd-coverage.yaml",
        );
        project.run("suggest --write").exits(2).complains(&["leads out of the repository"]);
        assert_eq!(project.read("../outside.yaml"), written);
    }
}

// @req SCS-SUG-008, SCS-SUG-009
#[test]
fn show_and_the_daemon_give_the_same_candidates_and_follow_saves() {
    let project = Project::of(&SHOP);
    project.run("show FR-1").prints(&[
        "Suggestions",
        "Cart.total",
        "sdd-coverage link FR-1 src/cart.py:5",
    ]);
    let daemon = project.serve("");
    assert_eq!(daemon.get("/suggestions"), suggest(&project, ""));
    let edits = [
        ("src/cart.py", "def total_of_line_prices(): pass\n"),
        ("src/more.py", "def add_up_cart_total(): pass\n"),
        ("requirements.yaml", "- { id: FR-1, title: Refund }\n"),
    ];
    for (file, text) in edits {
        let before = daemon.get("/suggestions?id=FR-1&limit=2");
        project.write(file, text);
        let after = daemon.get("/suggestions?id=FR-1&limit=2&fresh=true");
        assert_eq!(
            (&after, after == before),
            (&suggest(&project, "FR-1 --limit 2"), false),
            "{file}"
        );
    }
    assert_eq!(daemon.request("GET", "/suggestions?id=FR-9", &[]).status(), 404);
    assert_eq!(daemon.request("GET", "/suggestions?limit=x", &[]).status(), 400);
}

// @req SCS-SUG-008, SCS-GUARD-002
#[test]
fn source_that_may_not_be_shown_is_never_a_candidate() {
    let project = Project::of(&SHOP);
    project.write("../outside/secret.py", "def cart_total_secret(): pass\n");
    project.write("hidden/secret.py", "def cart_total_secret(): pass\n");
    project.write(".gitignore", "hidden/\n");
    project.write(".sdd-coverage.yaml", "source: [., ../outside, hidden]\n");
    project.commit("2020-01-01");
    assert!(!suggest(&project, "").to_string().contains("secret"));
    for file in ["../outside/secret.py", "hidden/secret.py"] {
        project.run(&format!("link FR-1 {file}:1")).exits(2).complains(&["name it with --source"]);
    }
    assert_holds(&suggest(&project, "--source hidden").to_string(), &["cart_total_secret"]);

    project.write(".sdd-coverage.yaml", "cors-origin: https://example.com\n");
    assert_eq!(project.serve("").request("GET", "/suggestions", &[]).status(), 403);
}
