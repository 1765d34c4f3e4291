//! The shape of each species, at three levels of detail. Level 0 is the finest.

use bevy::prelude::*;

use super::sculpt::{Coat, Sculpt, outward, tinted};
use super::species::Species;

const BARK: Coat = Vec4::new(0.1, 0.068, 0.042, 0.0);
const WHITE_BARK: Coat = Vec4::new(0.6, 0.58, 0.52, 0.0);
const STALK: Coat = Vec4::new(0.1, 0.19, 0.04, 0.0);

/// Also gives how far the wind moves its top.
pub(super) fn shape(species: Species, level: usize) -> (Sculpt, f32) {
    let mut own = Sculpt::default();
    match species {
        Species::Spruce => spruce(&mut own, level),
        Species::Oak => broadleaf(&mut own, level, Vec3::Y * 4.4, Vec3::new(3.1, 2.5, 3.1), 0.3, BARK),
        Species::Birch => broadleaf(&mut own, level, Vec3::Y * 4.9, Vec3::new(1.8, 2.7, 1.8), 0.14, WHITE_BARK),
        Species::Poplar => broadleaf(&mut own, level, Vec3::Y * 6.2, Vec3::new(1.4, 4.9, 1.4), 0.22, BARK),
        Species::Bush => broadleaf(&mut own, level, Vec3::Y * 0.4, Vec3::new(1.0, 0.75, 1.0), 0.0, BARK),
        Species::Palm => palm(&mut own, level),
        Species::Cactus => cactus(&mut own, level),
        Species::Boulder => {
            stones(&mut own, [[3, 7], [2, 6], [1, 5]][level], &[(Vec3::ZERO, 1.0), (Vec3::new(0.7, 0.0, 0.5), 0.5)])
        }
        Species::Stones => {
            let all = [(Vec3::ZERO, 0.16), (Vec3::new(0.3, 0.0, 0.15), 0.09), (Vec3::new(-0.15, 0.0, 0.35), 0.06)];
            stones(&mut own, [[3, 6], [1, 5], [1, 4]][level], &all[..3 - level]);
        }
        Species::Grass => tuft(&mut own, [(16, 0.028, 2), (8, 0.05, 1), (4, 0.1, 1)][level], 0.3, 0.33),
        Species::Reeds => tuft(&mut own, [(20, 0.035, 3), (12, 0.055, 2), (6, 0.11, 1)][level], 0.4, 1.35),
        Species::Flowers => flowers(&mut own, level),
        Species::Fern => fronds(&mut own, Vec3::ZERO, [[8, 7], [7, 3], [5, 0]][level], 0.8, 0.9),
    }
    let sway = match species {
        Species::Boulder | Species::Stones | Species::Cactus => 0.0,
        Species::Palm | Species::Birch | Species::Poplar | Species::Reeds => 0.13,
        _ => 0.05,
    };
    (own, sway)
}

/// It goes on below its foot, for where the ground slopes.
fn trunk(own: &mut Sculpt, level: usize, height: f32, radius: f32, bark: Coat) {
    let fine = [(-1.0, 1.7), (0.08 * height, 1.05), (0.5 * height, 0.8), (height, 0.35)];
    let rings: &[_] = if level == 0 { &fine } else { &[(-1.0, 1.3), (height, 0.5)] };
    let path: Vec<_> = rings.iter().map(|&(up, share)| (Vec3::Y * up, radius * share)).collect();
    own.limb(&path, [7, 4, 3][level], |ring, side| bark * (0.75 + 0.25 * ((ring as u32 + side) % 3) as f32));
}

/// Skirts of boughs that hang lower at their tips.
fn spruce(own: &mut Sculpt, level: usize) {
    let (tiers, boughs) = [(14, 5), (8, 7), (3, 3)][level];
    trunk(own, level, [7.0, 3.0, 2.0][level], 0.2, BARK);
    for tier in 0..tiers {
        let (share, twist) = (tier as f32 / tiers as f32, own.whim());
        let (hem, span) = (1.3 + 7.9 * share, 2.1 * (1.0 - share) + 0.12);
        // From close by, the skirt is only the dark heart of a whorl of sprays.
        for spray in (0..8).filter(|_| level == 0) {
            let (out, light) = (outward(twist + (spray as f32 + 0.6 * own.whim()) / 8.0), 1.0 + 0.6 * own.whim());
            let reach = (out - 0.25 * Vec3::Y) * span * (0.85 + 0.35 * own.whim());
            let coats = [tinted(0.5), tinted(light * (0.85 + 0.35 * share))];
            leaflets(own, [Vec3::Y * (hem + 0.2 + 0.45 * span), reach], [0.3 * span, 0.22 * span], 8 - tier / 3, coats);
        }
        let radius = span * [0.55, 1.0, 1.0][level];
        let peak = own.point(Vec3::Y * (hem + 1.0 + 7.9 / tiers as f32).min(9.8), Vec3::Y, tinted(0.45 + 0.6 * share));
        for corner in 0..2 * boughs {
            let (out, is_tip) =
                (outward(twist + 0.5 * (corner as f32 + 0.5 * own.whim()) / boughs as f32), corner % 2 == 0);
            let notch = [0.5, 0.58, 0.8][level];
            let (reach, drop) = if is_tip { (0.8 + 0.4 * own.whim(), 0.2 * own.whim()) } else { (notch, -0.22) };
            let brightness = if is_tip { 1.0 + 0.5 * own.whim() } else { notch } * (0.8 + 0.35 * share);
            own.point(out * radius * reach + Vec3::Y * (hem - drop * radius), out + 0.75 * Vec3::Y, tinted(brightness));
            own.face([peak, peak + 1 + corner, peak + 1 + (corner + 1) % (2 * boughs)]);
        }
    }
}

