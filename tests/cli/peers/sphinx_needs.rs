use serde_json::json;

use crate::support::*;

const RST: &str = "Kettle
======

A user must fill it first.

.. req:: Boil the
   water
   :id: ket_boil
   :tags: hot;
      wet
   :owner: ANNA

   It shall boil, unless :need:`the lid <KET_LID>` is open.

   .. spec:: Heater
      :id: HEAT_1

      It heats::

         .. req:: An example
            :id: EXAMPLE_1

.. code-block:: rst

   .. req:: Another example
      :id: EXAMPLE_2

..
   .. req:: Commented out
      :id: OLD_1

.. list-table::

   * - .. req:: Lid
          :id: KET_LID
          :links: TEST_1

.. test:: Try it
   :id: TEST_1
   :verifies:
      ket_boil[version==1, status==\"open\"],
      HEAT_1.a

.. person:: Anna
   :id: ANNA
";

const MYST: &str = "# Kettle

````{req} Boil
:id: KET_BOIL

It shall boil.

```python
:id: NO_NEED
```

:::{spec} Heater
---
id: HEAT_1
links:
  - KET_LID
---
It heats.
:::
````

````markdown
```{req} An example
:id: EXAMPLE_1
```
````

```{eval-rst}
.. req:: Lid
   :id: KET_LID
```
";

// @req SCS-SPEC-038, SCS-SPEC-040
#[test]
fn a_directive_with_an_id_is_a_need_outside_code() {
    let project = Project::of(&[("docs/kettle.rst", RST)]);
    let report = project.scan("--deny unread,links");
    assert_eq!(
        pluck(&report["requirements"], &["id", "title", "line", "parents", "needs"]),
        [
            "HEAT_1 Heater 15 [\"ket_boil\"] null",
            "ket_boil Boil the water 6 null null",
            "KET_LID Lid 34 null null",
            "TEST_1 Try it 38 [\"HEAT_1\",\"ket_boil\",\"KET_LID\"] [\"test\"]",
        ]
    );
    let boil = &report["requirements"][1];
    assert_eq!(boil["description"], "It shall boil, unless :need:`the lid <KET_LID>` is open.");
    assert_eq!(boil["fields"], json!({"owner": "ANNA", "tags": "hot; wet", "type": "req"}));
    assert_eq!(pluck(&boil["related"], &["key", "id"]), ["need KET_LID", "owner ANNA"]);
    assert_eq!(report["stats"]["requirements"]["uncounted"], json!({"informative": 1}));

    project.edit("docs/kettle.rst", "<KET_LID>", "<KET_GONE>");
    project.run("scan --deny links").exits(1).prints(&["links to KET_GONE, which is not"]);
}

// @req SCS-SPEC-038, SCS-SPEC-040, SCS-LIVE-001
#[test]
fn myst_is_read_and_found_live() {
    let project = Project::of(&[("docs/kettle.md", MYST), ("docs/lid.md", "# Lid\n")]);
    assert_eq!(
        pluck(&project.scan("--deny unread,links")["requirements"], &["id", "line", "parents"]),
        ["HEAT_1 12 [\"KET_BOIL\",\"KET_LID\"]", "KET_BOIL 3 null", "KET_LID 29 null"]
    );
    let daemon = project.serve("");
    project.write("docs/lid.md", ":::{req} Shut\n:id: KET_SHUT\n:::\n");
    daemon.settles(&project, "");
    assert_eq!(daemon.get("/stats")["requirements"]["total"], 4);
    project.write("docs/lid.md", "# Lid\n");
    daemon.settles(&project, "");
}

// @req SCS-SPEC-038
#[test]
fn only_a_cycle_of_directed_links_is_a_fault() {
    let pair = |option| {
        format!(
            ".. req:: A\n   :id: A_1\n   :{option}: A_2\n\n.. req:: B\n   :id: A_2\n   :{option}: A_1\n"
        )
    };
    let project = Project::of(&[("index.rst", &pair("links"))]);
    let found = &project.scan("--deny links")["requirements"][0];
    assert_eq!((&found["parents"], &found["related"][0]["id"]), (&json!(null), &json!("A_2")));
    project.write("index.rst", pair("satisfies"));
    project.run("scan --deny links").exits(1).prints(&["is its own ancestor"]);
}

// @req SCS-SPEC-038, SCS-SPEC-024
#[test]
fn a_need_that_is_lost_is_unread() {
    for (slip, complaint) in [
        (".. req:: Lid\n\n   It stops.\n", "index.rst:4: this need has no `:id:`"),
        (".. req: Lid\n   :id: KET_2\n", "index.rst:5: KET_2 is defined nowhere"),
        (".. req:: Lid\n\n   :id: KET_2\n", "index.rst:4: this need has no `:id:`"),
        (".. req:: Again\n   :id: KET_1\n", "KET_1 is also at index.rst:1"),
    ] {
        let project =
            Project::of(&[("index.rst", &format!(".. req:: Boil\n   :id: KET_1\n\n{slip}"))]);
        project.run("scan --deny unread").exits(1).complains(&[complaint]);
    }
}

// @req SCS-SPEC-038, SCS-SPEC-023
#[test]
fn an_exported_need_is_placed_where_it_is_written() {
    let need = |id: &str, docname: &str| json!({"id": id, "type": "req", "title": "T", "docname": docname, "lineno": 7, "safety": "QM"});
    let needs = json!({"A_1": need("A_1", "sub/a"), "A_2": need("A_2", "../../secret"), "A_3": need("A_3", "index")});
    let export = json!({"current_version": "1", "versions": {"1": {"needs": needs}}});
    let project = Project::of(&[
        ("docs/build/needs/needs.json", &export.to_string()),
        ("docs/source/sub/a.rst", "Built by a template.\n"),
        ("docs/source/index.rst", ".. req:: Written\n   :id: A_3\n"),
    ]);
    for options in ["--deny unread", "--deny unread --requirements docs"] {
        assert_eq!(
            pluck(&project.scan(options)["requirements"], &["file", "line", "title", "fields"]),
            [
                "docs/source/sub/a.rst 7 T {\"safety\":\"QM\",\"type\":\"req\"}",
                "docs/build/needs/needs.json 1 T {\"safety\":\"QM\",\"type\":\"req\"}",
                "docs/source/index.rst 1 Written {\"type\":\"req\"}",
            ]
        );
    }
}

// @req SCS-SPEC-038
#[test]
fn a_need_that_sphinx_would_drop_fails_the_gate() {
    for (rest, complaint) in [
        ("   :status: open\n   :status: done\n", "a.rst:4: `:status:` is there twice"),
        ("   :status: open\n   It boils.\n", "a.rst:4: this line is no option"),
    ] {
        let project = Project::of(&[("a.rst", &format!(".. req:: Boil\n   :id: KET_1\n{rest}"))]);
        project.run("scan --deny unread").exits(1).complains(&[complaint]);
    }
}

// @req SCS-SPEC-038
#[test]
fn an_option_whose_values_look_like_ids_is_a_link_and_prose_is_no_need() {
    let project = Project::of(&[
        (
            "specs/a.rst",
            ".. req:: A\n   :id: HAZ_002\n\n.. req:: B\n   :id: REQ_1\n   :mitigates: HAZ_001\n",
        ),
        ("specs/index.rst", "Specs\n=====\n\nThe system shall do what these pages say.\n"),
    ]);
    project.run("scan --deny unread").exits(0);
    project.run("scan --deny links").exits(1).prints(&["links to HAZ_001, which is not"]);
}
