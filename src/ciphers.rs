//! Offload's encrypted forms, which are stored data: `docs/offload.md` gives them. Nothing here needs PHP.

use aes::Aes256;
use aes::cipher::block_padding::Pkcs7;
use aes::cipher::{BlockModeDecrypt, BlockModeEncrypt, KeyIvInit};
use aes_gcm::aead::{Aead, Payload};
use aes_gcm::{Aes256Gcm, KeyInit};
use hkdf::Hkdf;
use sha2::Sha256;

pub const SEPARATOR: u8 = b':';

const KEY_BYTES: usize = 32;
const IV_BYTES: usize = 16;

const GCM_VERSION: u8 = 1;
const GCM_CONTEXT: &[u8] = b"zm_cache offload aes-256-gcm";
const SALT_BYTES: usize = 16;
const NONCE_BYTES: usize = 12;
const GCM_VERSION_AT: usize = 0;
const GCM_HEAD_BYTES: usize = 1 + SALT_BYTES + NONCE_BYTES;

/// The key id and the ciphertext.
pub fn split_envelope(envelope: &[u8]) -> Option<(&[u8], &[u8])> {
    let at = envelope.iter().position(|&byte| byte == SEPARATOR)?;
    Some((&envelope[..at], &envelope[at + 1..]))
}

/// The IV, then the padded blocks. None if the system has no randomness.
pub fn cbc_encrypt(plain: &[u8], key: &[u8]) -> Option<Vec<u8>> {
    let iv: [u8; IV_BYTES] = random()?;
    let blocks = cbc::Encryptor::<Aes256>::new(&fitted(key).into(), &iv.into()).encrypt_padded_vec::<Pkcs7>(plain);
    Some([&iv[..], &blocks].concat())
}

pub fn cbc_decrypt(sealed: &[u8], key: &[u8]) -> Option<Vec<u8>> {
    let (iv, blocks) = sealed.split_first_chunk::<IV_BYTES>()?;
    cbc::Decryptor::<Aes256>::new(&fitted(key).into(), iv.into()).decrypt_padded_vec::<Pkcs7>(blocks).ok()
}

/// The version, a salt and a nonce, then the ciphertext and its tag. None if the system has no randomness.
pub fn gcm_encrypt(plain: &[u8], key: &[u8]) -> Option<Vec<u8>> {
    let mut head: [u8; GCM_HEAD_BYTES] = random()?;
    head[GCM_VERSION_AT] = GCM_VERSION;
    let (cipher, nonce) = gcm(&head, key)?;
    Some([&head[..], &cipher.encrypt(nonce.into(), Payload { msg: plain, aad: &head }).ok()?].concat())
}

pub fn gcm_decrypt(sealed: &[u8], key: &[u8]) -> Option<Vec<u8>> {
    let (head, body) = sealed.split_first_chunk().filter(|(head, _)| head[GCM_VERSION_AT] == GCM_VERSION)?;
    let (cipher, nonce) = gcm(head, key)?;
    cipher.decrypt(nonce.into(), Payload { msg: body, aad: head }).ok()
}

/// Each value has a key of its own: one key is safe for only 2^32 random nonces, which a busy cache can reach.
fn gcm<'h>(head: &'h [u8; GCM_HEAD_BYTES], key: &[u8]) -> Option<(Aes256Gcm, &'h [u8; NONCE_BYTES])> {
    let (salt, nonce) = head[1..].split_last_chunk()?;
    let mut derived = [0; KEY_BYTES];
    Hkdf::<Sha256>::new(Some(salt), key).expand(GCM_CONTEXT, &mut derived).ok()?;
    Some((Aes256Gcm::new(&derived.into()), nonce))
}

/// Padded with zeros or cut, as `openssl_encrypt()` does.
fn fitted(key: &[u8]) -> [u8; KEY_BYTES] {
    std::array::from_fn(|index| key.get(index).copied().unwrap_or(0))
}

fn random<const N: usize>() -> Option<[u8; N]> {
    let mut bytes = [0; N];
    getrandom::fill(&mut bytes).ok().map(|()| bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_envelope_splits_at_its_first_colon() {
        assert_eq!(split_envelope(b"id:a:b"), Some((&b"id"[..], &b"a:b"[..])));
        assert_eq!(split_envelope(b"id"), None);
    }

    #[test]
    fn cbc_pads_a_short_key_with_zeros() {
        let sealed = cbc_encrypt(b"text", b"key").unwrap();
        assert_eq!(cbc_decrypt(&sealed, b"key\0\0"), Some(b"text".to_vec()));
    }

    #[test]
    fn gcm_refuses_another_key_and_any_changed_byte() {
        let sealed = gcm_encrypt(b"text", b"key").unwrap();
        assert_eq!(gcm_decrypt(&sealed, b"key"), Some(b"text".to_vec()));
        assert_eq!(gcm_decrypt(&sealed, b"other"), None);
        for position in 0..sealed.len() {
            let mut changed = sealed.clone();
            changed[position] ^= 1;
            assert_eq!(gcm_decrypt(&changed, b"key"), None, "byte {position}");
        }
    }
}
