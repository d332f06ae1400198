//! Integers as slices of 64-bit limbs, lowest first: views without copies, and GMP's word loops.

use std::ops::Range;
use std::ptr::NonNull;

use gmp_mpfr_sys::gmp;
use rug::Integer;
use rug::integer::BorrowInteger;

/// The bits of |`value`|. rug's own count is a `u32`, which a product of 10^9 decimals overflows.
pub fn bit_length(value: &Integer) -> u64 {
    let limbs = value.as_limbs();
    limbs.last().map_or(0, |top| {
        64 * limbs.len() as u64 - u64::from(top.leading_zeros())
    })
}

/// The integer with these limbs and this sign, borrowed.
pub fn view(limbs: &[u64], negative: bool) -> BorrowInteger<'_> {
    let used = limbs
        .iter()
        .rposition(|&limb| limb != 0)
        .map_or(0, |top| top + 1);
    // GMP may read one limb even of a zero.
    let limbs = if used == 0 { &[0][..] } else { limbs };
    let size = i32::try_from(used).expect("GMP holds at most 2^31 limbs");
    let raw = gmp::mpz_t {
        alloc: size.max(1),
        size: if negative { -size } else { size },
        d: NonNull::from(limbs).cast(),
    };
    // SAFETY: `raw` is normalised, its limbs outlive the borrow, and a borrow is never written to.
    unsafe { BorrowInteger::from_raw(raw) }
}

/// The limbs of `value` in `range`, with its sign. Limbs past the end count as 0.
pub fn window(value: &Integer, range: Range<usize>) -> BorrowInteger<'_> {
    let limbs = value.as_limbs();
    let end = range.end.min(limbs.len());
    view(&limbs[range.start.min(end)..end], value.is_negative())
}

/// `value` without its lowest `count` limbs: a division by 2^(64 count) that rounds towards 0.
pub fn without_lowest(value: &Integer, count: usize) -> BorrowInteger<'_> {
    window(value, count..usize::MAX)
}

/// An integer of at most `length` limbs. `fill` gets them as zeros, and says if it is negative.
pub fn build(length: usize, fill: impl FnOnce(&mut [u64]) -> bool) -> Integer {
    let mut value = Integer::new();
    // SAFETY: `limbs_write` returns room for `length` limbs, which are zeroed before they are lent.
    // `limbs_finish` then sets the size and strips leading zeros. If `fill` panics, `value` is 0.
    unsafe {
        let start = gmp::mpz_limbs_write(value.as_raw_mut(), length.max(1) as _);
        super::workspace::prefer_huge_pages(start, length);
        start.write_bytes(0, length);
        let negative = fill(std::slice::from_raw_parts_mut(start, length));
        let size = length as gmp::size_t;
        gmp::mpz_limbs_finish(value.as_raw_mut(), if negative { -size } else { size });
    }
    value
}

/// Adds `carry` to `limbs`, and returns what passes the top.
pub fn add_carry(limbs: &mut [u64], mut carry: i128) -> i128 {
    for limb in limbs {
        if carry == 0 {
            break;
        }
        carry += i128::from(*limb);
        *limb = carry as u64;
        carry >>= 64;
    }
    carry
}

/// Turns two's complement into a magnitude, and says whether the number was negative.
pub fn take_sign(limbs: &mut [u64]) -> bool {
    let negative = limbs.last().is_some_and(|top| top >> 63 == 1);
    if negative {
        limbs.iter_mut().for_each(|limb| *limb = !*limb);
        add_carry(limbs, 1);
    }
    negative
}

/// Adds `factor * source` to `target`, or subtracts it, and returns what passes the top.
pub fn add_multiple(target: &mut [u64], source: &[u64], factor: u64, subtract: bool) -> i128 {
    if source.is_empty() {
        return 0;
    }
    let (low, high) = target.split_at_mut(source.len());
    let (to, from, length) = (low.as_mut_ptr(), source.as_ptr(), source.len() as _);
    // SAFETY: both slices have `length` > 0 limbs and do not overlap.
    let carry = unsafe {
        if subtract {
            -i128::from(gmp::mpn_submul_1(to, from, length, factor))
        } else {
            i128::from(gmp::mpn_addmul_1(to, from, length, factor))
        }
    };
    add_carry(high, carry)
}

/// Multiplies `limbs` by `factor`, and returns the limb that passes the top.
pub fn scale(limbs: &mut [u64], factor: u64) -> u64 {
    if limbs.is_empty() {
        return 0;
    }
    let start = limbs.as_mut_ptr();
    // SAFETY: the slice is not empty, and GMP allows this function to work in place.
    unsafe { gmp::mpn_mul_1(start, start, limbs.len() as _, factor) }
}

/// `limbs` modulo `divisor`.
pub fn remainder(limbs: &[u64], divisor: u64) -> u64 {
    assert_ne!(divisor, 0);
    // SAFETY: the divisor is not 0, and GMP allows any length, 0 included.
    unsafe { gmp::mpn_mod_1(limbs.as_ptr(), limbs.len() as _, divisor) }
}

/// Divides `limbs` by `divisor`, continuing a division that has left the remainder `above`.
pub fn divide(limbs: &mut [u64], divisor: u64, above: u64) {
    assert!(above < divisor);
    let Some(top) = limbs.len().checked_sub(1) else {
        return;
    };
    let head = u128::from(above) << 64 | u128::from(limbs[top]);
    limbs[top] = (head % u128::from(divisor)) as u64;
    let start = limbs.as_mut_ptr();
    // SAFETY: the divisor is not 0, and GMP allows this function to work in place.
    unsafe { gmp::mpn_divrem_1(start, 0, start, limbs.len() as _, divisor) };
    limbs[top] = (head / u128::from(divisor)) as u64;
}
