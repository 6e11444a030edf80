//! The terminals, as data: each is a code from `charsets/` and a few properties.

use crate::charset::Code;
use crate::machine::Model;

#[derive(Debug, PartialEq)]
pub struct Device {
    /// As `--terminal` spells it.
    pub name: &'static str,
    pub title: &'static str,
    pub model: Model,
    /// What selects the APL font and the ASCII one, if the computer can.
    pub fonts: Option<Fonts>,
    /// Characters a second, or `None` for no pacing.
    pub speed: Option<f64>,
    /// The length of the writing line. On a tube, that of the screen.
    pub columns: Option<usize>,
    pub medium: Medium,
}

#[derive(Debug, PartialEq)]
pub struct Fonts {
    pub apl: &'static [u8],
    pub ascii: &'static [u8],
}

/// What a terminal writes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    Paper,
    GreenBar,
    Roll,
    /// A storage tube of so many lines, which cannot scroll.
    Tube(usize),
    /// The user's own screen.
    Glass,
}

pub const IBM_2741: Device = Device {
    name: "2741",
    title: "IBM 2741, Correspondence code",
    model: Model::Correspondence,
    fonts: None,
    speed: Some(14.8),
    columns: Some(130),
    medium: Medium::Paper,
};

pub const KEY_PAIRED: Device = Device {
    name: "key",
    title: "Key-paired ASCII/APL terminal",
    model: Model::KeyPaired,
    speed: Some(30.0),
    columns: Some(132),
    ..IBM_2741
};

const TEKTRONIX_4013: Device = Device {
    name: "4013",
    title: "Tektronix 4013 storage tube",
    model: Model::FontSwitching,
    fonts: Some(Fonts {
        apl: b"\x1b\x0e",
        ascii: b"\x1b\x0f",
    }),
    speed: Some(120.0),
    columns: Some(74),
    medium: Medium::Tube(35),
};

pub const UNICODE: Device = Device {
    name: "unicode",
    title: "Unicode, with no emulation",
    model: Model::Unicode,
    fonts: None,
    speed: None,
    columns: None,
    medium: Medium::Glass,
};

pub static DEVICES: &[Device] = &[
    IBM_2741,
    Device {
        name: "2741-ebcd",
        title: "IBM 2741, PTTC/EBCD code",
        model: Model::Pttc,
        ..IBM_2741
    },
    Device {
        name: "bit",
        title: "Bit-paired ASCII/APL terminal",
        model: Model::BitPaired,
        ..KEY_PAIRED
    },
    KEY_PAIRED,
    Device {
        name: "la36",
        title: "DECwriter II LA36 with APL",
        model: Model::FontSwitching,
        fonts: Some(Fonts {
            apl: b"\x0e",
            ascii: b"\x0f",
        }),
        medium: Medium::GreenBar,
        ..KEY_PAIRED
    },
    TEKTRONIX_4013,
    Device {
        name: "4015",
        title: "Tektronix 4015 storage tube",
        columns: Some(133),
        medium: Medium::Tube(64),
        ..TEKTRONIX_4013
    },
    Device {
        name: "tty",
        title: "Teletype Model 33",
        model: Model::Teletype,
        fonts: None,
        speed: Some(10.0),
        columns: Some(72),
        medium: Medium::Roll,
    },
    UNICODE,
];

impl Device {
    /// The terminal of this name, or a message that lists the names.
    pub fn named(name: &str) -> Result<&'static Self, String> {
        let is_named = |device: &&Self| device.name.eq_ignore_ascii_case(name);
        DEVICES.iter().find(is_named).ok_or_else(|| {
            let names: Vec<_> = DEVICES.iter().map(|device| device.name).collect();
            format!("there is no terminal {name}; choose {}", names.join(", "))
        })
    }

    /// The code of its APL font. A Teletype has none, and Unicode needs none.
    pub fn code(&self) -> Option<Code> {
        match self.model {
            Model::Correspondence => Some(Code::Correspondence),
            Model::Pttc => Some(Code::Pttc),
            Model::BitPaired => Some(Code::BitPaired),
            Model::KeyPaired | Model::FontSwitching => Some(Code::KeyPaired),
            Model::Teletype | Model::Unicode => None,
        }
    }

    /// Whether it is a Selectric: six bits, a shift, half duplex, and a keyboard that locks.
    pub fn is_selectric(&self) -> bool {
        matches!(self.model, Model::Correspondence | Model::Pttc)
    }

    pub fn is_teletype(&self) -> bool {
        self.model == Model::Teletype
    }

    /// Whether it sends seven-bit ASCII codes, and so has DELETE and the control keys.
    pub fn is_ascii(&self) -> bool {
        !self.is_selectric() && self.model != Model::Unicode
    }
}
