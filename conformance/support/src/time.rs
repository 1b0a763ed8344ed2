use std::time::Duration;

/// A time as flags take it.
pub fn duration(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let span = seconds.or_else(|| humantime::parse_duration(text).ok());
    span.filter(|span| !span.is_zero() && span.as_secs() < 1 << 32)
        .ok_or("a time is a number of seconds above 0, or a span such as 15m")
}
