//! The known displays, and how their part numbers are read.

mod parts;

use std::fmt;
use std::str::FromStr;

use vfd_font::Rom;

use self::parts::PARTS;
use crate::controller::hd44780::Family;
use crate::error::invalid;
use crate::pole::PoleModel;
use crate::{Bus, Error, Result, names};

/// The names in the `rom` setting.
pub(crate) const ROMS: [(&str, Rom); 5] = [
    ("european", Rom::VfdEuropean),
    ("katakana", Rom::VfdKatakana),
    ("a00", Rom::Hd44780A00),
    ("a02", Rom::Hd44780A02),
    ("m66004", Rom::M66004),
];

#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    Module(&'static Family, Rom),
    M66004,
    M35500,
    Pole(&'static PoleModel),
}

/// What may follow a part's name.
#[derive(Clone, Copy, Debug)]
enum Naming {
    Exact,
    /// Any revision letter in place of the last, and three digits of options (Futaba CIG section 9).
    Futaba,
    /// Letters for the glass, and a variant that begins with U or W: `CU20025ECPB-W1J`.
    Noritake,
    /// The ROM: `-a00` or `-a02`.
    Lcd,
    /// Letters for the version and the package: `M35500AFP`.
    Chip,
}

#[derive(Debug)]
struct Part {
    name: &'static str,
    maker: &'static str,
    kind: Kind,
    columns: usize,
    rows: usize,
    supply_ma: Option<u16>,
    naming: Naming,
    /// Separated by spaces.
    aliases: &'static str,
}

/// A kind of display, from the catalog.
///
/// ```
/// let model: vfd_sdk::Model = "m202sd23ab-200".parse()?;
/// assert_eq!((model.name(), model.columns(), model.rows()), ("M202SD23AA", 20, 2));
/// assert_eq!(model.default_bus(), Some(vfd_sdk::Bus::Serial));
/// # Ok::<(), vfd_sdk::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Model {
    part: &'static Part,
    pub(crate) kind: Kind,
    suffix_bus: Option<Bus>,
    /// Whether the suffix rules out Futaba's extended reset circuit.
    pub(crate) resets_fast: bool,
}

/// Every model in the catalog.
pub fn models() -> Vec<Model> {
    PARTS.iter().map(Model::plain).collect()
}

impl Model {
    fn plain(part: &'static Part) -> Self {
        Self { part, kind: part.kind, suffix_bus: None, resets_fast: false }
    }

