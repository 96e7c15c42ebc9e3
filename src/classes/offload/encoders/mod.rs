//! `Aol\Offload\Encoders\*`

mod encrypted;
mod standard;

pub use standard::{interface, standard};

pub fn register() {
    standard::register();
    encrypted::register();
}
