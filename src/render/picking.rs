//! A picking back end. It casts at the heights themselves, since the meshes live only in the render world.

use bevy::camera::visibility::RenderLayers;
use bevy::picking::PickingSystems;
use bevy::picking::backend::ray::RayMap;
use bevy::picking::backend::{HitData, PointerHits};
use bevy::prelude::*;

use crate::plugin::{GroundHit, GroundRayCast, LandraceSystems};

pub(super) fn plugin(app: &mut App) {
    let pick = pick.in_set(PickingSystems::Backend).after(LandraceSystems::Colliders);
    app.add_systems(PreUpdate, pick.run_if(resource_exists::<RayMap>));
}

fn pick(
    rays: Res<RayMap>,
    cameras: Query<(&Camera, Option<&RenderLayers>), With<Camera3d>>,
    ground: GroundRayCast,
    looks: Query<(&InheritedVisibility, Option<&RenderLayers>, Option<&Pickable>)>,
    mut output: MessageWriter<PointerHits>,
) {
    for (id, &ray) in rays.iter() {
        let Ok((camera, camera_layers)) = cameras.get(id.camera) else { continue };
        let can_be_picked = |entity| {
            looks.get(entity).is_ok_and(|(visibility, layers, pickable)| {
                let is_seen =
                    visibility.get() && camera_layers.unwrap_or_default().intersects(layers.unwrap_or_default());
                is_seen && pickable != Some(&Pickable::IGNORE)
            })
        };
        let pick =
            |hit: GroundHit| (hit.entity, HitData::new(id.camera, hit.distance, Some(hit.position), Some(hit.normal)));
        let picks: Vec<_> = ground.hits(ray, can_be_picked).map(pick).collect();
        if !picks.is_empty() {
            output.write(PointerHits::new(id.pointer, picks, camera.order as f32));
        }
    }
}
