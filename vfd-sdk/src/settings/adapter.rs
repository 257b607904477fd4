//! The `adapter` setting.

use std::fmt;
use std::str::FromStr;

use vfd_adapters::AdapterKind;
use vfd_adapters::usb::Selector;

use crate::error::invalid;
use crate::{Error, Result, names};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Route {
    Usb(AdapterKind, Selector),
    Serial(String),
    /// Plain `sim` is whatever suits the model.
    Simulated(Option<AdapterKind>),
}

/// What a display is attached to. Parse it from `ft232h`, `ft232h-gpio` or `ch341`, each with an optional
/// `:SERIAL` or `:1-1.4` (bus and port); `serial:DEVICE`; or `sim`, `sim:ft232h-gpio` or `sim:ch341`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Adapter(pub(crate) Route);

impl Adapter {
    /// Whether this is the simulator.
    pub fn is_simulated(&self) -> bool {
        matches!(self.0, Route::Simulated(_))
    }
}

impl FromStr for Adapter {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (name, detail) = text.split_once(':').map_or((text, ""), |(name, detail)| (name, detail.trim()));
        let kinds = AdapterKind::ALL.into_iter().map(|kind| (kind.name(), kind));
        let selector = if detail.is_empty() { Selector::Only } else { Selector::Named(detail.to_owned()) };
        let usb = kinds.clone().map(|(name, kind)| (name, Route::Usb(kind, selector.clone())));
        let others = [("serial", Route::Serial(detail.to_owned())), ("sim", Route::Simulated(None))];
        if name.trim().starts_with("/dev/") {
            let wanted = names::quote(&format!("serial:{}", name.trim()));
            return Err(invalid(format!("a serial port is named as {wanted}")));
        }
        match names::choose("adapter", name, usb.chain(others))? {
            Route::Serial(path) if path.is_empty() => {
                Err(invalid("name the serial port, as in serial:/dev/ttyUSB0"))
            }
            Route::Simulated(_) if !detail.is_empty() => {
                Ok(Self(Route::Simulated(Some(names::choose("simulated adapter", detail, kinds)?))))
            }
            route => Ok(Self(route)),
        }
    }
}

impl fmt::Display for Adapter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Route::Usb(kind, Selector::Named(name)) => write!(f, "{}:{}", kind.name(), name.escape_debug()),
            Route::Usb(kind, _) => f.write_str(kind.name()),
            Route::Serial(path) => write!(f, "serial:{}", path.replace(char::is_control, "?")),
            Route::Simulated(Some(kind)) => write!(f, "sim:{}", kind.name()),
            Route::Simulated(None) => f.write_str("sim"),
        }
    }
}
