//! One sort for all types. Each use of std's sort is some 7,000 lines for LLVM, and users build
//! this crate.

/// Sorts by `key`, and keeps the order of items whose keys are equal.
pub(crate) fn sort_by_number<T>(items: &mut Vec<T>, key: impl Fn(&T) -> usize) {
    let mut keys = Vec::with_capacity(items.len());
    for item in items.iter() {
        keys.push((key(item), keys.len()));
    }
    if !sort_keys(&mut keys) {
        return;
    }
    let mut unsorted: Vec<Option<T>> = Vec::with_capacity(items.len());
    while let Some(last) = items.pop() {
        unsorted.push(Some(last));
    }
    for &(_, index) in &keys {
        if let Some(item) = unsorted[keys.len() - 1 - index].take() {
            items.push(item);
        }
    }
}

/// Tells whether anything moved.
fn sort_keys(keys: &mut [(usize, usize)]) -> bool {
    let is_sorted = keys.is_sorted();
    keys.sort_unstable();
    !is_sorted
}

#[test]
fn it_sorts_as_std_does() {
    let mut random = fastrand::Rng::with_seed(1);
    for length in 0..40 {
        let mut ours: Vec<(usize, u8)> =
            (0..length).map(|_| (random.usize(..9), random.u8(..))).collect();
        let mut expected = ours.clone();
        expected.sort_by_key(|item| item.0);
        sort_by_number(&mut ours, |item| item.0);
        assert_eq!(ours, expected);
    }
}
