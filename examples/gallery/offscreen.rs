//! An app that draws with no window, and is stepped by hand.

use std::sync::mpsc;

use bevy::camera::RenderTarget;
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
use bevy::render::render_resource::{PollType, TextureFormat};
use bevy::render::renderer::RenderDevice;
use bevy::render::settings::WgpuSettings;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use bevy::window::ExitCondition;
use bevy::winit::WinitPlugin;
use bevy_landrace::prelude::*;
use bevy_landrace::render::{Streaming, TerrainDetail, TerrainViewer};
use image::RgbImage;

pub struct Offscreen(pub App);

impl Offscreen {
    pub fn new(settings: WgpuSettings) -> Self {
        let plugins = DefaultPlugins
            .set(WindowPlugin { primary_window: None, exit_condition: ExitCondition::DontExit, ..default() })
            .set(RenderPlugin { render_creation: settings.into(), synchronous_pipeline_compilation: true, ..default() })
            .disable::<WinitPlugin>()
            .disable::<PipelinedRenderingPlugin>();
        let mut app = App::new();
        app.add_plugins((plugins, LandracePlugins));
        app.world_mut().resource_mut::<TerrainDetail>().uploads_a_frame = 1000;
        app.finish();
        app.cleanup();
        Self(app)
    }

    /// A camera that draws to an image of its own.
    pub fn camera(&mut self, [width, height]: [u32; 2], rest: impl Bundle) -> Entity {
        let film =
            self.0.world_mut().add_asset(Image::new_target_texture(width, height, TextureFormat::Rgba8UnormSrgb, None));
        self.0.world_mut().spawn((Camera3d::default(), TerrainViewer, RenderTarget::from(film), rest)).id()
    }

    /// Draws a frame, and waits for the GPU.
    pub fn frame(&mut self) {
        self.0.update();
        assert!(self.0.should_exit().is_none(), "the renderer has given up, and its log says why");
        let device = self.0.world().resource::<RenderDevice>();
        device.poll(PollType::wait_indefinitely()).expect("the GPU is lost");
    }

    /// Runs until every terrain is all there. The cameras are off meanwhile, since a software GPU takes seconds a frame,
    /// so they must be `TerrainViewer`s.
    pub fn settle(&mut self) {
        self.switch_cameras(false);
        let mut calm = 0;
        while calm < 5 {
            self.frame();
            let world = self.0.world_mut();
            calm = if world.query::<&Streaming>().iter(world).next().is_some() { 0 } else { calm + 1 };
        }
        self.switch_cameras(true);
    }

    fn switch_cameras(&mut self, is_active: bool) {
        let world = self.0.world_mut();
        world.query::<&mut Camera>().iter_mut(world).for_each(|mut camera| camera.is_active = is_active);
    }

    /// What a camera sees after so many frames.
    pub fn picture(&mut self, camera: Entity, frames: u32) -> RgbImage {
        (0..frames).for_each(|_| self.frame());
        let (sender, developed) = mpsc::channel();
        let film = self.0.world().get::<RenderTarget>(camera).expect("it is a camera").clone();
        self.0
            .world_mut()
            .spawn(Screenshot(film))
            .observe(move |shot: On<ScreenshotCaptured>| _ = sender.send(shot.image.clone()));
        self.frame();
        self.switch_cameras(false);
        loop {
            self.frame();
            if let Ok(image) = developed.try_recv() {
                self.switch_cameras(true);
                return image.try_into_dynamic().expect("the format is a plain one").into_rgb8();
            }
        }
    }
}
