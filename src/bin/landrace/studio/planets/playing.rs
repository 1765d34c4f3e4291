//! A game in progress, and its result.

use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, Align2, Key, RichText};
use bevy_landrace::editor::{Board, Selection, ShipChart, owner_colour};
use bevy_landrace::planet_wars::{Ending, Game, Map, Outcome, Player};
use bevy_landrace::plugin::{Match, Seat};

use super::{Front, Lobby, Table, announce, breed_next, review, screen};
use crate::studio::cards::card;

const SHARES: [(f32, Key); 4] = [(0.25, Key::Num1), (0.5, Key::Num2), (0.75, Key::Num3), (1.0, Key::Num4)];

#[derive(Component, Default)]
pub struct Picked(Selection);

/// A human's game waits for the first order.
pub fn start(commands: &mut Commands, table: &mut Table, map: &Map) {
    table.games += 1;
    let (first, second) = table.seats;
    let seats =
        [first.map_or(Seat::Human, |bot| Seat::Bot(bot.seeded(table.games))), Seat::Bot(second.seeded(!table.games))];
    let mut contest = Match::new(Game::new(map), seats);
    contest.is_paused = first.is_none();
    commands.spawn((Front, contest, Picked::default()));
}

pub fn show(
    mut commands: Commands,
    mut contexts: EguiContexts,
    mut table: ResMut<Table>,
    game: Single<(Entity, &mut Match, &mut Picked)>,
    lobby: Single<Entity, With<Lobby>>,
    mut window: Single<&mut Window>,
) -> Result {
    let (entity, mut contest, mut picked) = game.into_inner();
    let (names, is_human) =
        ([table.seats.0.map_or("You", |bot| bot.name()), table.seats.1.name()], contest.is_human(Player::One));
    let side = |ui: &mut egui::Ui, contest: &mut Mut<Match>| {
        ui.label(RichText::new(format!("Turn {} of 200", contest.game().turn())).heading().strong());
        scores(ui, contest.game().map(), names);
        ui.add(ShipChart::new(contest.replay(), contest.game().turn() as usize));
        let is_on = contest.game().outcome().is_none();
        ui.horizontal(|ui| {
            let pause = egui::Button::new(if contest.is_paused { "Resume" } else { "Pause" });
            contest.is_paused ^=
                ui.add_enabled(is_on, pause).clicked() || ui.input(|input| input.key_pressed(Key::Space));
            if ui.button("Leave").clicked() || ui.input(|input| input.key_pressed(Key::Escape)) {
                commands.entity(entity).despawn();
            }
        });
        speed(ui, &mut table);
        contest.turns_per_second = table.turns_per_second;
        if is_human && is_on {
            orders_help(ui, &mut table.share, contest.game().turn() == 0);
        }
        table.share
    };
    screen(&mut contexts, &mut contest, side, |ui, contest, share| board(ui, contest, &mut picked.0, share))?;

    let Some(outcome) = contest.game().outcome() else {
        announce(&mut window, if contest.game().turn() == 0 { "at the start" } else { "playing" });
        return Ok(());
    };
    let title = match outcome.winner {
        None => "A draw".to_owned(),
        Some(winner) if is_human => ["You win", "You lose"][winner.index()].to_owned(),
        Some(winner) => format!("{} ({}) wins", ["Blue", "Orange"][winner.index()], names[winner.index()]),
    };
    announce(&mut window, &title.to_lowercase());
    card(contexts.ctx_mut()?, "result", Align2::CENTER_CENTER, |ui| {
        ui.label(RichText::new(title).size(28.0).strong());
        ui.label(reason(outcome, contest.game()));
        let [again, next, look] =
            ui.horizontal(|ui| ["Rematch", "Next map", "Replay"].map(|name| ui.button(name).clicked())).inner;
        if again || next || look {
            commands.entity(entity).despawn();
        }
        if again {
            start(&mut commands, &mut table, &contest.replay().frames()[0]);
        } else if next {
            breed_next(&mut commands, &mut table, *lobby);
        } else if look {
            review::start(&mut commands, contest.replay().clone());
        }
    });
    Ok(())
}

fn board(ui: &mut egui::Ui, contest: &mut Match, selection: &mut Selection, share: f32) {
    let (map, is_playing) = (contest.game().map(), contest.is_human(Player::One) && contest.game().outcome().is_none());
    if ui.input(|input| input.key_pressed(Key::A)) {
        selection.planets.extend(0..map.planets().len());
    }
    let board = Board::new(map).elapsed(contest.elapsed()).waiting(contest.orders(Player::One));
    let Some(dispatch) = if is_playing { board.played_by(Player::One, selection) } else { board }.show(ui) else {
        return;
    };
    for source in dispatch.sources {
        let is_sent = contest.send(Player::One, source, dispatch.destination, share).is_ok_and(|ships| ships > 0);
        contest.is_paused &= !(is_sent && contest.game().turn() == 0);
    }
}

fn reason(outcome: &Outcome, game: &Game) -> String {
    let [first, second] = Player::BOTH.map(|player| game.totals(player).ships);
    match outcome.ending {
        Ending::Elimination => format!("The last ship fell in turn {}.", game.turn()),
        Ending::TurnLimit => format!("Time ran out with {first} ships to {second}."),
        _ => outcome.to_string(),
    }
}

pub fn scores(ui: &mut egui::Ui, map: &Map, names: [&str; 2]) {
    egui::Grid::new("scores").min_col_width(52.0).show(ui, |ui| {
        ["", "Ships", "Growth", "Planets"].into_iter().for_each(|heading| _ = ui.label(heading));
        for (player, name) in Player::BOTH.into_iter().zip(names) {
            ui.end_row();
            let totals = map.totals(player);
            for cell in
                [name.to_owned(), totals.ships.to_string(), totals.growth.to_string(), totals.planets.to_string()]
            {
                ui.label(RichText::new(cell).size(15.0).color(owner_colour(Some(player))));
            }
        }
    });
}

pub fn speed(ui: &mut egui::Ui, table: &mut Table) {
    ui.add(
        egui::Slider::new(&mut table.turns_per_second, 0.5..=30.0).logarithmic(true).max_decimals(1).text("turns/s"),
    );
}

fn orders_help(ui: &mut egui::Ui, share: &mut f32, is_start: bool) {
    ui.separator();
    ui.label("Ships to send (keys 1 to 4)");
    ui.horizontal(|ui| {
        for (option, key) in SHARES {
            ui.selectable_value(share, option, format!("{}%", 100.0 * option));
            *share = if ui.input(|input| input.key_pressed(key)) { option } else { *share };
        }
    });
    ui.separator();
    if is_start {
        ui.strong("You are blue. The game starts with your first order.");
    }
    ui.label("Click your planets to pick them, or drag a box round several. A picks all.");
    ui.label("Then click a target. To send to a planet of your own, right-click it or drag to it.");
    ui.label("Land more ships than a planet has to take it. Larger planets grow faster.");
    ui.label("Space pauses. You can give orders while paused.");
}
