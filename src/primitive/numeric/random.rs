//! Roll and deal, from the dialect's linear congruential generator.

use rustc_hash::{FxHashMap, FxHashSet};

use super::coerce::{collect, float_at, integer, integer_at};
use super::element::stored_integer;
use super::fault::{Fault, ranged};
use super::results::Results;
use super::scalar::{self, require_numbers};
use super::stored::{Stored, with_real};
use crate::array::{Data, Kind, Value, room};
use crate::dialect::{Deal, Demotion, IntegerTest, MonadicScalar, RandomRules};
use crate::error::{ErrorKind, Result};
use crate::number::Real;
use crate::primitive::{Context, structural};

const NOT_POSITIVE: Fault = Fault::Outside("the argument of ? must be positive");
const NOT_WHOLE: Fault = Fault::Undefined("the argument of ? must be an integer");

/// Every link that it draws is at once the workspace's, so an error loses none.
struct Generator<'a> {
    rules: &'a RandomRules,
    link: u64,
    origin: i64,
    cx: &'a Context,
}

impl<'a> Generator<'a> {
    fn new(cx: &'a Context) -> Result<Self> {
        let rules = &cx.dialect.arithmetic.random;
        let link = cx.link()?.rem_euclid(rules.modulus as i64) as u64;
        Ok(Self {
            rules,
            link,
            origin: cx.origin()?,
            cx,
        })
    }

    #[inline]
    fn next(&mut self) -> u64 {
        let rules = self.rules;
        let link = if self.link == 0 {
            rules.first_link
        } else {
            self.link
        };
        // A product that wraps is still right modulo a power of two, and the other moduli are short.
        self.link = link
            .wrapping_mul(rules.multiplier)
            .wrapping_add(rules.increment)
            % rules.modulus;
        self.cx.link.set(Some(self.link as i64));
        self.link
    }

    /// One of `0..count`.
    #[inline]
    fn pick(&mut self, count: u64) -> u64 {
        (u128::from(self.next()) * u128::from(count) / u128::from(self.rules.divisor)) as u64
    }

    fn roll(&mut self, argument: &Value) -> Result<Value> {
        let cx = self.cx;
        require_numbers(argument, cx)?;
        if argument.is_empty() {
            return scalar::empty(argument.shape().into(), Kind::Int, argument, argument, cx);
        }
        let mut out = Results::new(argument.len(), cx);
        for item in argument.items() {
            cx.attention.poll()?;
            out.push(match stored_integer(&item) {
                Some(..=0) => return Err(NOT_POSITIVE.into()),
                Some(count) => Value::Int(self.origin + self.pick(count as u64) as i64),
                None if item.depth() > 0 => self.roll(&item)?,
                None => with_real!(cx, F => self.roll_float::<F>(&item)?.into_value()),
            })?;
        }
        let result = out.finish(argument.shape().into())?;
        match cx.dialect.arithmetic.demotion {
            Demotion::Counts => scalar::monadic(MonadicScalar::Floor, result, cx),
            _ => Ok(result),
        }
    }

    #[inline(never)]
    fn roll_float<F: Stored>(&mut self, item: &Value) -> Result<F> {
        let number: F = float_at(item.elements(), 0)?;
        let count = match number.as_hex() {
            _ if number.is_whole() => number,
            // XM6 forgives a little too much, but nothing too little.
            Some(hex) if self.cx.dialect.arithmetic.integer_test == IntegerTest::LastDigit => {
                let forgiven = !hex.units(1023).below(hex.minus(hex.whole_part()));
                if forgiven {
                    number.whole_part()
                } else {
                    return Err(NOT_WHOLE.into());
                }
            }
            _ => F::from_int(integer_at(item.elements(), 0, self.cx)?),
        };
        if count.below(F::ONE) {
            return Err(NOT_POSITIVE.into());
        }
        let scaled = match self.rules.two_links_above {
            Some(most) if count.to_int() > most => self.two_links_times(count),
            _ if count.to_int() < i64::MAX => {
                Some(F::from_int(self.pick(count.to_int() as u64) as i64))
            }
            _ => F::from_int(self.next() as i64)
                .over(F::from_int(self.rules.divisor as i64))
                .mul(count),
        };
        let highest = count.minus(F::from_int(1 - self.origin));
        Ok(ranged(ranged(scaled)?.add(F::from_int(self.origin)))?
            .whole_part()
            .smaller(highest))
    }

