//! What plain libraries need. Nobody declares it, so each may need whatever follows it in every
//! list that has it.

use cmk_values::Map;

#[derive(Default)]
pub struct Followers {
    lists: Vec<List>,
    /// For each library: the lists that have it, and its first position in each.
    places: Map<usize, Vec<(usize, usize)>>,
}

struct List {
    libraries: Vec<usize>,
    last_positions: Map<usize, usize>,
}

impl Followers {
    pub fn add_list(&mut self, libraries: impl Iterator<Item = usize>) {
        let (libraries, mut last_positions) = (Vec::from_iter(libraries), Map::default());
        for (position, &library) in libraries.iter().enumerate() {
            if last_positions.insert(library, position).is_none() {
                self.places.entry(library).or_default().push((self.lists.len(), position));
            }
        }
        self.lists.push(List { libraries, last_positions });
    }

    /// Each library, with enough of its followers to lead to them all.
    pub fn all(&self) -> impl Iterator<Item = (usize, Vec<usize>)> {
        self.places.iter().map(|(&library, places)| (library, self.of(library, places)))
    }

    fn of(&self, library: usize, places: &[(usize, usize)]) -> Vec<usize> {
        let (list, position) = places[0];
        let after = &self.lists[list].libraries[position + 1..];
        // One that always comes right after it has the same followers, and stands for them.
        let next_places = places.iter().map(|&(list, position)| (list, position + 1));
        if let Some(&next) = after.first()
            && self.places[&next].iter().copied().eq(next_places)
        {
            return vec![next];
        }

        let always_follows = |other: &usize| {
            let follows = |&(list, position): &(usize, usize)| {
                self.lists[list].last_positions.get(other).is_some_and(|&last| last > position)
            };
            *other != library && places.iter().all(follows)
        };
        after.iter().copied().filter(always_follows).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn followers(lists: &[&[usize]]) -> Vec<Vec<usize>> {
        let mut followers = Followers::default();
        lists.iter().for_each(|list| followers.add_list(list.iter().copied()));
        followers.all().map(|(_, followers)| followers).collect()
    }

    #[test]
    fn one_list_is_a_chain() {
        assert_eq!(followers(&[&[0, 1, 2]]), [vec![1], vec![2], vec![]]);
    }

    #[test]
    fn only_what_follows_in_every_list_counts() {
        assert_eq!(followers(&[&[0, 1, 2], &[1, 0, 2]]), [vec![2], vec![2], vec![]]);
    }
}
