//! Finds the cycles of a graph, by Kosaraju's algorithm.

/// Returns all nodes with children before their parents, and a number for each node. Nodes in one
/// cycle have the same number. `parents` and `children` have the links of each node.
pub fn components(parents: &[Vec<usize>], children: &[Vec<usize>]) -> (Vec<usize>, Vec<usize>) {
    let count = parents.len();
    let mut is_seen = vec![false; count];
    let mut finished = Vec::with_capacity(count);
    let mut path = Vec::new();
    for start in 0..count {
        if std::mem::replace(&mut is_seen[start], true) {
            continue;
        }
        path.push((start, parents[start].iter()));
        while let Some((at, above)) = path.last_mut() {
            match above.find(|&&parent| !is_seen[parent]) {
                Some(&parent) => {
                    is_seen[parent] = true;
                    path.push((parent, parents[parent].iter()));
                }
                None => {
                    finished.push(*at);
                    path.pop();
                }
            }
        }
    }
    let mut order = Vec::with_capacity(count);
    let mut components = vec![usize::MAX; count];
    let mut pending = Vec::new();
    for start in finished.into_iter().rev() {
        pending.push(start);
        while let Some(at) = pending.pop() {
            if components[at] == usize::MAX {
                components[at] = start;
                order.push(at);
                pending.extend(&children[at]);
            }
        }
    }
    (order, components)
}
