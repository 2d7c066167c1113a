//! Tidy tree layout: each parent is centred over its children, and subtrees are as close together as their contours
//! allow.

/// The left and right edges of a subtree at each level, deepest first. Add `shift` to get the real coordinates.
struct Contour {
    levels: Vec<(f64, f64)>,
    shift: f64,
}

impl Contour {
    /// Moves `right` clear of `self`, and merges the two contours. Returns how far `right` moved.
    fn adjoin(&mut self, mut right: Contour, gap: f64) -> f64 {
        let facing = self.levels.iter().rev().zip(right.levels.iter().rev());
        let distance =
            facing.map(|(left, next)| left.1 + self.shift + gap - next.0 - right.shift).fold(f64::MIN, f64::max);
        right.shift += distance;
        // Merging the shorter into the longer keeps the whole layout linear.
        if right.levels.len() > self.levels.len() {
            std::mem::swap(self, &mut right);
        }
        let offset = right.shift - self.shift;
        for (kept, other) in self.levels.iter_mut().rev().zip(right.levels.iter().rev()) {
            *kept = (kept.0.min(other.0 + offset), kept.1.max(other.1 + offset));
        }
        distance
    }
}

/// The x coordinate of each box's centre, with the leftmost edge at 0. Parents must come before their children.
pub fn centres(widths: &[f64], parents: &[Option<usize>], gap: f64) -> Vec<f64> {
    // First compute each box's offset from its parent, from the leaves up.
    let mut centres = vec![0.0; widths.len()];
    let mut finished: Vec<(usize, Contour)> = Vec::new();
    for node in (0..widths.len()).rev() {
        let mut contour = Contour { levels: Vec::new(), shift: 0.0 };
        let mut children = Vec::new();
        while let Some((child, below)) = finished.pop_if(|(child, _)| parents[*child] == Some(node)) {
            if children.is_empty() {
                contour = below;
            } else {
                centres[child] = contour.adjoin(below, gap);
            }
            children.push(child);
        }
        let middle = children.last().map_or(0.0, |&last| centres[last] / 2.0);
        for &child in &children {
            centres[child] -= middle;
        }
        contour.shift -= middle;
        contour.levels.push((-widths[node] / 2.0 - contour.shift, widths[node] / 2.0 - contour.shift));
        finished.push((node, contour));
    }
    for node in 0..widths.len() {
        centres[node] += parents[node].map_or(0.0, |parent| centres[parent]);
    }
    let left = centres.iter().zip(widths).map(|(centre, width)| centre - width / 2.0).fold(0.0, f64::min);
    centres.iter().map(|centre| centre - left).collect()
}