/// Clumps of leaves round a crown. They are lit mostly as the whole crown is, which makes it look soft.
fn broadleaf(own: &mut Sculpt, level: usize, middle: Vec3, radii: Vec3, girth: f32, bark: Coat) {
    let finish = |position: Vec3, way: Vec3, brightness: f32| {
        let within = (position - middle) / radii;
        let light = (0.35 + 0.65 * within.length().min(1.1)) * (0.92 + 0.3 * within.y);
        (within + 0.55 * way + 0.45 * Vec3::Y, tinted(brightness * light))
    };
    if girth > 0.0 {
        trunk(own, level, middle.y, girth, bark);
    }
    if level == 2 {
        for (turns, out, up, size) in [(0.0, 0.12, 0.25, 0.85), (0.45, 0.45, -0.25, 0.72), (0.85, 0.5, -0.2, 0.68)] {
            let centre = middle + radii * (outward(turns) * out + Vec3::Y * up);
            own.lump(centre, radii * size, [1 + u32::from(up > 0.0), 4], 0.4, |position, way| {
                finish(position, way, 0.98)
            });
        }
        return;
    }
    let (clumps, is_tree) = if girth > 0.0 { (11, true) } else { (5, false) };
    for clump in 0..clumps {
        let up = 1.0 - 1.65 * clump as f32 / (clumps - 1) as f32;
        let way = outward(0.382 * clump as f32) * (1.0 - up * up).sqrt() + Vec3::Y * up;
        let uneven = (0.618 * clump as f32).fract();
        let (centre, size) =
            (middle + way * radii * (0.5 + 0.16 * uneven), radii.lerp(radii.xxx(), 0.5) * (0.5 - 0.12 * uneven));
        if level == 0 && is_tree && clump % 2 == 0 {
            own.limb(&[(Vec3::Y * (middle.y - 0.95 * radii.y), 0.55 * girth), (centre, 0.15 * girth)], 4, |_, _| bark);
        }
        let (core, brightness) = if level == 0 { (0.76, 0.7) } else { (0.95, 0.85) };
        own.lump(centre, size * core, [2, 5 - level as u32], 0.3, |position, way| finish(position, way, brightness));
        for _ in 0..[110, 14][level] {
            let (way, brightness) = (own.any_way(), 0.85 + 0.45 * own.whim());
            let place = centre + way * size * (0.78 + 0.3 * own.whim());
            let facing = (way + [0.6, 0.9][level] * own.any_way()).normalize_or(Vec3::Y);
            // Leaves lie round their clump, and hang a little.
            let heading = (own.any_way() - 0.5 * Vec3::Y).reject_from_normalized(facing);
            let along = heading.normalize_or(Vec3::X) * (0.04 + 0.07 * radii.x) * [1.0, 2.3][level];
            let (aside, (normal, coat)) = (0.6 * facing.cross(along), finish(place, facing, brightness));
            let mut point = |step: Vec3, light: f32| own.point(place + step, normal, coat * tinted(light));
            if level == 0 {
                // It is folded along its rib, so that one half is lighter than the other.
                let halves = [(1.0, 1.12), (-1.0, 0.88)].map(|(side, light)| {
                    let edge = side * aside - 0.1 * along + 0.2 * aside.length() * facing;
                    [point(-0.85 * along, 0.75 * light), point(edge, light), point(0.9 * along, 1.1 * light)]
                });
                halves.into_iter().for_each(|half| own.face(half));
            } else {
                let corners = [along, aside - 0.25 * along, -aside - 0.25 * along].map(|step| point(step, 1.0));
                own.face(corners);
            }
        }
    }
}

/// Arching fronds, each with so many pairs of leaflets, or plain.
fn fronds(own: &mut Sculpt, root: Vec3, [count, pairs]: [u32; 2], length: f32, rise: f32) {
    for frond in 0..count {
        let lift = rise * (0.35 + (0.618 * frond as f32).fract());
        let (out, coats) = (outward(0.382 * frond as f32), [tinted(0.55), tinted(0.9 + 0.4 * lift)]);
        let (reach, droop) = ((out + Vec3::Y * lift) * length, 0.75 * length * rise.max(0.9) * 0.8);
        own.blade(root, reach, [length * if pairs == 0 { 0.3 } else { 0.03 }, droop], 2 + pairs.min(2), coats);
        leaflets(own, [root, reach], [droop, 0.27 * length], pairs, coats);
    }
}

