//! Ordering a link line for a linker that reads each library once, from left to right.

use std::collections::BTreeMap;

/// Libraries by number, with those that each must be followed by.
pub struct Constraints<'a> {
    pub needs: &'a [Vec<usize>],
    /// How often the members of a cycle through this library must all appear.
    pub rounds: &'a dyn Fn(usize) -> usize,
}

/// The strongly connected components, each after those that it needs.
fn components(needs: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut found = Vec::new();
    let (mut position, mut placed) = (vec![None; needs.len()], vec![false; needs.len()]);
    // `open` holds libraries that have no component yet; `starts`, where in it each may begin.
    let (mut open, mut starts) = (Vec::new(), Vec::new());
    let mut path: Vec<(usize, bool)> = (0..needs.len()).rev().map(|it| (it, false)).collect();
    while let Some((library, leaving)) = path.pop() {
        match position[library] {
            None => {
                position[library] = Some(open.len());
                starts.push(open.len());
                open.push(library);
                path.push((library, true));
                path.extend(needs[library].iter().rev().map(|&it| (it, false)));
            }
            Some(at) if leaving => {
                if starts.pop_if(|start| *start == at).is_some() {
                    let mut members = open.split_off(at);
                    members.iter().for_each(|&member| placed[member] = true);
                    members.sort_unstable();
                    found.push(members);
                }
            }
            Some(at) if !placed[library] => starts.retain(|&start| start <= at),
            Some(_) => {}
        }
    }
    found
}

/// A rank for each component that puts it before those it needs, and else keeps the given order.
fn ranks(needs: &[Vec<usize>]) -> Vec<usize> {
    let (mut ranks, mut seen) = (vec![0; needs.len()], vec![false; needs.len()]);
    let mut next = needs.len();
    let mut path: Vec<(usize, bool)> = (0..needs.len()).map(|it| (it, false)).collect();
    while let Some((component, leaving)) = path.pop() {
        if leaving {
            next -= 1;
            ranks[component] = next;
        } else if !std::mem::replace(&mut seen[component], true) {
            path.push((component, true));
            path.extend(needs[component].iter().map(|&it| (it, false)));
        }
    }
    ranks
}

/// `direct` as given, then whatever must still follow: a library may appear more than once.
pub fn order(direct: &[usize], constraints: &Constraints<'_>) -> Vec<usize> {
    let members = components(constraints.needs);
    let mut component_of = vec![0; constraints.needs.len()];
    for (component, libraries) in members.iter().enumerate() {
        libraries.iter().for_each(|&library| component_of[library] = component);
    }
    let outward = |(component, libraries): (usize, &Vec<usize>)| {
        let all =
            libraries.iter().flat_map(|&it| &constraints.needs[it]).map(|&it| component_of[it]);
        all.filter(|&other| other != component).collect()
    };
    let needs: Vec<Vec<usize>> = members.iter().enumerate().map(outward).collect();
    let ranks = ranks(&needs);

    // For each component that must still appear: the members left in this round, and more rounds.
    let mut owed = BTreeMap::<usize, (Vec<usize>, usize)>::new();
    let whole = |component: usize| {
        let libraries = &members[component];
        let rounds = libraries.iter().map(|&it| (constraints.rounds)(it)).max().unwrap_or(1);
        (libraries.clone(), if libraries.len() == 1 { 0 } else { rounds - 1 })
    };
    let (mut line, mut direct) = (Vec::new(), direct.iter());
    while let Some(&library) = direct.next().or_else(|| owed.first_key_value()?.1.0.first()) {
        line.push(library);
        let component = component_of[library];
        let (left, rounds) = owed.entry(ranks[component]).or_insert_with(|| whole(component));
        left.retain(|&it| it != library);
        if left.is_empty() && *rounds > 0 {
            (*left, *rounds) = (members[component].clone(), *rounds - 1);
        } else if left.is_empty() {
            owed.remove(&ranks[component]);
            owed.extend(needs[component].iter().map(|&next| (ranks[next], whole(next))));
        }
    }
    line
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ordered(direct: &[usize], needs: &[Vec<usize>]) -> Vec<usize> {
        order(direct, &Constraints { needs, rounds: &|_| 2 })
    }

    #[test]
    fn a_library_that_came_too_early_is_repeated() {
        assert_eq!(ordered(&[0, 1], &[vec![], vec![0]]), [0, 1, 0]);
    }

    #[test]
    fn a_cycle_appears_twice_before_what_it_needs() {
        assert_eq!(ordered(&[0], &[vec![1], vec![0, 2], vec![]]), [0, 1, 0, 1, 2]);
    }

    #[test]
    fn a_long_chain_needs_no_stack() {
        let needs: Vec<_> = (1..=200_000).map(|next| vec![next]).chain([vec![]]).collect();
        assert!(ordered(&[0], &needs).into_iter().eq(0..=200_000));
    }
}
