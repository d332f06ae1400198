//! The roots of unity, from small tables that do not grow with the length.
//!
//! At every level, block j holds a residue modulo x^(2h) - w(j)^2, and splits into blocks 2j and 2j + 1.
//! w(2^b) has order 2^(b+2), and w(i + j) = w(i) w(j) when i and j share no bit.

use std::array::from_fn;
use std::sync::LazyLock;

use super::PRIMES;
use super::field::Field;
use crate::arith::ifma::lanes::{Lanes, WIDTH, Words};
use crate::arith::prime::{Montgomery, Multiplicand, Prime, ROOT_BITS};

/// The last levels are taken in registers, on a tile of 8 x 8 coefficients.
pub const TILE: usize = WIDTH * WIDTH;

/// The vectors that hold the roots of a tile. See [`place`].
const ROOT_VECTORS: usize = 4;

/// The bits of a tile's number.
const TILE_BITS: usize = (ROOT_BITS - TILE.ilog2()) as usize;

pub static MODULI: LazyLock<[Modulus; 3]> = LazyLock::new(|| PRIMES.map(Modulus::new));

/// A prime with its tables.
pub struct Modulus {
    pub prime: Prime,
    pub forward: Roots,
    pub inverse: Roots,
}

/// w(j), or its reciprocal.
pub struct Roots {
    powers: Powers,
    first_tile: [Words; ROOT_VECTORS],
    /// The factors that set bit b of the tile's number.
    set_bit: Vec<TileStep>,
    /// The factors that set bit b and clear those below it.
    carry_into: Vec<TileStep>,
}

/// For each byte of j, the root of each of its values.
struct Powers {
    prime: Prime,
    by_byte: [Vec<Montgomery>; 4],
}

/// Values and quotients: for the upper three levels of a tile, and for each of the lower two.
type TileStep = [[Words; 2]; 3];

impl Modulus {
    fn new(prime: Prime) -> Self {
        let forward = Powers::new(prime, prime.root);
        let inverse = Powers::new(prime, prime.reciprocal(prime.root));
        let carries = [forward.carry_steps(&inverse), inverse.carry_steps(&forward)];
        let [forward_carries, inverse_carries] = carries;
        Self {
            prime,
            forward: Roots::new(forward, forward_carries),
            inverse: Roots::new(inverse, inverse_carries),
        }
    }
}

impl Powers {
    fn new(prime: Prime, root: u64) -> Self {
        let square = |&w: &Montgomery| Some(prime.montgomery_product(w, w));
        let mut by_bit: Vec<_> = std::iter::successors(Some(prime.montgomery(root)), square)
            .take(ROOT_BITS as usize - 1)
            .collect();
        by_bit.reverse();
        let by_byte = from_fn(|byte| {
            let mut table = vec![prime.montgomery(1)];
            for &bit in by_bit.iter().skip(8 * byte).take(8) {
                for lower in 0..table.len() {
                    table.push(prime.montgomery_product(table[lower], bit));
                }
            }
            table
        });
        Self { prime, by_byte }
    }

    #[inline]
    fn get(&self, mut block: usize) -> Montgomery {
        let mut root = self.by_byte[0][block & 255];
        for table in &self.by_byte[1..] {
            block >>= 8;
            if block == 0 {
                break;
            }
            root = self.prime.montgomery_product(root, table[block & 255]);
        }
        root
    }

    /// For each bit of a tile's number, a step whose factor at each level is `factor(bit, level)`.
    fn steps(&self, factor: impl Fn(usize, u32) -> Montgomery) -> Vec<TileStep> {
        let step = |bit| {
            let by_level: [_; 5] =
                from_fn(|level| self.prime.multiplicand(factor(bit, level as u32)));
            [0, 1, 2].map(|vector| {
                let lanes: [_; WIDTH] = from_fn(|lane| by_level[place(vector, lane).0 as usize]);
                [lanes.map(|w| w.value), lanes.map(|w| w.quotient)]
            })
        };
        (0..TILE_BITS).map(step).collect()
    }

