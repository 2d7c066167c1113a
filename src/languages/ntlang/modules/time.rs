//! The module `time`. A time is a number of seconds since 1970 began in UTC.

use std::time::Duration;

use jiff::civil::DateTime;
use jiff::fmt::strtime;
use jiff::fmt::temporal::DateTimeParser;
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};

use crate::diagnostics::{Code, words};
use crate::runtime::{Args, Builtin, Fault, Machine, Module, Outcome, Part, StaticType, Value};

pub static MODULE: Module = Module {
    name: "time",
    doc: "the time of day, and dates as text",
    members: &[
        Builtin::new("time.now", &[], "the seconds since 1970 began in UTC, as a real", |m, _| {
            Ok(Value::real(m.host.system.now().as_secs_f64()))
        })
        .returning(StaticType::Real),
        Builtin::new("time.sleep", &["seconds"], "waits for so many seconds", sleep),
        Builtin::new(
            "time.format",
            &["seconds", "format?", "zone?"],
            "a time as text, by default in ISO 8601 and UTC",
            format,
        )
        .returning(StaticType::String),
        Builtin::new("time.parse", &["text", "format?", "zone?"], "the time that a text stands for, as a real", parse)
            .returning(StaticType::Real),
    ],
    synonyms: &[("time", "now"), ("strftime", "format"), ("strptime", "parse")],
};

/// How long a sleep lasts between two checks for an interrupt.
const NAP: Duration = Duration::from_millis(20);
const FORMAT_HELP: &str = "`%Y-%m-%d` is the date, `%H:%M:%S` the time of day, and `%%` a percent sign";

fn sleep(m: &mut Machine, args: Args) -> Outcome {
    let length = Duration::try_from_secs_f64(m.number_arg(args, 0)?)
        .map_err(|_| args.bad_value(0, "cannot sleep for this long".to_owned(), m.this_is(m.arg(args, 0))))?;
    m.flush()?;
    let (system, mut left) = (m.host.system, length);
    let start = system.clock();
    while !left.is_zero() {
        system.sleep(left.min(NAP));
        m.poll()?;
        // A nap may last longer than was asked, and a system may have no clock.
        left = left.saturating_sub(NAP).min(length.saturating_sub(system.clock() - start));
    }
    Ok(Value::None)
}

/// The zone in the third argument: `UTC`, `local`, an offset, or a name in the system's database.
fn zone_arg(m: &Machine, args: Args) -> Outcome<TimeZone> {
    let (system, name) = (m.host.system, m.optional_string_arg(args, 2)?);
    let in_database = |name: Option<&str>| TimeZone::tzif(name.unwrap_or("local"), &system.time_zone(name)?).ok();
    let zone = match name.as_deref() {
        None | Some("UTC" | "utc" | "Z") => Some(TimeZone::UTC),
        Some("local") => match system.variable("TZ").filter(|_| m.settings.reads_environment) {
            Some(stated) => in_database(Some(stated.trim_start_matches(':'))).or_else(|| TimeZone::posix(&stated).ok()),
            None => in_database(None),
        }
        .or(Some(TimeZone::UTC)),
        Some(offset) if offset.starts_with(['+', '-']) => DateTimeParser::new().parse_time_zone(offset).ok(),
        named => in_database(named),
    };
    zone.ok_or_else(|| {
        let message = format!("there is no time zone {}", words::code(&name.unwrap_or_default()));
        let help = "a zone is `UTC`, `local`, an offset such as `+02:00`, or a name that the system knows, such as `Europe/Paris`";
        args.bad_value(2, message, "unknown".to_owned()).help(help).into()
    })
}

fn format(m: &mut Machine, args: Args) -> Outcome {
    // A real has no more than microseconds for a time of today, and further digits would show its rounding.
    let microseconds = (m.number_arg(args, 0)? * 1e6).round();
    let time = Timestamp::from_duration(SignedDuration::from_micros(microseconds as i64))
        .ok()
        .filter(|_| microseconds.is_finite());
    let time = time.ok_or_else(|| {
        args.bad_value(0, "this time is outside the years -9999 to 9999".to_owned(), m.this_is(m.arg(args, 0)))
            .help("a time is in seconds; divide milliseconds by 1000")
    })?;
    let zone = zone_arg(m, args)?;
    let iso = if zone == TimeZone::UTC { "%Y-%m-%dT%H:%M:%SZ" } else { "%Y-%m-%dT%H:%M:%S%:z" };
    let pattern = m.optional_string_arg(args, 1)?.unwrap_or(iso.to_owned());
    // One directive can be padded to 255 characters.
    m.need_space(pattern.len().saturating_mul(64))?;
    let text = strtime::format(&pattern, &time.to_zoned_datetime(zone)).map_err(|error| {
        args.bad_value(1, "this is not a format for a time".to_owned(), error.to_string()).help(FORMAT_HELP)
    })?;
    m.adopt_string(text)
}

fn parse(m: &mut Machine, args: Args) -> Outcome {
    let (text, pattern, zone) = (m.str_arg(args, 0)?, m.optional_string_arg(args, 1)?, zone_arg(m, args)?);
    let time = match &pattern {
        Some(pattern) => strtime::parse(pattern, text.trim()).and_then(|parts| {
            match parts.offset().is_some() || parts.timestamp().is_some() {
                true => parts.to_timestamp(),
                false if parts.year().is_none() && parts.month().is_none() && parts.day().is_none() => {
                    zone.to_timestamp(jiff::civil::date(1970, 1, 1).to_datetime(parts.to_time()?))
                }
                false => zone.to_timestamp(parts.to_datetime()?),
            }
        }),
        None => text.trim().parse::<Timestamp>().or_else(|_| zone.to_timestamp(text.trim().parse::<DateTime>()?)),
    };
    let time = time.map_err(|error| {
        let form = pattern.as_deref().map_or("ISO 8601".to_owned(), words::code);
        Fault::new(Code::BadData, format!("{} is not a time in the format {form}", m.shown(m.arg(args, 0))))
            .label(Part::Operand(0), words::shorten(&error.to_string(), 200).into_owned())
            .help(format!("in a format, {FORMAT_HELP}"))
    })?;
    Ok(Value::real(time.as_duration().as_secs_f64()))
}
