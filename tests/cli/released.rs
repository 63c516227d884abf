//! What users stored with a release must open whole in every later one.

use std::fs;

use rusqlite::Connection;

use crate::support::*;

// @req SCS-IDX-003, SCS-DRIFT-001, SCS-GATE-002, SCS-CLI-002
#[test]
fn every_released_format_still_opens() {
    let releases: Vec<_> = fs::read_dir(repository().join("fixtures/released"))
        .unwrap()
        .map(|entry| entry.unwrap().file_name())
        .collect();
    assert!(!releases.is_empty());
    for release in releases {
        let project = Project::fixture("shop");
        project.add_fixture(&format!("released/{}", release.display()));
        Connection::open(project.path("../index"))
            .unwrap()
            .execute_batch(&project.read("index.sql"))
            .unwrap();
        // With its dates gone from the file, an entry shows what only the index remembers.
        project.edit("requirements.yaml", "createdAt: 2026-02-01", "");
        let run = project
            .run(
                "scan --index ../index --format json --baseline baseline.json --deny stale,changed",
            )
            .exits(0);
        assert_eq!(run.err, "");
        assert_eq!(run.json()["requirements"][0]["createdAt"], "2020-01-01T00:00:00Z");
    }
}

// @req SCS-IDX-003
#[test]
fn a_migrated_index_has_the_schema_of_a_new_one() {
    let project = Project::fixture("shop");
    let dump = fs::read_to_string(repository().join("fixtures/released/1/index.sql")).unwrap();
    Connection::open(project.path("../old")).unwrap().execute_batch(&dump).unwrap();
    let schema = |name| {
        project.scan(&format!("--index {name}"));
        let query = "SELECT group_concat(sql, char(10) ORDER BY name) FROM sqlite_schema";
        Connection::open(project.path(name))
            .unwrap()
            .query_row(query, [], |row| row.get::<_, String>(0))
            .unwrap()
    };
    assert_eq!(schema("../old"), schema("../new"), "a released migration was edited");
}