/// Pairs of them along a rib that sags by `droop` at its tip.
fn leaflets(own: &mut Sculpt, [root, reach]: [Vec3; 2], [droop, width]: [f32; 2], pairs: u32, coats: [Coat; 2]) {
    let (on_rib, out) =
        (|share: f32| root + reach * share - Vec3::Y * droop * share * share, reach.with_y(0.0).normalize());
    for (pair, side) in (0..2 * pairs).map(|at| (at / 2, (at % 2) as f32 * 2.0 - 1.0)) {
        let [from, to] = [0.0, 1.0].map(|end| 0.12 + 0.88 * (pair as f32 + end) / pairs as f32);
        let aside = side * out.cross(Vec3::Y);
        let tip = on_rib(to) + (aside - 0.4 * Vec3::Y + 0.45 * out) * width * (1.2 - from * from);
        let corners = [(on_rib(from), 0.6 * to), (on_rib(to), 0.7 * to), (tip, 0.3 + 0.7 * to)]
            .map(|(at, light)| own.point(at, Vec3::Y + 0.3 * aside + 0.7 * out, coats[0].lerp(coats[1], light)));
        own.face(corners);
    }
}

fn palm(own: &mut Sculpt, level: usize) {
    let rings = [12, 4, 2][level];
    let ring = |at: usize| {
        let share = at as f32 / rings as f32;
        (Vec3::new(1.2 * share * share, 7.3 * share - 0.8, 0.0), 0.24 - 0.11 * share)
    };
    own.limb(&Vec::from_iter((0..=rings).map(ring)), [6, 4, 3][level], |ring, _| {
        BARK * (2.0 + 0.8 * (ring % 2) as f32)
    });
    fronds(own, ring(rings).0, [[18, 11], [14, 4], [9, 0]][level], 2.7, 1.15);
}

fn cactus(own: &mut Sculpt, level: usize) {
    let (sides, ribs) = ([12, 6, 3][level], |_, side: u32| tinted(if side.is_multiple_of(2) { 1.15 } else { 0.7 }));
    own.limb(
        &[(-0.5, 0.22), (2.7, 0.25), (2.95, 0.17), (3.05, 0.0)].map(|(up, radius)| (Vec3::Y * up, radius)),
        sides,
        ribs,
    );
    for (turns, height) in [(0.0, 1.0), (0.45, 1.45)] {
        let path = [(0.0, 0.0, 0.13), (0.45, 0.05, 0.15), (0.65, 0.3, 0.16), (0.67, 1.0, 0.15), (0.67, 1.14, 0.0)];
        own.limb(
            &path.map(|(out, up, radius)| (outward(turns) * out + Vec3::Y * (height + up), radius)),
            sides.min(8),
            ribs,
        );
    }
}

fn stones(own: &mut Sculpt, detail: [u32; 2], all: &[(Vec3, f32)]) {
    for &(place, size) in all {
        let radii = Vec3::new(1.1, 0.75, 0.85) * size;
        // It is half sunk and dark at its foot, so that it sits in the ground though it casts no shadow.
        own.lump(place, radii, detail, 0.45, |_, way| (way, tinted(0.58 + 0.42 * way.y)));
    }
    own.facet();
}

fn tuft(own: &mut Sculpt, (blades, width, joints): (u32, f32, u32), spread: f32, height: f32) {
    for blade in 0..blades {
        let root =
            outward(0.382 * blade as f32) * spread * ((blade as f32 + 0.5) / blades as f32).sqrt() - 0.04 * Vec3::Y;
        let (length, lean) = (height * (0.55 + 0.7 * own.whim()), outward(own.whim()) * (0.12 + 0.4 * own.whim()));
        let coats = [tinted(0.72), tinted(1.15 + 0.35 * own.whim())];
        own.blade(root, (Vec3::Y + lean) * length, [width, 0.15 * length], joints, coats);
    }
}

fn flowers(own: &mut Sculpt, level: usize) {
    for flower in 0..[5, 4, 3][level] {
        let root = outward(0.382 * flower as f32) * (0.1 + 0.06 * flower as f32);
        let head = root + Vec3::new(0.04, 0.3 + 0.035 * flower as f32, 0.02);
        if level == 0 {
            own.blade(root, head - root, [0.014, 0.0], 1, [STALK; 2]);
        }
        let size = Vec3::new(1.0, 0.5, 1.0) * [0.035, 0.04, 0.055][level];
        own.lump(head, size, [1, [5, 3, 3][level]], 0.3, |_, _| (Vec3::Y, tinted(1.0)));
    }
}
