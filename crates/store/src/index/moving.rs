//! Putting an entry into another block. It gets a new stamp there, and so loses its image.

use super::entry::{Entry, size_for};
use super::key::Key;
use super::stripe::{Place, Stripe};
use super::value::{Body, Listed, Value};
use crate::clock::Deadline;
use crate::error::WriteError;

fn key_of<'k>(entry: Entry, namespace: &'k [u8], name: &'k [u8]) -> Key<'k> {
    let label = entry.label();
    Key { space: label.space(), namespace, name, label, horizon: Deadline::NEVER, is_guarded: false }
}

impl<'s> Stripe<'s> {
    /// Moves the entry at `place` to the spare block. False unless that has its size.
    pub fn move_to_spare(&self, place: Place<'s>) -> bool {
        let Some(entry) = place.entry() else { return false };
        let current = self.current(entry);
        let Listed { namespace, name, note, .. } = current.listed();
        let (key, value) = (key_of(entry, namespace, name), current.value());
        // The sizes differ if the head is damaged.
        let fits = size_for(&key, &value) == entry.size() && self.has_spare_of(entry.size());
        if fits {
            // SAFETY: the spare's size has just been checked.
            unsafe { self.publish(place, &key, &value, entry.form(), Some(note)) };
        }
        fits
    }

    /// Removes the entry at `place`, lets `provide` get a spare for it, and writes it there. False if it is lost.
    pub fn take_out_and_put_back(
        &self,
        place: Place<'s>,
        provide: impl FnOnce() -> Result<(), WriteError>,
    ) -> Result<bool, WriteError> {
        let Some(entry) = place.entry() else { return Ok(false) };
        let current = self.current(entry);
        let (listed, value, form) = (current.listed(), current.value(), entry.form());
        let (namespace, name, note) = (listed.namespace.to_vec(), listed.name.to_vec(), listed.note);
        let (word, bytes) = match value.body {
            Body::Word(word) => (word, Vec::new()),
            Body::Bytes(bytes) => (0, bytes.to_vec()),
            Body::Image(first, second) => (0, [first, second].concat()),
        };
        let key = key_of(entry, &namespace, &name);
        let value = Value { tag: value.tag, body: Body::new(form.shape(), word, &bytes) };
        self.remove(place)?;
        provide()?;
        let fits = self.has_spare_of(size_for(&key, &value));
        if fits {
            // SAFETY: the spare's size has just been checked.
            unsafe { self.publish(self.place_to_write(&key), &key, &value, form, Some(note)) };
        }
        Ok(fits)
    }
}
