//! The shape of an id: what the ids of one family have in common.

/// Keeps the first part of `id`, and reduces each later run to its kind. `FR-12` gives `FR-9`, and
/// `REQ007` gives `REQ9`. Both `cart.sum` and `cart.add-line` give `cart.a`. These examples leave
/// out the NUL that follows the first part.
pub fn shape(id: &str) -> String {
    // In `dsn~name~1`, the name may be anything.
    if id.bytes().filter(|&byte| byte == b'~').count() == 2 {
        return id.split_inclusive('~').next().unwrap_or_default().into();
    }
    let in_first_part =
        if id.starts_with(char::is_numeric) { char::is_numeric } else { char::is_alphabetic };
    let (first, rest) = id.split_at(id.find(|c| !in_first_part(c)).unwrap_or(id.len()));
    let mut shape = String::with_capacity(id.len() + 1);
    shape.extend([first, "\0"]);
    for kind in rest.chars().map(kind) {
        if kind == 'a' && matches!(shape.as_bytes(), [.., b'a', b'-' | b'_' | b'.']) {
            shape.pop();
        } else if shape.len() == first.len() + 1 || !shape.ends_with(kind) {
            shape.push(kind);
        }
    }
    shape
}

fn kind(c: char) -> char {
    match c {
        _ if c.is_numeric() => '9',
        _ if c.is_uppercase() => 'A',
        _ if c.is_alphabetic() => 'a',
        _ => c,
    }
}
