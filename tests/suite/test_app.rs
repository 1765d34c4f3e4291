//! A headless app that tests step by hand.

use std::time::{Duration, Instant};

use bevy::ecs::schedule::{LogLevel, ScheduleBuildSettings};
use bevy::prelude::*;
use bevy_landrace::plugin::Workers;
use bevy_landrace::prelude::*;

/// The events of every run, in order.
#[derive(Resource, Default)]
pub struct Events(pub Vec<(Entity, String)>);

pub fn app(threads: usize) -> App {
    let mut app = App::new();
    app.insert_resource(Workers::new(threads)).add_plugins(MinimalLandracePlugins).init_resource::<Events>();
    app.edit_schedule(PreUpdate, |schedule| {
        schedule.set_build_settings(ScheduleBuildSettings { ambiguity_detection: LogLevel::Error, ..default() });
    });
    app.add_observer(|on: On<Improved>, mut events: ResMut<Events>| events.0.push((on.entity, "improved".into())));
    app.add_observer(|on: On<Finished>, mut events: ResMut<Events>| events.0.push((on.entity, "finished".into())));
    app.add_observer(|on: On<Failed>, mut events: ResMut<Events>| events.0.push((on.entity, on.error.to_string())));
    app
}

/// Runs frames until `is_done`. The limit is there only so that a hang fails.
#[track_caller]
pub fn update_until(app: &mut App, mut is_done: impl FnMut(&mut World) -> bool) {
    let started = Instant::now();
    loop {
        app.update();
        if is_done(app.world_mut()) {
            return;
        }
        assert!(started.elapsed() < Duration::from_secs(120), "it never happened");
        std::thread::sleep(Duration::from_millis(1));
    }
}

#[track_caller]
pub fn update_to(app: &mut App, entity: Entity, state: RunState) {
    update_until(app, |world| world.get::<Run>(entity).is_some_and(|run| run.state() == state));
}
