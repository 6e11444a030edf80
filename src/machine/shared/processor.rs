//! One user's end of the broker: the quota, and the values as this workspace holds them.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::access::Control;
use super::broker::{Broker, Share, Version};
use super::parcel::Parcel;
use super::tsio::{Channel, TSIO, Tsio};
use crate::array::{Value, room};
use crate::attention::Attention;
use crate::error::{ErrorKind, Result};
use crate::library::Library;
use crate::workspace::{Binding, SharedVariable};

/// How many times the size of their workspace a user's parcels may come to. A character takes
/// four times the room in a parcel that it is charged in a workspace.
const STORAGE_IN_WORKSPACES: usize = 8;

#[derive(Debug)]
pub struct Processor {
    number: u32,
    quota: usize,
    broker: Broker,
    holdings: Rc<Holdings>,
    tsio: Tsio,
}

/// What all of a processor's offers come to.
#[derive(Debug, Default)]
struct Holdings {
    offers: Cell<usize>,
    bytes: Cell<usize>,
    /// The line has dropped, so there is nobody to make room.
    unattended: Cell<bool>,
}

/// An offer about to be made.
pub struct Tender {
    pub to: u32,
    pub surrogate: String,
    pub value: Option<Value>,
}

impl Processor {
    /// `quota` is how many variables may be on offer at once.
    pub fn new(broker: Broker, number: u32, quota: usize, library: &Library) -> Self {
        Self {
            tsio: Tsio::new(broker.clone(), number, library.clone()),
            number,
            quota,
            broker,
            holdings: Rc::default(),
        }
    }

    pub fn number(&self) -> u32 {
        self.number
    }

    /// From now on a value that does not fit is given up, so that no partner can keep the rest
    /// of the workspace from being saved.
    pub fn leave(&self) {
        self.holdings.unattended.set(true);
    }

    /// Makes all the offers, in order, or none.
    pub fn offer(&self, tenders: Vec<Tender>) -> Result<Vec<Offer>> {
        if self.holdings.offers.get() + tenders.len() > self.quota {
            let cause = format!("at most {} variables can be on offer", self.quota);
            return Err(ErrorKind::InterfaceQuota.because(cause));
        }
        let pack = |tender: &Tender| {
            let mut postage = Postage::new(&self.holdings);
            let value = tender.value.as_ref();
            let parcel = value.map(|value| postage.pack(value)).transpose()?;
            postage.pay(parcel.as_ref());
            Ok((postage, parcel))
        };
        let packed = tenders.iter().map(pack).collect::<Result<Vec<_>>>()?;
        let offer = |(tender, (postage, parcel)): (Tender, _)| {
            let (from, to) = (self.number, tender.to);
            let (share, number) = self.broker.offer(from, to, &tender.surrogate, parcel);
            let channel = (to == TSIO).then(|| self.tsio.accept(&tender.surrogate));
            Offer {
                share,
                channel: channel.flatten(),
                held: RefCell::new(number.zip(tender.value)),
                surrogate: tender.surrogate,
                postage: RefCell::new(postage),
            }
        };
        Ok(tenders.into_iter().zip(packed).map(offer).collect())
    }

    /// The processors that have made offers to this one, which it has not accepted.
    pub fn offerers(&self) -> Vec<u32> {
        self.broker.offerers(self.number)
    }

    /// The names that a processor offers, which this one could accept.
    pub fn surrogates(&self, from: u32) -> Vec<String> {
        self.broker.surrogates(from, self.number)
    }
}

/// One offer's part in the [`Holdings`].
#[derive(Debug)]
struct Postage {
    holdings: Rc<Holdings>,
    bytes: usize,
}

impl Postage {
    fn new(holdings: &Rc<Holdings>) -> Self {
        holdings.offers.update(|offers| offers + 1);
        Self {
            holdings: holdings.clone(),
            bytes: 0,
        }
    }

    fn pack(&self, value: &Value) -> Result<Parcel> {
        let parcel = Parcel::pack(value)?;
        let total = self.holdings.bytes.get() - self.bytes + parcel.bytes().len();
        if total > room::size().saturating_mul(STORAGE_IN_WORKSPACES) {
            let cause = "the values of your shared variables fill their storage";
            return Err(ErrorKind::WsFull.because(cause).notable());
        }
        Ok(parcel)
    }

    fn pay(&mut self, parcel: Option<&Parcel>) {
        let bytes = parcel.map_or(0, |parcel| parcel.bytes().len());
        let old = std::mem::replace(&mut self.bytes, bytes);
        self.holdings.bytes.update(|total| total - old + bytes);
    }
}

impl Drop for Postage {
    fn drop(&mut self) {
        self.pay(None);
        self.holdings.offers.update(|offers| offers - 1);
    }
}

/// A variable of this workspace that is on offer or shared.
#[derive(Debug)]
pub struct Offer {
    share: Share,
    surrogate: String,
    /// The value as this workspace last had it, with its number.
    held: RefCell<Option<(u64, Value)>>,
    postage: RefCell<Postage>,
    /// TSIO's end, if TSIO is the partner.
    channel: Option<Channel>,
}

impl Offer {
    pub fn of(binding: &Binding) -> Option<&Self> {
        match binding {
            Binding::Shared(shared) => (&***shared as &dyn Any).downcast_ref(),
            _ => None,
        }
    }

    pub fn surrogate(&self) -> &str {
        &self.surrogate
    }

    pub fn coupling(&self) -> i64 {
        1 + i64::from(self.share.is_coupled())
    }

    pub fn control(&self) -> Control {
        self.share.control()
    }

    /// Whether I, or my partner, have set a value that the other has not used; and whether
    /// each of us knows the value.
    pub fn state(&self) -> [bool; 4] {
        match self.share.state() {
            super::access::State::Seen => [false, false, true, true],
            super::access::State::SetByMe => [true, false, true, false],
            super::access::State::SetByPartner => [false, true, false, true],
        }
    }

    pub fn set_control(&self, control: Control) {
        self.share.set_control(control);
    }

    fn receive(&self, version: &Version) -> Result<Value> {
        // A value that is out of date gives up its room first.
        let held = self.held.take();
        let value = match held.filter(|(number, _)| *number == version.number) {
            Some((_, value)) => value,
            None => version.parcel.unpack()?,
        };
        self.held.replace(Some((version.number, value.clone())));
        Ok(value)
    }

    fn let_partner_answer(&self) {
        if let Some(channel) = &self.channel {
            channel.attend();
        }
    }
}

impl SharedVariable for Offer {
    fn fetch(&self, attention: &Attention) -> Result<Option<Value>> {
        let Some(version) = self.share.begin_use(attention)? else {
            return Ok(None);
        };
        let value = self.receive(&version)?;
        self.share.finish_use(&version);
        self.let_partner_answer();
        Ok(Some(value))
    }

    fn store(&self, value: &Value, attention: &Attention) -> Result<()> {
        let mut postage = self.postage.borrow_mut();
        let parcel = postage.pack(value)?;
        let number = self.share.set(&parcel, attention)?;
        postage.pay(Some(&parcel));
        self.held.replace(Some((number, value.clone())));
        self.let_partner_answer();
        Ok(())
    }

    fn latest(&self) -> Result<Option<Value>> {
        let version = self.share.peek();
        match version.map(|version| self.receive(&version)) {
            Some(Err(_)) if self.postage.borrow().holdings.unattended.get() => Ok(None),
            received => received.transpose(),
        }
    }
}
