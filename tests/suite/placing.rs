//! Walks, room to build, fairness and scatter, against plain versions of each.

use bevy_landrace::prelude::*;
use bevy_landrace::{Mask, Scatter};

use crate::fixtures::{assert_meets, assert_says, breed, hills, quick};

type Cell = [usize; 2];

fn step_length(map: &Heightmap, from: Cell, to: Cell) -> f64 {
    let level =
        (from[0].abs_diff(to[0]) + from[1].abs_diff(to[1])) as f64 * f64::from(map.cell_size() * map.cell_size());
    let climb = f64::from(map.get(from).unwrap() - map.get(to).unwrap());
    (level + climb * climb).sqrt()
}

fn can_step(ground: &Mask, from: Cell, to: Cell) -> bool {
    let is_beside = from[0].abs_diff(to[0]).max(from[1].abs_diff(to[1])) == 1;
    is_beside && ground.contains(to) && (ground.contains([to[0], from[1]]) || ground.contains([from[0], to[1]]))
}

/// The length of the shortest walk from `start` to each vertex, by shortening until nothing can be.
fn plain_walks(level: &Level, start: Cell) -> Vec<f64> {
    shortest(level, start, |from, to| {
        can_step(level.walkable(), from, to).then(|| step_length(level.heightmap(), from, to))
    })
}

/// The accessible vertices that each site is the nearest to, as seen from above.
fn plain_territories(level: &Level) -> Vec<f64> {
    let step = |from: Cell, to: Cell| {
        level.accessible().contains(to).then(|| ((from[0].abs_diff(to[0]) + from[1].abs_diff(to[1])) as f64).sqrt())
    };
    let walks: Vec<_> = level.report().sites.iter().map(|&site| shortest(level, site, step)).collect();
    let mut counts = vec![0.0; walks.len()];
    for at in level.accessible().cells().map(|[column, row]| row * level.heightmap().width() + column) {
        counts[(0..walks.len()).min_by(|&one, &other| walks[one][at].total_cmp(&walks[other][at])).unwrap()] += 1.0;
    }
    counts
}

/// Whether some line through `site` has all the other sites on one side of it, give or take a few cells.
fn is_on_the_outside(site: Cell, sites: &[Cell]) -> bool {
    let directions = (-20..=20).flat_map(|x| [[x, 20], [x, -20], [20, x], [-20, x]]);
    { directions }.any(|[x, y]: [i64; 2]| {
        sites.iter().all(|other| (other[0] as i64 - site[0] as i64) * x + (other[1] as i64 - site[1] as i64) * y <= 60)
    })
}

fn shortest(level: &Level, start: Cell, step: impl Fn(Cell, Cell) -> Option<f64>) -> Vec<f64> {
    let (map, width) = (level.heightmap(), level.heightmap().width());
    let (mut lengths, mut due) = (vec![f64::INFINITY; map.values().len()], std::collections::VecDeque::from([start]));
    lengths[start[1] * width + start[0]] = 0.0;
    while let Some(from) = due.pop_front() {
        let around = (0..9).map(|at: usize| [(from[0] + at % 3).wrapping_sub(1), (from[1] + at / 3).wrapping_sub(1)]);
        for (to, step) in around.filter_map(|to| Some((to, step(from, to)?))) {
            let length = lengths[from[1] * width + from[0]] + step;
            if length < lengths[to[1] * width + to[0]] - 1e-9 {
                lengths[to[1] * width + to[0]] = length;
                due.push_back(to);
            }
        }
    }
    lengths
}

pub fn plain_buildable(level: &Level) -> std::collections::BTreeSet<Cell> {
    let map = level.heightmap();
    let is_flat = |cell: Cell| level.accessible().contains(cell) && map.slope(cell).unwrap() < 12.28;
    let square = |[column, row]: Cell| (0..81).map(move |at| [column + at % 9, row + at / 9]);
    level.accessible().cells().filter(|&corner| square(corner).all(is_flat)).flat_map(square).collect()
}

#[test]
fn a_walk_is_the_shortest_and_exists_just_where_the_ground_is_joined() {
    let level = Goal::default().accessible(0.5).fit(hills(90, 70, 3).with_cell_size(2.0).unwrap()).unwrap();
    let stranded = level.walkable().cells().find(|&cell| !level.accessible().contains(cell)).unwrap();
    for start in [level.report().sites[0], stranded] {
        for (index, &shortest) in
            plain_walks(&level, start).iter().enumerate().filter(|(index, length)| index % 7 == 0 || **length < 9.0)
        {
            let Some(walk) = level.walk(start, [index % 90, index / 90]) else {
                assert!(shortest.is_infinite());
                continue;
            };
            assert_eq!([walk.cells[0], walk.cells[walk.cells.len() - 1]], [start, [index % 90, index / 90]]);
            assert!(walk.cells.windows(2).all(|step| can_step(level.walkable(), step[0], step[1])));
            let walked: f64 = walk.cells.windows(2).map(|step| step_length(level.heightmap(), step[0], step[1])).sum();
            assert!((walked - shortest).abs() < 0.01 && (f64::from(walk.length) - shortest).abs() < 0.01);
        }
    }
    assert_eq!(level.walk([usize::MAX, 0], stranded), None);
}

