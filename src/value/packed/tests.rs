use super::*;

fn packed(write: impl FnOnce(&mut Packer)) -> Vec<u8> {
    let mut packer = Packer::default();
    packer.start();
    write(&mut packer);
    packer.finish();
    packer.bytes().into()
}

fn parse(bytes: &[u8]) -> Result<Tree<'_>, Damaged> {
    Tree::parse(&Packed::open(bytes, false)?)
}

fn values(tree: &Tree) -> Vec<Node> {
    let Node::Array(root) = tree.root else { panic!("the root is no array") };
    tree.values(root).into()
}

fn rows(count: usize) -> Vec<u8> {
    packed(|packer| {
        packer.list(count);
        for _ in 0..count {
            packer.map([Key::of_bytes(b"name"), Key::Int(-7)].into_iter());
            packer.string(b"the same text");
            packer.simple(None);
        }
    })
}

#[test]
fn ints_come_back_at_the_edge_of_each_width() {
    let edges = [0, 11, 12, 0xff, 0x100, 0xffff, 0x1_0000, 0xffff_ffff, 0x1_0000_0000, i64::MAX];
    let ints: Vec<_> = edges.into_iter().flat_map(|int| [int, !int]).collect();
    let bytes = packed(|packer| {
        packer.list(ints.len());
        for &int in &ints {
            packer.int(int);
        }
    });
    assert_eq!(values(&parse(&bytes).unwrap()), ints.into_iter().map(Node::Int).collect::<Vec<_>>());
}

#[test]
fn floats_keep_every_bit() {
    for float in [0.0, -0.0, 0.1, 1.5, f64::MIN_POSITIVE, f64::INFINITY, f64::NAN] {
        assert_eq!(Token::of_float(float).float().to_bits(), float.to_bits());
    }
}

#[test]
fn next_keys_come_back() {
    for key in [NO_NEXT_KEY, -1, 0, 5, i64::MAX] {
        assert_eq!(Token::of_next_key(key).next_key(), key);
    }
}

#[test]
fn a_row_like_an_earlier_one_takes_a_byte_for_each_part() {
    assert_eq!(rows(3).len() - rows(2).len(), 3);
}

#[test]
fn rows_share_their_keys_and_strings_in_the_tree() {
    let bytes = rows(3);
    let tree = parse(&bytes).unwrap();
    for row in values(&tree) {
        let Node::Array(row) = row else { panic!("a row is no array") };
        assert_eq!(
            tree.elements(row).collect::<Vec<_>>(),
            [(Node::String(0), Node::String(1)), (Node::Int(-7), Node::Null)]
        );
        assert_eq!(tree.next_key(row), -6);
    }
    assert_eq!(tree.string(1), b"the same text");
}

#[test]
fn any_changed_or_missing_byte_is_noticed() {
    let bytes = rows(3);
    for at in 0..bytes.len() {
        let mut changed = bytes.clone();
        changed[at] ^= 1;
        assert!(parse(&changed).is_err(), "{at}");
        assert!(parse(&bytes[..at]).is_err(), "{at}");
    }
}

#[test]
fn more_elements_than_bytes_are_refused_before_room_is_made() {
    assert!(parse(&packed(|packer| packer.token(kind::LIST, u64::MAX))).is_err());
    assert!(parse(&packed(|packer| (0..100).for_each(|_| packer.list(100)))).is_err());
}

#[test]
fn depth_is_bounded_also_through_shared_arrays() {
    let chain = |links: u64| {
        packed(|packer| {
            packer.list(links as usize + 1);
            packer.token(kind::KEEP, 0);
            packer.list(0);
            for link in 0..links {
                packer.token(kind::KEEP, 0);
                packer.list(1);
                packer.token(kind::KEPT, link);
            }
        })
    };
    assert!(parse(&chain(1000)).is_ok());
    assert!(parse(&chain(MAX_LEVELS.into())).is_err());
}

#[test]
fn an_array_cannot_contain_itself() {
    let bytes = packed(|packer| {
        packer.token(kind::KEEP, 0);
        packer.list(1);
        packer.token(kind::KEPT, 0);
    });
    assert!(parse(&bytes).is_err());
}
