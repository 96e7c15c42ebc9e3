//! Stored values: an image reads back as it was built, wherever it lies; a damaged one that passes `check` can be
//! walked; and no text upsets the search for class names.
#![no_main]

#[path = "../../src/value/class_names.rs"]
mod class_names;
#[path = "../../src/value/image/mod.rs"]
#[allow(dead_code, unused_imports, reason = "the extension uses the rest")]
mod image;

use image::{Builder, Element, KeyNode, Node};

/// A damaged image may have cycles.
const WALK_STEPS: usize = 500;

libfuzzer_sys::fuzz_target!(|input: (&[u8], Vec<(u16, u8)>)| {
    let (mut recipe, damage) = input;
    class_names::class_names(recipe).for_each(drop);

    let (mut builder, mut built) = (Builder::default(), Vec::new());
    builder.start();
    build(&mut builder, &mut recipe, &mut built, 3);
    let mut words: Vec<u64> = builder.bytes().as_chunks().0.iter().map(|&word| u64::from_ne_bytes(word)).collect();
    image::rebase(&mut words, 0x1000);
    let mut moved = words.clone();
    image::rebase(&mut moved, 0x7000_0000);
    assert_eq!(image::check(&moved), Ok(()));
    assert_eq!(describe(&moved, usize::MAX), built);

    let bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut words);
    for (at, byte) in damage {
        bytes[usize::from(at) % bytes.len()] = byte;
    }
    if image::check(&words).is_ok() {
        describe(&words, WALK_STEPS);
        image::rebase(&mut words.clone(), 0x2000);
    }
});

/// Builds an array as `recipe` says, and notes its keys and values in `built`.
fn build(builder: &mut Builder, recipe: &mut &[u8], built: &mut Vec<Vec<u8>>, depth: usize) -> Element {
    let shape = recipe.split_off_first().copied().unwrap_or(0);
    let (len, is_vector) = (usize::from(shape % 12), shape >= 128);
    let mut array = builder.open_array(len, is_vector, 0);
    for index in 0..len as u8 {
        let choice = recipe.split_off_first().copied().unwrap_or(0);
        let text = recipe.split_off(..recipe.len().min(usize::from(choice / 4))).unwrap_or_default();
        let key = (!is_vector && choice & 1 == 0).then(|| [&[index], text].concat());
        built.push(key.clone().unwrap_or_else(|| vec![index]));
        // A poor hash, so that strings collide.
        let element = if choice & 2 == 0 && depth > 0 {
            build(builder, recipe, built, depth - 1)
        } else {
            built.push(text.to_vec());
            builder.string(text, text.len() as u64 % 5).into()
        };
        if let Some(key) = key {
            let key = builder.string(&key, key.len() as u64 % 5);
            builder.put_at_string(&mut array, key, element);
        } else {
            builder.put_at_int(&mut array, index.into(), element);
        }
    }
    array.into()
}

fn describe(words: &[u64], steps: usize) -> Vec<Vec<u8>> {
    let (mut found, mut open) = (Vec::new(), vec![image::root(words).iter()]);
    while let Some(array) = open.last_mut().filter(|_| found.len() < steps) {
        let Some((key, value)) = array.next() else {
            open.pop();
            continue;
        };
        found.push(match key {
            KeyNode::Int(index) => vec![index.to_le_bytes()[0]],
            KeyNode::String(text) => text.to_vec(),
        });
        match value {
            Node::Array(inner) => open.push(inner.iter()),
            Node::String(text) => found.push(text.to_vec()),
            _ => {}
        }
    }
    found
}
