use bevy_egui::egui::accesskit::Role;
use bevy_egui::egui::{Event, Key, Modifiers};
use bevy_landrace::editor::{PlayLevel, Tab};
use bevy_landrace::prelude::*;

use super::designer::{Designer, quick};
use crate::fixtures::hills;

#[test]
fn reopened_work_goes_on_exactly_as_it_would_have_even_in_mid_run_and_with_its_sample_gone() {
    let folder = tempfile::tempdir().unwrap();
    let [sample, work] = ["downs.png", "work.ron"].map(|name| folder.path().join(name));
    hills(150, 140, 2).write(&sample).unwrap();
    let mut first = Designer::new(quick(Tab::Programs));
    first.click(&["New ideas", "Terrain 4", "Planet Wars", "Like"]);
    first.panel().open([&sample]);
    first.wait();
    first.click(&["New ideas", "Terrain 3", "Terrain 6"]);
    let held = first.hold_worker();
    first.tap("Evolve from here");
    first.tap("Pause");
    drop(held);
    first.click(&["Step", "Step"]);
    first.panel().save(&work);
    first.wait();
    std::fs::remove_file(sample).unwrap();

    let mut second = Designer::new(quick(Tab::Planets).seed(99).generations(1));
    second.panel().open([&work]);
    second.wait();
    second.assert_reads("Paused at generation 2");
    let steps = ["Step", "Resume", "Terrain 2", "Breed", "Undo", "Undo", "Undo", "Undo", "Undo", "New ideas"];
    for step in steps.into_iter().chain(["Programs", "Breed", "Planet Wars", "Next seed"]) {
        let [one, other] = [&mut first, &mut second].map(|designer| {
            designer.click(&[step]);
            (designer.candidates(), designer.level(), designer.panel().map().cloned())
        });
        assert!(one == other, "they differ after {step}");
    }
}

#[test]
fn work_is_offered_again_after_a_crash_and_looking_in_does_not_displace_it() {
    let folder = tempfile::tempdir().unwrap();
    let settings = || quick(Tab::Patches).autosave(Some(folder.path().join("saves")));
    let mut first = Designer::new(settings());
    assert!(!first.reads("Restore"));
    first.click(&["New ideas", "Terrain 7", "Breed"]);
    let work = first.candidates();
    std::mem::forget(first);

    Designer::new(settings().seed(8)).click(&["Not now"]);
    let mut third = Designer::new(settings().seed(9));
    third.click(&["Restore"]);
    assert_eq!(third.candidates(), work);
    assert!(!third.reads("Restore"));
}

#[test]
fn opening_other_work_leaves_the_present_work_saved() {
    let folder = tempfile::tempdir().unwrap();
    let settings = || quick(Tab::Patches).autosave(Some(folder.path().join("saves")));
    let mut designer = Designer::new(settings());
    designer.panel().save(folder.path().join("old.ron"));
    designer.click(&["New ideas"]);
    let unsaved = designer.candidates();
    designer.panel().open([folder.path().join("old.ron")]);
    designer.wait();
    assert_ne!(designer.candidates(), unsaved);
    let mut next = Designer::new(settings());
    next.click(&["Restore"]);
    designer.click(&["Go back to it"]);
    assert_eq!([next.candidates(), designer.candidates()], [unsaved.clone(), unsaved]);

    next.panel().save(folder.path().join("new.ron"));
    next.wait();
    assert!(!Designer::new(settings()).reads("Restore"));
}

#[test]
fn a_file_that_cannot_be_read_or_written_is_named_and_the_work_stays() {
    let (mut designer, folder) = (Designer::new(quick(Tab::Patches)), tempfile::tempdir().unwrap());
    let (before, path) = (designer.candidates(), folder.path().join("work.ron"));
    designer.panel().save(&path);
    designer.wait();
    let text = std::fs::read_to_string(&path).unwrap();
    let faults = [
        (text[..text.len() / 2].to_owned(), "work.ron: line"),
        (text.replacen("version: 1", "version: 7", 1), "of version 7"),
        (text.replacen("overlap: 0.5", "overlap: NaN", 1), "NaN"),
        (text.replacen("BuiltIn(\"mesas\")", "BuiltIn(\"moon\")", 1), "sample moon"),
        ("hello".to_owned(), "is not a recipe"),
    ];
    for (text, complaint) in faults {
        std::fs::write(&path, text).unwrap();
        designer.panel().open([&path]);
        designer.wait();
        designer.assert_reads(complaint);
        assert_eq!(designer.candidates(), before);
    }
    designer.panel().save(folder.path().join("nowhere/work.ron"));
    designer.wait();
    designer.assert_reads("cannot be written");
}

