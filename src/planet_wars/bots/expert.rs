//! The bot behind `expert`.
//!
//! Planners of several habits each propose this turn's orders. Each proposal is then played out against a planner in the
//! opponent's seat, which replies turn by turn, and the one that ends furthest ahead is followed. That shows what a
//! single forecast cannot, such as a rush on a home that has spent its ships on neutral planets.

use super::Bot;
use super::planner::{Habits, Planner, lead};
use crate::planet_wars::{Forfeit, Game, Order, Player};

/// The turns that a proposal is played out for.
const DEPTH: u32 = 30;
/// What it may spend on a turn, in the planner's [steps](Planner::plan). A count and not a time, so that it plays the
/// same game on every machine.
const MOST_STEPS: u64 = 40_000_000;
/// The ships by which a proposal must beat the first, since a game that is played out is partly luck.
const MARGIN: f32 = 10.0;

/// The likeliest to be best come first, since there may not be steps for all.
const PROPOSERS: [Habits; 6] = [
    Habits::HARD,
    Habits { expands: false, ..Habits::HARD },
    Habits { overhead: 400.0, patience: 60, ..Habits::HARD },
    Habits { overhead: 5.0, haste: 0.2, ..Habits::HARD },
    Habits { caution: 2.5, patience: 15, boldness: 0.0, ..Habits::HARD },
    Habits { most_missions: 1, ..Habits::HARD },
];
/// How it expects to go on itself, and how it expects the opponent to.
const FOLLOWER: Habits = Habits { most_missions: 3, ..Habits::HARD };
const RIVAL: Habits = Habits { caution: 1.6, patience: 20, overhead: 100.0, ..FOLLOWER };

pub(super) struct Expert {
    proposers: [Planner; PROPOSERS.len()],
}

impl Default for Expert {
    fn default() -> Self {
        Self { proposers: PROPOSERS.map(Planner::new) }
    }
}

impl Bot for Expert {
    fn give_orders(&mut self, game: &Game, player: Player, orders: &mut Vec<Order>) -> Result<(), Forfeit> {
        let (mut proposals, mut steps) = (Vec::<Vec<Order>>::new(), 0);
        for proposer in &mut self.proposers {
            let mut proposal = Vec::new();
            steps += proposer.plan(game, player, &mut proposal);
            proposal.sort_by_key(|order| (order.source, order.destination, order.ships));
            if !proposals.contains(&proposal) {
                proposals.push(proposal);
            }
            if steps > MOST_STEPS / 4 {
                break;
            }
        }
        let (mut best, mut most) = (0, f32::MIN);
        for (index, proposal) in proposals.iter().enumerate().filter(|_| proposals.len() > 1) {
            let Some(lead) = play_out(game, player, proposal, &mut steps) else { break };
            if lead > most {
                (best, most) = (index, if index == 0 { lead + MARGIN } else { lead });
            }
        }
        orders.append(&mut proposals[best]);
        Ok(())
    }
}

/// The player's lead in the end, after these `first` orders. It is `None` if the steps run out.
fn play_out(game: &Game, player: Player, first: &[Order], steps: &mut u64) -> Option<f32> {
    let mut game = game.clone();
    for turn in 0..DEPTH {
        let mut orders = [Vec::new(), Vec::new()];
        *steps += Planner::new(RIVAL).plan(&game, player.other(), &mut orders[player.other().index()]);
        match turn {
            0 => orders[player.index()].extend(first),
            _ => *steps += Planner::new(FOLLOWER).plan(&game, player, &mut orders[player.index()]),
        }
        if *steps > MOST_STEPS {
            return None;
        }
        game.advance([Ok(&orders[0]), Ok(&orders[1])]);
        if game.outcome().is_some() {
            break;
        }
    }
    Some(lead(&game, player))
}
