//! Questions about a terrain, asked and answered in world space.

use bevy::math::Affine3A;
use bevy::prelude::*;

use crate::error::Result;
use crate::goal::{Level, Scatter, Spot, Walk};
use crate::surface::Surface;

/// A point on a terrain's surface.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ground {
    /// Where it is, on the triangles of the mesh.
    pub position: Vec3,
    /// The unit normal of its triangle, on the terrain's upper side.
    pub normal: Vec3,
    /// Its x and z from the top left vertex in the level's own units, as an [`Earthwork`](crate::Earthwork) takes them.
    pub place: [f32; 2],
    /// The nearest vertex, as `[column, row]`.
    pub cell: [usize; 2],
    /// Horn's slope at that vertex in percent, against the world's horizontal: a stretched or tilted terrain is steeper.
    pub slope: f32,
    /// Whether the level has that vertex below its slope limit, above its sea, and in no deep water. The transform does not change this.
    pub walkable: bool,
    /// Whether that vertex is also in the level's largest walkable area, where the player sites are.
    pub accessible: bool,
    /// Whether the middle of the goal's [body](field@crate::Goal::body) can get to that vertex from the sites.
    pub reachable: bool,
}

/// A river or a road in the world.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ribbon {
    /// Its middle line, with a point at each vertex.
    pub points: Vec<Vec3>,
    /// Its width at each point. Under a transform that stretches x and z unequally, that is by their geometric mean.
    pub widths: Vec<f32>,
}

/// A [`Terrain`](super::Terrain) under a transform, which may move, turn, tilt, stretch or mirror it.
///
/// Points on the map are given as the world's x and z. Off the map, or under a transform that flattens the terrain to
/// nothing, there is no answer.
#[derive(Clone, Copy, Debug)]
pub struct PlacedTerrain<'a> {
    level: &'a Level,
    /// From the heightmap's space, whose origin is its top left vertex.
    to_world: Affine3A,
    to_map: Affine3A,
}

impl<'a> PlacedTerrain<'a> {
    pub(super) fn new(level: &'a Level, to_world: Affine3A) -> Self {
        Self { level, to_world, to_map: to_world.inverse() }
    }

    /// The highest ground at a world x and z.
    pub fn ground_at(&self, xz: Vec2) -> Option<Ground> {
        let map = self.level.heightmap();
        let up = self.to_world.matrix3.y_axis;
        if up.x == 0.0 && up.z == 0.0 && self.to_world.matrix3.x_axis.y == 0.0 && self.to_world.matrix3.z_axis.y == 0.0
        {
            let Vec3 { x, z, .. } = self.to_map.transform_point3(Vec3::new(xz.x, 0.0, xz.y));
            return Some(self.describe(Vec3::new(x, map.height_at([x, z])?, z), map.normal_at([x, z])?));
        }
        // Tilted ground may overhang. Each hit is followed by a look for a higher one, starting from both sides of any
        // level, which saves knowing how tall the terrain is.
        let cast = |from: Vec3, direction| self.raycast(Ray3d::new(from, direction));
        let start = Vec3::new(xz.x, self.to_world.translation.y, xz.y);
        let mut highest = cast(start, Dir3::Y).or_else(|| cast(start, Dir3::NEG_Y))?;
        let hair = 1e-3 * self.to_world.transform_vector3(Vec3::X * map.cell_size()).length();
        while let Some(higher) =
            cast(start.with_y(highest.position.y + hair), Dir3::Y).filter(|hit| hit.position.y > highest.position.y)
        {
            highest = higher;
        }
        Some(highest)
    }

    /// The world's y of the ground.
    pub fn height_at(&self, xz: Vec2) -> Option<f32> {
        self.ground_at(xz).map(|ground| ground.position.y)
    }

    /// The ground's [normal](Ground::normal).
    pub fn normal_at(&self, xz: Vec2) -> Option<Vec3> {
        self.ground_at(xz).map(|ground| ground.normal)
    }

    /// The ground's [slope](Ground::slope), in percent.
    pub fn slope_at(&self, xz: Vec2) -> Option<f32> {
        self.ground_at(xz).map(|ground| ground.slope)
    }

    /// Whether there is [walkable](Ground::walkable) ground.
    pub fn is_walkable(&self, xz: Vec2) -> bool {
        self.ground_at(xz).is_some_and(|ground| ground.walkable)
    }

    /// What lies at a world x and z: water, flow, moisture and covers. Its depth is in the level's own units.
    pub fn surface_at(&self, xz: Vec2) -> Option<Surface> {
        self.level.surface_at(self.ground_at(xz)?.place)
    }

