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
fn check_in(
    resolver: &Resolver,
    form: ReferenceForm,
    context: FeatureContext,
    cases: &[(&str, &str)],
) {
    for (text, expected) in cases {
        let describe = |Citation { id, candidates, .. }| {
            if candidates.ids.is_empty() {
                id
            } else {
                format!("{id}[{}]", candidates.ids.join(" "))
            }
        };
        let found: Vec<_> = resolver
            .citations(&Reference::new(*text, form), context)
            .into_iter()
            .map(describe)
            .collect();
        assert_eq!(found.join(" "), *expected, "{text}");
    }
}

#[track_caller]
fn check(form: ReferenceForm, cases: &[(&str, &str)]) {
    check_in(&Resolver::new(PLAIN.map(|id| (id, None))), form, FeatureContext::default(), cases);
}

#[track_caller]
fn check_features(context: FeatureContext, cases: &[(&str, &str)]) {
    let resolver = Resolver::new(IN_FEATURES.map(|id| (id, id.split('/').next())));
    check_in(&resolver, ReferenceForm::List, context, cases);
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
        FeatureContext::default(),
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
        FeatureContext { named: &named, ..FeatureContext::default() },
        &[
            ("FR-001, FR-002, 2.1", "002-ship/FR-001 001-cart/FR-002 1-pay/2.1"),
            ("7.1", "7.1[10-tax/7.1]"),
        ],
    );
    check_features(
        FeatureContext { scope: Some("001"), ..FeatureContext::default() },
        &[("FR-001", "001-cart/FR-001")],
    );
    check_features(
        FeatureContext { within: Some("002-ship"), ..FeatureContext::default() },
        &[("FR-001, FR-002", "002-ship/FR-001 002-ship/FR-002")],
    );
}

// @req SCS-PERF-003
#[test]
fn a_reference_that_a_change_of_ids_cannot_affect_means_the_same_after_it() {
    use proptest::prelude::*;
    use proptest::sample::{select, subsequence};

    let plain = PLAIN.map(|id| (id, None));
    let in_features = IN_FEATURES.map(|id| (id, id.split('/').next()));
    let all = [&plain[..], &in_features].concat();
    let words = all.iter().map(|(id, _)| *id).chain([
        "FR-001",
        "FR-002",
        "001/FR-002",
        "2.1",
        "3",
        "5",
        "FR-4",
    ]);
    let signs = select(vec![", ", " ", "..", "-", "\u{2011}", "/", " and ", " of "]);
    let text = prop::collection::vec((select(words.collect::<Vec<_>>()), signs), 1..4);
    let forms = vec![ReferenceForm::Claim, ReferenceForm::List, ReferenceForm::Mention];
    let spared = std::cell::Cell::new(0);
    let inputs = (
        subsequence(all.clone(), 12..=all.len()),
        any::<prop::sample::Index>(),
        text,
        select(forms),
    );
    crate::testing::seeded(4000, inputs, |(mut ids, gone, text, form)| {
        let text: String = text.iter().flat_map(|&(word, sign)| [word, sign]).collect();
        let cite = |ids: &[(&str, Option<&str>)]| {
            Resolver::new(ids.iter().copied())
                .citations(&Reference::new(&text, form), FeatureContext::default())
        };
        let before = cite(&ids);
        let gone = ids.remove(gone.index(ids.len()));
        let change = IdChange::new([gone].into_iter(), ids.iter().copied());
        if change.is_some_and(|change| !change.may_affect(&text)) {
            spared.set(spared.get() + 1);
            assert_eq!(cite(&ids), before, "{text} without {gone:?}");
        }
    });
    assert!(spared.get() > 500, "only {} were spared", spared.get());
}

// @req SCS-PERF-006
#[test]
fn a_resolver_that_gains_ids_answers_as_a_new_one() {
    let plain = PLAIN.map(|id| (id, None));
    let in_features = IN_FEATURES.map(|id| (id, id.split('/').next()));
    let all = [&plain[..], &in_features].concat();
    let answers = |resolver: &Resolver| {
        let context = FeatureContext { scope: Some("001"), ..FeatureContext::default() };
        let answer = |&(id, _): &(&str, _)| {
            let forms = [ReferenceForm::Claim, ReferenceForm::Number];
            let local = crate::model::id::unqualified(id).replace('-', "-0");
            let cited = [id, &local].map(|word| {
                forms.map(|form| resolver.citations(&Reference::new(word, form), context))
            });
            (cited, resolver.suggest(&id[1..]).map(String::from))
        };
        all.iter().map(answer).collect::<Vec<_>>()
    };
    let expected = answers(&Resolver::new(all.iter().copied()));
    for known in 0..all.len() {
        let mut resolver = Resolver::new(all[..known].iter().copied());
        // This also builds the tables that are made on first use.
        assert_ne!(answers(&resolver), expected);
        resolver.extend(all[known..].iter().copied());
        assert_eq!(answers(&resolver), expected, "after the first {known}");
    }
}