    /// The name in the catalog, without revision or options.
    pub fn name(&self) -> &'static str {
        self.part.name
    }

    /// Other names for it, such as older part numbers.
    pub fn aliases(&self) -> Vec<&'static str> {
        self.part.aliases.split_whitespace().collect()
    }

    /// Who makes it.
    pub fn maker(&self) -> &'static str {
        self.part.maker
    }

    /// The command set: `hd44780`, `m66004`, `m35500` or `pole`.
    pub fn controller(&self) -> &'static str {
        match self.kind {
            Kind::Module(..) => "hd44780",
            Kind::M66004 => "m66004",
            Kind::M35500 => "m35500",
            Kind::Pole(_) => "pole",
        }
    }

    /// The characters in a row, unless `[panel]` says otherwise.
    pub fn columns(&self) -> usize {
        self.part.columns
    }

    /// The rows, unless `[panel]` says otherwise.
    pub fn rows(&self) -> usize {
        self.part.rows
    }

    /// The name of its character ROM. Segment and pole displays have none.
    pub fn rom(&self) -> Option<&'static str> {
        let rom = match self.kind {
            Kind::Module(_, rom) => rom,
            Kind::M66004 => Rom::M66004,
            Kind::M35500 | Kind::Pole(_) => return None,
        };
        ROMS.iter().find(|(_, known)| *known == rom).map(|(name, _)| *name)
    }

    /// The most that it draws at 5 V once running, in milliamperes, where the datasheet says.
    pub fn supply_ma(&self) -> Option<u16> {
        self.part.supply_ma
    }

    /// The buses that it can be wired for. A pole display has none.
    pub fn buses(&self) -> &'static [Bus] {
        match self.kind {
            Kind::Module(family, _) => family.buses,
            Kind::M66004 | Kind::M35500 => &[Bus::Serial],
            Kind::Pole(_) => &[],
        }
    }

    /// The bus that it leaves the factory with, going by the part number.
    pub fn default_bus(&self) -> Option<Bus> {
        self.suffix_bus.or(self.buses().first().copied())
    }

    /// Reads `name`, which is folded, as `part` with any options.
    fn read(part: &'static Part, name: &str) -> Option<Result<Self>> {
        let model = Self::plain(part);
        let own = names::fold(part.name);
        let is_alias =
            |name: &str| part.aliases.split_whitespace().any(|alias| alias.eq_ignore_ascii_case(name));
        let letters = |text: &str| text.bytes().all(|byte| byte.is_ascii_alphabetic());
        let (base, suffix) = name.split_once('-').map_or((name, None), |(base, suffix)| (base, Some(suffix)));
        let matches = match part.naming {
            _ if name == own || is_alias(name) => true,
            Naming::Exact => own.replace('-', "") == name,
            Naming::Futaba => {
                let revision = base.strip_prefix(&own[..own.len() - 2]);
                let current =
                    revision.is_some_and(|rest| matches!(rest.as_bytes(), [] | [b'a'] | [b'a', b'a'..=b'z']));
                return (current || is_alias(base)).then(|| model.with_options(suffix, current));
            }
            Naming::Noritake => {
                base.strip_prefix(own.trim_end_matches("-u")).is_some_and(letters)
                    && suffix.is_some_and(|variant| variant.starts_with(['u', 'w']))
            }
            Naming::Lcd => {
                let (Kind::Module(family, _), Some((size, rom))) = (part.kind, name.rsplit_once('-')) else {
                    return None;
                };
                let (_, rom) = ROMS.into_iter().find(|(known, _)| *known == rom && rom.starts_with("a0"))?;
                return (size == own || is_alias(size))
                    .then_some(Ok(Self { kind: Kind::Module(family, rom), ..model }));
            }
            Naming::Chip => name.strip_prefix(&own).is_some_and(|rest| rest.len() <= 3 && letters(rest)),
        };
        matches.then_some(Ok(model))
    }

    /// Futaba CIG section 9: the interface, the connector and the reset circuit.
    fn with_options(self, suffix: Option<&str>, is_current_part: bool) -> Result<Self> {
        let (bus, reset) = match suffix.map(str::as_bytes) {
            None => return Ok(self),
            Some([b'0', _, reset]) => (Bus::M68FourBit, reset),
            Some([b'1', _, reset]) => (Bus::I80, reset),
            Some([b'2', _, reset]) => (Bus::Serial, reset),
            Some(_) => {
                return Err(invalid(format!(
                    "{} has no option suffix {}; it is three digits, as in -000 (M68), -100 (i80) or -200 (serial)",
                    self.name(),
                    names::quote(suffix.unwrap_or_default())
                )));
            }
        };
        Ok(Self {
            suffix_bus: Some(bus),
            resets_fast: is_current_part && matches!(reset, b'0' | b'1'),
            ..self
        })
    }
}

impl FromStr for Model {
    type Err = Error;

    /// Takes a part number as it is printed, in any letter case.
    fn from_str(name: &str) -> Result<Self> {
        let folded = names::fold(name);
        PARTS.iter().find_map(|part| Self::read(part, &folded)).unwrap_or_else(|| {
            let known = PARTS
                .iter()
                .map(|part| part.name)
                .chain(PARTS.iter().flat_map(|part| part.aliases.split_whitespace()));
            Err(names::unknown("model", name, known, "`vfd models` lists them all"))
        })
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Model").field(&self.name()).finish()
    }
}
