//! A value's hot form as an image, and an image as a PHP value.

use super::image::{self, ROOT, STRING_HEAD_WORDS};
use super::packed::{Damaged, Packed, code, skeleton};
use super::stored::{self, STRING_HEAD_BYTES, tag};
use crate::zend::{Str, Zval};

/// No image takes more for each packed byte.
const MAX_GROWTH: usize = 256;

/// For the address 0. Runs no PHP code, and takes no PHP memory.
pub fn image_of(packed: &Packed) -> Result<Vec<u64>, Damaged> {
    let expected_bytes = packed.php_bytes.min(packed.max_elements() * MAX_GROWTH);
    Ok(image::build(&skeleton::hot_form(packed)?, expected_bytes, Str::hash_of))
}

/// An image or a long string, without a copy. None unless its head is sound: there is no time to check the rest.
///
/// # Safety
/// The image stays as it is for as long as PHP can use the value.
#[inline]
pub unsafe fn in_place(tag: u8, image: *const [u8]) -> Option<Zval> {
    if image.len() < STRING_HEAD_BYTES {
        return None;
    }
    let start = image.cast::<u64>();
    // SAFETY: the image is aligned, has the words that are read, and is flagged immutable.
    unsafe {
        let head = start.cast::<[u64; STRING_HEAD_WORDS]>().read();
        match tag {
            tag::LONG_STRING if stored::is_string_head(head, image.len()) => {
                Some(Zval::from_parts(start as u64, code::STRING.into()))
            }
            tag::IMAGE if head[..=ROOT] == [start as u64, image::immutable(code::ARRAY)] => {
                Some(Zval::from_parts(start.add(ROOT) as u64, code::ARRAY.into()))
            }
            _ => None,
        }
    }
}
