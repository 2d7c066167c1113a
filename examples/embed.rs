//! A test rig: a script drives a simulated serial port through its registers.
//!
//! cargo run --no-default-features --example embed

use std::cell::RefCell;
use std::io::stdout;
use std::rc::Rc;
use std::time::Duration;

use ntlang::{Error, FileAccess, Integers, Interpreter, Options};

const CONTROL: u32 = 0x4000_0000;
const STATUS: u32 = 0x4000_0004;
const DATA: u32 = 0x4000_0008;
const READY: u32 = 1 << 31;

#[derive(Default)]
struct Port {
    control: u32,
    /// How many more reads of the status will find it busy.
    busy_for: u32,
    sent: Vec<u8>,
}

impl Port {
    fn read(&mut self, address: u32) -> Result<u32, String> {
        match address {
            CONTROL => Ok(self.control),
            STATUS => {
                self.busy_for = self.busy_for.saturating_sub(1);
                Ok(if self.control & 1 == 1 && self.busy_for == 0 { READY } else { 0 })
            }
            _ => Err(format!("bus fault: nothing to read at {address:#010x}")),
        }
    }

    fn write(&mut self, address: u32, value: u32) -> Result<(), String> {
        match address {
            CONTROL => self.control = value,
            DATA if self.busy_for > 0 => return Err("overrun: the port is busy".to_owned()),
            DATA => {
                self.sent.push(value as u8);
                self.busy_for = 3;
            }
            _ => return Err(format!("bus fault: nothing to write at {address:#010x}")),
        }
        Ok(())
    }
}

const REGISTERS: &str = "CONTROL = 0x4000_0000; STATUS = CONTROL + 4; DATA = CONTROL + 8";

const DRIVER: &str = r#"
import "port.ntl"

fn set_up(baud) {
    var control = 0
    control[15:4] = clock_hz / baud / 16
    control[0] = 1
    poke(port.CONTROL, control)
    print("control is {peek(port.CONTROL):#010x}")
}

fn send(bytes) {
    for byte in bytes {
        while peek(port.STATUS)[31] == 0 { }
        poke(port.DATA, byte)
    }
    len(bytes)
}

try { peek(0xDEAD_0000) } catch error { print("caught: {error.message}") }
"#;

fn main() -> Result<(), Error> {
    let mut options = Options::default();
    options.integers = Integers::unsigned(32);
    options.files = FileAccess::Denied;
    let mut rig = Interpreter::new(&options);

    let port = Rc::new(RefCell::new(Port::default()));
    let (reader, writer) = (port.clone(), port.clone());
    rig.register("peek", move |address: u32| reader.borrow_mut().read(address));
    rig.register("poke", move |address: u32, value: u32| writer.borrow_mut().write(address, value));
    rig.add_module("port.ntl", REGISTERS);
    rig.set("clock_hz", 48_000_000)?;
    rig.eval::<()>("driver.ntl", DRIVER, &mut stdout())?;

    // The port is still off, so this would wait for ever.
    let watchdog = rig.stopper();
    std::thread::spawn(move || {
        std::thread::sleep(Duration::from_millis(50));
        watchdog.stop();
    });
    let hung = rig.call::<usize>("send", (b"?".to_vec(),), &mut stdout());
    println!("the watchdog fired: {}", hung.is_err_and(|error| error.is_stopped()));

    rig.call::<()>("set_up", (115_200,), &mut stdout())?;
    let count: usize = rig.call("send", (b"hello".to_vec(),), &mut stdout())?;
    println!("sent {count} bytes: {}", String::from_utf8_lossy(&port.borrow().sent));
    Ok(())
}
