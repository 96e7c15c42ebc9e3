//! An *image* is a second, larger form of one version of an entry, which its readers can borrow.
//!
//! It is an entry of its own in `Space::IMAGE`, further down the same chain, and its key is that version's stamp. A reader
//! finds the live entry first, and only then looks for the image of that. No stamp is used twice, so an image can never
//! bring back what a write has replaced, and it can be added or lost at any moment. It goes when its entry does. One that
//! a killed writer has left behind is never found again, and is the first to give up its room.

use std::sync::atomic::Ordering::Relaxed;

use super::Index;
use super::entry::Entry;
use super::key::Key;
use super::stripe::{Place, Stripe};
use super::value::Shape;
use crate::error::WriteError;
use crate::space::Space;
use crate::units::Units;

/// Names one value of one key for good.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Version {
    pub hash: u32,
    pub stamp: u64,
}

/// What the key of a version's image is made from.
pub struct ImageName {
    hash: u32,
    stamp: [u8; 8],
}

impl Version {
    /// A hash of both parts.
    #[inline(always)]
    #[must_use]
    pub fn mixed(self) -> u64 {
        let product = (self.stamp ^ u64::from(self.hash) << 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        product ^ product >> 32
    }

    #[inline(always)]
    pub(crate) fn image_name(self) -> ImageName {
        ImageName { hash: self.hash, stamp: self.stamp.to_ne_bytes() }
    }
}

impl ImageName {
    #[inline(always)]
    pub fn key(&self) -> Key<'_> {
        Key::with_hash(Space::IMAGE, &self.stamp, self.hash)
    }
}

impl Entry<'_> {
    /// None unless it is of the one shape that can have an image.
    #[inline(always)]
    pub(super) fn version_for_image(self) -> Option<Version> {
        let version = Version { hash: self.label().hash(), stamp: self.word().load(Relaxed) };
        (self.form().shape() == Shape::Bytes).then_some(version)
    }
}

impl Index {
    /// What all images take. After a kill it may be too low, until `set_image_size`.
    #[inline]
    pub fn image_size(&self) -> Units {
        Units::new(self.tables.state.image_size.load(Relaxed))
    }

    /// Each bucket that may have an image, from `start` on and then those before it.
    pub fn buckets_with_images(&self, start: usize) -> impl Iterator<Item = usize> {
        self.tables.image_hints.one_turn(start)
    }

    pub fn set_image_size(&self, size: Units) {
        self.tables.state.image_size.store(size.count(), Relaxed);
    }

    pub(super) fn count_image(&self, added: Units, removed: Units) {
        let change = |size: u32| Some(size.saturating_add(added.count()).saturating_sub(removed.count()));
        let _ = self.tables.state.image_size.try_update(Relaxed, Relaxed, change);
    }
}

impl<'s> Stripe<'s> {
    /// The place of the bucket's first image. If there is none, the bucket loses its hint.
    pub fn first_image(&self, bucket: usize) -> Place<'s> {
        let place = self.search(bucket, |entry| entry.label().space() == Space::IMAGE);
        if place.entry().is_none() {
            self.index().tables.image_hints.clear(bucket);
        }
        place
    }

    /// The end of the chain. None if the version is no longer there, or has an image.
    pub fn place_for_image(&self, version: Version) -> Option<Place<'s>> {
        let bucket = self.index().bucket_of(version.hash);
        self.search(bucket, |entry| entry.version_for_image() == Some(version)).entry()?;
        let place = self.place_to_write(&version.image_name().key());
        place.entry().is_none().then_some(place)
    }

    /// For a version that has just been unlinked and disposed of. An error is as that of `remove`.
    #[cold]
    pub(super) fn remove_image_of(&self, version: Version) -> Result<(), WriteError> {
        self.remove(self.place_to_write(&version.image_name().key()))
    }
}
