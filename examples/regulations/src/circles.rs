//! Orders things that rest on one another, some of them in circles.
//!
//! If 0 needs 1, and 1 and 2 need each other, the order is `[1, 2]`, then `[0]`.

use std::mem::replace;

/// The strongly connected components, each sorted, and each after those that it needs.
pub fn circles(needs: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut needed_by = vec![Vec::new(); needs.len()];
    for (user, needed) in needs.iter().enumerate() {
        for &own in needed {
            needed_by[own].push(user);
        }
    }
    let mut is_seen = vec![false; needs.len()];
    let order: Vec<usize> =
        (0..needs.len()).rev().flat_map(|root| finished(&needed_by, root, &mut is_seen)).collect();
    is_seen.fill(false);
    let circles = order.into_iter().rev().map(|root| {
        let mut circle = finished(needs, root, &mut is_seen);
        circle.sort_unstable();
        circle
    });
    circles.filter(|circle| !circle.is_empty()).collect()
}

/// What is newly reached from `root`, in the order in which a depth-first search is done with it.
fn finished(edges: &[Vec<usize>], root: usize, is_seen: &mut [bool]) -> Vec<usize> {
    let mut order = Vec::new();
    let mut pending = vec![(root, false)];
    while let Some((node, is_done)) = pending.pop() {
        if is_done {
            order.push(node);
        } else if !replace(&mut is_seen[node], true) {
            pending.push((node, true));
            pending.extend(edges[node].iter().map(|&next| (next, false)));
        }
    }
    order
}
