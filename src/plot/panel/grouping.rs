//! Giving curves of very different size an axis each, one above the other.

use crate::plot::range::Range;

/// More would leave each lane too little height. What the last one cannot hold is magnified.
pub(super) const MOST_LANES: usize = 3;
/// The least share of its axis that a curve may take.
const LEAST_SHARE: f64 = 1.0 / 7.0;
/// Lanes stay as they are while either of these shares would give them, so that they do not flicker.
const PLAY: [f64; 2] = [1.0 / 10.0, 1.0 / 5.0];

/// Among more curves than this, the least share falls in proportion: lanes would crowd them more than they help.
const FEW: f64 = 4.0;

/// The lane of each curve, counted from the top, given the values that it takes. A curve with none goes in the first.
pub(super) fn lanes(extents: &[Range], before: &[usize]) -> Vec<usize> {
    let stays = PLAY.iter().any(|&share| grouped(extents, share) == before);
    if stays { before.to_vec() } else { grouped(extents, LEAST_SHARE) }
}

fn grouped(extents: &[Range], share: f64) -> Vec<usize> {
    let share = share * (FEW / extents.len() as f64).min(1.0);
    let mut groups = vec![None; extents.len()];
    let mut axes: Vec<Range> = Vec::new();
    // The curve that joins an axis is then the flattest on it.
    while let Some(curve) = tallest_without_group(extents, &groups) {
        let extent = extents[curve];
        let fits = |axis: &Range| extent.span() >= share * axis.union(extent).span();
        let group = axes.iter().position(fits).unwrap_or(axes.len().min(MOST_LANES - 1));
        if group == axes.len() {
            axes.push(extent);
        }
        axes[group] = axes[group].union(extent);
        groups[curve] = Some(group);
    }
    // The lanes follow the order of the curves.
    let mut order = Vec::new();
    let mut lane_of = |group| {
        if !order.contains(&group) {
            order.push(group);
        }
        order.iter().position(|&known| known == group).unwrap_or(0)
    };
    groups.iter().map(|group| group.map_or(0, &mut lane_of)).collect()
}

fn tallest_without_group(extents: &[Range], groups: &[Option<usize>]) -> Option<usize> {
    let waiting = (0..extents.len()).filter(|&curve| groups[curve].is_none() && extents[curve].span() > 0.0);
    waiting.max_by(|&a, &b| extents[a].span().total_cmp(&extents[b].span()))
}
