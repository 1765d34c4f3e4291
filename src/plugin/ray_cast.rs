//! Rays against all the ground in a world.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::terrain::Terrain;
use crate::programs::Endless;

/// Casts rays at every [`Terrain`] and [`Endless`], as Bevy's `MeshRayCast` does at meshes. It needs no GPU.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_landrace::plugin::GroundRayCast;
///
/// fn aim(ground: GroundRayCast, camera: Single<&GlobalTransform>) {
///     if let Some(hit) = ground.cast_ray(Ray3d::new(camera.translation(), camera.forward())) {
///         info!("the ground is {} away", hit.distance);
///     }
/// }
/// ```
#[derive(SystemParam)]
pub struct GroundRayCast<'w, 's> {
    grounds: Query<'w, 's, (Entity, AnyOf<(&'static Terrain, &'static Endless)>, Option<&'static GlobalTransform>)>,
}

/// Where a ray meets the ground, in world space.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct GroundHit {
    /// The entity of the terrain or the endless ground.
    pub entity: Entity,
    /// From the ray's origin.
    pub distance: f32,
    /// On the triangles of the finest mesh.
    pub position: Vec3,
    /// The unit normal of that triangle, on the ground's upper side.
    pub normal: Vec3,
}

impl GroundRayCast<'_, '_> {
    /// The nearest ground that a ray meets, from either side and whether it is visible or not. Water does not stop it.
    pub fn cast_ray(&self, ray: Ray3d) -> Option<GroundHit> {
        self.hits(ray, |_| true).min_by(|one, other| one.distance.total_cmp(&other.distance))
    }

    /// The first hit on each entity that passes `filter`, in no order.
    pub fn hits(&self, ray: Ray3d, filter: impl Fn(Entity) -> bool) -> impl Iterator<Item = GroundHit> {
        self.grounds.iter().filter(move |ground| filter(ground.0)).filter_map(move |(entity, ground, transform)| {
            let transform = transform.copied().unwrap_or_default();
            let (position, normal) = match ground {
                (Some(terrain), _) => terrain.placed(&transform).raycast(ray).map(|hit| (hit.position, hit.normal)),
                (None, endless) => cast_at_endless(endless?, &transform, ray),
            }?;
            Some(GroundHit { entity, distance: ray.origin.distance(position), position, normal })
        })
    }
}

fn cast_at_endless(ground: &Endless, transform: &GlobalTransform, ray: Ray3d) -> Option<(Vec3, Vec3)> {
    let to_own = transform.affine().inverse();
    let (origin, direction) = (to_own.transform_point3(ray.origin), to_own.transform_vector3(*ray.direction));
    let hit = ground.raycast(origin.as_dvec3().into(), direction.as_dvec3().into())?;
    Some((ray.get_point(hit.distance), (to_own.matrix3.transpose() * Vec3::from(hit.normal)).normalize_or(Vec3::Y)))
}
