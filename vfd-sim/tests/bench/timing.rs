//! Each rule of the modules, broken on purpose. Every step of a script lasts 100 ns.

use std::time::Duration;

use vfd_sim::Family::Futaba;
use vfd_sim::Interface::{I80, M68, Serial};
use vfd_sim::Signal::{Cs, Db0, Db7, E, Mosi, Rd, Reset, Rs, Rw, Sck, Wr};
use vfd_sim::{Device, Signal};

use crate::host::{Host, SERIAL_WIRES, assert_broken, module};

pub type Case = (&'static str, fn(&mut Host) -> &mut Host);

pub fn assert_all_caught(host: impl Fn() -> Host, cases: &[Case]) {
    for (words, script) in cases {
        assert_broken(script(&mut host()).run(), words);
    }
}

/// The controls and DB7 share a port, so that they can change together. The MPSSE's clock is left free.
fn parallel(device: Device, controls: [Signal; 2]) -> Host {
    let mut wires = vec![(Rs, 8), (controls[0], 9), (controls[1], 10), (Reset, 11), (Db7, 12), (Db0, 13)];
    wires.extend((1..7).map(|bit| (Signal::DATA[bit as usize], bit)));
    Host::new(device, &wires)
}

#[test]
fn m68_rules() {
    let host = || {
        let mut host = parallel(module(Futaba, 16, 2, M68), [E, Rw]);
        host.m68_write(false, &[0x38]).wait(1000).run().unwrap();
        host
    };
    assert_all_caught(
        host,
        &[
            ("tAS", |h| h.set(&[(Rs, true), (E, true)])),
            ("tAH", |h| h.high(E).wait(400).set(&[(Rs, true), (E, false)])),
            ("tAH", |h| h.high(E).high(Rs)),
            ("(PWEH, Futaba CIG 3.7.2) must be at least 450 ns, but was 400 ns", |h| {
                h.high(E).wait(300).low(E)
            }),
            ("PWEL", |h| h.high(E).wait(900).low(E).wait(300).high(E)),
            ("tDS", |h| h.high(E).wait(400).high(Db0).low(E)),
            ("tDS", |h| h.high(E).wait(400).set(&[(Db7, true), (E, false)])),
            ("tDD", |h| h.release_data().high(Rw).high(E).sample()),
            ("bus contention", |h| h.high(Rw).high(E)),
            ("tRSTL", |h| h.low(Reset).wait(300).release(&[Reset])),
            ("tERSTD", |h| h.low(Reset).wait(400).release(&[Reset]).wait(99_000).high(E)),
            ("reset was driven high", |h| h.high(Reset)),
            // A pulse of 360 ns makes each half long enough, but not the whole.
            ("tCYCE", |h| h.raw(&[0x86, 10, 0]).high(E).raw(&[0x8E, 0]).low(E).raw(&[0x8E, 0]).high(E)),
        ],
    );
}

#[test]
fn i80_rules() {
    let host = || {
        let mut host = parallel(module(Futaba, 16, 2, I80), [Wr, Rd]);
        host.i80_write(false, &[0x38]).wait(1000).run().unwrap();
        host
    };
    assert_all_caught(
        host,
        &[
            ("tRSS", |h| h.set(&[(Rs, true), (Wr, false)])),
            ("tRSH", |h| h.low(Wr).set(&[(Rs, true), (Wr, true)])),
            ("tWRH", |h| h.low(Wr).wait(500).high(Wr).low(Wr)),
            ("tCYCWR", |h| h.low(Wr).high(Wr).wait(300).low(Wr)),
            ("tDSi", |h| h.low(Wr).set(&[(Db7, true), (Wr, true)])),
            ("tRDL", |h| h.release_data().low(Rd).high(Rd)),
            ("tRDH", |h| h.release_data().low(Rd).wait(500).high(Rd).low(Rd)),
            ("tCYCRD", |h| h.release_data().low(Rd).wait(100).high(Rd).wait(200).low(Rd)),
            ("low together", |h| h.release_data().low(Rd).low(Wr)),
            ("bus contention", |h| h.low(Rd)),
        ],
    );
}

#[test]
fn serial_rules() {
    assert_all_caught(
        || Host::new(module(Futaba, 16, 2, Serial), &SERIAL_WIRES),
        &[
            ("tSTBS", |h| h.set(&[(Cs, false), (Sck, false)])),
            ("tSCKL", |h| h.low(Cs).low(Sck).high(Sck)),
            ("tSCKH", |h| h.low(Cs).low(Sck).wait(400).high(Sck).low(Sck)),
            ("tCYCSCK", |h| h.low(Cs).bits(0xF8, 2, 200)),
            ("tSTBH", |h| h.low(Cs).bits(0xF8, 8, 300).bits(0x38, 8, 300).wait(100).high(Cs)),
            ("tWSTB", |h| h.low(Cs).high(Cs).wait(300).low(Cs)),
            ("tWAIT", |h| h.low(Cs).bits(0xFC, 8, 300).release(&[Mosi]).wait(500).low(Sck)),
            ("tDDs", |h| h.low(Cs).bits(0xFC, 8, 300).release(&[Mosi]).wait(600).low(Sck).sample()),
            ("bus contention", |h| h.low(Cs).bits(0xFC, 8, 300).wait(700).low(Sck)),
            ("SCK must be high", |h| h.low(Sck).low(Cs)),
        ],
    );
    assert_all_caught(
        || Host::new(module(Futaba, 16, 2, Serial), &[(Sck, 0), (Mosi, 1), (Cs, 3)]),
        &[
            ("tDSs", |h| h.low(Cs).low(Sck).wait(300).set(&[(Sck, true), (Mosi, false)])),
            // Mode 2 changes the data on the very edge that latches it.
            ("tDHs", |h| h.low(Cs).raw(&[0x86, 29, 0, 0x10, 0, 0, 0xF8])),
        ],
    );
}

#[test]
fn a_sleep_counts_only_behind_a_fence() {
    let after = |script: fn(&mut Host) -> &mut Host| {
        let mut device = module(Futaba, 16, 2, M68);
        if let Device::Module { slow_reset, .. } = &mut device {
            *slow_reset = true;
        }
        let mut host = Host::parallel(device, 0);
        script(host.low(Reset).wait(400)).run().unwrap();
        host.link.sleep(Duration::from_millis(100));
        host.m68_write(false, &[0x38]).run()
    };
    after(|h| h.release(&[Reset]).sample()).unwrap();
    assert_broken(after(|h| h.release(&[Reset])), "100 ms");
    assert_broken(after(|h| h.sample().release(&[Reset])), "100 ms");
}
