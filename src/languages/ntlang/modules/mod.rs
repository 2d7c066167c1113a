//! NTLang's standard modules. Each is one file. All but the two for grammars have a Cargo feature that leaves them out.

pub mod check;
#[cfg(feature = "module-cli")]
mod cli;
#[cfg(feature = "module-codec")]
mod codec;
#[cfg(feature = "module-hash")]
mod crc;
#[cfg(feature = "module-csv")]
mod csv;
#[cfg(feature = "module-fs")]
mod fs;
#[cfg(feature = "module-hash")]
mod hash;
#[cfg(feature = "module-json")]
mod json;
pub mod lang;
#[cfg(feature = "module-process")]
mod process;
#[cfg(feature = "module-random")]
mod random;
#[cfg(feature = "module-re")]
mod re;
#[cfg(feature = "module-svd")]
mod svd;
mod text_data;
#[cfg(feature = "module-time")]
mod time;

use crate::runtime::Module;

pub const ALL: &[&Module] = &[
    #[cfg(feature = "module-fs")]
    &fs::MODULE,
    #[cfg(feature = "module-process")]
    &process::MODULE,
    #[cfg(feature = "module-re")]
    &re::MODULE,
    #[cfg(feature = "module-json")]
    &json::MODULE,
    #[cfg(feature = "module-csv")]
    &csv::MODULE,
    #[cfg(feature = "module-hash")]
    &hash::MODULE,
    #[cfg(feature = "module-codec")]
    &codec::MODULE,
    #[cfg(feature = "module-time")]
    &time::MODULE,
    #[cfg(feature = "module-random")]
    &random::MODULE,
    #[cfg(feature = "module-cli")]
    &cli::MODULE,
    #[cfg(feature = "module-svd")]
    &svd::MODULE,
    &lang::MODULE,
    &check::MODULE,
];
