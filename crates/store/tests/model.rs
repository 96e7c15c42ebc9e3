//! Seeded random operations, against a plain map.

mod support;

use std::collections::HashMap;

use fastrand::Rng;
use support::{
    MB, add_image, assert_image_matches, assert_sound, assert_space_returns, get, image_of, remove, size, spaces,
    store, value,
};
use zm_store::{Deadline, Member, Space, Store, WriteError};

const SPACES: [Space; 4] = [spaces::COUNTED, spaces::STATE, spaces::CACHE, spaces::TOGETHER];

/// Each value, and whether it may be evicted singly.
type Model = HashMap<(Space, String), (Vec<u8>, bool)>;

fn random_value(rng: &mut Rng) -> Vec<u8> {
    let len = match rng.u32(..100) {
        ..20 => 8,
        20..60 => rng.usize(..300),
        60..98 => rng.usize(..3000),
        _ => rng.usize(..100_000),
    };
    let mut bytes = vec![0; len];
    rng.fill(&mut bytes);
    bytes
}

/// State and held entries are exactly what the model says. Other cache is that, or gone.
fn check(store: &Store, model: &mut Model, key: &(Space, String), seed: u64) {
    let found = get(store, key.0, &key.1);
    if found.is_none() && model.get(key).is_some_and(|&(_, may_go)| may_go) {
        model.remove(key);
    }
    assert!(found.as_ref() == model.get(key).map(|(bytes, _)| bytes), "seed {seed}, key {key:?}");
    assert_image_matches(store, key.0, &key.1);
}

/// Gives how many images were lent.
fn run(seed: u64, steps: usize) -> usize {
    let (store, mut rng, mut model) = (store(MB), Rng::with_seed(seed), Model::new());
    let (mut member, mut lent) = (Member::join(&store), Vec::new());
    let keys = rng.u32(20..1500);
    let mut expunges = 0;
    let mut lent_images = 0;
    for step in 0..steps {
        let number = rng.u32(..keys);
        let key = (rng.choice(SPACES).unwrap(), format!("{number:0width$}", width = number as usize % 90));
        match rng.u32(..100) {
            ..50 => {
                let (bytes, is_dead) = (random_value(&mut rng), rng.u32(..20) == 0);
                let deadline = if is_dead {
                    Deadline::at_ms(1)
                } else {
                    rng.choice([Deadline::NEVER, Deadline::after_seconds(1e5)]).unwrap()
                };
                let may_go = key.0.is_cache() && (key.0 != spaces::TOGETHER || deadline != Deadline::NEVER);
                let outcome =
                    store.set(&store.key(key.0, key.1.as_bytes()).guarded(rng.u32(..8) == 0), value(&bytes), deadline);
                if store.epoch_stats().expunges != expunges {
                    expunges = store.epoch_stats().expunges;
                    model.retain(|key, _| key.0 != spaces::TOGETHER);
                }
                match outcome {
                    Ok(()) if is_dead => drop(model.remove(&key)),
                    Ok(()) => drop(model.insert(key.clone(), (bytes, may_go))),
                    Err(error) => assert_eq!(error, WriteError::Full, "seed {seed}"),
                }
            }
            50..65 => {
                check(&store, &mut model, &key, seed);
                assert_eq!(remove(&store, key.0, &key.1), model.remove(&key).is_some(), "seed {seed}");
            }
            65..75 => {
                let hashed = store.key(key.0, key.1.as_bytes());
                let pinned = store.find(&hashed).and_then(|found| member.pin(&found));
                lent.extend(pinned.map(|bytes| (bytes, model[&key].0.clone())));
            }
            75 if rng.u32(..20) == 0 => {
                store.clear_together();
                expunges = 0;
                model.retain(|key, _| key.0 != spaces::TOGETHER);
            }
            76..90 if add_image(&store, key.0, &key.1) => {
                let image = store.find(&store.key(key.0, key.1.as_bytes())).and_then(|found| found.image());
                if let Some(bytes) = member.pin(&image.unwrap()) {
                    lent.push((bytes, image_of(&model[&key].0)));
                    lent_images += 1;
                }
            }
            _ => {}
        }
        check(&store, &mut model, &key, seed);
        if step % 500 == 499 {
            // SAFETY: the bytes are pinned until `end_request`.
            assert!(lent.drain(..).all(|(bytes, expected)| unsafe { &*bytes } == expected), "seed {seed}");
            member.end_request();
            assert_sound(&store);
        }
    }
    for key in model.keys().cloned().collect::<Vec<_>>() {
        check(&store, &mut model, &key, seed);
    }
    let mut listed = 0;
    for space in SPACES {
        store.list(space, |_| listed += 1);
    }
    assert_eq!(listed, model.len(), "seed {seed}");
    member.end_request();
    for space in SPACES {
        store.remove_all(space, |_, _| true).unwrap();
    }
    assert_eq!(store.space_stats(Space::IMAGE).entries, 0, "seed {seed}: an image has outlived its entry");
    assert_space_returns(&store);
    lent_images
}

#[test]
fn the_store_behaves_as_a_map() {
    let lent_images: usize = (0..size(20, 1000)).map(|seed| run(seed as u64, 10_000)).sum();
    assert!(lent_images > 200, "only {lent_images} images were lent");
}
