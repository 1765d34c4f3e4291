//! NSGA-II's order (Deb, Pratap, Agarwal and Meyarivan): by front, and within a front by room. Lower costs are better.

/// Sorts best first. Truncating the result is NSGA-II's survival, and a tournament on it is its selection.
pub(crate) fn sort_by_dominance<T, const N: usize>(individuals: &mut Vec<T>, costs_of: impl Fn(&T) -> [f64; N]) {
    let costs: Vec<_> = individuals.iter().map(costs_of).collect();
    let order = fronts(&costs).into_iter().flat_map(|front| roomiest_first(front, &costs));
    let mut unsorted: Vec<_> = individuals.drain(..).map(Some).collect();
    individuals.extend(order.filter_map(|index| unsorted[index].take()));
}

/// Up to `count` of those that nothing dominates, spread along the front and in order of their first cost.
pub(crate) fn pareto_front<T, const N: usize>(
    individuals: &[T],
    costs_of: impl Fn(&T) -> [f64; N],
    count: usize,
) -> Vec<&T> {
    let costs: Vec<_> = individuals.iter().map(costs_of).collect();
    let mut front = fronts(&costs).into_iter().next().filter(|_| count > 0).unwrap_or_default();
    // One at a time, since each that goes gives its neighbours more room.
    while front.len() > count {
        front = roomiest_first(front, &costs);
        front.pop();
    }
    front.sort_by(|&one, &other| costs[one][0].total_cmp(&costs[other][0]));
    front.into_iter().map(|index| &individuals[index]).collect()
}

fn dominates<const N: usize>(one: &[f64; N], other: &[f64; N]) -> bool {
    one != other && one.iter().zip(other).all(|(one, other)| one <= other)
}

/// In order of their costs, no individual is dominated by a later one, so each joins the first front that will have it.
fn fronts<const N: usize>(costs: &[[f64; N]]) -> Vec<Vec<usize>> {
    let mut order: Vec<_> = (0..costs.len()).collect();
    order.sort_by(|&one, &other| {
        costs[one]
            .iter()
            .zip(&costs[other])
            .fold(std::cmp::Ordering::Equal, |order, (one, other)| order.then(one.total_cmp(other)))
    });
    let mut fronts: Vec<Vec<usize>> = Vec::new();
    for index in order {
        let rank =
            fronts.partition_point(|front| front.iter().rev().any(|&member| dominates(&costs[member], &costs[index])));
        if rank == fronts.len() {
            fronts.push(Vec::new());
        }
        fronts[rank].push(index);
    }
    fronts
}

/// By crowding distance: the gap between an individual's neighbours, summed over the costs. The ends have no limit.
fn roomiest_first<const N: usize>(front: Vec<usize>, costs: &[[f64; N]]) -> Vec<usize> {
    let mut rooms: Vec<_> = front.into_iter().map(|index| (index, 0.0)).collect();
    let last = rooms.len() - 1;
    for cost in (0..N).map(|objective| move |room: &(usize, f64)| costs[room.0][objective]) {
        rooms.sort_by(|one, other| cost(one).total_cmp(&cost(other)));
        let range = cost(&rooms[last]) - cost(&rooms[0]);
        for place in (1..last).filter(|_| range.is_normal()) {
            rooms[place].1 += (cost(&rooms[place + 1]) - cost(&rooms[place - 1])) / range;
        }
        (rooms[0].1, rooms[last].1) = (f64::INFINITY, f64::INFINITY);
    }
    rooms.sort_by(|one, other| other.1.total_cmp(&one.1).then(one.0.cmp(&other.0)));
    rooms.into_iter().map(|room| room.0).collect()
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::math::random::stream;

    #[test]
    fn the_order_is_that_of_peeling_off_one_undominated_layer_after_another() {
        let random = &mut stream(1, 0, 0);
        let mut sorted: Vec<_> = (0..200).map(|_| [(); 3].map(|()| f64::from(random.random_range(0..7)))).collect();
        sort_by_dominance(&mut sorted, |costs| *costs);
        assert_eq!(sorted.len(), 200);
        let mut rest = &sorted[..];
        while !rest.is_empty() {
            let is_free =
                |one: &[f64; 3]| !rest.iter().any(|other| other != one && (0..3).all(|at| other[at] <= one[at]));
            let layer = rest.iter().filter(|one| is_free(one)).count();
            assert!(rest[..layer].iter().all(is_free));
            rest = &rest[layer..];
        }
    }

    #[test]
    fn a_thinned_front_keeps_its_ends_and_loses_its_crowd() {
        let line = [0.0, 4.9, 10.0, 5.0, 5.1, 0.1].map(|cost| [cost, 10.0 - cost]);
        let firsts: Vec<_> = pareto_front(&line, |costs| *costs, 3).iter().map(|costs| costs[0].round()).collect();
        assert_eq!(firsts, [0.0, 5.0, 10.0]);
    }
}
