//! Cyclic redundancy checks, by their names in Greg Cook's catalogue or by their parameters.

use std::rc::Rc;

use crc::{Algorithm, Crc, Table};
use foldhash::HashMap;

use crate::arithmetic::low_bits;
use crate::diagnostics::words;
use crate::runtime::{Args, Machine, MapId, Outcome, Type, Value};

macro_rules! catalogue {
    ($($name:ident)*) => {
        [$((stringify!($name), {
            let it = crc::$name;
            Algorithm {
                width: it.width,
                poly: it.poly as u64,
                init: it.init as u64,
                refin: it.refin,
                refout: it.refout,
                xorout: it.xorout as u64,
                check: it.check as u64,
                residue: it.residue as u64,
            }
        }),)*]
    };
}

static CATALOGUE: &[(&str, Algorithm<u64>)] = &catalogue! {
    CRC_3_GSM CRC_3_ROHC CRC_4_G_704 CRC_4_INTERLAKEN CRC_5_EPC_C1G2 CRC_5_G_704 CRC_5_USB CRC_6_CDMA2000_A
    CRC_6_CDMA2000_B CRC_6_DARC CRC_6_G_704 CRC_6_GSM CRC_7_MMC CRC_7_ROHC CRC_7_UMTS CRC_8_AUTOSAR CRC_8_BLUETOOTH
    CRC_8_CDMA2000 CRC_8_DARC CRC_8_DVB_S2 CRC_8_GSM_A CRC_8_GSM_B CRC_8_HITAG CRC_8_I_432_1 CRC_8_I_CODE CRC_8_LTE
    CRC_8_MAXIM_DOW CRC_8_MIFARE_MAD CRC_8_NRSC_5 CRC_8_OPENSAFETY CRC_8_ROHC CRC_8_SAE_J1850 CRC_8_SMBUS
    CRC_8_TECH_3250 CRC_8_WCDMA CRC_10_ATM CRC_10_CDMA2000 CRC_10_GSM CRC_11_FLEXRAY CRC_11_UMTS CRC_12_CDMA2000
    CRC_12_DECT CRC_12_GSM CRC_12_UMTS CRC_13_BBC CRC_14_DARC CRC_14_GSM CRC_15_CAN CRC_15_MPT1327 CRC_16_ARC
    CRC_16_CDMA2000 CRC_16_CMS CRC_16_DDS_110 CRC_16_DECT_R CRC_16_DECT_X CRC_16_DNP CRC_16_EN_13757 CRC_16_GENIBUS
    CRC_16_GSM CRC_16_IBM_3740 CRC_16_IBM_SDLC CRC_16_ISO_IEC_14443_3_A CRC_16_KERMIT CRC_16_LJ1200 CRC_16_M17
    CRC_16_MAXIM_DOW CRC_16_MCRF4XX CRC_16_MODBUS CRC_16_NRSC_5 CRC_16_OPENSAFETY_A CRC_16_OPENSAFETY_B
    CRC_16_PROFIBUS CRC_16_RIELLO CRC_16_SPI_FUJITSU CRC_16_T10_DIF CRC_16_TELEDISK CRC_16_TMS37157 CRC_16_UMTS
    CRC_16_USB CRC_16_XMODEM CRC_17_CAN_FD CRC_21_CAN_FD CRC_24_BLE CRC_24_FLEXRAY_A CRC_24_FLEXRAY_B
    CRC_24_INTERLAKEN CRC_24_LTE_A CRC_24_LTE_B CRC_24_OPENPGP CRC_24_OS_9 CRC_30_CDMA CRC_31_PHILIPS CRC_32_AIXM
    CRC_32_AUTOSAR CRC_32_BASE91_D CRC_32_BZIP2 CRC_32_CD_ROM_EDC CRC_32_CKSUM CRC_32_ISCSI CRC_32_ISO_HDLC
    CRC_32_JAMCRC CRC_32_MEF CRC_32_MPEG_2 CRC_32_XFER CRC_40_GSM CRC_64_ECMA_182 CRC_64_GO_ISO CRC_64_MS CRC_64_NVME
    CRC_64_REDIS CRC_64_WE CRC_64_XZ
};