    fn carry_steps(&self, reciprocals: &Self) -> Vec<TileStep> {
        self.steps(|bit, level| {
            let cleared = reciprocals.get(((1 << bit) - 1) << level);
            self.prime
                .montgomery_product(self.get(1 << bit << level), cleared)
        })
    }
}

/// The level within a tile, and the block within that level, of one of the tile's 31 roots.
///
/// Vector 0 has the seven roots of the upper levels in lanes 1 to 7. Vectors 1 to 3 serve after the
/// tile is transposed, when each lane is an eighth of it.
fn place(vector: usize, lane: usize) -> (u32, usize) {
    let node = if vector == 0 { lane.max(1) } else { vector };
    let (level, block) = (node.ilog2(), node - (1 << node.ilog2()));
    match vector {
        0 => (level, block),
        _ => (3 + level, (lane << level) + block),
    }
}

impl Roots {
    fn new(powers: Powers, carry_into: Vec<TileStep>) -> Self {
        Self {
            first_tile: from_fn(|vector| from_fn(|lane| powers.get(place(vector, lane).1).0)),
            set_bit: powers.steps(|bit, level| powers.get(1 << bit << level)),
            carry_into,
            powers,
        }
    }

    #[inline]
    pub fn of(&self, block: usize) -> Multiplicand {
        self.powers.prime.multiplicand(self.powers.get(block))
    }
}

/// The roots of one tile after another, each set made from the one before.
pub struct TileRoots<'a> {
    roots: &'a Roots,
    tile: usize,
    forms: [Words; ROOT_VECTORS],
}

/// The factors for the three levels before a tile is transposed, and for the two after.
pub struct TileFactors<L: Lanes> {
    pub upper: [L::Factor; 7],
    pub lower: [L::Factor; 3],
    /// m 2^52 for each of the four pairs that remain, which is a residue modulo x^2 - m.
    pub moduli: [L::Vector; 4],
}

impl<'a> TileRoots<'a> {
    #[inline(always)]
    pub fn starting_at<L: Lanes>(tile: usize, roots: &'a Roots, field: Field<L>) -> Self {
        let mut this = Self {
            roots,
            tile,
            forms: roots.first_tile,
        };
        let mut bits = tile;
        while bits != 0 {
            this.multiply(&roots.set_bit[bits.trailing_zeros() as usize], field);
            bits &= bits - 1;
        }
        this
    }

    #[inline(always)]
    pub fn next<L: Lanes>(&mut self, field: Field<L>) -> TileFactors<L> {
        let lanes = field.lanes;
        let (values, quotients) = field.multiplicands(lanes.load(&self.forms[0]));
        let filler = lanes.factor(values, quotients);
        let (left, right) = (lanes.load(&self.forms[2]), lanes.load(&self.forms[3]));
        let mut factors = TileFactors {
            upper: [filler; 7],
            lower: [filler; 3],
            moduli: [
                left,
                field.negative(left, 1),
                right,
                field.negative(right, 1),
            ],
        };
        let (values, quotients) = (lanes.words(values), lanes.words(quotients));
        for node in 1..WIDTH {
            factors.upper[node - 1] = field.factor(Multiplicand {
                value: values[node],
                quotient: quotients[node],
            });
        }
        for node in 1..ROOT_VECTORS {
            let (values, quotients) = field.multiplicands(lanes.load(&self.forms[node]));
            factors.lower[node - 1] = lanes.factor(values, quotients);
        }
        self.multiply(
            &self.roots.carry_into[self.tile.trailing_ones() as usize],
            field,
        );
        self.tile += 1;
        factors
    }

    #[inline(always)]
    fn multiply<L: Lanes>(&mut self, step: &TileStep, field: Field<L>) {
        let lanes = field.lanes;
        for (forms, group) in self.forms.iter_mut().zip([0, 1, 2, 2]) {
            let [values, quotients] = &step[group];
            let factor = lanes.factor(lanes.load(values), lanes.load(quotients));
            *forms = lanes.words(field.exact_times(lanes.load(forms), factor));
        }
    }
}