#[test]
fn asking_for_room_to_build_gives_more_of_it_by_olsens_measure() {
    for seed in 1..=3 {
        let goal = Goal::default().buildable(0.2);
        let [free, asked] = [Goal::default(), goal].map(|goal| breed(quick(seed).size(257).generations(25).goal(goal)));
        assert_meets(&asked, goal);
        let [free, asked] = [free, asked].map(|level| {
            let cells = plain_buildable(&level);
            assert_eq!(cells, level.buildable().cells().collect());
            assert_eq!(level.report().buildable, cells.len() as f64 / (257.0 * 257.0));
            level.report().buildable
        });
        assert!(asked >= 0.19 && asked > free, "{free} {asked}");
    }
}

#[test]
fn fair_starts_have_like_walks_to_their_rivals_like_room_and_like_territory_and_none_is_boxed_in() {
    for (seed, players) in [(1, 2), (2, 3), (3, 4), (4, 4), (5, 6), (6, 8)] {
        let goal = Goal::default().players(players).buildable(0.1).fairness(0.9);
        let level = breed(quick(seed).size(257).generations(20).goal(goal));
        assert_meets(&level, goal);
        let (sites, fairness) = (&level.report().sites, level.report().fairness.clone().unwrap());
        let (walks, plots): (Vec<_>, _) =
            (sites.iter().map(|&site| plain_walks(&level, site)).collect(), plain_buildable(&level));
        let to = |site: usize, [column, row]: Cell| walks[site][row * 257 + column];
        let rival = |site: usize| {
            sites.iter().map(|&other| to(site, other)).filter(|&walk| walk > 0.0).fold(f64::MAX, f64::min)
        };
        let room = |site: usize| {
            let is_own = |&&plot: &&Cell| {
                to(site, plot) <= 0.2 * 512.0 && (0..players).all(|other| to(other, plot) >= to(site, plot))
            };
            plots.iter().filter(is_own).count() as f64
        };
        let territories = plain_territories(&level);
        for (own, plain) in [
            (
                fairness.walks_to_rivals.iter().map(|&walk| f64::from(walk)).collect::<Vec<_>>(),
                &rival as &dyn Fn(usize) -> f64,
            ),
            (fairness.rooms.iter().map(|&room| room as f64).collect(), &room),
            (fairness.territories.iter().map(|&land| land as f64).collect(), &|site| territories[site]),
        ] {
            let plain: Vec<_> = (0..players).map(plain).collect();
            assert!(own.iter().zip(&plain).all(|(own, plain)| (own / plain - 1.0).abs() < 0.005), "{own:?} {plain:?}");
            assert!(plain.iter().all(|one| plain.iter().all(|other| *one >= 0.885 * other)), "{plain:?}");
        }
        assert_eq!(level.fairness(), fairness);
        assert!(sites.iter().all(|&site| is_on_the_outside(site, sites)), "{sites:?}");
    }
}

#[test]
fn scattered_spots_keep_to_their_slopes_heights_spacing_and_cover() {
    let level = Goal::default().fit(hills(300, 200, 1)).unwrap();
    let (map, fitting) = (level.heightmap(), Scatter::new(1, 3.0).slopes(5.0..40.0).heights(1.0..9.0));
    let all = level.scatter(&fitting).unwrap();
    for spot in &all {
        let [x, y, z] = spot.position;
        assert!(map.height_at([x, z]) == Some(y) && (1.0..9.0).contains(&y));
        assert!((5.0..40.0).contains(&map.slope([x.round() as usize, z.round() as usize]).unwrap()));
        assert!(all.iter().all(|other| other == spot || (other.position[0] - x).abs().max((other.position[2] - z).abs()) >= 0.899));
    }
    for (cover, clump) in [(0.3, 0.0), (0.3, 12.0), (0.7, 12.0)] {
        let share = level.scatter(&fitting.clone().cover(cover, clump)).unwrap().len() as f32 / all.len() as f32;
        assert!(all.len() > 1000 && (share - cover).abs() < 0.07, "{share} for {cover}");
    }
    assert_ne!(level.scatter(&Scatter::new(2, 3.0)), level.scatter(&Scatter::new(1, 3.0)));
    assert_says(level.scatter(&Scatter::new(1, 1e-4)).unwrap_err(), &["spacing", "wider"]);
}
