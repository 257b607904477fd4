#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| vfd_fuzz::pole::run(data));
