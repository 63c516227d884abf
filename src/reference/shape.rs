//! What ids of one family have in common.

/// The first part as it is, and then the kind of each run: `FR-9` for `FR-12`, `REQ9` for `REQ007`,
/// and `cart.a` for `cart.sum` and for `cart.add-line`.
pub fn shape(id: &str) -> String {
    // In `dsn~name~1`, the name may be anything.
    if let [kind, _, _] = id.split('~').collect::<Vec<_>>()[..] {
        return format!("{kind}~");
    }
    let in_first_part =
        |c: char| if id.starts_with(char::is_numeric) { c.is_numeric() } else { c.is_alphabetic() };
    let (first, rest) = id.split_at(id.find(|c| !in_first_part(c)).unwrap_or(id.len()));
    let mut runs = String::new();
    for kind in rest.chars().map(kind) {
        let continues_words =
            kind == 'a' && ["a-", "a_", "a."].iter().any(|end| runs.ends_with(end));
        if continues_words {
            runs.pop();
        } else if !runs.ends_with(kind) {
            runs.push(kind);
        }
    }
    format!("{first}\0{runs}")
}

fn kind(c: char) -> char {
    match c {
        _ if c.is_numeric() => '9',
        _ if c.is_uppercase() => 'A',
        _ if c.is_alphabetic() => 'a',
        _ => c,
    }
}
