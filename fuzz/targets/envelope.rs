//! Encrypted envelopes: nothing panics, nothing forged is accepted by GCM, and what is sealed opens.
#![no_main]

#[path = "../../src/ciphers.rs"]
mod ciphers;

use ciphers::{cbc_decrypt, cbc_encrypt, gcm_decrypt, gcm_encrypt, split_envelope};

libfuzzer_sys::fuzz_target!(|envelope: &[u8]| {
    let Some((key, body)) = split_envelope(envelope) else { return };
    cbc_decrypt(body, key);
    assert_eq!(gcm_decrypt(body, key), None);
    assert_eq!(cbc_decrypt(&cbc_encrypt(body, key).unwrap(), key).as_deref(), Some(body));
    let mut sealed = gcm_encrypt(body, key).unwrap();
    assert_eq!(gcm_decrypt(&sealed, key).as_deref(), Some(body));
    let at = key.len() % sealed.len();
    sealed[at] ^= 1;
    assert_eq!(gcm_decrypt(&sealed, key), None);
});
