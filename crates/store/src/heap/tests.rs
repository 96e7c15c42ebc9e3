use super::*;
use crate::segment::Mapping;
use crate::units::Bytes;

const NO_RESERVE: Units = Units::ZERO;

/// The handles lie in the segment, as the journal demands.
fn with_heap(test: impl FnOnce(&LockedHeap, &[Handle])) {
    let mapping = Mapping::anonymous(Bytes(1 << 20)).unwrap();
    // SAFETY: the mapping outlives the heap, and handles are atomics.
    let (handles, heap) = unsafe {
        let mut carver = Carver::new(mapping.memory());
        (carver.many(64), Heap::carve(carver))
    };
    heap.format();
    let heap = heap.lock().unwrap();
    test(&heap, handles);
    heap.audit().unwrap();
}

fn allocate(heap: &LockedHeap, size: u32, handle: &Handle) -> Position {
    assert!(heap.allocate(Units::new(size), NO_RESERVE, handle));
    handle.get().unwrap()
}

#[test]
fn a_freed_block_merges_with_both_neighbours() {
    with_heap(|heap, handles| {
        let blocks = [0, 1, 2, 3].map(|index| allocate(heap, 10, &handles[index]));
        for index in [0, 2, 1] {
            heap.release(&handles[index]);
        }
        assert!(heap.is_free(blocks[0]));
        assert_eq!(heap.next(blocks[0]), blocks[3]);
    });
}

#[test]
fn the_smallest_hole_that_fits_is_taken() {
    with_heap(|heap, handles| {
        let blocks: Vec<_> =
            [50, 2, 20, 2, 30, 2].iter().zip(handles).map(|(&size, it)| allocate(heap, size, it)).collect();
        for index in [0, 2, 4] {
            heap.release(&handles[index]);
        }
        assert_eq!(allocate(heap, 25, &handles[0]), blocks[4]);
        assert_eq!(allocate(heap, 20, &handles[2]), blocks[2]);
    });
}

#[test]
fn the_reserve_stays_in_one_piece_unless_it_may_be_used() {
    with_heap(|heap, handles| {
        let reserve = Units::new(1024);
        assert!(heap.allocate(heap.size() - reserve, reserve, &handles[0]));
        assert!(!heap.allocate(Units::new(2), reserve, &handles[1]));
        assert!(heap.allocate(Units::new(2), NO_RESERVE, &handles[1]));
        assert_eq!(heap.reserves(reserve), 0);
    });
}

#[test]
fn a_block_grows_over_free_space_and_splits_at_its_front() {
    with_heap(|heap, handles| {
        let first = [0, 1, 2].map(|index| allocate(heap, 10, &handles[index]))[0];
        heap.release(&handles[1]);
        heap.absorb_next(first);
        assert_eq!(heap.size_at(first), Units::new(20));
        heap.split(&handles[0], Units::new(4), &handles[1]);
        assert_eq!((handles[1].get(), handles[0].get()), (Some(first), Some(first + Units::new(4))));
        assert_eq!(heap.size_at(first + Units::new(4)), Units::new(16));
    });
}

#[test]
fn the_cursor_follows_a_merge() {
    with_heap(|heap, handles| {
        let blocks = [0, 1, 2].map(|index| allocate(heap, 10, &handles[index]));
        heap.set_cursor(blocks[1]);
        heap.release(&handles[1]);
        assert_eq!(heap.cursor(), blocks[1]);
        heap.release(&handles[0]);
        assert_eq!(heap.cursor(), blocks[0]);
    });
}

#[test]
fn an_unfinished_transaction_is_undone() {
    with_heap(|heap, handles| {
        let block = allocate(heap, 10, &handles[0]);
        heap.assign(&handles[0], None);
        heap.unlist(heap.next(block), heap.free_size());
        assert!(heap.audit().is_err());
        heap.state.journal.roll_back(heap.memory);
        assert_eq!(handles[0].get(), Some(block));
    });
}

#[test]
fn seeded_allocations_never_overlap_and_all_space_returns() {
    with_heap(|heap, handles| {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let (handle, most) = (&handles[rng.usize(..handles.len())], 1 << rng.u32(1..13));
            heap.release(handle);
            heap.allocate(Units::new(rng.u32(1..most)), NO_RESERVE, handle);
            let mut named: Vec<_> = handles.iter().filter_map(Handle::get).collect();
            named.sort();
            assert_eq!(heap.audit(), Ok(named));
        }
        for handle in handles {
            heap.release(handle);
        }
        assert_eq!(heap.size_at(heap.start()), heap.size());
    });
}