    /// Each river's surface, from its source to its mouth.
    pub fn rivers(self) -> impl Iterator<Item = Ribbon> + 'a {
        self.level
            .report()
            .rivers
            .iter()
            .map(move |river| self.ribbon(&river.points, &river.widths, |cell| self.level.water_level(cell)))
    }

    /// Each road, from its own site or flat pin to the first site.
    pub fn roads(self) -> impl Iterator<Item = Ribbon> + 'a {
        let ground = move |[column, row]: [usize; 2]| self.level.heightmap().at(column, row);
        self.level
            .report()
            .roads
            .iter()
            .map(move |road| self.ribbon(&road.points, &vec![road.width; road.points.len()], ground))
    }

    fn ribbon(&self, cells: &[[usize; 2]], widths: &[f32], height: impl Fn([usize; 2]) -> f32) -> Ribbon {
        let cell_size = self.level.heightmap().cell_size();
        let point =
            |&cell: &[usize; 2]| Vec3::new(cell[0] as f32 * cell_size, height(cell), cell[1] as f32 * cell_size);
        Ribbon {
            points: cells.iter().map(|cell| self.to_world.transform_point3(point(cell))).collect(),
            widths: widths.iter().map(|width| self.stretch() * width).collect(),
        }
    }

    /// What a width is multiplied by.
    pub(super) fn stretch(&self) -> f32 {
        (self.to_world.matrix3.x_axis.length() * self.to_world.matrix3.z_axis.length()).sqrt()
    }

    /// The first ground that a ray meets, from either side. Water does not stop it.
    pub fn raycast(&self, ray: Ray3d) -> Option<Ground> {
        let (origin, direction) =
            (self.to_map.transform_point3(ray.origin), self.to_map.transform_vector3(*ray.direction));
        let hit = self.level.heightmap().raycast(origin.into(), direction.into())?;
        Some(self.describe(origin + direction * hit.distance, hit.normal))
    }

    /// Where a vertex is, given as `[column, row]`.
    pub fn vertex(&self, [column, row]: [usize; 2]) -> Option<Vec3> {
        let map = self.level.heightmap();
        let position =
            Vec3::new(column as f32 * map.cell_size(), map.get([column, row])?, row as f32 * map.cell_size());
        Some(self.to_world.transform_point3(position))
    }

    /// Where the players start.
    pub fn sites(self) -> impl Iterator<Item = Vec3> + 'a {
        self.level.report().sites.iter().filter_map(move |&site| self.vertex(site))
    }

    /// The points of the [shortest walk](Level::walk) between the vertices nearest two points.
    pub fn walk(&self, from: Vec2, to: Vec2) -> Option<Vec<Vec3>> {
        self.points_of(self.level.walk(self.ground_at(from)?.cell, self.ground_at(to)?.cell)?)
    }

    /// The same for the [shortest walk that the body can take](Level::body_walk).
    pub fn body_walk(&self, from: Vec2, to: Vec2) -> Option<Vec<Vec3>> {
        self.points_of(self.level.body_walk(self.ground_at(from)?.cell, self.ground_at(to)?.cell)?)
    }

    fn points_of(&self, walk: Walk) -> Option<Vec<Vec3>> {
        walk.cells.into_iter().map(|cell| self.vertex(cell)).collect()
    }

    /// The level's [spots](Level::scatter), at their places in the world. `scatter` is in the level's own units.
    pub fn scatter(&self, scatter: &Scatter) -> Result<Vec<Spot>> {
        let place = |spot: Spot| Spot { position: self.to_world.transform_point3(spot.position.into()).into(), ..spot };
        Ok(self.level.scatter(scatter)?.into_iter().map(place).collect())
    }

    fn describe(&self, on_map: Vec3, normal: [f32; 3]) -> Ground {
        let map = self.level.heightmap();
        let nearest = |length: f32, side: usize| ((length / map.cell_size() + 0.5) as usize).min(side - 1);
        let (column, row) = (nearest(on_map.x, map.width()), nearest(on_map.z, map.height()));
        let turned = |normal: Vec3| self.to_map.matrix3.transpose() * normal;
        let [across, down] = map.gradient(column, row);
        let horn = turned(Vec3::new(-across, 1.0, -down));
        Ground {
            position: self.to_world.transform_point3(on_map),
            normal: turned(normal.into()).normalize_or(Vec3::Y),
            place: on_map.xz().clamp(Vec2::ZERO, map.extent().into()).into(),
            cell: [column, row],
            slope: 100.0 * horn.xz().length() / horn.y.abs(),
            walkable: self.level.walkable().contains([column, row]),
            accessible: self.level.accessible().contains([column, row]),
            reachable: self.level.reachable().contains([column, row]),
        }
    }
}
