//! Where detail is wanted.

use bevy::camera::visibility::RenderLayers;
use bevy::prelude::*;

use super::layout::Eye;
use super::texels::{self, Texels};
use crate::heightmap::Heightmap;
use crate::plugin::Terrain;
use crate::programs::Endless;

pub(super) fn plugin(app: &mut App) {
    app.register_type::<TerrainViewer>();
    app.register_required_components::<Terrain, Viewers>().register_required_components::<Endless, Viewers>();
}

/// Marks an entity around which terrains have their finest meshes and their plants, and endless ground is drawn.
///
/// If no entity has it, meshes follow the active 3D cameras that share a render layer with their terrain.
#[derive(Component, Clone, Copy, Debug, Default, Reflect)]
#[reflect(Component, Default)]
#[type_path = "bevy_landrace::render"]
#[require(Transform)]
pub struct TerrainViewer;

/// Those that shaders are told of. With more, detail still follows them all, but meshes do not morph nor plants fade.
const MOST_TOLD: usize = 15;
/// What it adds to the mileage when a viewer comes or goes.
pub(super) const LEAP: f32 = 1e6;

/// The viewers of one terrain in this frame.
#[derive(Component, Default)]
#[component(clone_behavior = Ignore)]
pub(super) struct Viewers {
    pub eyes: Vec<Eye>,
    /// The x and the z of each in the entity's own space, and its height over the ground.
    pub places: Vec<Vec3>,
    /// How fast each is going, in units a second.
    pub speeds: Vec<f32>,
    /// No viewer has gone further than this in all.
    pub mileage: f64,
    /// The entity's transform as Bevy is about to work it out.
    pub transform: GlobalTransform,
    /// What `viewers.wgsl` reads.
    pub table: Handle<Image>,
}

impl Viewers {
    /// From the nearest to an area of the ground.
    pub fn distance(&self, area: Rect) -> f32 {
        let from = |place: &Vec3| (place.xy() - place.xy().clamp(area.min, area.max)).extend(place.z).length();
        self.places.iter().map(from).fold(f32::INFINITY, f32::min)
    }

    /// `range` is how many of its own sides away a chunk is sure to be split.
    pub fn tell(&self, texels: &mut Texels, range: f32, time: &Time) {
        let told = if self.places.len() <= MOST_TOLD { &self.places[..] } else { &[] };
        let head = [range, told.len() as f32, time.elapsed_secs_wrapped(), time.delta_secs()];
        let places = told.iter().map(|place| place.extend(0.0).to_array());
        texels.write(&self.table, UVec2::ZERO, [head].into_iter().chain(places).collect());
    }
}

pub(super) fn find(
    mut terrains: Query<(Entity, AnyOf<(&Terrain, &Endless)>, Option<&RenderLayers>, &mut Viewers)>,
    viewers: Query<Entity, With<TerrainViewer>>,
    cameras: Query<(Entity, &Camera, Option<&RenderLayers>), With<Camera3d>>,
    transforms: TransformHelper,
    (mut images, time): (ResMut<Assets<Image>>, Option<Res<Time>>),
) {
    let transform = |entity| transforms.compute_global_transform(entity).unwrap_or_default();
    for (entity, (terrain, endless), layers, mut own) in &mut terrains {
        if own.table == Handle::default() {
            own.table = images.add(texels::table(MOST_TOLD as u32 + 1, 1));
        }
        own.transform = transform(entity);
        let sees_it = |(_, camera, own): &(_, &Camera, Option<&RenderLayers>)| {
            viewers.is_empty() && camera.is_active && own.unwrap_or_default().intersects(layers.unwrap_or_default())
        };
        let to_own = own.transform.affine().inverse();
        let all = viewers.iter().chain(cameras.iter().filter(sees_it).map(|camera| camera.0));
        let points = all.map(|viewer| to_own.transform_point3(transform(viewer).translation()));
        let mut points: Vec<_> = points.filter(|point| point.is_finite()).collect();
        if points.is_empty() && terrain.is_none() {
            points.push(Vec3::ZERO);
        }
        let found = |point: Vec3| {
            let (eye, cell_size) = match terrain {
                Some(terrain) => (eye_over_level(terrain.heightmap(), point), terrain.heightmap().cell_size()),
                None => endless.map(|ground| (eye_over_endless(ground, point), ground.cell_size()))?,
            };
            Some((eye, point.xz().extend(eye[2] as f32 * cell_size)))
        };
        let (eyes, places): (_, Vec<_>) = points.into_iter().filter_map(found).unzip();
        let steps =
            Vec::from_iter(places.iter().enumerate().map(|(at, now)| now.distance(*own.places.get(at).unwrap_or(now))));
        let longest = steps.iter().copied().fold(0.0, f32::max);
        own.mileage += f64::from(if own.places.len() == places.len() { longest.min(LEAP) } else { LEAP });
        let seconds = time.as_ref().map(|time| time.delta_secs()).filter(|&seconds| seconds > 0.0);
        own.speeds = steps.iter().map(|step| seconds.map_or(0.0, |seconds| step / seconds)).collect();
        (own.eyes, own.places) = (eyes, places);
    }
}

fn eye_over_level(map: &Heightmap, point: Vec3) -> Eye {
    let on_map = (point - map.corner()).xz();
    let ground = map.height_at(on_map.clamp(Vec2::ZERO, map.extent().into()).into()).unwrap_or(0.0);
    eye((on_map / map.cell_size()).as_dvec2().into(), (point.y - ground) / map.cell_size())
}

fn eye_over_endless(ground: &Endless, point: Vec3) -> Eye {
    let xz = point.xz().as_dvec2().into();
    eye(ground.place(xz), (point.y - ground.height_at(xz)) / ground.cell_size())
}

fn eye([column, row]: [f64; 2], clearance: f32) -> Eye {
    [column, row, clearance.abs().into()].map(|cells| cells.clamp(-1e12, 1e12))
}
