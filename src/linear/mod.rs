//! Linear reasoning in exact arithmetic.

pub mod circulation;
pub mod cone;
pub mod inequation;
pub mod simplex;