    /// A fraction of 62 bits times the count, as XM6 formed it. A small fraction takes a third link.
    fn two_links_times<F: Real>(&mut self, count: F) -> Option<F> {
        let part = |bits: u64, power| F::from_f64(bits as f64 * 2_f64.powi(power))?.mul(count);
        let bits = 4 * ((self.next() << 31) + self.next());
        let mut tail = part(bits & 0xFFFF_FFFF, -64)?;
        if bits >> 32 < 1 << 25 {
            tail = tail.add(part(2 * self.next(), -96)?)?;
        }
        part(bits >> 32, -32)?.add(tail)
    }

    fn deal_discarding(&mut self, hand: &mut Vec<i64>, count: usize, pack: u64) -> Result<()> {
        /// Beyond so many links a card, a generator is in a cycle too short to fill the hand.
        const PATIENCE: u64 = 1000;
        let mut dealt = FxHashSet::default();
        room::granted(dealt.try_reserve(count))?;
        for _ in 0..PATIENCE.saturating_mul(count as u64 + 1) {
            if hand.len() == count {
                return Ok(());
            }
            self.cx.attention.poll()?;
            let card = self.pick(pack);
            if dealt.insert(card) {
                hand.push(self.origin + card as i64);
            }
        }
        Err(ErrorKind::Domain
            .because("the random link repeats too soon to deal so many")
            .notable())
    }

    fn deal_swapping(&mut self, hand: &mut Vec<i64>, count: usize, pack: u64) -> Result<()> {
        // The pack starts as `⌽⍳pack`. Beyond the hand, only the places that change are kept.
        let origin = self.origin;
        let original = |place: u64| origin + (pack - 1 - place) as i64;
        let mut moved = FxHashMap::default();
        room::granted(moved.try_reserve(count.min(pack as usize - count)))?;
        hand.extend((0..count as u64).map(original));
        for place in 0..count {
            self.cx.attention.poll()?;
            let other = place as u64 + self.pick(pack - place as u64);
            if other < count as u64 {
                hand.swap(place, other as usize);
            } else {
                std::mem::swap(
                    &mut hand[place],
                    moved.entry(other).or_insert_with(|| original(other)),
                );
            }
        }
        Ok(())
    }

    fn deal_shuffling(&mut self, count: usize, pack: usize) -> Result<Vec<i64>> {
        let mut cards = collect(Kind::Int, pack, self.cx, |place| {
            Ok(self.origin + place as i64)
        })?;
        for place in (0..3).flat_map(|_| (0..pack).rev()) {
            self.cx.attention.poll()?;
            cards.swap(place, self.pick(pack as u64) as usize);
        }
        cards.truncate(count);
        Ok(cards)
    }
}

pub fn roll(argument: &Value, cx: &Context) -> Result<Value> {
    Generator::new(cx)?.roll(argument)
}

pub fn deal(count: &Value, pack: &Value, cx: &Context) -> Result<Value> {
    for argument in [count, pack] {
        require_numbers(argument, cx)?;
    }
    for argument in [count, pack] {
        if argument.len() != 1 {
            let kind = if argument.rank() == 1 {
                cx.dialect.arithmetic.random.several_to_deal
            } else {
                ErrorKind::Rank
            };
            return Err(kind.because("each argument of deal must be one number"));
        }
    }
    let (count, pack) = (integer(count, cx)?, integer(pack, cx)?);
    if !(0..=pack).contains(&count) || !cx.dialect.arithmetic.integers.contains(&pack) {
        return Err(ErrorKind::Range
            .because(format!("{count} cannot be dealt from {pack}").replace('-', "¯")));
    }
    let (count, pack) = (structural::count(&[count as usize], cx)?, pack as u64);
    let mut generator = Generator::new(cx)?;
    let mut hand = room::allocate(Kind::Int, count)?;
    let pack_fits = room::size_of_array(Kind::Int, 1, pack as usize) <= room::free();
    match generator.rules.deal {
        Deal::SwapOnce if pack_fits && (count >= 64 || count as u64 >= pack / 16) => {
            generator.deal_swapping(&mut hand, count, pack)?
        }
        Deal::ShuffleThrice if pack <= 2 * count as u64 => {
            hand = generator.deal_shuffling(count, pack as usize)?
        }
        _ => generator.deal_discarding(&mut hand, count, pack)?,
    }
    Ok(Value::vector(Data::Ints(hand)))
}
