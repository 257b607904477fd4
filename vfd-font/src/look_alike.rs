//! Characters that differ in Unicode but not on the glass.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::data;

static GROUPS: LazyLock<HashMap<char, Vec<char>>> = LazyLock::new(|| {
    let mut groups = HashMap::new();
    for line in data::lines(include_str!("../data/look-alikes.txt")) {
        let group: Vec<char> = line.split_ascii_whitespace().map(data::character).collect();
        for &member in &group {
            let earlier = groups.insert(member, group.clone());
            assert!(earlier.is_none(), "{member} is in two groups of look-alikes");
        }
    }
    groups
});

/// The other characters with the shape of `c`, Latin first.
pub fn look_alikes(c: char) -> impl Iterator<Item = char> {
    GROUPS.get(&c).into_iter().flatten().copied().filter(move |&other| other != c)
}
