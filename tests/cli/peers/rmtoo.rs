use crate::support::*;

// @req SCS-SPEC-039, SCS-LIVE-001
#[test]
fn a_req_file_is_a_requirement_and_a_property_may_have_its_hash() {
    let boil = "# A comment\nName: Boil\nType: master requirement\nDescription: It shall boil:\n at once.\nSolved by: parts/KET-2\n KET-3\nPriority: development:10\n";
    let report = r#"<testsuite><testcase classname="t" name="heats"><properties><property name="req" value="KET-2-9f86d081"/></properties></testcase></testsuite>"#;
    let project = Project::of(&[
        ("model/KET-1.req", boil),
        ("model/parts/KET-2.req", "Name: Heat\nType: requirement\nDescription: It shall heat.\n"),
        ("certs/server.req", "-----BEGIN CERTIFICATE REQUEST-----\nMIIB\n"),
        ("r.xml", report),
    ]);
    let found = &project.scan("--results r.xml --deny unread,orphans")["requirements"];
    assert_eq!(
        pluck(found, &["id", "title", "description", "children", "verification"]),
        [
            "KET-1 Boil It shall boil: at once. [\"KET-2\"] unknown",
            "KET-2 Heat It shall heat. null passed"
        ]
    );
    assert_eq!(found[0]["fields"]["priority"], "development:10");
    project.run("scan --deny links").exits(1).prints(&["has the child KET-3, which is not"]);
    let daemon = project.serve("");
    project.write("model/KET-3.req", "Name: Stop\nDescription: It shall stop.\n");
    daemon.settles(&project, "");
    project.run("scan --deny links").exits(0);
}

// @req SCS-SPEC-039, SCS-SPEC-024
#[test]
fn a_slip_in_a_tag_loses_no_link() {
    let project = Project::of(&[("A.req", "Name: A\nSolved By: B\n"), ("B.req", "")]);
    assert_eq!(project.scan("--deny unread")["requirements"][0]["children"][0], "B");
    project.edit("A.req", "By:", "by");
    project.run("scan --deny unread").exits(1).complains(&["A.req:2: this line has no tag"]);
}
