//! The missions that are worth trying on a forecast.

use super::forecast::{Forecast, THEM, US};
use crate::planet_wars::game::battle;

/// The most planets that one mission draws on.
const MOST_LEGS: usize = 8;

/// Ships that leave one planet at the end of a turn of the forecast.
pub(super) struct Leg {
    pub source: usize,
    pub turn: usize,
    pub ships: i64,
}

/// Ships that land on one planet together.
pub(super) struct Mission {
    pub target: usize,
    pub arrival: usize,
    pub legs: Vec<Leg>,
}

impl Mission {
    pub fn ships(&self) -> i64 {
        self.legs.iter().map(|leg| leg.ships).sum()
    }
}

/// The planets that could send to one target, nearest first, each with its trip.
struct Suppliers<'a> {
    forecast: &'a Forecast<'a>,
    target: usize,
    sources: Vec<(usize, usize)>,
}

impl<'a> Suppliers<'a> {
    fn new(forecast: &'a Forecast<'a>, target: usize) -> Self {
        let trips = forecast.game.trips_from(target).iter().map(|&trip| (trip as usize).max(1)).zip(0..);
        let mut sources: Vec<_> = trips
            .filter(|&(_, source)| source != target && forecast.moments(source)[forecast.turns - 1].owner == Some(US))
            .collect();
        sources.sort_unstable();
        sources.truncate(MOST_LEGS);
        Self { forecast, target, sources }
    }

    fn legs(&self, arrival: usize) -> impl Iterator<Item = Leg> {
        let in_reach = self.sources.iter().take_while(move |&&(trip, _)| trip <= arrival);
        in_reach.map(move |&(trip, source)| Leg {
            source,
            turn: arrival - trip,
            ships: self.forecast.moments(source)[arrival - trip].spare,
        })
    }

    fn most(&self, arrival: usize) -> i64 {
        self.legs(arrival).map(|leg| leg.ships).sum()
    }

    fn mission(&self, arrival: usize, mut ships: i64) -> Option<Mission> {
        let share = |leg: Leg| {
            let taken = leg.ships.min(ships);
            ships -= taken;
            (taken > 0).then_some(Leg { ships: taken, ..leg })
        };
        let legs: Vec<_> = self.legs(arrival).filter_map(share).collect();
        (ships == 0 && !legs.is_empty()).then_some(Mission { target: self.target, arrival, legs })
    }

    /// The soonest mission that brings `need` of its arrival turn.
    fn soonest(&self, need: impl Fn(usize) -> i64) -> Option<Mission> {
        let first = self.sources.first()?.0;
        (first..self.forecast.turns).find_map(|arrival| {
            let most = self.most(arrival);
            let moment = &self.forecast.moments(self.target)[arrival];
            // The garrison alone rules most turns out, and is much quicker to look at.
            let is_hopeless = most == 0 || (moment.owner != Some(US) && most <= moment.ships);
            if is_hopeless {
                None
            } else {
                Some(need(arrival)).filter(|&need| need <= most).and_then(|need| self.mission(arrival, need))
            }
        })
    }
}

/// The fewest ships that, landing in turn `arrival`, take the planet and hold it against the fleets in flight.
fn to_hold(forecast: &Forecast, target: usize, arrival: usize) -> i64 {
    let (moments, growth) = (forecast.moments(target), forecast.game.planets()[target].growth);
    let (before, [ours, theirs]) = (moments[arrival - 1], moments[arrival].landing);
    let garrison = before.ships + if before.owner.is_some() { growth } else { 0 };
    let taking = match before.owner {
        Some(US) => theirs - garrison - ours,
        Some(THEM) => garrison + theirs + 1 - ours,
        None => garrison.max(theirs) + 1 - ours,
    };
    let mut ships = battle(before.owner, garrison, [ours + taking.max(0), theirs]).1 - moments[arrival].leaving;
    let mut least = ships.min(0);
    for moment in &moments[arrival + 1..] {
        ships += growth + moment.landing[0] - moment.landing[1] - moment.leaving;
        least = least.min(ships);
    }
    taking.max(0) - least
}

