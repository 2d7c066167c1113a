//! The module `hash`: checksums and digests.

use std::ops::ControlFlow;

use hmac::{KeyInit, Mac, SimpleHmac};
use md5::Md5;
use sha1::Sha1;
use sha2::digest::common::BlockSizeUser;
use sha2::{Digest, Sha256, Sha512};

use super::crc::{self, Model};
use crate::arithmetic::low_bits;
use crate::diagnostics::words;
use crate::languages::ntlang::builtins::bytes::{bytes_of, data_arg};
use crate::languages::ntlang::builtins::sequences::for_each_item;
use crate::runtime::{Args, Builtin, Caller, Machine, Module, Outcome, StaticType, Type, Value};

pub static MODULE: Module = Module {
    name: "hash",
    doc: "checksums and digests",
    members: &[
        Builtin::calling(
            "hash.crc32",
            &["data", "start?"],
            "the CRC-32 of zip and PNG; start is that of any data before this",
            crc32,
        )
        .returning(StaticType::Integer),
        Builtin::calling(
            "hash.crc",
            &["name", "data"],
            "the CRC that has a catalogue name, or a map of parameters",
            any_crc,
        )
        .returning(StaticType::Integer),
        Builtin::calling("hash.md5", &["data"], "the 16 bytes of the MD5 digest", digest::<Md5>)
            .returning(StaticType::ListOfIntegers),
        Builtin::calling("hash.sha1", &["data"], "the 20 bytes of the SHA-1 digest", digest::<Sha1>)
            .returning(StaticType::ListOfIntegers),
        Builtin::calling("hash.sha256", &["data"], "the 32 bytes of the SHA-256 digest", digest::<Sha256>)
            .returning(StaticType::ListOfIntegers),
        Builtin::calling("hash.sha512", &["data"], "the 64 bytes of the SHA-512 digest", digest::<Sha512>)
            .returning(StaticType::ListOfIntegers),
        Builtin::calling(
            "hash.hmac",
            &["name", "key", "data"],
            "the bytes of the HMAC with a digest such as \"sha256\"",
            hmac,
        )
        .returning(StaticType::ListOfIntegers),
    ],
    synonyms: &[("crc8", "crc"), ("crc16", "crc"), ("crc64", "crc"), ("crc32c", "crc")],
};

/// How many bytes are hashed between two checks for an interrupt.
const BLOCK_BYTES: usize = 1 << 20;

/// Feeds `update` with the argument at `position`: bytes, a string, or a stream of chunks.
fn feed(caller: &mut dyn Caller, args: Args, position: usize, mut update: impl FnMut(&[u8])) -> Outcome<()> {
    let mut in_blocks =
        |m: &Machine, bytes: &[u8]| bytes.chunks(BLOCK_BYTES).try_for_each(|block| m.poll().map(|()| update(block)));
    let m = caller.machine();
    if m.arg(args, position).type_of() != Type::Stream {
        return in_blocks(m, &data_arg(m, args, position)?);
    }
    let each = for_each_item(caller, args, position, |caller, chunk| {
        let m = caller.machine();
        let Value::List(chunk) = chunk else {
            return Err(args
                .bad_value(position, "this stream does not give bytes".to_owned(), m.this_is(m.arg(args, position)))
                .help("`read_chunks(path)` gives one")
                .into());
        };
        in_blocks(m, &bytes_of(m.items(chunk), 0..m.items(chunk).len(), m, position)?).map(ControlFlow::Continue)
    });
    each.map(drop)
}

fn crc32(caller: &mut dyn Caller, args: Args) -> Outcome {
    let start =
        if args.has(1) { low_bits(&*caller.machine().exact_arg(args, 1)?, 32).try_into().unwrap_or(0) } else { 0 };
    let mut hasher = crc32fast::Hasher::new_with_initial(start);
    feed(caller, args, 0, |bytes| hasher.update(bytes))?;
    caller.machine().new_pattern(hasher.finalize().into())
}

fn any_crc(caller: &mut dyn Caller, args: Args) -> Outcome {
    let value = match crc::model(caller.machine(), args)? {
        Model::Catalogued(table) => {
            let mut digest = table.digest();
            feed(caller, args, 1, |bytes| digest.update(bytes))?;
            digest.finalize().into()
        }
        Model::Given(mut given) => {
            feed(caller, args, 1, |bytes| given.update(bytes))?;
            given.finish()
        }
    };
    caller.machine().new_pattern(value.into())
}

fn digest<D: Digest>(caller: &mut dyn Caller, args: Args) -> Outcome {
    let mut hasher = D::new();
    feed(caller, args, 0, |bytes| hasher.update(bytes))?;
    caller.machine().new_bytes(hasher.finalize().to_vec(), 0)
}

fn hmac(caller: &mut dyn Caller, args: Args) -> Outcome {
    let name = caller.machine().str_arg(args, 0)?.to_string();
    match name.to_ascii_lowercase().replace('-', "").as_str() {
        "md5" => hmac_with::<Md5>(caller, args),
        "sha1" => hmac_with::<Sha1>(caller, args),
        "sha256" => hmac_with::<Sha256>(caller, args),
        "sha512" => hmac_with::<Sha512>(caller, args),
        _ => {
            let fault =
                args.bad_value(0, format!("there is no digest named {}", words::code(&name)), "unknown".to_owned());
            Err(fault.help("the digests are `md5`, `sha1`, `sha256` and `sha512`").into())
        }
    }
}

fn hmac_with<D: Digest + BlockSizeUser>(caller: &mut dyn Caller, args: Args) -> Outcome {
    let mut mac = SimpleHmac::<D>::new_from_slice(&data_arg(caller.machine(), args, 1)?)
        .expect("an HMAC takes a key of any length");
    feed(caller, args, 2, |bytes| mac.update(bytes))?;
    caller.machine().new_bytes(mac.finalize().into_bytes().to_vec(), 0)
}
