//! Shared variables: APLSV's one way for a workspace to reach anything outside itself.
//!
//! The [`Broker`] matches offers and keeps the access state, and is all that threads have in
//! common. Each user reaches it through a [`Processor`]. Values belong to their thread, so they
//! cross as parcels of bytes, and are unpacked at the receiver's expense when first needed.

mod access;
mod broker;
mod parcel;
mod processor;
mod tsio;

pub use access::Control;
pub use broker::Broker;
pub(super) use parcel::Parcel;
pub use processor::{Offer, Processor, Tender};

#[cfg(test)]
mod tests;
