//! Dyalog's names for files, and for its other ways out to the operating system.

use super::system_names::service;
use super::{Meaning, Service, Systems, Word, word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutsideService {
    Native(NativeService),
    Component(ComponentService),
    Representation,
    Map,
    External,
    Shell,
    Associate,
    RawInput,
    RawOutput,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NativeService {
    Append,
    Create,
    Erase,
    Lock,
    Names,
    Numbers,
    Read,
    Rename,
    Replace,
    Resize,
    Size,
    Tie,
    Translate,
    Untie,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ComponentService {
    Append,
    Available,
    Check,
    Copy,
    Create,
    Drop,
    Erase,
    Hold,
    Library,
    Names,
    Numbers,
    Properties,
    Read,
    ReadAccess,
    ReadStamp,
    Rename,
    Replace,
    Resize,
    SetAccess,
    ShareTie,
    Size,
    Tie,
    Untie,
}

use {ComponentService as C, NativeService as N, OutsideService as O};

type Name = Word<&'static str, Meaning>;

const fn own(spelling: &'static str, own: O, arguments: u8, name: &'static str) -> Name {
    let meaning = service(Service::Outside(own), arguments);
    word(spelling, meaning, name, Systems::DYALOG)
}

#[rustfmt::skip]
pub(super) static NAMES: &[Name] = &[
    own("⎕DR", O::Representation, 1, "data representation"),
    own("⎕DR", O::Representation, 2, "change data representation"),
    own("⎕MAP", O::Map, 1, "map a file with a header"),
    own("⎕MAP", O::Map, 2, "map a file"),
    own("⎕XT", O::External, 1, "an external variable's file"),
    own("⎕XT", O::External, 2, "make an external variable"),
    own("⎕SH", O::Shell, 1, "run a shell command"),
    own("⎕SH", O::Shell, 2, "start an auxiliary processor"),
    own("⎕CMD", O::Shell, 1, "run a shell command"),
    own("⎕CMD", O::Shell, 2, "start an auxiliary processor"),
    own("⎕NA", O::Associate, 1, "associate a C function"),
    own("⎕NA", O::Associate, 2, "associate a name with a C function"),
    own("⎕ARBIN", O::RawInput, 1, "arbitrary input"),
    own("⎕ARBIN", O::RawInput, 2, "arbitrary input from a device"),
    own("⎕ARBOUT", O::RawOutput, 1, "arbitrary output"),
    own("⎕ARBOUT", O::RawOutput, 2, "arbitrary output to a device"),
    own("⎕NAPPEND", O::Native(N::Append), 2, "append to a native file"),
    own("⎕NCREATE", O::Native(N::Create), 2, "create a native file"),
    own("⎕NERASE", O::Native(N::Erase), 2, "erase a native file"),
    own("⎕NLOCK", O::Native(N::Lock), 1, "lock bytes of a native file for writing"),
    own("⎕NLOCK", O::Native(N::Lock), 2, "lock bytes of a native file"),
    own("⎕NNAMES", O::Native(N::Names), 0, "names of the tied native files"),
    own("⎕NNUMS", O::Native(N::Numbers), 0, "numbers of the tied native files"),
    own("⎕NREAD", O::Native(N::Read), 1, "read a native file"),
    own("⎕NRENAME", O::Native(N::Rename), 2, "rename a native file"),
    own("⎕NREPLACE", O::Native(N::Replace), 2, "write over part of a native file"),
    own("⎕NRESIZE", O::Native(N::Resize), 2, "resize a native file"),
    own("⎕NSIZE", O::Native(N::Size), 1, "size of a native file"),
    own("⎕NTIE", O::Native(N::Tie), 2, "tie a native file"),
    own("⎕NUNTIE", O::Native(N::Untie), 1, "untie native files"),
    own("⎕NXLATE", O::Native(N::Translate), 1, "a native file's translation"),
    own("⎕NXLATE", O::Native(N::Translate), 2, "set a native file's translation"),
    own("⎕FAPPEND", O::Component(C::Append), 2, "append a component"),
    own("⎕FAVAIL", O::Component(C::Available), 0, "component files are available"),
    own("⎕FCHK", O::Component(C::Check), 1, "check a component file"),
    own("⎕FCHK", O::Component(C::Check), 2, "check or repair a component file"),
    own("⎕FCOPY", O::Component(C::Copy), 2, "copy a component file"),
    own("⎕FCREATE", O::Component(C::Create), 2, "create a component file"),
    own("⎕FDROP", O::Component(C::Drop), 1, "drop components"),
    own("⎕FERASE", O::Component(C::Erase), 2, "erase a component file"),
    own("⎕FHOLD", O::Component(C::Hold), 1, "hold component files"),
    own("⎕FLIB", O::Component(C::Library), 1, "component files in a folder"),
    own("⎕FNAMES", O::Component(C::Names), 0, "names of the tied component files"),
    own("⎕FNUMS", O::Component(C::Numbers), 0, "numbers of the tied component files"),
    own("⎕FPROPS", O::Component(C::Properties), 2, "properties of a component file"),
    own("⎕FRDAC", O::Component(C::ReadAccess), 1, "read an access matrix"),
    own("⎕FRDCI", O::Component(C::ReadStamp), 1, "a component's size, writer and time"),
    own("⎕FREAD", O::Component(C::Read), 1, "read a component"),
    own("⎕FRENAME", O::Component(C::Rename), 2, "rename a component file"),
    own("⎕FREPLACE", O::Component(C::Replace), 2, "replace a component"),
    own("⎕FRESIZE", O::Component(C::Resize), 1, "compact a component file"),
    own("⎕FRESIZE", O::Component(C::Resize), 2, "compact a component file and set its limit"),
    own("⎕FSIZE", O::Component(C::Size), 1, "size of a component file"),
    own("⎕FSTAC", O::Component(C::SetAccess), 2, "set an access matrix"),
    own("⎕FSTIE", O::Component(C::ShareTie), 2, "share-tie a component file"),
    own("⎕FTIE", O::Component(C::Tie), 2, "tie a component file exclusively"),
    own("⎕FUNTIE", O::Component(C::Untie), 1, "untie component files"),
];