/// Other well-known names, each with its name in the catalogue.
const ALIASES: [(&str, &str); 12] = [
    ("CRC-8", "CRC-8/SMBUS"),
    ("CRC-8/ITU", "CRC-8/I-432-1"),
    ("CRC-8/MAXIM", "CRC-8/MAXIM-DOW"),
    ("CRC-16", "CRC-16/ARC"),
    ("CRC-16/AUG-CCITT", "CRC-16/SPI-FUJITSU"),
    ("CRC-16/BUYPASS", "CRC-16/UMTS"),
    ("CRC-16/CCITT-FALSE", "CRC-16/IBM-3740"),
    ("CRC-16/MAXIM", "CRC-16/MAXIM-DOW"),
    ("CRC-16/X-25", "CRC-16/IBM-SDLC"),
    ("CRC-32", "CRC-32/ISO-HDLC"),
    ("CRC-32/POSIX", "CRC-32/CKSUM"),
    ("CRC-32C", "CRC-32/ISCSI"),
];

const PARAMETERS: [&str; 6] = ["width", "poly", "init", "refin", "refout", "xorout"];

pub enum Model {
    Catalogued(Rc<Crc<u64, Table<16>>>),
    /// The crate needs its parameters to be static, so these have an implementation of their own.
    Given(Box<GivenCrc>),
}

/// The tables of the named checks that have been used, by the names as they were written.
#[derive(Default)]
struct Tables(HashMap<String, Rc<Crc<u64, Table<16>>>>);

/// A name without its case and punctuation.
fn bare(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphanumeric).map(|letter| letter.to_ascii_uppercase()).collect()
}

/// The check that the first argument names or describes.
pub fn model(m: &mut Machine, args: Args) -> Outcome<Model> {
    let name = match m.arg(args, 0) {
        Value::Map(parameters) => return Ok(Model::Given(GivenCrc::new(&given(m, args, parameters)?))),
        Value::String(name) => bare(&m.str(name)),
        _ => return Err(m.wrong_type(args, 0, &[Type::String, Type::Map]).into()),
    };
    if let Some(known) = m.state::<Tables>().0.get(&name) {
        return Ok(Model::Catalogued(known.clone()));
    }
    // One check is wider than the others' type.
    if name == "CRC82DARC" {
        return Ok(Model::Given(GivenCrc::new(&crc::CRC_82_DARC)));
    }
    let own = ALIASES.iter().find(|(alias, _)| bare(alias) == name).map_or(name.clone(), |(_, own)| bare(own));
    let Some((_, algorithm)) = CATALOGUE.iter().find(|(known, _)| bare(known) == own) else {
        let written = m.str_arg(args, 0)?.to_uppercase();
        let names = Vec::from_iter(
            CATALOGUE.iter().map(|(known, _)| known.replacen('_', "-", 1).replacen('_', "/", 1).replace('_', "-")),
        );
        let help = words::did_you_mean(&written, names.iter().map(String::as_str)).unwrap_or(
            "some are `CRC-16/MODBUS`, `CRC-16/XMODEM`, `CRC-16/KERMIT`, `CRC-16/CCITT-FALSE` and `CRC-32/MPEG-2`"
                .to_owned(),
        );
        return Err(args
            .bad_value(0, format!("there is no CRC named {}", words::code(&written)), "unknown".to_owned())
            .help(help)
            .into());
    };
    let table = Rc::new(Crc::<u64, Table<16>>::new(algorithm));
    m.state::<Tables>().0.insert(name, table.clone());
    Ok(Model::Catalogued(table))
}

