//! The virtual CH341.

use vfd_adapters::{ErrorKind, UsbLink};
use vfd_sim::Signal::{Cs, E, Mosi, Rd, Rs, Sck, Wr};
use vfd_sim::{Bench, Chip, Device, Family, Interface, Signal};

use crate::host::{SECOND, assert_broken, module, plain_m66004};

fn opened(device: Device, wires: &[(Signal, u8)]) -> (Bench, Box<dyn UsbLink>) {
    let bench = Bench::usb(Chip::Ch341, device, wires);
    let link = bench.open_usb().unwrap();
    (bench, link)
}

fn serial() -> (Bench, Box<dyn UsbLink>) {
    opened(plain_m66004(), &[(Cs, 0), (Sck, 3), (Mosi, 5)])
}

fn parallel(interface: Interface, controls: &[(Signal, u8)]) -> (Bench, Box<dyn UsbLink>) {
    let wires =
        Vec::from_iter((0..8).map(|bit| (Signal::DATA[bit as usize], bit)).chain(controls.iter().copied()));
    opened(module(Family::Futaba, 16, 2, interface), &wires)
}

fn padded(packet: &[u8]) -> Vec<u8> {
    [packet, &[0; 32]].concat()[..32].to_vec()
}

fn reply(link: &mut dyn UsbLink) -> Vec<u8> {
    let mut buffer = [0; 64];
    let length = link.read(&mut buffer, SECOND).unwrap();
    buffer[..length].to_vec()
}

#[test]
fn uio_packets_chain_with_no_time_between_them() {
    let play = |pause: u8| {
        let bits = (0..8).flat_map(|bit| [0x80, 0x88].map(|clock| clock | (0x4D << bit >> 2 & 0x20) as u8));
        let byte = padded(&Vec::from_iter([0xAB].into_iter().chain(bits).chain([0xC0 + pause, 0x20])));
        let (bench, mut link) = serial();
        link.write(&[padded(&[0xAB, 0xA9, 0x69, 0x20]), byte.clone(), byte].concat(), SECOND)?;
        Ok(bench.take_latched())
    };
    assert_eq!(play(12).unwrap(), [(false, 0x4D); 2]);
    assert_broken(play(11), "tBUSY");
    assert_broken(play(0), "delay of 0");
}

#[test]
fn replies_are_not_merged_and_at_most_four_may_wait() {
    let (_, mut link) = serial();
    link.write(&[padded(&[0xAB, 0x00, 0x20]), padded(&[0xAB, 0x80, 0x46, 0, 0, 0x20])].concat(), SECOND)
        .unwrap();
    assert_eq!([reply(&mut *link), reply(&mut *link)], [vec![0xFF], vec![0xF9; 2]]);
    assert_eq!(link.read(&mut [0; 32], SECOND).unwrap_err().kind(), ErrorKind::Timeout);

    link.write(&padded(&[0xAB, 0x00, 0x20]).repeat(4), SECOND).unwrap();
    assert_broken(link.write(&[0xA0], SECOND), "more than 4 replies");
    link.control_out(0xB2, 0, 0).unwrap();
    link.write(&[0xA0], SECOND).unwrap();
    assert_eq!(reply(&mut *link), [0xF9, 0xFF, 0xC0, 0, 0, 0]);
}

#[test]
fn set_output_drives_a_whole_bus_but_earns_no_time() {
    let play = |pause: &[u8]| {
        let (bench, mut link) = parallel(Interface::M68, &[(E, 8), (Rs, 9)]);
        for controls in [0xC0, 0xC1, 0xC0] {
            link.write(
                &[pause, &[0xA1, 0x6A, 0x0F, controls, 0xD3, 0x38, 0xFF, 0, 0, 0, 0]].concat(),
                SECOND,
            )?;
        }
        Ok(bench.take_latched())
    };
    assert_eq!(play(&padded(&[0xAB, 0xC1, 0x20])).unwrap(), [(false, 0x38)]);
    assert_broken(play(&[]), "tAS");
    assert_broken(serial().1.write(&padded(&[0xA1, 0x6A]), SECOND), "32 bytes long");
}

#[test]
fn mem_mode_drives_an_i80_bus() {
    let (bench, mut link) = parallel(Interface::I80, &[(Rs, 15), (Rd, 14), (Wr, 17)]);
    link.control_out(0xB1, 0x0202, 0).unwrap();
    for packet in [&[0xA6, 0x38, 0x0C][..], b"\xA7MEM", &[0xAB, 0x00, 0x20], &[0xA6, 0x80], &[0xAD, 3]] {
        link.write(packet, SECOND).unwrap();
    }
    assert_eq!(reply(&mut *link), b"M", "the fence sees the last byte still on the bus");
    assert_eq!(reply(&mut *link)[1..], *b"ME");
    assert_eq!(bench.simulator().glass().rows()[0].trim_end(), "MEM");
}

#[test]
fn spi_goes_lowest_bit_first_and_i2c_finds_nobody() {
    let (bench, mut link) = serial();
    link.write(&[padded(&[0xAB, 0x81, 0x69, 0x80, 0x20]), vec![0xA8, 0x82]].concat(), SECOND).unwrap_err();
    assert_eq!((reply(&mut *link), bench.take_latched()), (vec![0xFF], vec![(false, 0x41)]));
    link.write(&[0xAA, 0x61, 0x74, 0x80, 0xA0, 0xC0, 0x75, 0x5F, 0x00], SECOND).unwrap();
    assert_eq!(reply(&mut *link), [0x80, 0xFF]);
    assert_eq!(link.elapsed().as_millis(), 15);
}

#[test]
fn the_version_is_0x30() {
    let mut version = [0; 8];
    assert_eq!(serial().1.control_in(0x5F, 0, 0, &mut version).unwrap(), 2);
    assert_eq!(version[..2], [0x30, 0]);
}
