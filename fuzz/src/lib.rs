//! What each fuzz target does with its bytes. The SDK's tests run the same code on the files in `seeds`.

pub mod pole;
pub mod replies;
pub mod settings;
pub mod text;

use vfd_sdk::Settings;

/// Settings that never refresh by themselves, because that goes by the real clock.
fn named(pairs: &[(&str, &str)]) -> Settings {
    let start = Settings::new().refresh_interval(std::time::Duration::ZERO);
    pairs.iter().try_fold(start, |settings, (key, value)| settings.set(key, value)).unwrap()
}

/// The choice that `byte` stands for.
fn pick<T: Copy>(choices: &[T], byte: u8) -> T {
    choices[usize::from(byte) % choices.len()]
}
