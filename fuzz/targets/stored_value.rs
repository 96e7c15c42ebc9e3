//! Stored values: a packed array reads back as it was written; any bytes are refused, or give a tree whose hot form is a
//! sound image wherever it lies; and no text of `serialize()`, with references or without, upsets its scan.
#![no_main]
#![allow(unexpected_cfgs, reason = "the extension is also built for other versions of PHP")]

#[path = "../../src/value"]
#[allow(dead_code, unused_imports, reason = "the extension uses the rest")]
mod value {
    pub mod image;
    pub mod packed;
    pub mod text_scan;
}

use value::packed::{Key, Node, Packed, Packer, Tree, skeleton};
use value::{image, text_scan};

libfuzzer_sys::fuzz_target!(|input: (&[u8], Vec<(u16, u8)>)| {
    let (mut recipe, damage) = input;
    text_scan::class_names(recipe).for_each(drop);
    assert!(text_scan::php_bytes(recipe) <= 128 * recipe.len() * recipe.len());
    for is_graph in [false, true] {
        try_out(recipe, is_graph);
    }

    let mut packer = Packer::default();
    let mut written = Vec::new();
    pack(&mut packer, &mut recipe, &mut written, 3);
    packer.finish();
    let tree = Tree::parse(&Packed::open(packer.bytes(), false).unwrap()).unwrap();
    let mut read = Vec::new();
    describe(&tree, tree.root, &mut read);
    assert_eq!(read, written);

    let mut bytes = packer.bytes().to_vec();
    for (at, byte) in damage {
        bytes[usize::from(at) % packer.bytes().len()] = byte;
    }
    try_out(&bytes, false);
});

/// Without the checksum, which would stop nearly all damage at the door.
fn try_out(bytes: &[u8], is_graph: bool) {
    let Ok(opened) = Packed::open_unchecked(bytes, is_graph) else { return };
    let Ok(tree) = skeleton::hot_form(&opened) else { return };
    // A poor hash, so that keys collide.
    let mut words = image::build(&tree, 0, |text| text.len() as u64 % 5 + 1);
    assert!(words.len() <= 64 * bytes.len());
    for address in [0x1000, 0x7000_0000] {
        image::rebase(&mut words, address);
        assert_eq!(image::check(&words), Ok(()));
    }
    assert!(skeleton::packed_hot_form(&opened).is_ok());
}

/// Packs an array as `recipe` says, and notes its keys and values in `written`.
fn pack(packer: &mut Packer, recipe: &mut &[u8], written: &mut Vec<Vec<u8>>, depth: usize) {
    let shape = recipe.split_off_first().copied().unwrap_or(0);
    let is_list = shape >= 128 || shape.is_multiple_of(12);
    let names: Vec<_> = (0..shape % 12).map(|index| vec![index; usize::from(shape / 6) + 1]).collect();
    if is_list {
        packer.list(names.len());
    } else {
        packer.map(names.iter().map(|name| Key::of_bytes(name)));
    }
    for name in names {
        written.push(if is_list { name[..1].into() } else { name });
        let choice = recipe.split_off_first().copied().unwrap_or(0);
        if choice.is_multiple_of(2) && depth > 0 {
            pack(packer, recipe, written, depth - 1);
        } else {
            let text = recipe.split_off(..recipe.len().min(usize::from(choice / 4))).unwrap_or_default();
            written.push(text.into());
            packer.string(text);
        }
    }
}

fn describe(tree: &Tree, node: Node, read: &mut Vec<Vec<u8>>) {
    match node {
        Node::Int(index) => read.push(vec![index.to_le_bytes()[0]]),
        Node::String(string) => read.push(tree.string(string).into()),
        Node::Array(array) => {
            for (key, value) in tree.elements(array) {
                describe(tree, key, read);
                describe(tree, value, read);
            }
        }
        _ => unreachable!("nothing else is packed here"),
    }
}