fn given(m: &Machine, args: Args, parameters: MapId) -> Outcome<Algorithm<u128>> {
    let bad = |message: String| {
        let example = "write, for example, `[\"width\": 16, \"poly\": 0x8005, \"init\": 0xFFFF, \"refin\": true, \"refout\": true, \"xorout\": 0]`";
        args.bad_value(0, message, "these are the parameters".to_owned()).help(example)
    };
    let mut values = [None; PARAMETERS.len()];
    for (key, value) in m.memory.heap.maps[parameters].iter() {
        let index = PARAMETERS.iter().position(|&name| matches!(key, Value::String(key) if *m.str(key) == *name));
        values[index.ok_or_else(|| bad(format!("a CRC has no parameter {}", m.shown(key))))?] = Some(value);
    }
    let [width, poly, init, refin, refout, xorout] = values;
    let width = width.and_then(|width| m.saturated(width)).filter(|width| (1..=128).contains(width));
    let width = width.ok_or_else(|| bad("a CRC needs a `width` from 1 to 128".to_owned()))? as u32;
    let number = |name: &str, value: Option<Value>| {
        // A literal as wide as the word may be negative, and a polynomial may be written with its top bit.
        let number = value
            .and_then(|value| m.integer(value))
            .map(|number| low_bits(&number, m.word.bits().unwrap_or(width + 2)));
        let number = number.filter(|number| number >> width as usize <= u8::from(name == "poly").into());
        let number = number.and_then(|number| u128::try_from(low_bits(&number.into(), width)).ok());
        number.ok_or_else(|| bad(format!("a CRC needs a `{name}` that is an integer of {width} bits")))
    };
    let flag = |name: &str, value: Value| match value {
        Value::True | Value::False => Ok(value == Value::True),
        _ => Err(bad(format!("a CRC's `{name}` is a bool"))),
    };
    let (zero, refin) = (Some(Value::Int(0)), refin.unwrap_or(Value::False));
    Ok(Algorithm {
        width: width as u8,
        poly: number("poly", poly)?,
        init: number("init", init.or(zero))?,
        refin: flag("refin", refin)?,
        refout: flag("refout", refout.unwrap_or(refin))?,
        xorout: number("xorout", xorout.or(zero))?,
        check: 0,
        residue: 0,
    })
}

/// A table-driven CRC, whose register is kept in the top bits of an integer.
pub struct GivenCrc {
    table: [u128; 256],
    register: u128,
    unused_bits: u32,
    reflects_input: bool,
    reflects_output: bool,
    final_mask: u128,
}

impl GivenCrc {
    fn new(algorithm: &Algorithm<u128>) -> Box<Self> {
        let unused_bits = 128 - u32::from(algorithm.width);
        let step = |bits: u128, _| bits << 1 ^ if bits >> 127 == 1 { algorithm.poly << unused_bits } else { 0 };
        Box::new(Self {
            table: std::array::from_fn(|byte| (0..8).fold((byte as u128) << 120, step)),
            register: algorithm.init << unused_bits,
            unused_bits,
            reflects_input: algorithm.refin,
            reflects_output: algorithm.refout,
            final_mask: algorithm.xorout,
        })
    }

    pub fn update(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            let byte = if self.reflects_input { byte.reverse_bits() } else { byte };
            self.register = self.register << 8 ^ self.table[usize::from((self.register >> 120) as u8 ^ byte)];
        }
    }

    pub fn finish(&self) -> u128 {
        (if self.reflects_output { self.register.reverse_bits() } else { self.register >> self.unused_bits })
            ^ self.final_mask
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_implementations_give_every_published_check_value() {
        for (name, algorithm) in CATALOGUE {
            let &Algorithm { width, poly, init, refin, refout, xorout, check, .. } = algorithm;
            let [poly, init, xorout] = [poly, init, xorout].map(u128::from);
            let mut given =
                GivenCrc::new(&Algorithm { width, poly, init, refin, refout, xorout, check: 0, residue: 0 });
            given.update(b"123456789");
            assert_eq!(given.finish(), check.into(), "{name}");
            assert_eq!(Crc::<u64, Table<16>>::new(algorithm).checksum(b"123456789"), check, "{name}");
        }
    }
}
