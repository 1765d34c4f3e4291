//! Levels from a game's own breeder.

use bevy_landrace::prelude::*;
use bevy_landrace::shapes::{ShapeRecipe, ShapeSearch};
use bevy_landrace::{Result, Step};

use crate::fixtures::{assert_meets, assert_says, correlation, fingerprint, hills};
use crate::plain_water::water_faults;

/// Offers other hills at each of its three steps.
struct ThreeTries(u32);

impl Search for ThreeTries {
    type Output = Heightmap;

    fn step(&mut self) -> Result<Step> {
        self.0 = (self.0 + 1).min(3);
        Ok(if self.0 == 3 { Step::Finished } else { Step::Improved })
    }

    fn best(&self) -> Option<Heightmap> {
        (self.0 > 0).then(|| hills(97, 65, self.0).with_extent(300.0).unwrap())
    }

    fn progress(&self) -> Progress {
        Progress::default()
    }
}

#[test]
fn a_games_breeder_gets_previews_the_goal_water_and_a_recipe_that_holds_its_result() {
    let goal = Goal::default().players(3).rivers(1);
    let mut search = ShapeSearch::new(ThreeTries(0), FinishSettings::default().goal(goal)).size(193);
    assert!(search.best().is_none() && search.step() == Ok(Step::Improved));
    let preview = search.best().unwrap();
    assert!(correlation(preview.recipe.shape().values(), hills(97, 65, 1).values()) > 0.999);
    assert!((preview.level.report().accessible - 0.65).abs() < 0.05);

    let bred = search.finish().unwrap();
    assert_meets(&bred.level, goal);
    assert!(bred.level.report().rivers.len() == 1 && water_faults(&bred.level).is_empty());
    assert_eq!((bred.level.heightmap().width(), bred.level.heightmap().extent()), (193, [300.0, 200.0]));
    assert_eq!(bred.recipe.shape().values(), hills(97, 65, 3).values());
    assert_eq!(Recipe::from(bred.recipe).to_string().parse::<Recipe>().unwrap().build().unwrap(), bred.level);
}

#[test]
fn a_shape_of_any_size_gives_the_level_that_finishing_it_does() {
    for [width, height] in [[2, 2], [300, 3], [40, 70]] {
        let (shape, settings) = (hills(width, height, 1), FinishSettings::default());
        let saved = Recipe::from(ShapeRecipe::new(shape.clone(), settings.clone())).to_string();
        assert_eq!(
            fingerprint(saved.parse::<Recipe>().unwrap().build().unwrap().heightmap()),
            fingerprint(settings.finish(shape).unwrap().heightmap())
        );
    }
}

#[test]
fn bad_settings_and_damaged_heights_are_refused() {
    let wrong = FinishSettings::default().goal(Goal::default().water(7.0));
    assert_says(ShapeSearch::new(ThreeTries(0), wrong).step().unwrap_err(), &["water is 7"]);
    assert_says(
        ShapeSearch::new(ThreeTries(0), FinishSettings::default()).size(0).finish().unwrap_err(),
        &["size is 0"],
    );
    let text = Recipe::from(ShapeRecipe::new(hills(9, 9, 1), FinishSettings::default())).to_string();
    assert_says(
        text.replace("sides: (9, 9)", "sides: (9, 10)").parse::<Recipe>().unwrap_err(),
        &["heights is damaged", "9×10"],
    );
}
