//! One sort for every list. The standard one is compiled afresh for each use, at over a kilobyte of download each.

/// Sorts by a number, and keeps equal items in their order.
pub(crate) fn sort_by_number<T>(items: &mut [T], number: impl Fn(&T) -> f64) {
    let order = order_of(items.iter().map(number).zip(0..).collect());
    for (place, &(_, mut from)) in order.iter().enumerate() {
        // An item that stood earlier has been swapped away since.
        while from < place {
            from = order[from].1;
        }
        items.swap(place, from);
    }
}

#[inline(never)]
fn order_of(mut keys: Vec<(f64, usize)>) -> Vec<(f64, usize)> {
    keys.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    keys
}

#[test]
fn it_agrees_with_the_standard_stable_sort() {
    for length in 0..60 {
        let mut items: Vec<(u32, u32)> = (0..length).map(|k| ((k * k * 7 + length) % 11, k)).collect();
        let mut wanted = items.clone();
        wanted.sort_by_key(|item| item.0);
        sort_by_number(&mut items, |item| f64::from(item.0));
        assert_eq!(items, wanted);
    }
}
