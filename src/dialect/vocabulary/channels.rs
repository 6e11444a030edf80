//! APLSF's names for its file system.

use super::system_names::service;
use super::{Meaning, Service, Systems, Word, word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChannelService {
    Assign,
    Deassign,
    Close,
    Rename,
    Append,
    Status,
    Device,
    FileStatus,
    Records,
    Enqueue,
    Dequeue,
    Pack,
    Unpack,
    Tape,
}

const APLSF: Systems = Systems::APLSF;

const fn channel(own: ChannelService, arguments: u8) -> Meaning {
    service(Service::Channel(own), arguments)
}

#[rustfmt::skip]
pub(super) static NAMES: &[Word<&str, Meaning>] = &[
    word("⎕ASS", channel(ChannelService::Assign, 1), "assign a file to a channel", APLSF),
    word("⎕DAS", channel(ChannelService::Deassign, 1), "deassign channels", APLSF),
    word("⎕CLS", channel(ChannelService::Close, 1), "close files", APLSF),
    word("⎕RENAME", channel(ChannelService::Rename, 2), "rename a channel's file", APLSF),
    word("⎕APPEND", channel(ChannelService::Append, 2), "write at the end of a file", APLSF),
    word("⎕CHS", channel(ChannelService::Status, 1), "channel status", APLSF),
    word("⎕DVC", channel(ChannelService::Device, 1), "device characteristics", APLSF),
    word("⎕FLS", channel(ChannelService::FileStatus, 1), "file status", APLSF),
    word("⎕FCM", channel(ChannelService::Records, 1), "records of a direct-access file", APLSF),
    word("⎕ENQ", channel(ChannelService::Enqueue, 1), "take locks", APLSF),
    word("⎕DEQ", channel(ChannelService::Dequeue, 1), "free locks", APLSF),
    word("⎕COQ", channel(ChannelService::Pack, 2), "pack an array into words", APLSF),
    word("⎕CIQ", channel(ChannelService::Unpack, 2), "unpack words", APLSF),
    word("⎕MTP", channel(ChannelService::Tape, 2), "operate a magnetic tape", APLSF),
];
