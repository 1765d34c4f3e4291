use bevy_landrace::editor::{PlayLevel, Tab};
use bevy_landrace::planet_wars::{Map, PlanetSettings};
use bevy_landrace::prelude::*;

use super::designer::{Designer, quick};

fn chosen(designer: &mut Designer) -> Map {
    designer.panel().map().unwrap().clone()
}

#[test]
fn a_dot_of_the_front_shows_the_map_that_is_then_exported_and_played() {
    let mut designer = Designer::new(quick(Tab::Planets));
    let settings = PlanetSettings::default().seed(3).generations(6);
    let front = PlanetSearch::new(&PlanetWarsGenerator::default(), settings).unwrap().finish().unwrap().front.to_vec();
    // Beside the dot, as a real click is.
    let dot = designer.area("Dot 2").center() + bevy_egui::egui::vec2(3.0, 0.0);
    designer.drag(&[dot]);
    assert_eq!(chosen(&mut designer), front[1].map);
    designer.wait_until(|designer| designer.reads("Self-organising map"));

    let folder = tempfile::tempdir().unwrap();
    designer.panel().export(folder.path().join("map.txt"));
    designer.click(&["Play"]);
    assert_eq!(Map::read(folder.path().join("map.txt")).unwrap(), front[1].map);
    assert!(matches!(&designer.screen.state().1, Some(PlayLevel::Planets(map)) if *map == front[1].map));
}

#[test]
fn one_like_draws_the_next_run_toward_a_map_and_one_dislike_drives_it_away() {
    let (folder, mut taste) = (tempfile::tempdir().unwrap(), PlanetWarsGenerator::default());
    let path = folder.path().join("odd.txt");
    let odd = PlanetSearch::new(&taste, PlanetSettings::paper().seed(5).generations(0)).unwrap().finish().unwrap().map;
    odd.write(&path).unwrap();
    taste.liked = vec![odd];
    let distance_after = |verdict: &[&str]| {
        let mut designer = Designer::new(quick(Tab::Planets).generations(1));
        designer.panel().open([&path]);
        designer.wait();
        designer.click(verdict);
        designer.click(&["Looks only"]);
        taste.appraise(&PlanetSettings::paper(), chosen(&mut designer)).liked_distance
    };
    let [liked, neither, disliked] = [&["Like"][..], &["Like", "Like"], &["Like", "Dislike"]].map(distance_after);
    assert!(liked < neither && neither < disliked, "{liked}, {neither}, {disliked}");
}
