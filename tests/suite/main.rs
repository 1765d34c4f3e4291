//! The integration tests, in one binary because each binary links Bevy.

#[cfg(feature = "formats")]
mod archives;
#[cfg(feature = "plugin")]
mod assets;
#[cfg(feature = "cli")]
mod battlefield_commands;
mod battlefield_requests;
mod battlefields;
mod body;
mod breeding;
#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "cli")]
mod corpus;
mod damage;
mod downloads;
mod drainage;
#[cfg(feature = "render")]
mod drawn_edits;
#[cfg(feature = "render")]
mod drawn_plants;
#[cfg(feature = "render")]
mod drawn_water;
mod earthworks;
#[cfg(feature = "plugin")]
mod edits;
mod endless;
#[cfg(feature = "plugin")]
mod entities;
mod erosion;
#[cfg(feature = "cli")]
mod file_commands;
mod files;
mod finishing;
mod fixtures;
#[cfg(feature = "formats")]
mod gis_files;
mod goal;
mod holes;
mod judges;
mod landforms;
mod layers;
mod made_files;
mod manual;
mod map_search;
#[cfg(feature = "plugin")]
mod matches;
#[cfg(feature = "render")]
mod meshes;
#[cfg(feature = "plugin")]
mod own_process;
#[cfg(feature = "editor")]
mod panel;
#[cfg(feature = "render")]
mod parts;
mod patch_search;
#[cfg(feature = "render")]
mod picking;
mod pins;
mod placing;
mod plain;
mod plain_body;
mod plain_layout;
mod plain_program;
mod plain_water;
#[cfg(feature = "cli")]
mod planet_commands;
mod planet_rules;
mod planet_text;
mod planting;
#[cfg(feature = "cli")]
mod program_commands;
mod program_heights;
mod program_search;
mod program_text;
#[cfg(feature = "plugin")]
mod queries;
#[cfg(feature = "plugin")]
mod random_edits;
mod raw_files;
mod real_ground;
mod recipes;
#[cfg(feature = "plugin")]
mod reflection;
mod rivers;
mod roads;
#[cfg(feature = "plugin")]
mod runs;
mod scripted_user;
mod shapes;
#[cfg(feature = "render")]
mod shown;
mod sketches;
mod stitching;
mod surfaces;
#[cfg(feature = "render")]
mod surroundings;
#[cfg(feature = "plugin")]
mod test_app;
mod text_files;
mod true_size;
mod writing;
