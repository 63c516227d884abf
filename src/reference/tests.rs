use super::*;

const PLAIN: [&str; 12] = [
    "FR-1",
    "FR-2",
    "FR-3",
    "FR-5",
    "FR-1.2",
    "FR:cart/sum",
    "SWS_P_1",
    "cart.sum",
    "9.1",
    "9.2",
    "9.3",
    "REQ 7",
];
const IN_FEATURES: [&str; 7] = [
    "001-cart/FR-001",
    "001-cart/FR-002",
    "002-ship/FR-001",
    "1-pay/2",
    "1-pay/2.1",
    "10-tax/2.1",
    "10-tax/7.1",
];

/// Each id, with its candidates in brackets.
#[track_caller]
fn check_in(resolver: &Resolver, form: ReferenceForm, place: Place, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let describe = |Citation { id, candidates, .. }| {
            if candidates.is_empty() { id } else { format!("{id}[{}]", candidates.join(" ")) }
        };
        let found: Vec<_> = resolver
            .citations(&Reference::new(*text, form), place)
            .into_iter()
            .map(describe)
            .collect();
        assert_eq!(found.join(" "), *expected, "{text}");
    }
}

#[track_caller]
fn check(form: ReferenceForm, cases: &[(&str, &str)]) {
    check_in(&Resolver::new(PLAIN.map(|id| (id, None))), form, Place::default(), cases);
}

#[track_caller]
fn check_features(place: Place, cases: &[(&str, &str)]) {
    let resolver = Resolver::new(IN_FEATURES.map(|id| (id, id.split('/').next())));
    check_in(&resolver, ReferenceForm::List, place, cases);
}

// @req SCS-EXT-002
#[test]
fn a_defined_id_may_hold_anything_and_is_never_the_start_of_a_word() {
    check(
        ReferenceForm::Claim,
        &[
            ("FR:cart/sum adds", "FR:cart/sum"),
            ("FR:cart/smu", "FR:cart/smu"),
            ("REQ 7.", "REQ 7"),
            ("FR-1.2", "FR-1.2"),
            ("FR-1.3", "FR-1.3"),
            ("FR-12", "FR-12"),
            ("FR-1a", "FR-1a"),
            ("FR-1を足す", "FR-1"),
            ("FR‑1, FR–2", "FR-1 FR-2"),
            ("4.2.2/SWS_P_1", "SWS_P_1"),
            ("4.1|4.3/SWS_P_9", "SWS_P_9"),
            ("docs/a.md FR-1", "FR-1"),
            ("docs/a.md#FR-1", "FR-1"),
        ],
    );
}

// @req SCS-EXT-002
#[test]
fn lists_and_ranges_are_written_in_many_ways() {
    check(
        ReferenceForm::Claim,
        &[
            ("FR-1; FR-2 and FR-3 & FR-5", "FR-1 FR-2 FR-3 FR-5"),
            ("[FR-1], [FR-2]", "FR-1 FR-2"),
            ("FR-1/FR-2", "FR-1 FR-2"),
            ("FR-1 (half), FR-2", "FR-1 FR-2"),
            ("FR-1 (FR-2 is next)", "FR-1"),
            ("FR-1; OAuth2 too", "FR-1"),
            ("FR-1..FR-3", "FR-1 FR-2 FR-3"),
            ("FR-2..5", "FR-2 FR-3 FR-5"),
            ("FR-3..FR-6", "FR-3 FR-5 FR-6"),
            ("9.1-9.3", "9.1 9.2 9.3"),
            ("FR-1 - 3 times", "FR-1"),
            ("FR-1-3", "FR-1-3"),
            ("FR-1 - FR-3", "FR-1"),
            ("FR-1, 2, 3 times", "FR-1 FR-2"),
        ],
    );
}

// @req SCS-EXT-002
#[test]
fn an_undefined_word_has_to_resemble_an_id_unless_one_was_surely_meant() {
    check(
        ReferenceForm::List,
        &[
            ("cart.smu", "cart.smu"),
            ("FR-9", "FR-9"),
            ("Iterable", ""),
            ("ADR-4, FR-1", "FR-1"),
            ("9.2 of RFC 3986", ""),
            ("Python 3.11", ""),
            ("C11", ""),
            ("cart.Reader", ""),
        ],
    );
    check(ReferenceForm::Claim, &[("C11", "C11"), ("cart.smu", "cart.smu"), ("notes", "")]);
    check(ReferenceForm::Prose, &[("Use UTF-8 v9.1 (FR-1、FR-9), req 9.2", "FR-1 FR-9 9.2")]);
}

// @req SCS-COV-005
#[test]
fn a_feature_is_never_guessed() {
    check_features(
        Place::default(),
        &[
            (
                "001-cart/FR-001, 002/FR-001, FR-002",
                "001-cart/FR-001 002-ship/FR-001 001-cart/FR-002",
            ),
            ("FR-001", "FR-001[001-cart/FR-001 002-ship/FR-001]"),
            ("1/2.1, 1/7.1", "1-pay/2.1 1/7.1"),
            ("009/FR-002", "009/FR-002"),
            ("2 GB of memory", ""),
            ("8.4", "8.4"),
        ],
    );
    let named = ["Ship".into(), "pay".into()];
    check_features(
        Place { named: &named, ..Place::default() },
        &[(
            "FR-001, FR-002, 2.1, 7.1",
            "002-ship/FR-001 001-cart/FR-002 1-pay/2.1 7.1[10-tax/7.1]",
        )],
    );
    check_features(
        Place { scope: Some("001"), ..Place::default() },
        &[("FR-001", "001-cart/FR-001")],
    );
    check_features(
        Place { within: Some("002-ship"), ..Place::default() },
        &[("FR-001, FR-002", "002-ship/FR-001 002-ship/FR-002")],
    );
}