#[test]
fn the_export_dialog_writes_the_level_and_its_recipe_opens_in_the_panel_again() {
    let (mut designer, folder) = (Designer::new(quick(Tab::Patches)), tempfile::tempdir().unwrap());
    designer.click(&["Coast", "Terrain 3"]);
    let level = designer.level();
    for (name, what) in [
        ("level.r32", "Heightmap or mesh"),
        ("level.ron", "Recipe, for a game to build it again"),
        ("level.raw", "For Unity"),
    ] {
        designer.click(&["Export", what, "🖊"]);
        designer.screen.key_press_modifiers(Modifiers::COMMAND, Key::A);
        designer.screen.event(Event::Text(folder.path().join(name).display().to_string()));
        designer.screen.key_press(Key::Enter);
        designer.wait();
        designer.assert_reads(name);
    }
    assert_eq!(Heightmap::read(folder.path().join("level.r32")).unwrap().values(), level.heightmap().values());

    designer.assert_reads("Resolution 129");

    let mut other = Designer::new(quick(Tab::Programs).size(65));
    other.panel().open([folder.path().join("level.ron")]);
    other.wait();
    assert_eq!((other.panel().tab(), other.level()), (Tab::Patches, level));
}

#[test]
fn a_seed_of_any_size_can_be_typed() {
    let mut typist = Designer::new(quick(Tab::Patches));
    typist.type_into(Role::TextInput, "Seed", &(u64::MAX - 1).to_string());
    typist.click(&["Start"]);
    assert_eq!(typist.candidates(), Designer::new(quick(Tab::Patches).seed(u64::MAX - 1)).candidates());
}

#[test]
fn saved_work_of_version_1_opens_whole() {
    let mut designer = Designer::new(quick(Tab::Planets).generations(1));
    designer.panel().open([crate::recipes::fixture("panel.ron")]);
    designer.wait();
    let hashes = [&["Patches"][..], &["Undo"], &["Programs"], &["Sketch"]].map(|steps| {
        designer.click(steps);
        crate::fixtures::fingerprint(designer.level().heightmap())
    });
    designer.click(&["Planet Wars"]);
    designer.assert_reads("1 liked");
    let map = crate::fixtures::hash(designer.panel().map().unwrap().to_string().into_bytes());
    assert_eq!(
        (hashes, map),
        ([10491349307587918229, 7684946759732520503, 1414701542095658477, 4245964579597231432], 2988681135971852904)
    );
}

#[test]
fn damaged_work_is_opened_or_refused_and_the_panel_comes_to_rest() {
    let (mut designer, folder) = (Designer::new(quick(Tab::Patches).generations(1)), tempfile::tempdir().unwrap());
    let (whole, path) = (std::fs::read(crate::recipes::fixture("panel.ron")).unwrap(), folder.path().join("work.ron"));
    let mut refused = 0;
    for seed in 0..60 {
        std::fs::write(&path, crate::damage::damaged(&whole, seed)).unwrap();
        designer.panel().open([&path]);
        designer.wait();
        refused += usize::from(designer.reads("work.ron:"));
        assert!(!designer.reads("panicked"), "seed {seed}");
    }
    assert!(refused > 0);
}

#[test]
fn a_battlefields_recipe_opens_into_play() {
    let (folder, duel) = (tempfile::tempdir().unwrap(), &*crate::battlefields::DUEL);
    Recipe::from(duel.recipe.clone()).write(folder.path().join("duel.ron")).unwrap();
    let mut designer = Designer::new(quick(Tab::Patches));
    designer.panel().open([folder.path().join("duel.ron")]);
    designer.wait_until(|designer| designer.screen.state().1.is_some());
    assert!(matches!(&designer.screen.state().1, Some(PlayLevel::Terrain(terrain)) if *terrain.level() == duel.level));
}
