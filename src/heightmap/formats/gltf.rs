//! Binary glTF: one mesh with normals and texture coordinates, lying as a terrain entity does.

use std::io::Write;

use crate::heightmap::Heightmap;

pub(super) fn encode(file: &mut impl Write, map: &Heightmap) -> std::io::Result<()> {
    let (width, vertices, indices) = (map.width(), map.values().len(), 6 * (map.width() - 1) * (map.height() - 1));
    let [across, down] = map.extent();
    let position = |column: usize, row: usize, height: f32| {
        [column as f32 * map.cell_size() - across / 2.0, height, row as f32 * map.cell_size() - down / 2.0]
    };
    let [low, high] = map.range();
    // As `f64`, so that the bounds are exactly those of the stored vertices.
    let [least, most] =
        [position(0, 0, low), position(width - 1, map.height() - 1, high)].map(|corner| corner.map(f64::from));
    let (vertex_bytes, index_bytes) = (32 * vertices, 4 * indices);
    let mut json = format!(
        r#"{{"asset":{{"version":"2.0","generator":"bevy_landrace"}},"scene":0,"scenes":[{{"nodes":[0]}}],
"nodes":[{{"name":"Terrain","mesh":0}}],
"materials":[{{"pbrMetallicRoughness":{{"baseColorFactor":[0.5,0.5,0.5,1],"metallicFactor":0}}}}],
"meshes":[{{"primitives":[{{"attributes":{{"POSITION":0,"NORMAL":1,"TEXCOORD_0":2}},"indices":3,"material":0}}]}}],
"accessors":[{{"bufferView":0,"componentType":5126,"count":{vertices},"type":"VEC3","min":{least:?},"max":{most:?}}},
{{"bufferView":0,"byteOffset":12,"componentType":5126,"count":{vertices},"type":"VEC3"}},
{{"bufferView":0,"byteOffset":24,"componentType":5126,"count":{vertices},"type":"VEC2"}},
{{"bufferView":1,"componentType":5125,"count":{indices},"type":"SCALAR"}}],
"bufferViews":[{{"buffer":0,"byteLength":{vertex_bytes},"byteStride":32,"target":34962}},
{{"buffer":0,"byteOffset":{vertex_bytes},"byteLength":{index_bytes},"target":34963}}],
"buffers":[{{"byteLength":{}}}]}}"#,
        vertex_bytes + index_bytes
    );
    json.extend(std::iter::repeat_n(' ', json.len().next_multiple_of(4) - json.len()));
    let too_large = |_| std::io::Error::other("a .glb holds 4 GB, which is a map of about 8700 a side");
    let whole = u32::try_from(28 + json.len() + vertex_bytes + index_bytes).map_err(too_large)?;

    file.write_all(
        [*b"glTF", 2_u32.to_le_bytes(), whole.to_le_bytes(), (json.len() as u32).to_le_bytes(), *b"JSON"]
            .as_flattened(),
    )?;
    file.write_all(json.as_bytes())?;
    file.write_all([((vertex_bytes + index_bytes) as u32).to_le_bytes(), *b"BIN\0"].as_flattened())?;
    for (column, row) in (0..vertices).map(|vertex| (vertex % width, vertex / width)) {
        let share = [column as f32 / (width - 1) as f32, row as f32 / (map.height() - 1) as f32];
        let mut numbers =
            position(column, row, map.at(column, row)).into_iter().chain(map.vertex_normal(column, row)).chain(share);
        numbers.try_for_each(|number| file.write_all(&number.to_le_bytes()))?;
    }
    // A cell is split from its bottom left to its top right, as the height queries have it.
    for corner in (0..vertices - width).filter(|vertex| vertex % width < width - 1) {
        let triangles = [0, width, 1, 1, width, width + 1].map(|offset| ((corner + offset) as u32).to_le_bytes());
        file.write_all(triangles.as_flattened())?;
    }
    Ok(())
}