pub(super) fn missions_to(forecast: &Forecast, target: usize) -> Vec<Mission> {
    let moments = forecast.moments(target);
    let is_ours = moments[forecast.turns - 1].owner == Some(US);
    if is_ours && forecast.is_settled(target) {
        return Vec::new();
    }
    let (suppliers, pressure) = (Suppliers::new(forecast, target), forecast.pressure(target));
    let hold = |arrival| to_hold(forecast, target, arrival);
    let mut missions = Vec::new();
    // The turn in which we lose a planet is the time to defend it. The turn after they pay for a neutral one is the
    // time to snipe it.
    for turn in
        (1..forecast.turns).filter(|&turn| moments[turn].owner == Some(THEM) && moments[turn - 1].owner != Some(THEM))
    {
        let arrival = turn + usize::from(moments[turn - 1].owner.is_none());
        missions.extend((arrival < forecast.turns).then(|| suppliers.mission(arrival, hold(arrival))).flatten());
    }
    if is_ours {
        if let Some(turn) = forecast.could_fall(target) {
            let shortfall = (-(moments[turn].ships as f32 + pressure[turn])).ceil() as i64;
            missions.extend(suppliers.mission(turn, shortfall.min(suppliers.most(turn))));
            missions.extend(
                suppliers.mission(turn, suppliers.legs(turn).filter(|leg| leg.turn == 0).map(|leg| leg.ships).sum()),
            );
        }
        return missions;
    }
    let soonest = suppliers.soonest(hold);
    if let Some(&Mission { arrival, .. }) = soonest.as_ref() {
        // With all that can come by then, and with enough to beat all the help that could reach it first.
        missions.extend(
            suppliers.mission(arrival, suppliers.most(arrival)).filter(|_| moments[arrival].owner == Some(THEM)),
        );
        let help = |arrival: usize| their_reach(forecast, target, arrival);
        missions.extend(
            suppliers.soonest(|arrival| hold(arrival) + help(arrival)).filter(|mission| help(mission.arrival) > 0),
        );
    }
    missions.extend(soonest);
    missions
}

/// All that the opponent could land on a planet by a turn.
fn their_reach(forecast: &Forecast, target: usize, turn: usize) -> i64 {
    let trips = forecast
        .game
        .trips_from(target)
        .iter()
        .enumerate()
        .filter(|&(source, &trip)| source != target && trip as usize <= turn);
    trips
        .map(|(source, &trip)| &forecast.moments(source)[turn - trip as usize])
        .filter(|moment| moment.owner == Some(THEM))
        .map(|moment| moment.spare)
        .sum()
}

/// Ways to move a planet's idle ships toward the front, all of them first and then half.
pub(super) fn redeployments(forecast: &Forecast, source: usize) -> Vec<Mission> {
    let (game, now) = (forecast.game, forecast.moments(source)[0]);
    let last_owner = |planet: usize| forecast.moments(planet)[forecast.turns - 1].owner;
    let nearest_enemy = |planet: usize| {
        game.trips_from(planet).iter().copied().zip(0..).filter(|&(_, other)| last_owner(other) == Some(THEM)).min()
    };
    let (Some((distance, enemy)), true) =
        ((now.owner == Some(US)).then(|| nearest_enemy(source)).flatten(), now.spare > 0)
    else {
        return Vec::new();
    };
    let stage = |(target, &trip): (usize, &u32)| {
        let onward = game.trips_from(enemy)[target];
        let is_on_the_way = target != source && last_owner(target) == Some(US) && onward < distance && trip < distance;
        let is_ours_by_then =
            forecast.moments(target).get(trip.max(1) as usize).is_some_and(|moment| moment.owner == Some(US));
        // Short hops that hardly lengthen the way, since ships in flight can do nothing.
        (is_on_the_way && is_ours_by_then).then_some((3 * trip + 2 * onward, target, trip.max(1) as usize))
    };
    let Some((_, target, arrival)) = game.trips_from(source).iter().enumerate().filter_map(stage).min() else {
        return Vec::new();
    };
    let mission = |ships| Mission { target, arrival, legs: vec![Leg { source, turn: 0, ships }] };
    [now.spare, now.spare / 2].into_iter().filter(|&ships| ships > 0).map(mission).collect()
}
